import type { WildcardOptions } from '../options';
import { type BundlerPlugin, bundlerPlugins } from './bundler';

/** Compiles wildcards under Rollup. These options outrank those of the Babel config, if there is one. */
function wildcard(options?: WildcardOptions): BundlerPlugin[] {
  return bundlerPlugins(options, () => ({ root: process.cwd(), note: { host: 'rollup' } }));
}

wildcard.default = wildcard;
export = wildcard;
