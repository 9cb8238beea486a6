// Reads the host's settings from a loader's context, and gives it dependencies. It serves webpack, Rspack and
// Turbopack.
import path from 'node:path';
import type * as Webpack from 'webpack';
import { type Alias, type HostSettings, suffixesOf } from '../../core/config';
import { type Dependencies, flattenDependencies, statKind, withSlashes } from '../../core/fs';
import { isRecord, isString, listOf } from '../../core/guards';
import { type Answer, isAnsweredByFile, nearestFolder, type Query, Service } from '../../service';

/** webpack 4 and Turbopack lack some of it, such as `addMissingDependency` and `_compiler`. */
export type LoaderContext = Webpack.LoaderContext<Record<string, unknown>>;

/** `resolve.alias` is an object or a list. A name that ends in `$` stands for one module. */
export function aliasesOf(alias: unknown): Alias[] {
  const items = Array.isArray(alias)
    ? alias.filter(isRecord)
    : Object.entries(isRecord(alias) ? alias : {}).map(([name, target]) => ({
        name: name.replace(/\$$/, ''),
        alias: target,
        onlyModule: name.endsWith('$'),
      }));
  return items.map((item) => ({
    prefix: String(item.name),
    targets: listOf(item.alias)
      .filter(isString)
      .map((target) => withSlashes(target)),
    exact: Boolean(item.onlyModule),
  }));
}

export function toHostSettings({ _compiler: compiler }: LoaderContext): HostSettings {
  const { resolve = {}, externals } = compiler?.options ?? {};
  const { alias, modules, mainFiles, extensions, conditionNames, byDependency } = resolve;
  // This option is Rspack's own.
  const { tsConfig } = resolve as { tsConfig?: string | { configFile: string } };
  const externalNames = listOf<unknown>(externals).flatMap((external) =>
    isRecord(external) ? Object.keys(external) : isString(external) ? external : [],
  );
  const ownMainFiles = mainFiles?.filter((name) => name !== 'index' && name !== '...');
  return {
    host: compiler && 'rspack' in compiler ? 'rspack' : 'babel-loader',
    aliases: [...externalNames.map((prefix) => ({ prefix, targets: [], exact: true })), ...aliasesOf(alias)],
    modules: modules?.map((folder) => (folder === '...' ? 'node_modules' : folder)),
    mainFiles: ownMainFiles?.length ? ownMainFiles : undefined,
    // Once it has filled in its defaults, webpack keeps the user's lists for each kind of import.
    suffixes: suffixesOf([...(extensions ?? []), ...(byDependency?.esm?.extensions ?? [])]),
    conditions: conditionNames && [...conditionNames, ...(byDependency?.esm?.conditionNames ?? []), 'import', 'module'],
    tsconfig: isString(tsConfig) ? tsConfig : tsConfig?.configFile,
  };
}

const RESOLVING = {
  folder: { resolveToContext: true },
  import: { dependencyType: 'esm' },
  require: { dependencyType: 'commonjs' },
};

/**
 * webpack's own resolver. It knows about resolver plugins and a rule's own options, which the compiler's options don't
 * show.
 */
export function createResolver(loader: LoaderContext): (query: Query) => Promise<Answer> {
  return async ({ specifier, kind }) => {
    // It gives `false` for a module that an alias ignores, though its type doesn't say so.
    const found: unknown = await loader.getResolve?.(RESOLVING[kind])(loader.context, specifier);
    return found === false ? 'ignored' : isString(found) ? found.replaceAll('\0#', '#') : undefined;
  };
}

export function createWarner(loader: LoaderContext): (message: string) => void {
  return (message) => loader.emitWarning(Object.assign(new Error(message), { stack: '' }));
}

// A host loads its loaders once for all its compilers.
const service = new Service({ sharesPluginCache: true });
const compilations = new WeakSet<object>();

/** A new compilation is a new build. Turbopack shows us none. */
export function getService({ _compilation: compilation }: LoaderContext): Service {
  if (compilation && !compilations.has(compilation)) service.invalidate();
  if (compilation) compilations.add(compilation);
  return service;
}

export function dependOn(loader: LoaderContext, dependencies: Dependencies): void {
  const { folders, files, existence } = flattenDependencies(dependencies);
  // For a "missing" dependency, webpack 5 tracks only whether it exists. Other hosts rebuild for as long as it does.
  const tracksExistence = loader._compiler && !('rspack' in loader._compiler) && Boolean(loader.addMissingDependency);
  for (const folder of folders) loader.addContextDependency(folder);
  // A context covers its files' contents too, but `next dev --webpack` 16 misses an edit there after a failed build.
  for (const file of files) loader.addDependency(file);
  for (const checked of existence) {
    const kind = tracksExistence ? 'missing' : statKind(checked);
    if (kind === 'file') loader.addDependency(checked);
    if (kind !== 'missing' || folders.has(checked)) continue;
    if (loader.addMissingDependency) loader.addMissingDependency(checked);
    // webpack 4 can wait for a missing file, but not for a missing folder.
    else if (path.basename(checked).includes('.')) loader.addDependency(checked);
    else if (!isAnsweredByFile(checked) && !checked.includes('node_modules'))
      loader.addContextDependency(nearestFolder(checked));
  }
}
