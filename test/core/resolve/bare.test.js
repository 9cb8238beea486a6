// When './ui' means './ui/*'.
const path = require('node:path');
const { Disk } = require('../../../src/core/fs');
const { findEntry, relativeImport } = require('../../../src/core/resolve/base/entry');
const { compile, run } = require('../../support/compile');
const { tree } = require('../../support/tree');

const source = (specifier) => `import * as X from '${specifier}';\nexport default X.A;`;
const options = { alias: { '@': '.' } };

test.each([
  ['./ui', 'ui.test.js'],
  ['./ui', 'ui.spec.tsx'],
  ['./ui', 'ui.stories.mdx'],
  ['./ui', 'ui.test-d.ts'],
  ['./ui', 'ui.test.js.snap'],
  ['./ui', 'ui/index.test.js'],
  ['./ui', 'ui/ui.story.jsx'],
  ['./ui', 'ui.cy.js'],
  ['./ui', 'ui.js~'],
  ['./ui', 'ui.js.bak'],
  ['./ui', 'ui.js.orig'],
  ['./ui', 'ui.js.map'],
  ['./ui', 'ui/index.js.orig'],
  ['./ui/.', 'ui.js'],
  ['./ui/', 'ui.js'],
  ['./ui/', 'ui.css'],
  ['@/ui/', 'ui.js'],
])('%s is expanded, though there is %s', (specifier, other) => {
  expect(run(source(specifier), { files: ['ui/a.js', other], options }).result).toBe('ui/a.js');
});

test.each([
  ['./ui', 'ui.js'],
  ['./ui', 'ui.css'],
  ['./ui', 'ui.md'],
  ['./ui', 'ui.ios.js'],
  ['./ui', 'ui.map.js'],
  ['./ui', 'ui/index.web.js'],
  ['./ui/', 'ui/index.js'],
  ['./ui.test', 'ui.test.js'],
])('%s is left alone, for %s', (specifier, other) => {
  expect(compile(source(specifier), { files: ['ui/a.js', 'ui.test/a.js', other] })).toBe(source(specifier));
});

test.each([
  ['ui/index.ts', 'ui/index.en-US.md'],
  ['ui/index.js', 'ui/index.d.ts'],
  ['ui.js', 'ui/index.md'],
])('%s is named as the entry, before %s', (script, other) => {
  const root = tree(script, other);
  expect(findEntry(relativeImport('./ui', path.join(root, 'main.js')), new Disk())).toBe(path.join(root, script));
});

test("only import * as takes a folder's files where one has the folder's name", () => {
  const files = ['ui/a.js', 'ui/ui.js'];
  expect(run(source('./ui'), { files }).result).toBe('ui/a.js');
  for (const ordinary of [`import { id } from './ui';`, `import './ui';`, `export * from './ui';`])
    expect(compile(ordinary, { files })).toBe(ordinary);
});
