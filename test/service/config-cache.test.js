const path = require('node:path');
const { Disk } = require('../../src/core/fs');
const { Service } = require('../../src/service');
const { babel } = require('../support/compile');
const { tree, write } = require('../support/tree');

const RESOLVER = [require.resolve('babel-plugin-module-resolver'), { alias: { kit: './kit' }, cwd: 'packagejson' }];
const ALIASED = { plugins: [RESOLVER] };
const settle = () => new Promise((resolve) => setTimeout(resolve, 50));

/** Files are remembered only once they are too old to change unseen. */
async function project(...files) {
  const root = tree({ 'package.json': {} }, 'kit/a.js', 'src/a.js', 'src/deep/a.js', ...files);
  await settle();
  return root;
}

const service = new Service();
const ask = (root, file, own = babel) =>
  service.analyze({
    source: `import { A } from 'kit';`,
    filename: path.join(root, file),
    babel: own,
    hostContext: { root },
  });
const wildcardsIn = (root, ...files) => files.map((file) => ask(root, file).imports.length);

test('files that import from a package load their Babel config once between them', async () => {
  const root = await project({ 'babel.config.json': {}, 'src/.babelrc': {} });
  const loadOptionsSync = jest.fn(babel.loadOptionsSync);
  for (const file of ['src/a.js', 'src/b.js', 'src/deep/a.js']) ask(root, file, { ...babel, loadOptionsSync });
  expect(loadOptionsSync.mock.calls.map(([{ filename }]) => path.relative(root, filename))).toEqual(['src/a.js']);
});

test.each([
  ['a pattern', { 'babel.config.json': { overrides: [{ test: './src/deep', ...ALIASED }] } }],
  ['a pattern in a .babelrc', { '.babelrc': { include: './src/deep', ...ALIASED } }],
  ['a pattern in package.json', { 'package.json': { babel: { include: './src/deep', ...ALIASED } } }],
  [
    'a function',
    {
      'babel.config.js': `module.exports = { overrides: [{ test: (it) => /deep/.test(it), ...${JSON.stringify(ALIASED)} }] };`,
    },
  ],
  [
    'a pattern in a module that the config loads',
    {
      'babel.config.js': `module.exports = require('./base.json');`,
      'base.json': { overrides: [{ test: './src/deep', ...ALIASED }] },
    },
  ],
  ['a .babelrc of its own', { 'src/deep/.babelrc': ALIASED }],
  ['a package of its own', { 'src/deep/package.json': { wildcard: { alias: { kit: '../../kit' } } } }],
  ['an ignored neighbour', { 'babel.config.json': ALIASED, '.babelignore': 'src/a.js' }],
])("an alias that only some files have, by %s, isn't lost to a neighbour's config", async (_, files) => {
  expect(wildcardsIn(await project(files), 'src/a.js', 'src/deep/a.js')).toEqual([0, 1]);
});

test.each([
  ['a Babel config is edited', { 'babel.config.json': ALIASED }],
  ['a .babelrc appears', { 'src/.babelrc': ALIASED }],
  ['package.json is edited', { 'package.json': { wildcard: { alias: { kit: './kit' } } } }],
])('a new alias shows at once when %s', async (_, files) => {
  const root = await project({ 'babel.config.json': {} });
  expect(wildcardsIn(root, 'src/a.js')).toEqual([0]);
  expect(wildcardsIn(write(root, files), 'src/a.js')).toEqual([1]);
});

test("sources that share a disk don't share an override's aliases", async () => {
  const root = await project({ 'babel.config.json': { overrides: [{ test: './src/b.js', ...ALIASED }] } });
  const [own, source] = [new Service(), `import { A } from 'kit';`];
  own.invalidate();
  const input = { source, babel, hostContext: { root }, disk: new Disk(own.cache) };
  const counts = ['src/a.js', 'src/b.js'].map(
    (file) => own.analyze({ ...input, filename: path.join(root, file) }).imports.length,
  );
  expect(counts).toEqual([0, 1]);
});
