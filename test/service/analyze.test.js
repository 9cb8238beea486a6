const path = require('node:path');
const { Service } = require('../../src/service');
const { flattenDependencies } = require('../../src/core/fs/dependencies');
const { prefilter } = require('../../src/service/prefilter');
const { babel, babelOptions } = require('../support/compile');
const { tree, write } = require('../support/tree');

const service = new Service();
const ask = (root, source, extra) =>
  service.analyze({
    source,
    babel,
    filename: path.join(root, 'main.js'),
    hostContext: { babelOptions: babelOptions(root, { options: { dialects: ['vite', 'webpack', 'globify'] } }) },
    ...extra,
  });

test.each([
  `import*as X from"./dir/*"`,
  `import{A}from'./dir'`,
  `import list from './dir/*'`,
  `export { default as list } from './dir/*'`,
  ...['A', 'd', 'def', 'defaul', 'defaults'].map((name) => `export { ${name} } from './dir'`),
  `import list from // note\n'./dir/{a,b}*'`,
  `export * from /* ' */ "./dir/"`,
  `// import X\nimport './dir'`,
  'require(`./dir/*`)',
  `import(// note\n './dir/*')`,
  String.raw`import './dir/\x2a'`,
  `import.meta.glob('./dir/*')`,
  `require.context('./dir')`,
  `require('./dir/' + '*', { mode: 'hash' })`,
])('%j is seen, and its digest follows the folder', (source) => {
  const root = tree('dir/a.js');
  const before = ask(root, source);
  expect([before.imports.length, [...flattenDependencies(before.dependencies).folders]]).toEqual([
    1,
    [path.join(root, 'dir')],
  ]);
  write(root, 'dir/a.ts');
  expect(ask(root, source).digest).not.toBe(before.digest);
});

test('a source that can hold no wildcard is dismissed without Babel', () => {
  const source = `import a from 'a'; import * as b from './b.js'; import { c } from './dir'; /* a * b */ require('./c'); not ( JavaScript`;
  expect(ask(tree('dir/index.js'), source, { babel: {} })).toMatchObject({ imports: [], digest: '' });
});

test('a digest is the same in another checkout, and ignores files that are not used', () => {
  const source = `import { B } from './dir/*'; import * as T from './t/*.txt?load=text';`;
  const files = ['dir/b.js', { 't/a.txt': 'text' }];
  expect(ask(tree(files, 'dir/a.js'), source).digest).toBe(ask(tree(files), source).digest);
});

test('a long comment full of quotes is no trouble', () => {
  expect(prefilter(`import /* ${"' from ** ".repeat(20_000)} */ './dir/*'`).patterns).toEqual(['./dir/*']);
});
