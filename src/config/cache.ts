// Nearly every source imports by name from a package, and only its config can show that no alias turns that into a bare
// folder. Loading the config for each file would double the time of a quick build, so files with the same config share
// one.
import path from 'node:path';
import { Stamp } from '../fs/freshness';
import { readSource } from '../fs/io';
import { Memo } from '../fs/memo';
import { type PackageConfig, readPackageConfig } from './package-config';
import { loadConfig, loadersOf, type ConfigInput } from '.';
import type { FileContext } from './context';
import { orNothing } from '../errors';
import { findConfigsAbove, isBare, type HostContext, type BabelRequest, findBabelRequests } from './search';

interface Shared {
  readonly packageJson: PackageConfig | undefined;
  /** The Babel configs that it came from, as they were. */
  readonly texts: readonly (readonly [file: string, text: string | undefined])[];
  /** Absent where a config treats some files differently from others. */
  readonly context: FileContext | undefined;
  /** When the texts were last checked. */
  stamp?: Stamp;
}

const shared = new Map<string, Shared>();
const texts = new Memo((file) => readSource(file));
/** By folder: its package.json and the Babel configs above it. */
const surroundings = new Map<string, { packageJson: PackageConfig | undefined; configs: string[]; stamp: Stamp }>();

function findSurroundings(filename: string): { packageJson: PackageConfig | undefined; configs: string[] } {
  const folder = path.dirname(filename);
  if (!surroundings.get(folder)?.stamp.isFresh) {
    const packageJson = readPackageConfig(filename);
    surroundings.set(folder, { packageJson, configs: findConfigsAbove(filename, packageJson), stamp: new Stamp() });
  }
  return surroundings.get(folder)!;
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

function share(input: ConfigInput, packageJson: PackageConfig | undefined): Shared {
  try {
    const requests = findBabelRequests(input.filename, input.hostContext);
    const files = requests.flatMap((request) => (isBare(request) ? [] : listConfigFiles(request, input)));
    // Babel doesn't refuse an override whose `test` is a function, so the text is checked too.
    const varies = requests.some((it) => it.overrides) || files.some((file) => texts.get(file)?.includes('overrides'));
    const context = varies ? undefined : { ...loadConfig(input).context };
    return { packageJson, texts: files.map((file) => [file, texts.get(file)]), context };
  } catch {
    // Each file then loads its own, and reports any fault in it.
    return { packageJson, texts: [], context: undefined };
  }
}

const hostIds = new Map<string, number>();
const knownHosts = new WeakMap<HostContext, number | undefined>();

/** A number for the part of a host's context that can bear on aliases. A plugin's options may be circular, and get none. */
function identifyHost(hostContext: HostContext): number | undefined {
  if (!knownHosts.has(hostContext)) {
    const { host, root, env, mainFiles, overrides, babelOptions } = hostContext;
    const options = babelOptions && { ...babelOptions, filename: null, sourceFileName: null, inputSourceMap: null };
    const text = orNothing(() => JSON.stringify([host, root, env, mainFiles, overrides?.alias, options]));
    if (text !== undefined && !hostIds.has(text)) hostIds.set(text, hostIds.size);
    knownHosts.set(hostContext, hostIds.get(text ?? ''));
  }
  return knownHosts.get(hostContext);
}

/** All that can set a file's aliases apart when no config has a pattern. Presets go by the ending of the file's name. */
function keyOf(
  { filename, hostContext }: ConfigInput,
  packageJson: PackageConfig | undefined,
  configs: readonly string[],
): string | undefined {
  const [host, ending] = [identifyHost(hostContext), path.basename(filename).replace(/^[^.]*/, '')];
  return host === undefined ? undefined : [host, ending, packageJson?.file, ...configs].join('\0');
}

/** The context cached from a file with the same config, so only its aliases and package.json apply to this file. */
export function findCachedContext(input: ConfigInput): FileContext | undefined {
  const { packageJson, configs } = findSurroundings(input.filename);
  const key = keyOf(input, packageJson, configs);
  if (key === undefined) return undefined;
  let known = shared.get(key);
  if (!known || known.packageJson !== packageJson || !known.stamp?.isFresh) {
    if (!known || known.packageJson !== packageJson || known.texts.some(([file, text]) => texts.get(file) !== text))
      shared.set(key, (known = share(input, packageJson)));
    known.stamp = new Stamp();
  }
  return known.context && { ...known.context, importer: input.filename };
}
