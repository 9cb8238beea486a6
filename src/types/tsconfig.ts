import path from 'node:path';
import { getTsconfig } from '../lazy';
import { readTsconfig, tsconfigFamily } from '../resolve/base/aliases';
import { Disk, kindOf } from '../disk';

export const OUTPUT = '.wildcard';

export interface Tsconfig {
  /** It follows Node's rules, by which an ES module's import must name a file. */
  readonly followsNode: boolean;
  readonly allowsJs: boolean;
  readonly resolvesJson: boolean;
  /** The packages whose declarations it loads by name. */
  readonly types: readonly string[];
  /** What the user has yet to add, if anything. */
  readonly advice?: string;
}

export function inspectTsconfig(root: string): Tsconfig {
  const disk = new Disk();
  const main = ['tsconfig.json', 'jsconfig.json']
    .map((name) => path.join(root, name))
    .find((file) => kindOf(file) === 'file');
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

  const list = (items: readonly string[]): string =>
    `[${[...new Set(items)].map((item) => JSON.stringify(item)).join(', ')}]`;
  const rootDirs = list([
    '.',
    ...(options.rootDirs ?? []).map((folder) => folder.replace(/^\.\/$/, '.')),
    `${OUTPUT}/types`,
  ]);
  const lines = [
    ...(chosen?.hasRootDirs ? [] : [`  "compilerOptions": { "rootDirs": ${rootDirs} }`]),
    ...(chosen?.isIncluded
      ? []
      : [`  "include": ${list([...(include ?? (files ? [] : ['**/*'])), `${OUTPUT}/**/*`])}`]),
  ];
  const name = chosen ? path.relative(root, chosen.file) : 'a new tsconfig.json';
  return {
    followsNode: /^node(1[6-9]|[2-9]\d|next)$/i.test(options.moduleResolution ?? options.module ?? ''),
    allowsJs: options.allowJs ?? options.checkJs ?? name.startsWith('jsconfig'),
    resolvesJson: options.resolveJsonModule ?? /^(bundler|nodenext|)$/i.test(options.moduleResolution ?? ''),
    types: options.types ?? [],
    advice:
      lines.length === 0 ? undefined : `For TypeScript to find the types, put this in ${name}:\n${lines.join(',\n')}`,
  };
}
