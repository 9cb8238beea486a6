// How the tools that have no host to ask (the command line, ESLint, Sass) find the user's Babel config.
import path from 'node:path';
import type { Question } from '.';
import type { AdapterNote } from '../context';
import { attempt } from '../errors';
import { Disk, kindOf } from '../resolve/disk';
import { isInside, upwards } from '../resolve/paths';

const EXTENSIONS = ['.json', '.js', '.cjs', '.mjs', '.cts', '.ts', '.mts'];
const has = (folder: string, names: readonly string[]): boolean =>
  names.some((name) => kindOf(path.join(folder, name)) === 'file');
const hasRootConfig = (folder: string): boolean =>
  has(
    folder,
    EXTENSIONS.map((ext) => `babel.config${ext}`),
  );

/** The folder that Babel is most likely run from, for the files in this one. An editor's may be anywhere. */
export function babelRoot(folder: string): string {
  const packages = [...upwards(folder)].filter((at) => has(at, ['package.json']) || hasRootConfig(at));
  const hasOwnConfig = (at: string): boolean =>
    has(
      at,
      ['', ...EXTENSIONS].map((ext) => `.babelrc${ext}`),
    ) || attempt(() => new Disk().json(path.join(at, 'package.json')).babel) !== undefined;
  const cwd = process.cwd();
  const configured = packages.find((at) => hasRootConfig(at) || hasOwnConfig(at));
  const isUnderCwd = isInside(cwd, folder) && hasRootConfig(cwd) && !(configured && hasRootConfig(configured));
  return isUnderCwd ? cwd : (configured ?? packages[0] ?? cwd);
}

export function toolOptions(
  filename: string,
  root = babelRoot(path.dirname(filename)),
  host = 'tool',
): Question['options'] {
  const note: AdapterNote = { host };
  const caller = { name: 'babel-plugin-wildcard', supportsStaticESM: true, wildcard: JSON.stringify(note) };
  return { filename, cwd: root, caller };
}
