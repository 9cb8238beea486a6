import path from 'node:path';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import type { FileContext } from '../../config';
import { ignoreUserError, messageOf, WildcardError } from '../../errors';
import type { Disk } from '../../fs';
import { derived, getTsconfig } from '../../lazy';

/** A tsconfig extends a file that isn't there, as SvelteKit's and Nuxt's do in a fresh checkout. */
export class MissingExtended extends WildcardError {}

function toError(file: string, error: unknown): WildcardError {
  // These are the words of get-tsconfig 4.14.
  const missing = /^File '(.*)' not found/.exec(messageOf(error))?.[1];
  if (missing === undefined) return new WildcardError(`Can't read ${file}, which must be mended: ${messageOf(error)}`);
  const isGenerated = /(^|\/)\.[^./]|^\$/.test(missing);
  const cause = isGenerated
    ? 'is yet to be generated. Run the tool that writes it, such as "svelte-kit sync" or "nuxt prepare"'
    : "isn't there. Install or generate it, or correct the name";
  return new MissingExtended(`${file} extends ${missing}, which ${cause}.`);
}

/** The library's cache is its only record of where `extends` led. Its keys aren't public, so its version is pinned. */
const listRead = (cache: ReadonlyMap<string, string>): string[] =>
  [...cache.keys()]
    .flatMap((key) => /^readFileSync:(.*):utf8$/s.exec(key)?.[1] ?? [])
    .map((file) => path.resolve(file));

export function readTsconfig(file: string, disk: Disk): TsConfigJsonResolved {
  const known = disk.tsconfigs.get(file);
  if (known) {
    for (const source of known.sources) disk.noteFile(source);
    return known.config;
  }
  const touched = new Map<string, string>();
  // TypeScript reads UTF-16, which some Windows tools write. The library does only if it finds the text in its cache.
  const text = ignoreUserError(() => disk.text(file));
  if (text !== undefined) touched.set(`readFileSync:${file}:utf8`, text);
  try {
    const config = getTsconfig().parseTsconfig(file, touched);
    disk.tsconfigs.set(file, { config, sources: listRead(touched) });
    return config;
  } catch (error) {
    throw toError(file, error);
  } finally {
    for (const source of listRead(touched)) disk.noteFile(source);
  }
}

/** A tsconfig.json, then all that its `references` lead to: a root config often holds nothing else. */
function tsconfigFamily(file: string, disk: Disk): string[] {
  const family = new Set([file]);
  for (const member of family) {
    // Another package's config may be broken, or extend one that isn't installed.
    const config = member === file ? readTsconfig(file, disk) : ignoreUserError(() => readTsconfig(member, disk));
    if (!config) family.delete(member);
    for (const reference of config?.references ?? []) {
      const target = path.resolve(path.dirname(member), reference.path);
      const found = [target, path.join(target, 'tsconfig.json')].find((config) => disk.kind(config) === 'file');
      if (found !== undefined) family.add(found);
    }
  }
  return [...family];
}

export interface TsconfigFile {
  readonly path: string;
  readonly config: TsConfigJsonResolved;
}

export function readTsconfigFamily(nearest: string | undefined, disk: Disk): TsconfigFile[] {
  return (nearest ? tsconfigFamily(nearest, disk) : []).map((file) => ({
    path: file,
    config: readTsconfig(file, disk),
  }));
}

/** A matcher takes far longer to make than to use, so it is made once for each reading of a tsconfig. */
function perTsconfig<Matcher>(make: (tsconfig: TsconfigFile) => Matcher): (tsconfig: TsconfigFile) => Matcher {
  const made = new WeakMap<TsConfigJsonResolved, Matcher>();
  return (tsconfig) => {
    if (!made.has(tsconfig.config)) made.set(tsconfig.config, make(tsconfig));
    return made.get(tsconfig.config)!;
  };
}

const filesMatcherOf = perTsconfig((tsconfig) => getTsconfig().createFilesMatcher(tsconfig));
const pathsMatcherOf = perTsconfig((tsconfig) => getTsconfig().createPathsMatcher(tsconfig));

export const readNearestTsconfigs = (file: string, disk: Disk): TsconfigFile[] =>
  ignoreUserError(() => readTsconfigFamily(disk.findUp(path.dirname(file), ['tsconfig.json']), disk)) ?? [];

/** A .vue or .js file counts as included if a .ts file in its place would be. */
export function createIncludes(tsconfig: TsconfigFile): (file: string) => boolean {
  const matches = filesMatcherOf(tsconfig);
  return (file) => [file, file.replace(/\.\w+$/, '.ts')].some((spelling) => matches(spelling));
}

export const includesFile = (tsconfig: TsconfigFile, file: string): boolean => createIncludes(tsconfig)(file);

/** Whether TypeScript follows Node's rules, by which an ES module's import must name a file. */
export const followsNode = ({ moduleResolution, module }: TsConfigJsonResolved['compilerOptions'] = {}): boolean =>
  /^node(1[6-9]|[2-9]\d|next)$/i.test(moduleResolution ?? module ?? '');

type PathsMatcher = (typed: string) => { targets: string[]; folder: string } | undefined;

/** What a disk has seen never changes, so an importer's matcher holds for as long as the disk does. */
const importersMatchers = derived<Disk, Map<string, PathsMatcher>>(() => new Map());

/** Applies `paths` and `baseUrl`. */
export function createPathsMatcher(context: FileContext, disk: Disk): PathsMatcher {
  const matchers = importersMatchers(disk);
  const key = `${context.importer}\0${context.hostSettings.tsconfig}`;
  if (!matchers.has(key)) matchers.set(key, readPathsMatcher(context, disk));
  return matchers.get(key)!;
}

/** Of several projects, one that includes the importer speaks first. */
function readPathsMatcher({ importer, hostSettings }: FileContext, disk: Disk): PathsMatcher {
  const nearest = hostSettings.tsconfig ?? disk.findUp(path.dirname(importer), ['tsconfig.json', 'jsconfig.json']);
  const family = readTsconfigFamily(nearest, disk);
  const includers = family.filter((tsconfig) => family.length > 1 && includesFile(tsconfig, importer));
  // The aliases of a referenced package mean nothing here.
  const beside = family.filter((tsconfig) => path.dirname(tsconfig.path) === path.dirname(family[0]!.path));
  const matchers = [...new Set([...includers, ...beside])].map((tsconfig) => {
    try {
      return { match: pathsMatcherOf(tsconfig), folder: path.dirname(tsconfig.path) };
    } catch (error) {
      throw new WildcardError(`The "paths" of ${tsconfig.path} must be mended: ${messageOf(error)}`);
    }
  });
  return (typed) =>
    matchers
      .map(({ match, folder }) => ({ targets: match?.(typed) ?? [], folder }))
      .find((found) => found.targets.length > 0);
}
