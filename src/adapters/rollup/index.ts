import { readConfig, type WildcardOptions } from '../../core/options';
import { Service } from '../../service';
import { BUILD_SETTLE_MS, bundlerPlugins } from './plugins';

/** Compiles wildcards under Rollup. These options outrank those of any config. */
function wildcard(options?: WildcardOptions): { name: string }[] {
  const overrides = readConfig(options);
  const service = new Service({ settleMs: BUILD_SETTLE_MS });
  return bundlerPlugins({ service, hostContext: () => ({ host: 'rollup', root: process.cwd(), overrides }) });
}

wildcard.default = wildcard;
export = wildcard;
