// The files that a pattern fits, but that nobody means by it: tests, stories, mocks, and most dot files.
import path from 'node:path';
import { type Disk, importName, isScriptFile, splitName, upwards } from '../../fs';
import { once } from '../../lazy';
import type { Step } from '../glob/pattern';

const TESTS = 'tests?|spec|__tests__';
const IN_TESTS = new RegExp(`^(${TESTS})$`);

/** Each suffix or folder that marks a file, with the names of the folders in which such files are what is wanted. */
const KINDS = new Map(
  Object.entries({
    test: TESTS,
    spec: `${TESTS}|specs`,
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

/** `test` for a.test.js, a.test.ios.js and a.test/index.js. Data has none, as openapi.spec.json and the Welsh in about.cy.mdx show. */
export function findTestSuffix(file: string): string | undefined {
  if (!isScriptFile(file)) return /\.(stories|story)\.(vue|svelte|mdx)$/.exec(file)?.[1];
  const name = path.posix.basename(importName(file)).replace(/\.(ios|android|native|web)$/, '');
  const suffix = splitName(name).ext;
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
  return [own, ...above.filter((name) => IN_TESTS.test(name))];
}

/** .foo.js is a script like any other, but .eslintrc.js is a tool's, and .env.local is private. */
const isToolsOrPrivate = (name: string): boolean =>
  name.startsWith('.') && (!isScriptFile(name) || /rc\.|\.config\.|^\.env|^\.pnp\./.test(name));

/** Given the folder and the name of a file below the base, and the steps of the pattern that fit it. */
type FindUnmeant = (prefix: string, name: string, fitting: () => readonly Step[]) => 'test' | 'dot-file' | undefined;

/** Only an alternative that fits a file can ask for it, so `{*,config.test}` takes no other test. */
export function createFindUnmeant(base: string, disk: Disk): FindUnmeant {
  const baseNames = once(() => listNamesOfBase(base, disk));

  function isAskedFor(kind: string, prefix: string, steps: readonly Step[]): boolean {
    if (steps.some(({ words }) => words.inName.includes(kind))) return true;
    const namedFolders = prefix.split('/').filter((name) => steps.some(({ words }) => words.inFolders.includes(name)));
    return [...namedFolders, ...baseNames()].some((name) => KINDS.get(kind)!.test(name));
  }

  return (prefix, name, fitting) => {
    if (isToolsOrPrivate(name) && !fitting().some((step) => step.namesDot)) return 'dot-file';
    return listTestKinds(prefix + name).some((kind) => !isAskedFor(kind, prefix, fitting())) ? 'test' : undefined;
  };
}
