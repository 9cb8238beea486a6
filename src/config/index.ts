// Answers "which options hold for this file?". `loadConfig` combines package.json, the Babel config and the adapter's
// own options.
import type * as BabelCore from '@babel/core';
import type { TransformOptions } from '@babel/core';
import { codeOf, messageOf } from '../errors';
import { babelCore } from '../lazy';
import { readConfig } from '../options';
import { PLUGIN_NAME, pluginOptions, createContext } from './babel-options';
import type { FileContext } from './context';
import { isBare, type BabelRequest, findBabelRequests, type HostContext } from './search';

/** Babel exports these, though its types leave them out. */
type Loaders = typeof BabelCore & {
  loadOptionsSync(options: TransformOptions): TransformOptions | null;
  loadPartialConfigSync(options: TransformOptions): { babelrc?: string; files: Set<string> } | null;
  loadOptionsAsync(options: TransformOptions): Promise<TransformOptions | null>;
};

export interface ConfigInput {
  readonly filename: string;
  readonly hostContext: HostContext;
  /** The host's own Babel, if it has one. */
  readonly babel?: typeof BabelCore;
}

export interface Config {
  readonly context: FileContext;
  /** Babel's options for the file. */
  readonly options: TransformOptions;
  readonly hasPlugin: boolean;
}

/** `loaded` is null for a file that the config ignores. */
export function createConfig(
  { hostContext, babel }: ConfigInput,
  request: BabelRequest,
  loaded: TransformOptions | null,
): Config {
  const given = pluginOptions(loaded ?? {}, PLUGIN_NAME);
  const sources = { babel: () => babel ?? babelCore(), config: readConfig(given), overrides: hostContext.overrides };
  return {
    context: { ...createContext({ root: request.cwd, ...(loaded ?? request) }, sources), importer: request.filename },
    options: loaded ?? { ...request, babelrc: false, configFile: false },
    hasPlugin: given !== undefined,
  };
}

/** The options that hold with no Babel config: those of package.json and of the adapter. */
export function configWithoutBabel(input: ConfigInput): Config {
  return createConfig(input, findBabelRequests(input.filename, input.hostContext)[0], null);
}

/** Yields each request that Babel must load. The first config to have the plugin is taken, or else the first. */
function* search(input: ConfigInput): Generator<BabelRequest, Config, TransformOptions | null> {
  const [request, ...others] = findBabelRequests(input.filename, input.hostContext);
  const first = createConfig(input, request, isBare(request) ? null : yield request);
  for (const other of first.hasPlugin ? [] : others) {
    let loaded: TransformOptions | null = null;
    try {
      loaded = yield other;
    } catch {
      // A config further up may be another project's, and need packages that aren't installed.
    }
    const config = createConfig(input, other, loaded);
    if (config.hasPlugin) return config;
  }
  return first;
}

export const loadersOf = ({ babel = babelCore() }: ConfigInput): Loaders => babel as Loaders;

export function loadConfig(input: ConfigInput): Config {
  const steps = search(input);
  let step = steps.next();
  while (!step.done) {
    let loaded: TransformOptions | null;
    try {
      loaded = loadersOf(input).loadOptionsSync(step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(loaded);
  }
  return step.value;
}

/**
 * Loads synchronously unless the config needs otherwise. That is faster, and safer: once Babel 7's async loader has
 * failed to parse a file, later calls that need the file never finish.
 */
async function loadAsync(babel: Loaders, request: BabelRequest): Promise<TransformOptions | null> {
  try {
    return babel.loadOptionsSync(request);
  } catch (error) {
    const mustWait =
      messageOf(error).includes('You appear to be using') || String(codeOf(error)).startsWith('ERR_REQUIRE');
    if (mustWait) return babel.loadOptionsAsync(request);
    throw error;
  }
}

/** The same, for hosts that can wait for a Babel config that is an ES module. */
export async function loadConfigAsync(input: ConfigInput): Promise<Config> {
  const steps = search(input);
  let step = steps.next();
  while (!step.done) {
    step = await loadAsync(loadersOf(input), step.value).then(
      (loaded) => steps.next(loaded),
      (error: unknown) => steps.throw(error),
    );
  }
  return step.value;
}
