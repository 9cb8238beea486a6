// Nearly every source imports by name from a package, and only its config can say that no alias makes a bare folder of
// that. To load the config for each would double the time of a quick build, so files that have the same one share it.
import path from 'node:path';
import { Stamp } from '../disk/freshness';
import { readSource } from '../disk/io';
import { Memo } from '../disk/memo';
import { type Home, homeOf } from './home';
import { configOf, loadersOf, type Place } from './load';
import type { Located } from './project';
import { orNothing } from '../errors';
import { configsAbove, isBare, type Scene, type Request, requestsFor } from './search';

interface Shared {
  readonly home: Home | undefined;
  /** The Babel configs that it came from, as they were. */
  readonly texts: readonly (readonly [file: string, text: string | undefined])[];
  /** Absent where a config treats some files differently from others. */
  readonly project: Located | undefined;
  /** When the texts were last checked. */
  stamp?: Stamp;
}

const shared = new Map<string, Shared>();
const texts = new Memo((file) => readSource(file));
/** By folder: its package.json and the Babel configs above it. */
const surroundings = new Map<string, { home: Home | undefined; configs: string[]; stamp: Stamp }>();

function findSurroundings(filename: string): { home: Home | undefined; configs: string[] } {
  const folder = path.dirname(filename);
  if (!surroundings.get(folder)?.stamp.isFresh) {
    const home = homeOf(filename);
    surroundings.set(folder, { home, configs: configsAbove(filename, home), stamp: new Stamp() });
  }
  return surroundings.get(folder)!;
}

/** The config files behind a request. It throws if they might not apply to every file alike. */
function filesOf(request: Request, place: Place): string[] {
  const babel = loadersOf(place);
  const { babelrc, files } = babel.loadPartialConfigSync(request) ?? {};
  if (!files) throw new Error('The config ignores this file.');
  // With no file name, Babel refuses a config that has a pattern to match.
  babel.loadPartialConfigSync({ ...request, filename: undefined, extends: babelrc ?? request.extends });
  return [...files];
}

function share(place: Place, home: Home | undefined): Shared {
  try {
    const requests = requestsFor(place.filename, place.scene);
    const files = requests.flatMap((request) => (isBare(request) ? [] : filesOf(request, place)));
    // One that matches by a function slips past Babel's refusal.
    const varies = requests.some((it) => it.overrides) || files.some((file) => texts.get(file)?.includes('overrides'));
    const project = varies ? undefined : { ...configOf(place).project };
    return { home, texts: files.map((file) => [file, texts.get(file)]), project };
  } catch {
    // Each file then loads its own, and reports any fault in it.
    return { home, texts: [], project: undefined };
  }
}

const hostIds = new Map<string, number>();
const knownHosts = new WeakMap<Scene, number | undefined>();

/** A number for the part of a host's context that can bear on aliases. A plugin's options may be circular, and get none. */
function identifyHost(scene: Scene): number | undefined {
  if (!knownHosts.has(scene)) {
    const { host, root, env, mainFiles, overrides, babelOptions } = scene;
    const options = babelOptions && { ...babelOptions, filename: null, sourceFileName: null, inputSourceMap: null };
    const text = orNothing(() => JSON.stringify([host, root, env, mainFiles, overrides?.alias, options]));
    if (text !== undefined && !hostIds.has(text)) hostIds.set(text, hostIds.size);
    knownHosts.set(scene, hostIds.get(text ?? ''));
  }
  return knownHosts.get(scene);
}

/** All that can set a file's aliases apart when no config has a pattern. Presets go by the ending of the file's name. */
function keyOf({ filename, scene }: Place, home: Home | undefined, configs: readonly string[]): string | undefined {
  const [host, ending] = [identifyHost(scene), path.basename(filename).replace(/^[^.]*/, '')];
  return host === undefined ? undefined : [host, ending, home?.file, ...configs].join('\0');
}

/** A project that has this file's aliases and package.json. The rest of it may be another file's. */
export function peerOf(place: Place): Located | undefined {
  const { home, configs } = findSurroundings(place.filename);
  const key = keyOf(place, home, configs);
  if (key === undefined) return undefined;
  let known = shared.get(key);
  if (!known || known.home !== home || !known.stamp?.isFresh) {
    if (!known || known.home !== home || known.texts.some(([file, text]) => texts.get(file) !== text))
      shared.set(key, (known = share(place, home)));
    known.stamp = new Stamp();
  }
  return known.project && { ...known.project, importer: place.filename };
}
