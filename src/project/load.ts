// Has Babel resolve the user's config for one file.
import type * as BabelCore from '@babel/core';
import type { TransformOptions } from '@babel/core';
import { codeOf, messageOf } from '../errors';
import { babelCore } from '../lazy';
import { readConfig } from '../options';
import { PLUGIN_NAME, pluginOptions, projectOf } from './context';
import type { Located } from './project';
import { isBare, type Request, requestsFor, type Scene } from './search';

/** Babel exports these, though its types leave them out. */
type Loaders = typeof BabelCore & {
  loadOptionsSync(options: TransformOptions): TransformOptions | null;
  loadPartialConfigSync(options: TransformOptions): { babelrc?: string; files: Set<string> } | null;
  loadOptionsAsync(options: TransformOptions): Promise<TransformOptions | null>;
};

export interface Place {
  readonly filename: string;
  readonly scene: Scene;
  /** The host's own Babel, if it has one. */
  readonly babel?: typeof BabelCore;
}

export interface Config {
  readonly project: Located;
  /** Babel's options for the file. */
  readonly options: TransformOptions;
  readonly hasPlugin: boolean;
}



/** `loaded` is null for a file that the config ignores. */
export function configFrom({ scene, babel }: Place, request: Request, loaded: TransformOptions | null): Config {
  const given = pluginOptions(loaded ?? {}, PLUGIN_NAME);
  const sources = { babel: () => babel ?? babelCore(), config: readConfig(given), overrides: scene.overrides };
  return {
    project: { ...projectOf({ root: request.cwd, ...(loaded ?? request) }, sources), importer: request.filename },
    options: loaded ?? { ...request, babelrc: false, configFile: false },
    hasPlugin: given !== undefined,
  };
}

/** The options that hold with no Babel config: those of package.json and of the adapter. */
export function configWithoutBabel(place: Place): Config {
  return configFrom(place, requestsFor(place.filename, place.scene)[0], null);
}

/** Yields each request that Babel must load. The first config to have the plugin is taken, or else the first. */
function* search(place: Place): Generator<Request, Config, TransformOptions | null> {
  const [request, ...others] = requestsFor(place.filename, place.scene);
  const first = configFrom(place, request, isBare(request) ? null : yield request);
  for (const other of first.hasPlugin ? [] : others) {
    let loaded: TransformOptions | null = null;
    try {
      loaded = yield other;
    } catch {
      // A config further up may be another project's, and need packages that aren't installed.
    }
    const config = configFrom(place, other, loaded);
    if (config.hasPlugin) return config;
  }
  return first;
}

export const loadersOf = ({ babel = babelCore() }: Place): Loaders => babel as Loaders;

export function configOf(place: Place): Config {
  const steps = search(place);
  let step = steps.next();
  while (!step.done) {
    let loaded: TransformOptions | null;
    try {
      loaded = loadersOf(place).loadOptionsSync(step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(loaded);
  }
  return step.value;
}

/**
 * It waits only for a config that needs it to. That is faster, and safer: once Babel's async loader has failed to
 * parse a file, each later call that needs the file never ends.
 */
async function loadAsync(babel: Loaders, request: Request): Promise<TransformOptions | null> {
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
export async function configOfAsync(place: Place): Promise<Config> {
  const steps = search(place);
  let step = steps.next();
  while (!step.done) {
    step = await loadAsync(loadersOf(place), step.value).then(
      (loaded) => steps.next(loaded),
      (error: unknown) => steps.throw(error),
    );
  }
  return step.value;
}
