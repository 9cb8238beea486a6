// The index that importers share must answer as a new one would.
const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const { Service } = require('../../../src/service');
const { babel, compile } = require('../../support/compile');
const { tree, write } = require('../../support/tree');

const FILES = ['a.js', 'b.js', 'c.js', 'b/index.js', 'b/inner.js', 'index.js', 'sub/a.js'].map((name) => `ui/${name}`);
const TEXTS = [
  'export default 1;',
  'export const a = 1;',
  'export const a = 2; // another body',
  'export const b = 1, x = 1;',
  'export const x = 2;',
  'export const c = 1, y = 1;',
  `export * from './inner.js';`,
  `export { x } from './b.js';`,
  'export const = ;',
];
const SOURCES = [
  `import { A } from '$/*';`,
  `import { B, C } from '$/*';`,
  `import { Sub } from '$/**';`,
  `import { x } from '$/*?shape=merge';`,
  `export { a, y } from '$/**?shape=merge';`,
  `import * as X from '$/*'; use(X);`,
];
const IMPORTERS = [
  ['main.js', './ui'],
  ['deep/other.js', '../ui'],
  ['ui/c.js', '.'],
];

const file = fc.constantFrom(...FILES);
const edit = fc.oneof(
  { weight: 3, arbitrary: fc.record({ write: file, text: fc.constantFrom(...TEXTS) }) },
  fc.record({ remove: file }),
  fc.record({ rename: file, to: file }),
  fc.record({ swap: file, to: file }),
);

function apply(root, { write: written, text, remove, rename, swap, to }) {
  const at = (name) => path.join(root, name);
  if (written) write(root, { [written]: text });
  else if (remove) fs.rmSync(at(remove), { force: true });
  else if (fs.existsSync(at(rename ?? swap))) {
    // A swap moves each file's exports to the other.
    const [moved, other] = [rename ?? swap, to].map((name) =>
      fs.existsSync(at(name)) ? fs.readFileSync(at(name)) : '',
    );
    if (rename) fs.rmSync(at(rename));
    write(root, { [to]: moved }, swap && swap !== to ? { [swap]: other } : {});
  }
}

function results(root, service) {
  service.invalidate();
  return IMPORTERS.flatMap(([importer, base]) =>
    SOURCES.map((source) => {
      const input = { source: source.replace('$', base), filename: path.join(root, importer), babel, hostContext: {} };
      try {
        return service.transform({ ...input, warn() {} }).write().code;
      } catch (error) {
        return error.reason.replaceAll(root, '');
      }
    }),
  );
}

test('after random edits, a warm index gives what a cold one does', () => {
  fc.assert(
    fc.property(fc.array(edit, { minLength: 8, maxLength: 14 }), (edits) => {
      const warm = tree({ 'package.json': {}, 'ui/a.js': TEXTS[1], 'ui/b.js': TEXTS[3], 'ui/c.js': TEXTS[5] });
      const service = new Service();
      for (const it of edits) {
        apply(warm, it);
        const cold = tree();
        fs.cpSync(warm, cold, { recursive: true });
        expect(results(warm, service)).toEqual(results(cold, new Service()));
      }
    }),
    { seed: 18, numRuns: 6 },
  );
});

describe('with no adapter', () => {
  const from = (root, name) => /"(.*)"/.exec(compile(`import { ${name} } from './ui/*?shape=merge';`, { root }))[1];

  test('a moved export, a new export and a new file show at once', () => {
    const root = tree({ 'ui/a.js': 'export const x = 1;', 'ui/b.js': '' });
    expect(from(root, 'x')).toBe('./ui/a');
    expect(from(write(root, { 'ui/a.js': '', 'ui/b.js': 'export const x = 1;' }), 'x')).toBe('./ui/b');
    expect(from(write(root, { 'ui/a.js': 'export const y = 1;' }), 'y')).toBe('./ui/a');
    expect(() => from(write(root, { 'ui/c.js': 'export const y = 1;' }), 'y')).toThrow('both export "y"');
  });

  test('a new clash in another file shows after a second', async () => {
    const root = tree({ 'ui/a.js': 'export const x = 1;', 'ui/b.js': '' });
    from(root, 'x');
    write(root, { 'ui/b.js': 'export const x = 2;' });
    await new Promise((resolve) => setTimeout(resolve, 1050));
    expect(() => from(root, 'x')).toThrow('both export "x"');
  });
});

test('importers share one index, even those that are its members, and an edit to a body keeps it', () => {
  const root = tree({
    'ui/a.js': 'export const a = 1;',
    'ui/b.js': 'export const b = 1;',
    'ui/c.js': 'export const c = 1;',
  });
  const service = new Service();
  const indexes = (importer) => {
    const source = `import { a } from './*?shape=merge';`;
    return [
      ...service.transform({ source, filename: path.join(root, importer), babel, hostContext: {} }).found.dependencies
        .shared,
    ];
  };
  const [first] = indexes('ui/b.js');
  write(root, { 'ui/a.js': 'export const a = 22;' });
  expect(indexes('ui/c.js').map((it) => it === first)).toEqual([true]);
  write(root, { 'ui/a.js': 'export const a = 22, z = 1;' });
  expect(indexes('ui/c.js').map((it) => it === first)).toEqual([false]);
});

test("a subfolder's object, imported by name, has at once a file that is new anywhere below it", () => {
  const root = tree({ 'package.json': {}, 'api/admin/users/empty/': '' }, 'api/admin/users/list.js');
  const now = () => compile(`import { Admin } from './api/**'; use(Admin);`, { root });
  expect(now()).not.toContain('Roles');
  write(root, 'api/admin/roles/list.js');
  expect(now()).toContain('Roles');
  write(root, 'api/admin/users/empty/first.js');
  expect(now()).toContain('First');
});
