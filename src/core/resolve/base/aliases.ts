// Each source of aliases, read into one form: a typed path in, the paths that it may stand for out.
import nodePath, { type PlatformPath } from 'node:path';
import { type FileContext, rewriteByAliases, shield, unshield } from '../../config';
import { type Disk, isRelative, upwards, withSlashes } from '../../fs';
import { isRecord, isString, listOf } from '../../guards';
import { conditionsOf, matchSubpath, targetOf } from './packages';
import { createPathsMatcher } from './tsconfig';

/** A pattern, and the folder that it starts from. Without one, it names a package. */
export interface Place {
  readonly from: string | undefined;
  readonly pattern: string;
}

export type Rewrite = (typed: string) => Place[];
export type AliasSource = (context: FileContext, disk: Disk) => Rewrite;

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

/** `src` is a folder or else a package, and `/src` is absolute or else from the root. */
function readingsOf(target: string): string[] {
  if (isRelative(withSlashes(target))) return [target];
  if (target.startsWith('/')) return [target, `.${target}`];
  return nodePath.isAbsolute(target) ? [target] : [`./${target}`, target];
}

export const aliasOption: AliasSource = ({ settings, startOf }) => {
  const aliases = Object.entries(settings.alias ?? {})
    .sort(([a], [b]) => b.length - a.length)
    .map(([prefix, target]) => ({ prefix, targets: readingsOf(target) }));
  return (typed) => rewriteByAliases(aliases, typed).map((target) => placeOf(target, startOf('alias')));
};

export const hostAlias: AliasSource = ({ hostSettings, root }) => {
  const aliases = (hostSettings.aliases ?? []).filter((alias) => !alias.exact);
  return (typed) => rewriteByAliases(aliases, typed).map((target) => placeOf(target, hostSettings.root ?? root));
};

/** Installed packages, and the host's other folders of modules. */
export const moduleFolders: AliasSource = ({ hostSettings: { modules = [] }, importer }) => {
  const folders = (modules.includes('node_modules') ? modules : ['node_modules', ...modules]).flatMap((name) => {
    if (name === 'node_modules') return [undefined];
    return nodePath.isAbsolute(name)
      ? name
      : [...upwards(nodePath.dirname(importer))].map((at) => nodePath.join(at, name));
  });
  return (typed) => folders.map((from) => ({ from, pattern: typed }));
};

export const hostFallback: AliasSource =
  ({ hostSettings, root }) =>
  (typed) =>
    rewriteByAliases(hostSettings.fallbacks ?? [], typed).map((target) => placeOf(target, hostSettings.root ?? root));

function moduleResolverFolder({ moduleResolver, cwd, importer }: FileContext, disk: Disk): string {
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

export const moduleResolverAlias: AliasSource = (context, disk) => (typed) => {
  const pairs = listOf(context.moduleResolver?.alias).filter(isRecord).flatMap(Object.entries);
  for (const [key, value] of pairs) {
    const targets = moduleResolverTargets(key, value, shield(typed)).filter(isString);
    if (targets.length > 0) return targets.map((target) => placeOf(target, moduleResolverFolder(context, disk)));
  }
  return [];
};

export const moduleResolverRoot: AliasSource = (context, disk) => (typed) =>
  listOf(context.moduleResolver?.root)
    .filter(isString)
    .map((root) => ({ from: nodePath.resolve(moduleResolverFolder(context, disk), root), pattern: typed }));

export const tsconfigPaths: AliasSource = (context, disk) => {
  const match = createPathsMatcher(context, disk);
  return (typed) => {
    const found = match(shield(typed));
    return found?.targets.map((target) => placeOf(target, found.folder)) ?? [];
  };
};

const isConditional = (target: unknown): boolean =>
  listOf(target).some(
    (option) => isRecord(option) && Object.keys(option).some((name) => name !== 'types' && name !== 'default'),
  );

/** The entry of the nearest package.json's `imports` that a typed path falls under, and where that leads. */
export function importsEntry(
  typed: string,
  context: FileContext,
  disk: Disk,
): { place: Place; isConditional: boolean; goesByLoader: boolean } | undefined {
  const { packageJson } = context;
  const imports = packageJson !== undefined && typed.startsWith('#') ? disk.json(packageJson).imports : undefined;
  if (packageJson === undefined || !isRecord(imports)) return undefined;
  // A pattern may leave out the extension that a key such as "#app/*.js" spells.
  const extensions = Object.keys(imports).flatMap((key) => /\*(\.\w+)$/.exec(key)?.[1] ?? []);
  for (const extension of ['', ...extensions]) {
    const match = matchSubpath(imports, shield(typed) + extension);
    const target = match && targetOf(imports[match.key], conditionsOf(context))?.replaceAll('*', match.star);
    if (!target) continue;
    const bare = target.endsWith(extension) ? target.slice(0, target.length - extension.length) : target;
    const entry = imports[match.key];
    const goesByLoader = /"(import|require)":/.test(JSON.stringify(entry));
    return { place: placeOf(bare, nodePath.dirname(packageJson)), isConditional: isConditional(entry), goesByLoader };
  }
  return undefined;
}

export const packageImports: AliasSource = (context, disk) => (typed) => [
  ...listOf(importsEntry(typed, context, disk)?.place),
];
