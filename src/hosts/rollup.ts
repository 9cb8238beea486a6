import type { WildcardOptions } from '../options';
import { bundlerPlugins } from './bundler';

/** Compiles wildcards under Rollup. These options outrank those of the Babel config, if there is one. */
function wildcard(options?: WildcardOptions): { name: string }[] {
  return bundlerPlugins(options, () => ({ root: process.cwd(), note: { host: 'rollup' } }));
}

wildcard.default = wildcard;
export = wildcard;
