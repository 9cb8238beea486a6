// node --import babel-plugin-wildcard/node app.ts
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { WildcardError } from '../../core/errors';
import { readConfig, type WildcardOptions } from '../../core/options';
import { initialize, loadSync } from './hooks';

const { registerHooks } = Module as { registerHooks?(hooks: { load: typeof loadSync }): unknown };

/** Sets options that outrank those of any config, for the files that load from now on. */
function wildcard(options: WildcardOptions = {}): void {
  const settings = readConfig(options);
  if (registerHooks) return initialize(settings);
  if (settings.rename || settings.exclude?.some((exclusion) => typeof exclusion === 'function'))
    throw new WildcardError(
      "This Node runs hooks in another thread, which a function can't reach. Use a glob or a RegExp, or Node 22.15 or later.",
    );
  Module.register(pathToFileURL(require.resolve('./hooks')), { data: settings });
}

if (!Module.register) throw new WildcardError('babel-plugin-wildcard/node needs Node 20.6 or later.');
registerHooks?.({ load: loadSync });
wildcard();

wildcard.default = wildcard;
export = wildcard;
