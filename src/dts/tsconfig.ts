import path from 'node:path';
import { attempt } from '../errors';
import { getTsconfig } from '../lazy';
import { followsNode, readTsconfig, tsconfigFamily } from '../resolve/base/tsconfig';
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
  /** The config that governs the sources, and the lists that it has yet to be given. */
  readonly file?: string;
  readonly lacks: { readonly rootDirs?: readonly string[]; readonly include?: readonly string[] };
  /** What the user has yet to add, if anything. */
  readonly advice?: string;
}

/** Whether a project has generated types, or the settings for them. */
export function hasTypesSetUp(root: string): boolean {
  return (
    statKind(path.join(root, OUTPUT, '.gitignore')) === 'file' ||
    attempt(() => inspectTsconfig(root).advice === undefined) === true
  );
}

export function inspectTsconfig(root: string): Tsconfig {
  const disk = new Disk();
  const main = ['tsconfig.json', 'jsconfig.json']
    .map((name) => path.join(root, name))
    .find((file) => statKind(file) === 'file');
  const candidates = (main ? tsconfigFamily(main, disk) : []).map((file) => {
    const config = readTsconfig(file, disk);
    const rootDirs = (config.compilerOptions?.rootDirs ?? []).map((folder) => path.resolve(file, '..', folder));
    const hasRootDirs = [root, path.join(root, OUTPUT, 'types')].every((folder) => rootDirs.includes(folder));
    const isIncluded = getTsconfig().createFilesMatcher({ path: file, config })(
      path.join(root, OUTPUT, 'modules', 'names.d.ts'),
    );
    return { file, config, hasRootDirs, isIncluded };
  });
  const chosen =
    candidates.find((it) => it.hasRootDirs) ?? candidates.find((it) => it.config.files?.length !== 0) ?? candidates[0];
  const { compilerOptions: options = {}, include, files } = chosen?.config ?? {};

  const own = (options.rootDirs ?? []).map((folder) => folder.replace(/^\.\/$/, '.'));
  const lacks = {
    rootDirs: chosen?.hasRootDirs ? undefined : [...new Set(['.', ...own, `${OUTPUT}/types`])],
    include: chosen?.isIncluded ? undefined : [...new Set([...(include ?? (files ? [] : ['**/*'])), `${OUTPUT}/**/*`])],
  };
  const list = (items: readonly string[]): string => `[${items.map((item) => JSON.stringify(item)).join(', ')}]`;
  const lines = [
    ...(lacks.rootDirs ? [`  "compilerOptions": { "rootDirs": ${list(lacks.rootDirs)} }`] : []),
    ...(lacks.include ? [`  "include": ${list(lacks.include)}`] : []),
  ];
  const name = chosen ? path.relative(root, chosen.file) : 'a new tsconfig.json';
  return {
    followsNode: followsNode(options),
    allowsJs: options.allowJs ?? options.checkJs ?? name.startsWith('jsconfig'),
    resolvesJson: options.resolveJsonModule ?? /^(bundler|nodenext|)$/i.test(options.moduleResolution ?? ''),
    types: options.types ?? [],
    quotesNames: !isBefore(readVersion('typescript', root) ?? '5.6', '5.6'),
    file: chosen?.file,
    lacks,
    advice:
      lines.length === 0 ? undefined : `For TypeScript to find the types, put this in ${name}:\n${lines.join(',\n')}`,
  };
}
