// Installed packages, and the subpath maps (`exports`, `imports`) of a package.json.
//
// resolve-pkg-maps won't do. It doesn't say which key matched, which we need to list a map's subpaths. And where an
// `import` meets `{ node: { require: … }, default: … }`, it throws, though Node goes on to `default`.
import Module from 'node:module';
import path from 'node:path';
import type { BabelContext } from '../../config';
import { ignoreUserError } from '../../errors';
import { byCodeUnit, isScriptExtension, listFiles, nfc, splitName, statKind, upwards } from '../../fs';
import type { Disk, Entry, Tree } from '../../fs';
import { isRecord, isString } from '../../guards';
import { optionsOf } from '../../options';

export interface Package {
  readonly name: string;
  readonly folder: string;
  /** The typed path after the name. */
  readonly pattern: string;
  readonly exports: Readonly<Record<string, unknown>> | undefined;
}

/** Where Yarn's Plug'n'Play, which has no node_modules, keeps a package. */
function pluggedFolder(name: string, importer: string): string | undefined {
  const { findPnpApi } = Module as {
    findPnpApi?(from: string): { resolveToUnqualified(id: string, from: string): string | null } | null;
  };
  try {
    return findPnpApi?.(importer)?.resolveToUnqualified(name, importer) ?? undefined;
  } catch {
    return undefined;
  }
}

export function findPackage(typed: string, importer: string, disk: Disk): Package | undefined {
  const [, name, pattern = ''] = /^((?:@[\w.~-]+\/)?[\w~-][\w.~-]*)(?:\/(.*))?$/s.exec(typed) ?? [];
  if (name === undefined) return undefined;
  const manifestOf = (folder: string): Readonly<Record<string, unknown>> =>
    disk.kind(path.join(folder, 'package.json')) === 'file' ? disk.json(path.join(folder, 'package.json')) : {};
  const packageAt = (folder: string): Package => {
    const { exports: map } = manifestOf(folder);
    const isMap = isRecord(map) && Object.keys(map).every((key) => key.startsWith('.'));
    return { name, folder, pattern, exports: map == null ? undefined : isMap ? map : { '.': map } };
  };

  // A package with `exports` may import itself by its name.
  const own = disk.findUp(path.dirname(importer), ['package.json']);
  const self = own === undefined ? undefined : ignoreUserError(() => disk.json(own));
  if (own !== undefined && self?.name === name && self.exports != null) return packageAt(path.dirname(own));
  for (const above of upwards(path.dirname(importer))) {
    const folder = path.join(above, 'node_modules', name);
    if (disk.checkExistence(folder) === 'folder') return packageAt(folder);
  }
  const plugged = pluggedFolder(name, importer);
  return plugged === undefined ? undefined : packageAt(path.resolve(plugged));
}

export function conditionsOf({ hostSettings }: BabelContext): readonly string[] {
  return [...(hostSettings.conditions ?? ['node', 'import']), 'default'];
}

/** The key that Node picks for a subpath, and the text that its star stands for. */
export function matchSubpath(map: object, subpath: string): { key: string; star: string } | undefined {
  if (Object.hasOwn(map, subpath) && !subpath.includes('*')) return { key: subpath, star: '' };
  return Object.keys(map)
    .filter((key) => key.includes('*'))
    .sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length)
    .map((key) => ({ key, star: starOf(key, subpath) }))
    .find((match) => match.star !== '');
}

/** What the stars of a template, which all stand for the same text, must be to give `text`. */
function starOf(template: string, text: string): string {
  const pieces = template.split('*');
  const length = (text.length - pieces.join('').length) / (pieces.length - 1);
  const star = text.slice(pieces[0]!.length, pieces[0]!.length + length);
  return pieces.join(star) === text ? star : '';
}

export function targetOf(value: unknown, conditions: readonly string[]): string | undefined {
  if (Array.isArray(value)) return value.map((item) => targetOf(item, conditions)).find(isString);
  if (!isRecord(value)) return isString(value) ? value : undefined;
  const met = Object.keys(value).filter((key) => conditions.includes(key));
  const fallbacks = ['import', 'require', 'node', 'browser', 'module', 'react-native'];
  return [...met, ...fallbacks].map((key) => targetOf(value[key], conditions)).find(isString);
}

function* listSubpaths(
  { folder, exports: map = {} }: Package,
  context: BabelContext,
  disk: Disk,
): Generator<[string, string]> {
  const { maxFiles } = optionsOf(context.settings);
  for (const key of Object.keys(map).filter((name) => name.startsWith('./') && !name.endsWith('/'))) {
    const target = targetOf(map[key], conditionsOf(context));
    if (target === undefined) continue;
    if (!key.includes('*')) {
      yield [key, path.join(folder, target)];
      continue;
    }
    const start = target.slice(0, target.lastIndexOf('/', target.indexOf('*')) + 1);
    const enter = (relativePath: string): boolean => !/(^|\/)node_modules$/.test(relativePath);
    const filter = { enter, accept: () => true, maxFiles };
    for (const { relativePath: file } of listFiles(disk, path.join(folder, start), filter)) {
      const star = starOf(target, start + file);
      const subpath = key.split('*').join(star);
      if (star !== '' && matchSubpath(map, subpath)?.key === key) yield [subpath, path.join(folder, start, file)];
    }
  }
}

/** A package's exported subpaths, laid out as folders, so that the walk which serves the disk serves them too. */
export function exportedTree(pkg: Package, context: BabelContext, disk: Disk): Tree {
  const folders = new Map<string, Map<string, Entry>>();
  const add = (folder: string, entry: Entry): void => {
    const entries = folders.get(folder) ?? new Map<string, Entry>();
    // "./add" and "./add.js" are often both exported, and are one member.
    if (!entries.has(entry.name)) folders.set(folder, entries.set(entry.name, entry));
  };
  for (const [subpath, file] of listSubpaths(pkg, context, disk)) {
    if (/\.d\.[cm]?ts$/.test(file)) continue;
    const segments = subpath.split('/').slice(1);
    const last = segments.pop()!;
    let folder = pkg.folder;
    for (const spelling of segments) {
      add(folder, { name: nfc(spelling), spelling, kind: 'folder', real: path.join(folder, spelling) });
      folder = path.join(folder, spelling);
    }
    const spelled = last.endsWith(path.extname(file)) || isScriptExtension(splitName(last).ext);
    const extension = spelled ? '' : isScriptExtension(splitName(file).ext) ? '.js' : path.extname(file);
    add(folder, { name: nfc(last + extension), spelling: last, kind: statKind(file), real: file });
  }
  return { list: (folder) => [...(folders.get(folder)?.values() ?? [])].sort((a, b) => byCodeUnit(a.name, b.name)) };
}
