import { readConfig, type WildcardOptions } from '../options';
import { bundlerPlugins } from './bundler';

/** Compiles wildcards under Rollup. These options outrank those of any config. */
function wildcard(options?: WildcardOptions): { name: string }[] {
  const overrides = readConfig(options);
  return bundlerPlugins({ scene: () => ({ host: 'rollup', root: process.cwd(), overrides }) });
}

wildcard.default = wildcard;
export = wildcard;
