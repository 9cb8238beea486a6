// Nearly every source imports by name from a package, and only its config can show that no alias turns that into a bare
// folder. Loading the config for each file would double the time of a quick build, so files with the same config share
// one.
import path from 'node:path';
import type { Cache, Stamp } from '../cache';
import { ignoreAnyError } from '../errors';
import { readSource } from '../fs';
import { derived } from '../lazy';
import type { FileContext } from './context';
import { loadConfigSync, loadersOf } from './load';
import { type PackageConfig, readOwnPackageConfig } from './package-config';
import { findBabelRequests, isBare, listConfigNames } from './search';
import type { BabelRequest, ConfigInput, HostContext } from './search';

/** What may configure the files of one folder. */
export interface Surroundings {
  readonly packageJson: PackageConfig | undefined;
  /** The Babel configs in the folder and above it, within its package. */
  readonly configs: readonly string[];
  readonly isFresh: Stamp;
  /** The context of one of its files, where a config treats some files differently from others. */
  sample?: FileContext;
}

export interface SharedContext {
  readonly packageJson: PackageConfig | undefined;
  /** The Babel configs that it came from, as they were. */
  readonly texts: readonly (readonly [file: string, text: string | undefined])[];
  /** Absent where a config treats some files differently from others. */
  readonly context?: FileContext;
  isFresh?: Stamp;
}

export function findSurroundings(folder: string, cache: Cache): Surroundings {
  const known = cache.surroundings.get(folder);
  if (known?.isFresh()) return known;
  const [own, parent] = [readOwnPackageConfig(folder, cache), path.dirname(folder)];
  const above = own || parent === folder ? undefined : findSurroundings(parent, cache);
  const configs = [...listConfigNames(folder, cache).map((name) => path.join(folder, name)), ...(above?.configs ?? [])];
  const found = { packageJson: own ?? above?.packageJson, configs, isFresh: above?.isFresh ?? cache.stamp() };
  cache.surroundings.set(folder, found);
  return found;
}

/** The config files behind a request. It throws if they might not apply to every file alike. */
function listConfigFiles(request: BabelRequest, input: ConfigInput): string[] {
  const babel = loadersOf(input);
  const { babelrc, files } = babel.loadPartialConfigSync(request) ?? {};
  if (!files) throw new Error('The config ignores this file.');
  // With no file name, Babel refuses a config that has a pattern to match.
  babel.loadPartialConfigSync({ ...request, filename: undefined, extends: babelrc ?? request.extends });
  return [...files];
}

function share(input: ConfigInput, packageJson: PackageConfig | undefined, cache: Cache): SharedContext {
  try {
    const requests = findBabelRequests(input, cache);
    const files = requests.flatMap((request) => (isBare(request) ? [] : listConfigFiles(request, input)));
    const texts = files.map((file) => [file, cache.configTexts.get(file, readSource)] as const);
    // Babel doesn't refuse an override whose `test` is a function, so the text is checked too.
    const varies = requests.some(({ overrides }) => overrides) || texts.some(([, text]) => text?.includes('overrides'));
    return { packageJson, texts, context: varies ? undefined : loadConfigSync(input, cache).context };
  } catch {
    // Each file then loads its own, and reports any fault in it.
    return { packageJson, texts: [] };
  }
}

/** The part of a host's context that can bear on aliases. A plugin's options may be circular, and then there is none. */
const describeHost = derived(({ host, root, env, mainFiles, overrides, babelOptions }: HostContext) => {
  const options = babelOptions && { ...babelOptions, filename: null, sourceFileName: null, inputSourceMap: null };
  return ignoreAnyError(() => JSON.stringify([host, root, env, mainFiles, overrides?.alias, options]));
});

/** The context of a file with the same config, so only its options and package.json apply to this file. */
export function findSharedContext(input: ConfigInput, cache: Cache): FileContext | undefined {
  const { filename, hostContext } = input;
  const { packageJson, configs } = findSurroundings(path.dirname(filename), cache);
  const host = describeHost(hostContext);
  if (host === undefined) return undefined;
  // Presets go by the ending of the file's name.
  const key = [host, path.basename(filename).replace(/^[^.]*/, ''), packageJson?.file, ...configs].join('\0');
  let known = cache.contexts.get(key);
  if (known?.packageJson !== packageJson) known = undefined;
  if (!known?.isFresh?.()) {
    if (!known?.texts.every(([file, text]) => cache.configTexts.get(file, readSource) === text))
      cache.contexts.set(key, (known = share(input, packageJson, cache)));
    known.isFresh = cache.stamp();
  }
  return known.context && { ...known.context, importer: filename };
}
