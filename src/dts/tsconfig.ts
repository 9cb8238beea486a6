import path from 'node:path';
import { attempt } from '../errors';
import { isDeclarationFile, withSlashes } from '../fs/paths';
import { listOf } from '../guards';
import {
  followsNode,
  createIncludes,
  includesFile,
  readTsconfigFamily,
  type TsconfigFile,
} from '../resolve/base/tsconfig';
import { Disk, statKind } from '../fs';
import { OUTPUT } from '../generated';
import { isBefore, readVersion } from '../config/installed';

export interface Tsconfig {
  /** It follows Node's rules, by which an ES module's import must name a file. */
  readonly followsNode: boolean;
  readonly allowsJs: boolean;
  readonly resolvesJson: boolean;
  /** The packages whose declarations it loads by name. */
  readonly types: readonly string[];
  /** Its TypeScript can name an export with a string, as 5.6 and later can. */
  readonly quotesNames: boolean;
  /** What the user has yet to add, if anything. */
  readonly advice?: string;
}

/** A config that includes sources, and the lists that it has yet to be given. */
export interface SourceConfig {
  readonly file: string;
  readonly config: TsconfigFile['config'];
  readonly lacks: { readonly rootDirs?: readonly string[]; readonly include?: readonly string[] };
}

function inspectConfig(root: string, tsconfig: TsconfigFile): SourceConfig {
  const { path: file, config } = tsconfig;
  const { compilerOptions: { rootDirs = [] } = {}, include, files } = config;
  const from = (target: string): string =>
    withSlashes(path.relative(path.dirname(file), path.resolve(root, target))) || '.';
  const own = rootDirs.map((folder) => from(path.resolve(file, '..', folder)));
  const wanted = [from('.'), from(`${OUTPUT}/types`)];
  const isIncluded = includesFile(tsconfig, path.join(root, OUTPUT, 'modules', 'names.d.ts'));
  const lacks = {
    rootDirs: wanted.every((it) => own.includes(it)) ? undefined : [...new Set([wanted[0]!, ...own, wanted[1]!])],
    include: isIncluded ? undefined : [...new Set([...(include ?? (files ? [] : ['**/*'])), `${from(OUTPUT)}/**/*`])],
  };
  return { file, config, lacks };
}

export function describeLacks({ lacks: { rootDirs, include } }: Pick<SourceConfig, 'lacks'>): string[] {
  const list = (items: readonly string[]): string => `[${items.map((item) => JSON.stringify(item)).join(', ')}]`;
  return [
    ...(rootDirs ? [`"compilerOptions": { "rootDirs": ${list(rootDirs)} }`] : []),
    ...(include ? [`"include": ${list(include)}`] : []),
  ];
}

/** The package's own configs: its tsconfig.json, and those that it references outside any other package. */
function readOwnConfigs(root: string): TsconfigFile[] {
  const disk = new Disk();
  const main = ['tsconfig.json', 'jsconfig.json']
    .map((name) => path.join(root, name))
    .find((file) => statKind(file) === 'file');
  const manifest = disk.findUp(root, ['package.json']);
  return readTsconfigFamily(main, disk).filter(
    (it) => disk.findUp(path.dirname(it.path), ['package.json']) === manifest,
  );
}

/** The configs that include any of these sources. With no source to go by, it is the first that may include one. */
export function findSourceConfigs(root: string, sources: readonly string[]): SourceConfig[] {
  const configs = readOwnConfigs(root).filter(({ config }) => config.files?.length !== 0 || config.include?.length);
  const code = sources.filter((file) => !isDeclarationFile(file) && !/\.config\.\w+$|[\\/]\.\w+rc\.\w+$/.test(file));
  const holding = configs.filter((it) => code.some(createIncludes(it)));
  const isSetUp = (it: TsconfigFile): boolean => !inspectConfig(root, it).lacks.rootDirs;
  const fallback = configs.find(isSetUp) ?? configs[0];
  return (holding.length > 0 ? holding : listOf(fallback)).map((it) => inspectConfig(root, it));
}

/** Whether a project has generated types, or the settings for them. */
export function hasTypesSetUp(root: string): boolean {
  return (
    statKind(path.join(root, OUTPUT, '.gitignore')) === 'file' ||
    (attempt(() => readOwnConfigs(root)) ?? []).some((it) => describeLacks(inspectConfig(root, it)).length === 0)
  );
}

/** `importers` are the files that have a wildcard. */
export function inspectTsconfig(root: string, importers: readonly string[]): Tsconfig {
  const configs = findSourceConfigs(root, importers);
  const [chosen] = configs;
  const options = chosen?.config.compilerOptions ?? {};
  const lacking = chosen
    ? configs.find((it) => describeLacks(it).length > 0)
    : inspectConfig(root, { path: path.join(root, 'tsconfig.json'), config: {} });
  const name = chosen ? path.relative(root, (lacking ?? chosen).file) : 'a new tsconfig.json';
  return {
    followsNode: followsNode(options),
    allowsJs: options.allowJs ?? options.checkJs ?? name.startsWith('jsconfig'),
    resolvesJson: options.resolveJsonModule ?? /^(bundler|nodenext|)$/i.test(options.moduleResolution ?? ''),
    types: options.types ?? [],
    quotesNames: !isBefore(readVersion('typescript', root) ?? '5.6', '5.6'),
    advice:
      lacking && `For TypeScript to find the types, put this in ${name}:\n  ${describeLacks(lacking).join(',\n  ')}`,
  };
}
