// From a typed path to the folder that it starts in: the base.
import path from 'node:path';
import type { FileContext } from '../../config';
import { MissingBase } from '../../errors';
import {
  byName,
  Disk,
  isRelative,
  isScriptExtension,
  nfc,
  realPath,
  relativePath,
  splitName,
  statKind,
} from '../../fs';
import type { Entry, Tree } from '../../fs';
import { Budget, matcher } from '../glob/match';
import { parseGlob, unescapeGlob } from '../glob/parse';
import { decodeSpecifier, hasPattern, splitTyped } from '../glob/specifier';
import type { AliasSource, Place, Rewrite } from './aliases';
import { exportedTree, findPackage } from './packages';
import * as aliases from './aliases';

/** The alias that led to a place, if one did. */
interface AliasOrigin {
  readonly rewrite?: Rewrite;
  /**
   * The host's resolver isn't asked, since the alias applies before the host sees the name, or means the same to every
   * host.
   */
  readonly isSure?: boolean;
}

export interface Base extends AliasOrigin {
  readonly folder: string;
  readonly tree: Tree;
  /** What is left of the typed path. */
  readonly pattern: string;
  /** How specifiers name the folder: `./dir`, or `kit/icons`. */
  readonly specifier: string;
}

/** If one of these aliases matches, no other source is tried. The fallbacks below are each tried in turn. */
function aliasSourcesOf({ hostSettings }: FileContext): AliasSource[] {
  const { aliasOption, hostAlias, moduleResolverAlias } = aliases;
  return hostSettings.isAfterBabel
    ? [aliasOption, moduleResolverAlias, hostAlias]
    : [aliasOption, hostAlias, moduleResolverAlias];
}

const FALLBACKS: readonly AliasSource[] = [
  aliases.moduleResolverRoot,
  aliases.tsconfigPaths,
  aliases.packageImports,
  aliases.moduleFolders,
  aliases.hostFallback,
  ({ importer }) =>
    (typed) => [{ from: path.dirname(importer), pattern: typed }],
];

/**
 * Whether to trust our own answer. That includes `imports` with `import` or `require` conditions, since not every host
 * can be asked about one kind of import.
 */
function isSure(source: AliasSource, typed: string, context: FileContext, disk: Disk): boolean {
  if (source !== aliases.packageImports)
    return [aliases.aliasOption, aliases.moduleResolverAlias, aliases.moduleResolverRoot].includes(source);
  const entry = aliases.importsEntry(typed, context, disk);
  return !entry?.isConditional || entry.goesByLoader;
}

/** Each group of places that a typed path may mean, best first. A config file is read only when its turn comes. */
export function* findPlaces(typed: string, context: FileContext, disk: Disk): Generator<[Place[], AliasOrigin?]> {
  if (isRelative(typed)) return yield [[{ from: path.dirname(context.importer), pattern: typed }]];
  const isRooted = typed.startsWith('/');
  const final = isRooted ? [aliases.hostAlias] : aliasSourcesOf(context);
  for (const source of isRooted ? final : [...final, ...FALLBACKS]) {
    const rewrite = source(context, disk);
    const places = rewrite(typed);
    const origin = { rewrite, isSure: isSure(source, typed, context, disk) };
    // The `alias` option's places are alternative readings of one target, so only the first that exists is used.
    if (source === aliases.aliasOption) for (const place of places) yield [[place], origin];
    else yield [places, origin];
    if (places.length > 0 && final.includes(source)) return;
  }
  for (const from of isRooted ? new Set([context.hostSettings.root ?? context.root, context.root]) : [])
    yield [[{ from, pattern: typed.slice(1) }]];
}

/** The folders on the way to the base are not watched: only the name taken in each one matters. */
function readEntries(tree: Tree, folder: string, name: string): readonly Entry[] {
  if (!(tree instanceof Disk)) return tree.list(folder);
  const target = path.join(folder, name);
  try {
    return tree.peek(folder);
  } catch (error) {
    // A folder may allow passage, yet no listing.
    if (statKind(target) !== 'folder') throw error;
    return [{ name: nfc(name), spelling: name, kind: 'folder', real: target }];
  }
}

/** Takes the leading segments that name folders. A string says which folder is missing. */
function descend(tree: Tree, from: string, pattern: string, disk: Disk): { folder: string; rest: string } | string {
  const segments = splitTyped(pattern);
  let folder = from;
  for (; segments.length > 1 && segments.slice(1).some(Boolean); segments.shift()) {
    const segment = segments[0]!;
    if (/^\.{0,2}$/.test(segment)) {
      folder = path.join(folder, segment);
      continue;
    }
    const names = [nfc(unescapeGlob(segment)), nfc(segment)];
    const entries = readEntries(tree, folder, unescapeGlob(segment));
    const found = names.map((name) => byName(entries).get(name)).find((entry) => entry?.kind === 'folder');
    if (found) {
      folder = path.join(folder, found.spelling);
      continue;
    }
    if (hasPattern(segment)) break;
    const test = matcher(parseGlob(segment), new Budget());
    if (entries.some((entry) => entry.kind === 'folder' && test(entry.name))) break;
    const missing = path.join(folder, unescapeGlob(segment));
    disk.checkExistence(missing);
    return missing;
  }
  if (tree === disk && disk.checkExistence(folder) !== 'folder') return folder;
  return { folder, rest: segments.join('/') };
}

/** A root may be named through a link while the importer isn't, as macOS's /var is, or the other way round. */
function nearestSpelling(here: string, folder: string): string {
  const climbs = (from: string, to: string): number => path.relative(from, to).split('..').length;
  if (climbs(here, folder) === 1) return folder;
  const other = path.resolve(here, path.relative(realPath(here), realPath(folder)));
  return climbs(here, other) < climbs(here, folder) && realPath(other) === realPath(folder) ? other : folder;
}

function baseAt({ from, pattern }: Place, context: FileContext, disk: Disk): Base | string {
  const here = path.dirname(context.importer);
  if (from !== undefined) {
    const found = descend(disk, from, pattern, disk);
    if (typeof found === 'string') return found;
    const folder = from === here ? found.folder : nearestSpelling(here, found.folder);
    return { folder, tree: disk, pattern: found.rest, specifier: relativePath(here, folder) };
  }
  const pkg = findPackage(pattern, context.importer, disk);
  if (!pkg?.pattern) return `node_modules, from ${here} up`;
  const tree = pkg.exports ? exportedTree(pkg, context, disk) : disk;
  const found = descend(tree, pkg.folder, pkg.pattern, disk);
  if (typeof found === 'string') return pkg.exports ? `the "exports" of ${pkg.folder}` : found;
  const specifier = path.posix.join(pkg.name, relativePath(pkg.folder, found.folder));
  return { folder: found.folder, tree, pattern: found.rest, specifier };
}

/** The segments of a typed path that come before its pattern. */
export function literalPrefix(typed: string): string {
  const segments = splitTyped(typed);
  const first = segments.findIndex(hasPattern);
  return unescapeGlob(segments.slice(0, first < 0 ? -1 : first).join('/'));
}

/** There are several where an alias has several targets: as by hand, each gives what those before it lack. */
export function locate(typed: string, context: FileContext, disk: Disk): [Base, ...Base[]] {
  const tried = new Set<string>();
  for (const [places, origin] of findPlaces(typed, context, disk)) {
    const found = places.map((place) => baseAt(place, context, disk));
    const [first, ...others] = found.flatMap((base) => (typeof base === 'string' ? [] : { ...base, ...origin }));
    if (first) return [first, ...others];
    for (const missing of found) tried.add(String(missing));
  }
  const advice = /^[./]/.test(typed)
    ? 'Create the folder, or correct the path: names are compared with their case.'
    : `If it starts with an alias, check the "alias" option or the "paths" of tsconfig.json. If with a package, install it.`;
  throw new MissingBase(
    `No folder found for "${typed}". Looked in:\n  ${[...tried].join('\n  ')}\n${advice}`,
    literalPrefix(typed),
  );
}

/** Whether a path that looks like a pattern, such as `./logo+(1).png`, is one that an ordinary import can load. */
export function isOrdinaryBase(base: Base): boolean {
  if (!hasPattern(base.pattern)) return true;
  const segments = base.pattern.split('/');
  const name = nfc(segments.at(-1)!);
  if (segments.length > 1 || /^\*+$/.test(name)) return false;
  const { stem, ext } = splitName(name);
  const spellings = [name, decodeSpecifier(name), ...(isScriptExtension(ext) ? [stem] : [])];
  return base.tree.list(base.folder).some((entry) => {
    if (entry.name === name) return entry.kind === 'file' || entry.kind === 'folder';
    if (entry.kind !== 'file' || !hasPattern(entry.name)) return false;
    const parts = splitName(entry.name);
    return spellings.includes(entry.name) || (spellings.includes(parts.stem) && isScriptExtension(parts.ext));
  });
}
