// The files that a pattern fits, but that nobody means by it: tests, stories, mocks, and most dot files.
import path from 'node:path';
import { type Disk, importName, isScriptFile, splitName, upwards } from '../../fs';
import { once } from '../../lazy';
import type { Base } from '../base/locate';
import { listWords } from '../glob/pattern';

const TESTS = 'tests?|specs?|__tests__';

/** Each suffix or folder that marks a file, with the names of the folders in which such files are what is wanted. */
const KINDS = new Map(
  Object.entries({
    test: TESTS,
    spec: TESTS,
    'test-d': TESTS,
    'spec-d': TESTS,
    'e2e-spec': `${TESTS}|e2e`,
    cy: `${TESTS}|e2e|cy|cypress`,
    bench: `${TESTS}|bench(es|marks?)?`,
    stories: 'story|stories|__stories__',
    story: 'story|stories|__stories__',
    __tests__: TESTS,
    __mocks__: 'mocks?|__mocks__',
  }).map(([kind, homes]) => [kind, new RegExp(`^(${homes})$`, 'i')]),
);

const isFolderKind = (name: string): boolean => name.startsWith('__') && KINDS.has(name);
export const isTestSuffix = (suffix: string): boolean => KINDS.has(suffix) && !isFolderKind(suffix);

/** `test` for a.test.js and a.test/index.js. Data has none, as openapi.spec.json and the Welsh in about.cy.mdx show. */
export function findTestSuffix(file: string): string | undefined {
  if (!isScriptFile(file)) return /\.(stories|story)\.(vue|svelte|mdx)$/.exec(file)?.[1];
  const suffix = splitName(path.posix.basename(importName(file))).ext;
  return isTestSuffix(suffix) ? suffix : undefined;
}

/** What marks a path, with `/` between its parts, as that of a test, a story or a mock. */
export function listTestKinds(file: string): string[] {
  // Most files end here.
  if (!/__|\..*\./.test(file)) return [];
  const suffix = findTestSuffix(file);
  return suffix === undefined ? file.split('/').slice(0, -1).filter(isFolderKind) : [suffix];
}

export const isTest = (file: string): boolean => listTestKinds(file).length > 0;

/** The base's own name, and those of the folders of tests above it. What the package's folder is called is chance. */
function listNamesOfBase(base: string, disk: Disk): string[] {
  const folders = [...upwards(base)];
  const root = folders.findIndex((folder) => disk.kind(path.join(folder, 'package.json')) === 'file');
  const [own = '', ...above] = folders.slice(0, root < 0 ? 1 : root).map((folder) => path.basename(folder));
  return [own, ...above.filter((name) => /^(tests?|spec|__tests__)$/.test(name))];
}

/** Returns a test for the path of a file below a base: is it a test, a story or a mock that nothing asks for? */
export function createTestFilter({ folder, pattern }: Base, disk: Disk): (below: string) => boolean {
  const words = once(() => listWords(pattern));
  const baseNames = once(() => listNamesOfBase(folder, disk));

  function isAskedFor(kind: string, below: string): boolean {
    if (words().inName.has(kind)) return true;
    const namedFolders = below.split('/').filter((name) => words().inFolders.has(name));
    return [...namedFolders, ...baseNames()].some((name) => KINDS.get(kind)!.test(name));
  }

  return (below) => listTestKinds(below).some((kind) => !isAskedFor(kind, below));
}

/** .foo.js is a script like any other, but .eslintrc.js is a tool's, and .env.local is private. */
export function isUnmeantDotFile(name: string): boolean {
  return name.startsWith('.') && (!isScriptFile(name) || /rc\.|\.config\.|^\.env|^\.pnp\./.test(name));
}
