// What we read of generated files, against what Node finds when it loads them.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const fc = require('fast-check');
const { Disk } = require('../../../src/core/fs');
const { Exports } = require('../../../src/core/exports');
const { babel } = require('../../support/compile');
const { tree } = require('../../support/tree');

const NAMES = ['a', 'b', 'größe', '$c', 'default'];
const FILES = 4;
const decoy = (name) => `export default 1; export const ${name} = 1;`;

const MODULE = [
  (name) => (name === 'default' ? 'export default class {}' : `export function ${name}() {}`),
  (name) => (name === 'default' ? 'export default [1];' : `export const { x: [${name} = 1] } = { x: [] };`),
  (name, at) => `let local${at}; export { local${at} as ${name} };`,
  (name, at) => `let local${at}; export { local${at} as "${name}" };`,
  (name, at, other) => `export * as ${name} from './${other}.mjs';`,
  (name) => `export { sep as ${name} } from 'node:path';`,
  (name, at, other) => `export * from './${other}.mjs';`,
  (name, at, other) => `export * from './${other}.mjs';`,
  (name) => `/*\n${decoy(name)}\n*/`,
  (name) => `void \`\n${decoy(name)}\n\`;`,
  (name) => `// ${decoy(name)}`,
];
const COMMONJS = [
  (name) => `exports.${name} = 1;`,
  (name) => `module.exports['${name}'] = 1;`,
  (name) => `Object.defineProperty(exports, '${name}', { enumerable: true, value: 1 });`,
  (name) => `/* exports.${name} = 1; */`,
  (name) => `void 'exports.${name} = 1';`,
];

const fileOf = (forms) =>
  fc
    .uniqueArray(fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom(...forms), fc.nat(FILES - 1)), {
      selector: ([name]) => name,
    })
    .map((parts) => parts.map(([name, form, other], at) => form(name, at, other)).join('\n'));

test.each([
  ['mjs', MODULE],
  ['cjs', COMMONJS],
])('the names that we read of .%s files are the keys that Node gives', (ext, forms) => {
  const folders = fc.sample(fc.array(fileOf(forms), { minLength: FILES, maxLength: FILES }), { seed: 9, numRuns: 120 });
  const texts = Object.fromEntries(folders.flatMap((files, n) => files.map((text, at) => [`${n}/${at}.${ext}`, text])));
  const root = tree(texts);
  const script = `Promise.all(${JSON.stringify(Object.keys(texts))}.map((file) => import('./' + file))).then((all) => console.log(JSON.stringify(all.map(Object.keys))))`;
  const theirs = JSON.parse(execFileSync(process.execPath, ['-e', script], { cwd: root }));
  const lookup = new Exports(
    () => babel,
    new Disk(),
    (specifier, from) => (specifier.startsWith('.') ? path.resolve(from, '..', specifier) : undefined),
  );
  const isCommonJs = ext === 'cjs';

  Object.entries(texts).forEach(([name, text], at) => {
    const file = path.join(root, name);
    // Node leaves out a name that two stars give differently, and engines differ on whether two are the same.
    const ambiguous = (key) =>
      lookup.origins(file, key).length > 1 ||
      (!isCommonJs && !lookup.summary(file).values.has(key) && !theirs[at].includes(key) && isContested(key));
    const isContested = (key) =>
      folders[name.split('/')[0]].filter((_, i) => lookup.summary(path.join(file, `../${i}.mjs`)).values.has(key))
        .length > 1;
    const compared = (keys) =>
      keys.filter((key) => !ambiguous(key) && !(isCommonJs && /^(default|module\.exports)$/.test(key))).sort();
    expect([text, compared([...lookup.names(file)])]).toEqual([text, compared(theirs[at])]);
    if (lookup.source(file).hasPlainDefault)
      expect([text, theirs[at]]).toEqual([text, expect.arrayContaining(['default'])]);
  });
  expect(theirs.flat().length).toBeGreaterThan(400);
});
