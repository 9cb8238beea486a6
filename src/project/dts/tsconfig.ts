// A package's tsconfig files: which sources each one checks, and what it lacks to find our declarations.
import path from 'node:path';
import { ignoreUserError } from '../../core/errors';
import { Disk, isDeclarationFile, isInside, statKind, upwards, withSlashes } from '../../core/fs';
import { listOf } from '../../core/guards';
import {
  createIncludes,
  followsNode,
  includesFile,
  readNearestTsconfigs,
  readTsconfig,
  readTsconfigFamily,
} from '../../core/resolve/base/tsconfig';
import type { TsconfigFile } from '../../core/resolve/base/tsconfig';
import { isBefore, OUTPUT, readVersion } from '../../service';

/** One config, as far as it bears on the declarations. */
export interface Tsconfig {
  readonly file: string;
  includes(file: string): boolean;
  /** Whether it takes settings from another config, directly or not. */
  extends(other: Tsconfig): boolean;
  /** Whether tsc reports errors in a file that it includes. */
  checks(file: string): boolean;
  /** Absolute. */
  readonly rootDirs: readonly string[];
  /** The folder, below .wildcard/modules, that it includes for the names that only its own sources need. */
  readonly ownFolder: string | undefined;
  /** The `include` that would give it such a folder. */
  readonly separateInclude: readonly string[];
  /** It follows Node's rules, by which an ES module's import must name a file. */
  readonly followsNode: boolean;
  readonly allowsJs: boolean;
  readonly resolvesJson: boolean;
  /** The packages whose declarations it loads by name. */
  readonly types: readonly string[];
}

export interface TypeScriptSetup {
  /** The first also speaks for a file that none includes. */
  readonly configs: readonly [Tsconfig, ...Tsconfig[]];
  /** Its TypeScript can name an export with a string, as 5.6 and later can. */
  readonly quotesNames: boolean;
  /** Whether a file belongs to a config that takes its types from another folder's .wildcard. */
  isTypedElsewhere(file: string): boolean;
  /** What the user has yet to add: to the configs that hold the project's sources, and to these others. */
  advise(unserved: readonly Tsconfig[]): string[];
}

/** A config that includes sources, and the lists that it has yet to be given. */
export interface SourceConfig {
  readonly file: string;
  /** It writes JavaScript, in which a wildcard would be left as it is. */
  readonly emits: boolean;
  readonly lacks: { readonly rootDirs?: readonly string[]; readonly include?: readonly string[] };
}

/** TypeScript 6 has a package of its own, for projects that keep it beside 7. */
export const findTypeScript = (root: string): string =>
  ['typescript', '@typescript/typescript6'].find((name) => readVersion(name, root) !== undefined) ?? 'typescript';

/** A path as a config spells it. */
const spell = (target: string, { path: file }: TsconfigFile): string =>
  withSlashes(path.relative(path.dirname(file), target)) || '.';

/** A config's `include`, with one more entry for our files. With `isSeparate`, it gets no other config's. */
function extendInclude(root: string, tsconfig: TsconfigFile, isSeparate: boolean): string[] {
  const { include, files } = tsconfig.config;
  const output = spell(path.join(root, OUTPUT), tsconfig);
  // get-tsconfig makes an entry that starts with ${configDir} absolute.
  const own = (include ?? (files ? [] : ['**/*'])).map((entry) =>
    path.isAbsolute(entry) ? spell(entry, tsconfig) : entry.includes('/../') ? path.posix.normalize(entry) : entry,
  );
  const name = withSlashes(path.relative(root, tsconfig.path))
    .replace(/^\.+|\.json$/g, '')
    .replace(/[^\w.]+/g, '-');
  const ours = isSeparate ? [`${output}/modules/*`, `${output}/modules/${name}/*`] : [`${output}/**/*`];
  return [...new Set([...own.filter((entry) => !isSeparate || !entry.includes(OUTPUT)), ...ours])];
}

const readRootDirs = ({ path: file, config }: TsconfigFile): string[] =>
  (config.compilerOptions?.rootDirs ?? []).map((folder) => path.resolve(file, '..', folder));

const isJsconfig = (file: string): boolean => path.basename(file).startsWith('jsconfig');

/** A jsconfig.json has `noEmit` by default. */
export function emitsScripts({ path: file, config: { compilerOptions: options } }: TsconfigFile): boolean {
  return !(options?.noEmit ?? isJsconfig(file)) && !options?.emitDeclarationOnly;
}

export function allowsJs({ path: file, config: { compilerOptions: options } }: TsconfigFile): boolean {
  return options?.allowJs ?? options?.checkJs ?? isJsconfig(file);
}

function inspectConfig(root: string, tsconfig: TsconfigFile, isSeparate = false): SourceConfig {
  const own = readRootDirs(tsconfig).map((folder) => spell(folder, tsconfig));
  const wanted = [root, path.join(root, OUTPUT, 'types')].map((folder) => spell(folder, tsconfig));
  const isIncluded = includesFile(tsconfig, path.join(root, OUTPUT, 'modules', 'names.d.ts'));
  const lacks = {
    rootDirs: wanted.every((folder) => own.includes(folder))
      ? undefined
      : [...new Set([wanted[0]!, ...own, wanted[1]!])],
    include: isIncluded ? undefined : extendInclude(root, tsconfig, isSeparate),
  };
  return { file: tsconfig.path, emits: emitsScripts(tsconfig), lacks };
}

export function describeLacks({ lacks: { rootDirs, include } }: Pick<SourceConfig, 'lacks'>): string[] {
  const list = (items: readonly string[]): string => `[${items.map((item) => JSON.stringify(item)).join(', ')}]`;
  return [
    ...(rootDirs ? [`"compilerOptions": { "rootDirs": ${list(rootDirs)} }`] : []),
    ...(include ? [`"include": ${list(include)}`] : []),
  ];
}

/** The package's own configs that may include a source: its tsconfig.json, and those that it references. */
function readOwnConfigs(root: string): TsconfigFile[] {
  const disk = new Disk();
  const main = ['tsconfig.json', 'jsconfig.json']
    .map((name) => path.join(root, name))
    .find((file) => statKind(file) === 'file');
  const manifest = disk.findUp(root, ['package.json']);
  return readTsconfigFamily(main, disk)
    .filter((tsconfig) => disk.findUp(path.dirname(tsconfig.path), ['package.json']) === manifest)
    .filter(({ config }) => config.files?.length !== 0 || config.include?.length);
}

export const isConfigName = (name: string): boolean => /^(jsconfig|tsconfig([.-].+)?)\.json$/.test(name);

/** The configs in these folders that can be read and that belong to the same package as `root`. */
function readConfigsIn(root: string, folders: Iterable<string>, disk: Disk): TsconfigFile[] {
  const manifest = disk.findUp(root, ['package.json']);
  return [...new Set(folders)]
    .filter((folder) => disk.findUp(folder, ['package.json']) === manifest)
    .flatMap((folder) =>
      (ignoreUserError(() => disk.peek(folder)) ?? []).flatMap(({ spelling }) =>
        isConfigName(spelling) ? path.join(folder, spelling) : [],
      ),
    )
    .flatMap((file) => listOf(ignoreUserError(() => ({ path: file, config: readTsconfig(file, disk) }))));
}

function extendsConfig(file: string, base: string): boolean {
  const disk = new Disk();
  ignoreUserError(() => readTsconfig(file, disk));
  return file !== base && disk.dependencies.files.has(base);
}

const listsSources = ({ config }: TsconfigFile): boolean => Boolean((config.include ?? config.files)?.length);

/** The configs that compile a file: the nearest, its references, and any other above the file in its package. */
export function readConfigsOf(file: string, disk: Disk): TsconfigFile[] {
  const above = readConfigsIn(path.dirname(file), upwards(path.dirname(file)), disk);
  const isBase = (base: TsconfigFile): boolean =>
    !listsSources(base) && above.some((other) => extendsConfig(other.path, base.path));
  const all = [...readNearestTsconfigs(file, disk), ...above.filter((config) => !isBase(config))];
  return all.filter((config) => includesFile(config, file));
}

/**
 * The configs in these folders that nothing references, such as tsconfig.node.json or web/tsconfig.json. One that lists no
 * sources is only there to be extended, unless it is a subfolder's main one. Those in hidden folders are a tool's own.
 */
function readUnreferencedConfigs(
  root: string,
  own: readonly TsconfigFile[],
  folders: readonly string[],
  disk = new Disk(),
): TsconfigFile[] {
  const isVisible = (folder: string): boolean =>
    isInside(root, folder) && !/(^|[\\/])(\.|node_modules$)/.test(path.relative(root, folder));
  const isUsed = (config: TsconfigFile): boolean =>
    /^[jt]sconfig\.json$/.test(path.basename(config.path)) ? path.dirname(config.path) !== root : listsSources(config);
  return readConfigsIn(root, [root, ...folders].filter(isVisible), disk).filter(
    (config) => isUsed(config) && !own.some((known) => known.path === config.path),
  );
}

/** The folders in which a config is looked for: the root's own, and those that hold a source at any depth. */
function listConfigFolders(root: string, sources: readonly string[], disk: Disk): string[] {
  const holding = [...new Set(sources.map((file) => path.dirname(file)))].flatMap((folder) => [...upwards(folder)]);
  const children = disk.peek(root).filter(({ kind }) => kind === 'folder');
  return [...new Set([...children.map(({ spelling }) => path.join(root, spelling)), ...holding])];
}

const isCode = (file: string): boolean => !isDeclarationFile(file) && !/\.config\.\w+$|[\\/]\.\w+rc\.\w+$/.test(file);

/** The configs that include any of these sources. With no source to go by, it is the first that may include one. */
function selectConfigs(root: string, configs: readonly TsconfigFile[], sources: readonly string[]): TsconfigFile[] {
  const code = sources.filter(isCode);
  const holding = configs.filter((config) => code.some(createIncludes(config)));
  const isSetUp = (config: TsconfigFile): boolean => !inspectConfig(root, config).lacks.rootDirs;
  return holding.length > 0 ? holding : [...listOf(configs.find(isSetUp) ?? configs[0])];
}

export function findSourceConfigs(root: string, sources: readonly string[]): SourceConfig[] {
  const selected = selectConfigs(root, readOwnConfigs(root), sources);
  return selected.map((config) => inspectConfig(root, config, selected.length > 1));
}

/** Whether a project has generated types, or the settings for them. `folders` are those that have a config. */
export function hasTypesSetUp(root: string, folders: readonly string[]): boolean {
  if (statKind(path.join(root, OUTPUT, '.gitignore')) === 'file') return true;
  const own = ignoreUserError(() => readOwnConfigs(root)) ?? [];
  return [...own, ...readUnreferencedConfigs(root, own, folders)].some(
    (config) => describeLacks(inspectConfig(root, config)).length === 0,
  );
}

function toTsconfig(root: string, tsconfig: TsconfigFile, version: string | undefined): Tsconfig {
  const { path: file, config } = tsconfig;
  const options = config.compilerOptions ?? {};
  const modules = path.join(root, OUTPUT, 'modules');
  const included = (config.include ?? []).map((entry) => path.resolve(file, '..', entry.replace(/(\/\*\*)?\/\*$/, '')));
  // get-tsconfig fills in `classic` where TypeScript 5 would. From 6 on, the default is `bundler`.
  const isBundlerByDefault = version !== undefined && !isBefore(version, '6') && options.moduleResolution === 'classic';
  return {
    file,
    includes: createIncludes(tsconfig),
    extends: (other) => extendsConfig(file, other.file),
    checks: (source) =>
      statKind(file) === 'file' && !options.noCheck && (options.checkJs === true || !/\.[cm]?jsx?$/.test(source)),
    rootDirs: readRootDirs(tsconfig),
    ownFolder: included.find((folder) => path.dirname(folder) === modules && !/[*?]|\.ts$/.test(path.basename(folder))),
    separateInclude: extendInclude(root, tsconfig, true),
    followsNode: followsNode(options),
    allowsJs: allowsJs(tsconfig),
    resolvesJson:
      options.resolveJsonModule ??
      (isBundlerByDefault || /^(bundler|nodenext|)$/i.test(options.moduleResolution ?? '')),
    types: options.types ?? [],
  };
}

/** `importers` are the files that have a wildcard, and `sources` all the files. */
export function inspectTypeScript(
  root: string,
  importers: readonly string[],
  sources: readonly string[],
  disk: Disk,
): TypeScriptSetup {
  const own = readOwnConfigs(root);
  const found = readUnreferencedConfigs(root, own, listConfigFolders(root, sources, disk), disk);
  const unreferenced = found.filter((config) => path.dirname(config.path) === root);
  const hasOtherTypes = (config: TsconfigFile): boolean =>
    inspectConfig(root, config).lacks.rootDirs !== undefined &&
    readRootDirs(config).some((folder) => folder.endsWith(path.join(path.sep, OUTPUT, 'types')));
  const elsewhere = found.filter(hasOtherTypes).map(createIncludes);
  // A subfolder's config matters only if it needs our declarations, or loads them.
  const nested = found
    .filter((config) => !unreferenced.includes(config) && !hasOtherTypes(config))
    .filter((config) => !inspectConfig(root, config).lacks.include || importers.some(createIncludes(config)));
  const ownIncludes = own.map(createIncludes);
  const left = importers.filter((file) => isCode(file) && !ownIncludes.some((includes) => includes(file)));
  const added = unreferenced.filter((config) => left.some(createIncludes(config)));
  const main = own.length + added.length > 0 ? [...own, ...added] : nested;
  const selected = selectConfigs(root, main, importers.length > 0 ? importers : sources);
  const isSeparate = selectConfigs(root, [...own, ...added, ...nested], sources).length > 1;
  const [first = { path: path.join(root, 'tsconfig.json'), config: {} }] = selected;

  const describe = (tsconfig: TsconfigFile): string | string[] => {
    const lines = describeLacks(inspectConfig(root, tsconfig, isSeparate));
    const name = selected.length > 0 || tsconfig !== first ? path.relative(root, tsconfig.path) : 'a new tsconfig.json';
    return lines.length > 0 ? `For TypeScript to find the types, put this in ${name}:\n  ${lines.join(',\n  ')}` : [];
  };
  const version = readVersion(findTypeScript(root), root);
  const others = [...own, ...unreferenced, ...nested].filter((config) => config !== first);
  return {
    configs: [toTsconfig(root, first, version), ...others.map((config) => toTsconfig(root, config, version))],
    quotesNames: !isBefore(version ?? '5.6', '5.6'),
    isTypedElsewhere: (file) => elsewhere.some((includes) => includes(file)),
    advise(unserved) {
      const isDue = (config: TsconfigFile): boolean =>
        selected.includes(config) || unserved.some(({ file }) => file === config.path);
      return [first, ...others.filter(isDue)].flatMap(describe);
    },
  };
}
