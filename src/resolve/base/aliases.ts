// Each source of aliases, read into one form: a typed path in, the paths that it may stand for out.
import nodePath, { type PlatformPath } from 'node:path';
import { attempt, messageOf, WildcardError } from '../../errors';
import { isRecord, isString, listOf } from '../../guards';
import { getTsconfig } from '../../lazy';
import { type Disk, kindOf } from '../../disk';
import { matchSubpath, targetOf } from './packages';
import { isRelative, withSlashes } from '../../disk/paths';
import type { Located } from '../../project/project';

/** Plain data, so that an adapter can hand it over in Babel's `caller`. */
export type Alias =
  | { readonly prefix: string; readonly targets: readonly string[] }
  | { readonly source: string; readonly flags: string; readonly targets: readonly string[] };

/** A pattern, and the folder that it starts from. Without one, it names a package. */
export interface Place {
  readonly from: string | undefined;
  readonly pattern: string;
}

export type Rewrite = (typed: string, project: Located, disk: Disk) => Place[];

// Path functions read a backslash as a separator, and `replace` reads `$&`. In typed text, both must get through.
const shield = (typed: string): string => typed.replaceAll('\\', '\ue000').replaceAll('$', '\ue001');
const unshield = (text: string): string => text.replaceAll('\ue000', '\\').replaceAll('\ue001', '$');

/** Where a rewritten path leads. It is kept relative to `from`, so that no folder above that is read as a pattern. */
export function placeOf(target: string, from: string, path: PlatformPath = nodePath): Place {
  if (!isRelative(withSlashes(target, path)) && !path.isAbsolute(target)) {
    return { from: undefined, pattern: unshield(target) };
  }
  const absolute = path.resolve(from, target);
  const start = path.isAbsolute(path.relative(from, absolute)) ? path.parse(absolute).root : from;
  const pattern = withSlashes(path.relative(start, absolute), path) + (target.endsWith('/') ? '/' : '');
  return { from: start, pattern: unshield(pattern) };
}

function applyAlias(alias: Alias, typed: string): string[] {
  if ('source' in alias) {
    const find = new RegExp(alias.source, alias.flags);
    return typed.search(find) < 0 ? [] : alias.targets.map((target) => typed.replace(find, target));
  }
  const prefix = shield(alias.prefix.replace(/\/\*?$/, ''));
  if (typed !== prefix && !typed.startsWith(`${prefix}/`)) return [];
  return alias.targets.map((target) => target.replace(/\/\*?$/, '') + typed.slice(prefix.length));
}

function firstMatch(aliases: readonly Alias[], typed: string): string[] {
  return aliases.map((alias) => applyAlias(alias, shield(typed))).find((targets) => targets.length > 0) ?? [];
}

/** `src` is a folder or else a package, and `/src` is absolute or else from the root. */
function readingsOf(target: string): string[] {
  if (isRelative(withSlashes(target))) return [target];
  if (target.startsWith('/')) return [target, `.${target}`];
  return nodePath.isAbsolute(target) ? [target] : [`./${target}`, target];
}

export const aliasOption: Rewrite = (typed, { settings, root }) => {
  if (!settings.alias) return [];
  const aliases = Object.entries(settings.alias)
    .sort(([a], [b]) => b.length - a.length)
    .map(([prefix, target]) => ({ prefix, targets: readingsOf(target) }));
  return firstMatch(aliases, typed).map((target) => placeOf(target, root));
};

export const hostAlias: Rewrite = (typed, { hostAliases, root }) =>
  firstMatch(hostAliases, typed).map((target) => placeOf(target, root));

function moduleResolverFolder({ moduleResolver, cwd, importer }: Located, disk: Disk): string {
  const setting = moduleResolver?.cwd;
  if (setting !== 'packagejson' && setting !== 'babelrc')
    return nodePath.resolve(cwd, isString(setting) ? setting : '');
  const names = setting === 'babelrc' ? ['.babelrc', '.babelrc.js', 'babel.config.js'] : ['package.json'];
  const config = disk.findUp(nodePath.dirname(importer), names);
  return config ? nodePath.dirname(config) : cwd;
}

function moduleResolverTargets(key: string, value: unknown, typed: string): readonly unknown[] {
  const isRegExpKey = key.startsWith('^') || key.endsWith('$');
  const source = isRegExpKey ? key : `^${shield(key).replace(/[^\w]/g, '\\$&')}(/.*|)$`;
  const match = new RegExp(source).exec(typed);
  if (!match) return [];
  if (typeof value === 'function') return listOf(value(match));
  const fill = (target: string): string =>
    target.replace(/\\(\\|\d+)/g, (_, group: string) => (group === '\\' ? group : (match[Number(group)] ?? '')));
  return listOf(value)
    .filter(isString)
    .map((target) => (isRegExpKey ? fill(target) : target + match[1]));
}

export const moduleResolverAlias: Rewrite = (typed, project, disk) => {
  const pairs = listOf(project.moduleResolver?.alias).filter(isRecord).flatMap(Object.entries);
  for (const [key, value] of pairs) {
    const targets = moduleResolverTargets(key, value, shield(typed)).filter(isString);
    if (targets.length > 0) return targets.map((target) => placeOf(target, moduleResolverFolder(project, disk)));
  }
  return [];
};

export const moduleResolverRoot: Rewrite = (typed, project, disk) =>
  listOf(project.moduleResolver?.root)
    .filter(isString)
    .map((root) => ({ from: nodePath.resolve(moduleResolverFolder(project, disk), root), pattern: typed }));

export function readTsconfig(file: string, disk: Disk): ReturnType<ReturnType<typeof getTsconfig>['parseTsconfig']> {
  const touched = new Map<string, string>();
  // TypeScript reads UTF-16, which some Windows tools write. The library does only if it finds the text in its cache.
  const text = attempt(() => disk.text(file));
  if (text !== undefined) touched.set(`readFileSync:${file}:utf8`, text);
  try {
    return getTsconfig().parseTsconfig(file, touched);
  } catch (error) {
    throw new WildcardError(`Can't read ${file}, which must be mended: ${messageOf(error)}`);
  } finally {
    // The library's cache is its only record of the files that `extends` led to.
    for (const key of touched.keys()) {
      const extended = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
      if (extended) disk.reads.files.add(nodePath.resolve(extended));
    }
  }
}

/** A tsconfig.json, then those that it references: a root config often holds nothing else. */
export function tsconfigFamily(file: string, disk: Disk): string[] {
  const referenced = (readTsconfig(file, disk).references ?? [])
    .map((reference) => nodePath.resolve(nodePath.dirname(file), reference.path))
    .filter((target) => kindOf(target) === 'file');
  return [file, ...referenced];
}

export const tsconfigPaths: Rewrite = (typed, { importer }, disk) => {
  const nearest = disk.findUp(nodePath.dirname(importer), ['tsconfig.json', 'jsconfig.json']);
  return (nearest ? tsconfigFamily(nearest, disk) : []).flatMap((path) => {
    const config = readTsconfig(path, disk);
    try {
      const targets = getTsconfig().createPathsMatcher({ path, config })?.(shield(typed)) ?? [];
      return targets.map((target) => placeOf(target, nodePath.dirname(path)));
    } catch (error) {
      throw new WildcardError(`The "paths" of ${path} must be mended: ${messageOf(error)}`);
    }
  });
};

export const packageImports: Rewrite = (typed, { importer }, disk) => {
  const manifest = typed.startsWith('#') ? disk.findUp(nodePath.dirname(importer), ['package.json']) : undefined;
  const imports = manifest === undefined ? undefined : disk.json(manifest).imports;
  if (manifest === undefined || !isRecord(imports)) return [];
  // A pattern may leave out the extension that a key such as "#app/*.js" spells.
  const extensions = Object.keys(imports).flatMap((key) => /\*(\.\w+)$/.exec(key)?.[1] ?? []);
  for (const extension of ['', ...extensions]) {
    const match = matchSubpath(imports, shield(typed) + extension);
    const target = match && targetOf(imports[match.key])?.replaceAll('*', match.star);
    if (!target) continue;
    const bare = target.endsWith(extension) ? target.slice(0, target.length - extension.length) : target;
    return [placeOf(bare, nodePath.dirname(manifest))];
  }
  return [];
};
