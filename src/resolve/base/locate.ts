// From a typed path to the folder that it starts in: the base.
import path from 'node:path';
import { WildcardError } from '../../errors';
import { optionsOf } from '../../options';
import * as aliases from './aliases';
import type { Place, Rewrite } from './aliases';
import { Disk, type Entry, kindOf, type Tree } from '../../disk';
import { parseGlob, unescapeGlob } from '../glob/parse';
import { Budget, matcher } from '../glob/match';
import { exportedTree, findPackage } from './packages';
import { isRelative, isScriptExtension, nfc, relativePath, splitName } from '../../disk/paths';
import type { Located } from '../../project/project';
import { hasPattern, splitTyped } from '../glob/specifier';

export interface Base {
  readonly folder: string;
  readonly tree: Tree;
  /** What is left of the typed path. */
  readonly pattern: string;
  /** How specifiers name the folder: `./dir`, or `kit/icons`. */
  readonly specifier: string;
}

/** An alias that matches has the last word. The other sources are only tried. */
const ALIASES: readonly Rewrite[] = [aliases.aliasOption, aliases.hostAlias, aliases.moduleResolverAlias];
const FALLBACKS: readonly Rewrite[] = [
  aliases.moduleResolverRoot,
  aliases.tsconfigPaths,
  aliases.packageImports,
  (typed) => [{ from: undefined, pattern: typed }],
  (typed, { importer }) => [{ from: path.dirname(importer), pattern: typed }],
];

function aliased(rewrites: readonly Rewrite[], typed: string, project: Located, disk: Disk): Place[] {
  if (isRelative(typed)) return [{ from: path.dirname(project.importer), pattern: typed }];
  if (typed.startsWith('/')) return [{ from: project.root, pattern: typed.slice(1) }];
  for (const rewrite of rewrites) {
    const places = rewrite(typed, project, disk);
    if (places.length > 0) return places;
  }
  return [];
}

/** Every place that a typed path may mean, best first. A config file is read only when its turn comes. */
function* placesOf(typed: string, project: Located, disk: Disk): Generator<Place> {
  const places = aliased(ALIASES, typed, project, disk);
  if (places.length > 0) yield* places;
  else for (const rewrite of FALLBACKS) yield* rewrite(typed, project, disk);
}

/** The folders on the way to the base are not watched: only the name taken in each one matters. */
function entriesOf(tree: Tree, folder: string, name: string): readonly Entry[] {
  if (!(tree instanceof Disk)) return tree.list(folder);
  const target = path.join(folder, name);
  try {
    return tree.peek(folder);
  } catch (error) {
    // A folder may allow passage, yet no listing.
    if (kindOf(target) !== 'folder') throw error;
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
    const folders = entriesOf(tree, folder, unescapeGlob(segment)).filter((entry) => entry.kind === 'folder');
    const found = folders.find((entry) => names.includes(entry.name));
    if (found) {
      folder = path.join(folder, found.spelling);
      continue;
    }
    if (hasPattern(segment)) break;
    const test = matcher(parseGlob(segment), new Budget());
    if (folders.some((entry) => test(entry.name))) break;
    const missing = path.join(folder, unescapeGlob(segment));
    disk.probe(missing);
    return missing;
  }
  if (tree === disk && disk.probe(folder) !== 'folder') return folder;
  return { folder, rest: segments.join('/') };
}

function baseAt({ from, pattern }: Place, project: Located, disk: Disk): Base | string {
  const here = path.dirname(project.importer);
  if (from !== undefined) {
    const found = descend(disk, from, pattern, disk);
    if (typeof found === 'string') return found;
    return { folder: found.folder, tree: disk, pattern: found.rest, specifier: relativePath(here, found.folder) };
  }
  const pkg = findPackage(pattern, here, disk);
  if (!pkg) return `node_modules, from ${here} up`;
  const tree = pkg.exports ? exportedTree(pkg, disk, optionsOf(project.settings).maxFiles) : disk;
  const found = descend(tree, pkg.folder, pkg.pattern, disk);
  if (typeof found === 'string') return pkg.exports ? `the "exports" of ${pkg.folder}` : found;
  const specifier = path.posix.join(pkg.name, relativePath(pkg.folder, found.folder));
  return { folder: found.folder, tree, pattern: found.rest, specifier };
}

export function locate(typed: string, project: Located, disk: Disk): Base {
  const tried = new Set<string>();
  for (const place of placesOf(typed, project, disk)) {
    const base = baseAt(place, project, disk);
    if (typeof base !== 'string') return base;
    tried.add(base);
  }
  const advice = /^[./]/.test(typed)
    ? 'Create the folder, or correct the path: names are compared with their case.'
    : `If it starts with an alias, check the "alias" option or the "paths" of tsconfig.json. If with a package, install it.`;
  throw new WildcardError(`No folder found for "${typed}". Looked in:\n  ${[...tried].join('\n  ')}\n${advice}`);
}

/** Whether a path that looks like a pattern, such as `./logo+(1).png`, is one that an ordinary import can load. */
export function namesFile(base: Base): boolean {
  const segments = base.pattern.split('/');
  const name = nfc(segments.at(-1)!);
  if (segments.length > 1 || /^\*+$/.test(name)) return false;
  const { stem, ext } = splitName(name);
  const spellings = [
    name,
    name.replace(/%[0-7][\dA-F]/g, decodeURIComponent),
    ...(isScriptExtension(ext) ? [stem] : []),
  ];
  return base.tree.list(base.folder).some((entry) => {
    if (entry.name === name) return entry.kind === 'file' || entry.kind === 'folder';
    if (entry.kind !== 'file' || !hasPattern(entry.name)) return false;
    const parts = splitName(entry.name);
    return spellings.includes(entry.name) || (spellings.includes(parts.stem) && isScriptExtension(parts.ext));
  });
}

/** Whether no ordinary import could load this folder, so that naming it can only mean its files. */
export function isBareFolder(folder: string, disk: Disk): boolean {
  const kind = kindOf(folder);
  if (kind === 'missing') disk.reads.probes.add(folder);
  if (kind !== 'folder') return false;
  const name = nfc(path.basename(folder));
  const loaders: [string, string[]][] = [
    [folder, ['index.', `${name}.`]],
    [path.dirname(folder), [`${name}.`]],
  ];
  for (const [within, starts] of loaders) {
    const loads = (entry: Entry): boolean =>
      starts.some((start) => entry.name.startsWith(start)) || (within === folder && entry.name === 'package.json');
    const found = disk.peek(within).find((entry) => entry.kind === 'file' && loads(entry));
    if (!found) continue;
    disk.reads.probes.add(path.join(within, found.spelling));
    return false;
  }
  // Watching the whole parent for a file that appears beside the folder would wake the host at every edit in it.
  for (const ext of [...optionsOf({}).exts, 'json']) disk.reads.probes.add(`${folder}.${ext}`);
  return true;
}

/** The base that `./dir` means, if it means `./dir/*`. */
export function locateBare(typed: string, project: Located, disk: Disk): Base | undefined {
  if (typed.startsWith('/')) return undefined;
  const [place] = aliased([aliases.aliasOption, aliases.moduleResolverAlias], typed, project, disk);
  if (place?.from === undefined) return undefined;
  const folder = path.resolve(place.from, place.pattern);
  if (!isBareFolder(folder, disk)) return undefined;
  return { folder, tree: disk, pattern: '*', specifier: relativePath(path.dirname(project.importer), folder) };
}
