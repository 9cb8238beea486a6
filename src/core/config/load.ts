// Answers "which options hold for this file?". `loadConfig` combines package.json, the Babel config and the adapter's
// own options.
import type * as BabelCore from '@babel/core';
import type { TransformOptions } from '@babel/core';
import { Cache } from '../cache';
import { codeOf, messageOf } from '../errors';
import { babelCore } from '../lazy';
import { readConfig } from '../options';
import { perform, runAsync, runSync, type Task } from '../task';
import { createContext, PLUGIN_NAME, pluginOptions } from './babel-options';
import type { FileContext } from './context';
import { identifyCaller } from './host';
import { type BabelRequest, type ConfigInput, findBabelRequests, isBare, mayNamePlugin } from './search';

/** Babel exports these, though its types leave them out. */
type Loaders = typeof BabelCore & {
  loadOptionsSync(options: TransformOptions): TransformOptions | null;
  loadPartialConfigSync(options: TransformOptions): { babelrc?: string; files: Set<string> } | null;
  loadOptionsAsync(options: TransformOptions): Promise<TransformOptions | null>;
};

export interface Config {
  readonly context: FileContext;
  /** Babel's options for the file. */
  readonly options: TransformOptions;
  readonly hasPlugin: boolean;
}

/** `loaded` is null for a file that the config ignores. */
export function createConfig(
  { filename, hostContext, babel }: ConfigInput,
  request: BabelRequest,
  loaded: TransformOptions | null,
  cache: Cache,
): Config {
  const given = pluginOptions(loaded ?? {}, PLUGIN_NAME);
  const sources = { babel: () => babel ?? babelCore(), config: readConfig(given), overrides: hostContext.overrides };
  return {
    context: { ...createContext({ root: request.cwd, ...(loaded ?? request) }, sources, cache), importer: filename },
    options: loaded ?? { ...request, babelrc: false, configFile: false },
    hasPlugin: given !== undefined,
  };
}

/** The options that hold with no Babel config: those of package.json and of the adapter. */
export function configWithoutBabel(input: ConfigInput, cache: Cache): Config {
  return createConfig(input, findBabelRequests(input, cache)[0], null, cache);
}

export const loadersOf = ({ babel = babelCore() }: ConfigInput): Loaders => babel as Loaders;

/**
 * Loads synchronously unless the config needs otherwise. That is faster, and safer: once Babel 7's async loader has
 * failed to parse a file, later calls that need the file never finish.
 */
function* loadOptions(input: ConfigInput, request: BabelRequest): Task<TransformOptions | null> {
  try {
    return loadersOf(input).loadOptionsSync(request);
  } catch (error) {
    if (!messageOf(error).includes('You appear to be using') && !String(codeOf(error)).startsWith('ERR_REQUIRE'))
      throw error;
    const sync = (): never => {
      throw error;
    };
    return yield* perform({ sync, async: () => loadersOf(input).loadOptionsAsync(request) });
  }
}

/** The first Babel config to have the plugin is taken, or else the first. */
export function* loadConfig(input: ConfigInput, cache: Cache): Task<Config> {
  let first: Config | undefined;
  for (const request of findBabelRequests(input, cache)) {
    let loaded: TransformOptions | null = null;
    try {
      loaded = isBare(request) ? null : yield* loadOptions(input, request);
    } catch (error) {
      // A config further up may be another project's, and need packages that aren't installed. Our own commands compile
      // nothing, so they also pass over the nearest one, unless it may hold our options, as one that doesn't parse may.
      const { isTool } = identifyCaller({}, input.hostContext);
      const isHalfWritten = /^SyntaxError|Error while parsing|No config detected/.test(String(error));
      if (!first && (!isTool || isHalfWritten || mayNamePlugin(request, input.filename, cache))) throw error;
    }
    const config = createConfig(input, request, loaded, cache);
    if (config.hasPlugin) return config;
    first ??= config;
  }
  return first!;
}

export const loadConfigSync = (input: ConfigInput, cache: Cache): Config => runSync(loadConfig(input, cache));
export const loadConfigAsync = (input: ConfigInput, cache = new Cache()): Promise<Config> =>
  runAsync(loadConfig(input, cache));
