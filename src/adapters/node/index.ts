// node --import babel-plugin-wildcard/node app.ts
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { WildcardError } from '../../core/errors';
import { readConfig, type WildcardOptions } from '../../core/options';
import { initialize, loadSync } from './hooks';
import { openWatchPort } from './watch';

const { registerHooks } = Module as { registerHooks?(hooks: { load: typeof loadSync }): unknown };

/** Sets options that outrank those of any config, for the files that load from now on. */
function wildcard(options: WildcardOptions = {}): void {
  const settings = readConfig(options);
  const data = { settings, port: openWatchPort() };
  if (registerHooks) return initialize(data);
  if (settings.rename || settings.exclude?.some((exclusion) => typeof exclusion === 'function'))
    throw new WildcardError(
      "This Node runs hooks in another thread, which a function can't reach. Use a glob or a RegExp, or Node 22.15 or later.",
    );
  Module.register(pathToFileURL(require.resolve('./hooks')), { data, transferList: data.port ? [data.port] : [] });
}

if (!Module.register) throw new WildcardError('babel-plugin-wildcard/node needs Node 20.6 or later.');
registerHooks?.({ load: loadSync });
wildcard();

wildcard.default = wildcard;
export = wildcard;
