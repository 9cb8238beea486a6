import { readConfig, type WildcardOptions } from '../../options';
import { bundlerPlugins } from './plugins';

/** Compiles wildcards under Rollup. These options outrank those of any config. */
function wildcard(options?: WildcardOptions): { name: string }[] {
  const overrides = readConfig(options);
  return bundlerPlugins({ hostContext: () => ({ host: 'rollup', root: process.cwd(), overrides }) });
}

wildcard.default = wildcard;
export = wildcard;
