// Jest and @babel/register with no adapter: what keeps their caches, what empties them, and what stops the run.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { read, remove, rename, write } = require('../../support/tree');
const { bin, node, PACKAGE, project, start } = require('../support/project');

const JEST = [bin('jest/bin/jest.js'), '--no-watchman'];
const RECORD = 'node_modules/.cache/babel-plugin-wildcard';
const COMMONJS = '@babel/plugin-transform-modules-commonjs';
const SAY = `const say = (text) => void require('fs').writeSync(1, '\\nKEYS ' + text + '.\\n');`;
const testOf = (name) => ({ [`${name}.test.js`]: `${SAY} test('loads', () => say(require('./${name}').default));` });
const importer = (name, folder, ext = 'js') => ({
  [`${name}.${ext}`]: `import * as X from './${folder}/*'; export default Object.keys(X);`,
  ...testOf(name),
});
const LOG = {
  'log.js': `module.exports = () => ({ post: ({ opts }) => require('fs').appendFileSync(__dirname + '/../compiled.log', opts.filename + '\\n') });`,
  '../compiled.log': '',
};
const BABEL = { '.babelrc': { plugins: ['wildcard', COMMONJS, './log.js'] } };
const app = (...items) => project(BABEL, LOG, importer('one', 'd'), 'd/a.js', ...items);

/** What each test file saw, and the files that Babel compiled for it. */
async function jest(root, args = [], env) {
  write(root, { '../compiled.log': '' });
  const { code, output } = await node(root, [...JEST, ...args], env);
  expect(code === 0 ? '' : output).toBe('');
  const compiled = read(root, '../compiled.log').split('\n').filter(Boolean);
  return {
    keys: [...output.matchAll(/KEYS (.*)\./g)].map((match) => match[1]).sort(),
    compiled: compiled.map((file) => path.relative(root, file)).sort(),
  };
}
const keysOf = async (...args) => (await jest(...args)).keys;
const sh = (root, command) => execFileSync('sh', ['-ec', command], { cwd: root });
const recordFiles = (root) =>
  fs
    .readdirSync(path.join(root, RECORD), { recursive: true })
    .map((name) => path.join(root, RECORD, name))
    .filter((file) => fs.statSync(file).isFile());

test('a new importer, and a change that alters no result, keep the cache warm', async () => {
  const root = app('e/a.js', 'kit/a.js', {
    'kit/index.js': 'export const kit = 1;',
    'two.js': `import { A } from './e/*'; import { kit } from './kit'; export default A + kit;`,
  });
  await jest(root);
  expect((await jest(write(root, testOf('two')))).compiled).toEqual([
    'e/a.js',
    'kit/index.js',
    'two.js',
    'two.test.js',
  ]);
  write(root, 'e/b.js', 'other.js', { 'd/README.md': '', 'd/a.js': 'export default 2; export const more = 3;' });
  rename(root, 'kit/index.js', 'kit/index.jsx');
  write(root, { 'package.json': { description: 'edited' }, 'one.js': `${read(root, 'one.js')} // edited` });
  expect(await jest(root)).toEqual({ keys: ['A', 'e/a.js1'], compiled: ['d/a.js', 'kit/index.jsx', 'one.js'] });
  expect((await jest(root)).compiled).toEqual([]);
});

test('a project with no wildcard keeps its cache as files come and go', async () => {
  const root = app({ 'one.js': `export { id as default } from './d/a';` });
  await jest(root);
  expect((await jest(write(root, 'd/b.js', 'more/c.js'))).compiled).toEqual([]);
});

test("an importer's earlier text, which Jest still has, is fresh when it comes back", async () => {
  const root = app();
  await jest(root);
  await jest(write(root, { 'one.js': `export default 'none';` }));
  await jest(write(root, 'd/b.js'));
  expect(await keysOf(write(root, importer('one', 'd')))).toEqual(['A,B']);
});

test('once package.json no longer allows a stale result, there is none', async () => {
  const root = app({
    'package.json': { wildcard: { allowStale: true } },
    'one.test.js': `import * as X from './e/*'; ${SAY} test('-', () => say(Object.keys(X)));`,
    'e/': '',
  });
  await jest(root);
  expect(await keysOf(write(root, 'e/a.js', { 'package.json': {} }))).toEqual(['A']);
});

test('a file that becomes a bare folder is a wildcard', async () => {
  const root = app({ 'one.js': `export { A as default } from './e';`, 'e.js': `export const A = 'file';` });
  await jest(root);
  remove(write(root, 'e/a.js'), 'e.js');
  expect(await keysOf(root)).toEqual(['e/a.js']);
});

test('each form of wildcard stays cached, until a member is added', async () => {
  const root = app('d/sub/c.js', {
    '.babelrc': {
      presets: ['@babel/preset-typescript'],
      plugins: [['wildcard', { dialects: ['vite', 'webpack', 'globify'], platforms: ['ios'] }], COMMONJS, './log.js'],
    },
    'd/props.ts': 'export interface Props {}',
    'jest.config.json': { haste: { defaultPlatform: 'ios', platforms: ['ios'] } },
    'd/logo.ios.js': 'export default 1;',
    'one.js': `export { default } from './forms';`,
    'forms.ts': `import list, * as X from './d/**'; import { Props, A, Sub, type Other } from './d/**'; import './d/*';
      import * as M from './d/*.js?shape=merge'; import R = require('./d/*'); import { A as passed, A as unused } from './d/*';
      export * from './d/*'; export * as N from './d/*'; export { A as Again } from './d/*'; export { passed };
      let props: Props, member: typeof X.A | M.Nope;
      try { require.context('./none'); } catch {}
      export default [list.length, X?.LogoIos, X['A'], A, Sub.C, M?.none, R, () => import('./d/*'), require('./d/*'),
        require('./d/*', { mode: 'hash' }), require.context('./d', false, /a/), Object.keys(import.meta.glob<1>('./d/*'))][0];`,
  });
  expect(await keysOf(root)).toEqual(['4']);
  expect((await jest(root)).compiled).toEqual([]);
  expect(await keysOf(write(root, 'd/b.js'))).toEqual(['5']);
});

describe('our record', () => {
  /** Jest's cache then has `two`, which the copy doesn't know of. */
  async function withOlderCopy() {
    const root = app('e/a.js');
    await jest(root);
    sh(root, `cp -a ${RECORD} ../copy`);
    await jest(write(root, importer('two', 'e')));
    return root;
  }

  test.each([
    ['deleted', 'rm -r node_modules/.cache'],
    ['replaced by an older copy', `rm -r ${RECORD}; cp -a ../copy ${RECORD}`],
    ['overwritten by an older copy', `cp -a ../copy/. ${RECORD}`],
    ['given older files by renames', `cd ../copy; for f in */*.c*; do mv $f ../app/${RECORD}/$f; done`],
    ['cut short at the end of a line', `f=$(echo ${RECORD}/*/*.claims); head -n 2 $f > ../cut; cat ../cut > $f`],
    ['overwritten with other JSON', `for f in $(find ${RECORD} -type f); do echo '{}' > $f; done`],
    ['without its list', `rm ${RECORD}/*/*.claims`],
  ])('%s leaves no result stale, and the cache is warm again', async (_, command) => {
    const root = await withOlderCopy();
    sh(root, command);
    expect(await keysOf(write(root, 'e/b.js'))).toEqual(['A', 'A,B']);
    expect((await jest(root)).compiled).toEqual([]);
  });

  test('has no fixed value for when it is missing', async () => {
    const root = app();
    await jest(root);
    remove(write(root, 'd/b.js'), 'node_modules/.cache');
    expect(await keysOf(root)).toEqual(['A,B']);
  });

  test("holds no file's text", async () => {
    const root = app({
      'd/a.js': `export const A = 'SECRET';`,
      'note.txt': 'SECRET',
      'one.js': `/* SECRET */ import { A } from './d/*?shape=merge'; import { Note } from './*.txt?load=text'; export default A === Note + 'SECRET';`,
    });
    await jest(root);
    await jest(root);
    const stored = recordFiles(root).map((file) => fs.readFileSync(file, 'utf8'));
    expect([/d\/a\.js/, /SECRET/].map((text) => text.test(stored))).toEqual([true, false]);
  });

  test('is kept elsewhere where the project is read-only, and nowhere if need be', async () => {
    const root = app({ 'node_modules/.cache': 'in the way', 'jest.config.json': { cacheDirectory: '../cache' } });
    await jest(root);
    expect((await jest(root)).compiled).toEqual([]);
    expect(await keysOf(write(root, 'd/b.js'))).toEqual(['A,B']);
    const nowhere = { TMPDIR: path.join(root, 'node_modules/.cache') };
    expect(await keysOf(root, [], nowhere)).toEqual(['A,B']);
    expect(await keysOf(write(root, 'd/c.js'), [], nowhere)).toEqual(['A,B,C']);
  });
});

test('files with fixed times are fresh', async () => {
  const root = app({ 'one.js': `export { A as default } from './d/*';`, 'd/a.js': `export const A = 1;` });
  const fixTimes = () => sh(root, `touch -t 198501010000 d d/* one.js`);
  fixTimes();
  await jest(root);
  await jest(root);
  write(root, { 'd/a.js': `export const a = 2;` });
  fixTimes();
  expect(await keysOf(root)).toEqual(['2']);
});

test('several workers, and two runs at once, share one generation', async () => {
  const names = ['one', 'two', 'three', 'four'];
  // A memory limit makes Jest use workers, however quick the tests are.
  const root = app(
    names.map((name) => [importer(name, name + 's'), `${name}s/a.js`]),
    { 'jest.config.json': { workerIdleMemoryLimit: '1GB', maxWorkers: 2 } },
  );
  const twice = () => Promise.all([keysOf(root), keysOf(root)]);
  await twice();
  for (const [at, name] of names.slice(0, 2).entries()) {
    write(root, `${name}s/b.js`);
    expect(await twice()).toEqual(Array(2).fill(['A', 'A', at === 0 ? 'A' : 'A,B', 'A,B']));
  }
  expect((await jest(root)).compiled).toEqual([]);
});

test('a new build of this package starts a new generation', async () => {
  const root = app();
  const copy = path.join(root, 'node_modules/babel-plugin-wildcard');
  fs.rmSync(copy);
  for (const name of ['dist', 'package.json'])
    fs.cpSync(path.join(PACKAGE, name), path.join(copy, name), { recursive: true });
  write(copy, { node_modules: { link: path.join(PACKAGE, 'node_modules') } });
  await jest(root);
  fs.appendFileSync(path.join(copy, 'dist/shared/core.js'), '// rebuilt');
  expect((await jest(root)).compiled).toContain('one.js');
});

test("a RegExp or a function among the options keeps the cache, and an edit to one shows, though Jest's key lacks it", async () => {
  const config = (exclude) => ({
    '.babelrc': {},
    'babel.config.js': `module.exports = { plugins: [['wildcard', { exclude: ${exclude} }], '${COMMONJS}', './log.js'] };`,
  });
  const root = app('d/b.js', config('/b/'));
  await jest(root);
  expect(await jest(root)).toEqual({ keys: ['A'], compiled: [] });
  expect(await keysOf(write(root, config('/a/')))).toEqual(['B']);
  expect(await keysOf(write(root, config('() => false')))).toEqual(['A,B']);
  expect((await jest(root)).compiled).toEqual([]);
});

test('native ES modules are fresh', async () => {
  const root = app({
    '.babelrc': { plugins: ['wildcard'] },
    'package.json': { type: 'module' },
    'one.test.js': `import fs from 'fs'; import keys from './one.js'; test('loads', () => void fs.writeSync(1, 'KEYS ' + keys + '.'));`,
  });
  const env = { NODE_OPTIONS: '--experimental-vm-modules' };
  await jest(root, [], env);
  expect(await keysOf(write(root, 'd/b.js'), [], env)).toEqual(['A,B']);
});

test('no folder comes and goes, which would crash the watcher of Jest 29', async () => {
  const root = app();
  await jest(root);
  await jest(write(root, 'd/b.js'));
  const home = path.join(root, RECORD, 'generations');
  expect(fs.readdirSync(home).filter((name) => name !== 'proofs.json')).toEqual(['2.claims', '2.count', '2.seed']);
});

test('watch mode that a script has started is fresh, and no handle of ours is left open', async () => {
  const root = app({ 'wait.test.js': `test('waits', () => new Promise((resolve) => setTimeout(resolve, 200)));` });
  expect((await node(root, [...JEST, '--detectOpenHandles'])).output).not.toContain('open handle');
  const watcher = start(root, ['-e', `require('jest').run(['--watchAll', '-i', '--no-watchman'])`]);
  await watcher.until('KEYS A.');
  await watcher.until('Ran all test suites');
  write(root, 'd/b.js');
  await watcher.until('KEYS A,B.');
});

describe('where Jest has not asked for the generation', () => {
  const LINE = /Jest would cache this file[^]*require\('babel-plugin-wildcard\/jest'\)/;
  const config = (text) => ({ 'jest.config.js': `module.exports = ${text};` });
  const TSCONFIG = { 'tsconfig.json': { compilerOptions: { module: 'esnext', isolatedModules: true, types: [] } } };
  const BOTH = `transform: { '\\\\.js$': 'babel-jest', '\\\\.ts$': ['ts-jest', { babelConfig: true, diagnostics: false, useESM: true }] }`;
  const custom = (process) => [
    config(`{ transform: { 'one\\\\.js$': './custom.js', '\\\\.js$': 'babel-jest' } }`),
    { 'custom.js': `exports.process = ${process};` },
  ];
  const PRESET = { 'preset.js': `module.exports = () => ({ plugins: ['wildcard'] });` };

  test.each([
    [
      'ts-jest beside babel-jest',
      [TSCONFIG, config(`{ ${BOTH}, extensionsToTreatAsEsm: ['.ts'] }`), importer('two', 'd', 'ts')],
      {
        'two.test.js': `test('loads', () => import('./two'));`,
        '.babelrc': { plugins: ['wildcard'] },
        'one.test.js': `test('-', () => {})`,
      },
    ],
    ['a preset that lists us', [PRESET], { '.babelrc': { presets: ['./preset.js'], plugins: [COMMONJS] } }],
    [
      'a preset for some files, loaded by the same call as a cached file',
      [
        PRESET,
        { 'plain.js': '', 'one.test.js': `test('loads', () => ['./plain', './one'].forEach((it) => require(it)));` },
      ],
      {
        '.babelrc': {
          plugins: [COMMONJS],
          overrides: [
            { test: 'one.js', presets: ['./preset.js'] },
            { exclude: 'one.js', plugins: ['wildcard'] },
          ],
        },
      },
    ],
    [
      'a transformer with no key, for a test file that follows a cached one',
      custom(`require('babel-jest').default.createTransformer().process`),
      {
        'jest.config.js': `module.exports = { testSequencer: './order.js', transform: { 'one\\\\.test': './custom.js', '\\\\.js$': 'babel-jest' } };`,
        'order.js': `module.exports = class extends require('@jest/test-sequencer').default { sort = (tests) => tests.toSorted((a, b) => a.path.localeCompare(b.path)); };`,
        'first.test.js': `test('-', () => {});`,
        'one.test.js': `import './d/*'; test('-', () => {});`,
      },
    ],
    ['a transformer with no key', custom(`require('babel-jest').default.createTransformer().process`), {}],
    [
      'a transformer that calls Babel',
      custom(`(code, filename) => require('@babel/core').transformSync(code, { filename })`),
      {},
    ],
  ])('%s stops, from a warm cache too', async (_, files, more) => {
    const root = app(files, more);
    for (let run = 0; run < 2; run++) {
      expect(await node(root, ['--experimental-vm-modules', ...JEST, '-i'])).toEqual({
        code: 1,
        output: expect.stringMatching(LINE),
      });
    }
  });

  test("one project's adapter doesn't speak for another", async () => {
    const root = project(config(`{ projects: ['<rootDir>/with', '<rootDir>/without'] }`));
    for (const name of ['with', 'without'])
      write(path.join(root, name), importer('one', 'd'), 'd/a.js', {
        'package.json': { name },
        '.babelrc': { plugins: ['wildcard', COMMONJS] },
      });
    write(root, LOG, {
      'with/jest.config.js': `module.exports = require('babel-plugin-wildcard/jest').withWildcard({});`,
    });
    await jest(root, ['-i']);
    expect(await keysOf(write(root, 'with/d/b.js', 'without/d/b.js'), ['-i'])).toEqual(['A,B', 'A,B']);
  });

  test('an adapter asks for none', async () => {
    const root = app(config(`require('babel-plugin-wildcard/jest').withWildcard({})`));
    await jest(root);
    expect(fs.readdirSync(path.join(root, RECORD))).toEqual([expect.stringMatching(/^jest-/)]);
  });
});

describe('@babel/register', () => {
  const run = async (root, code, options = '') =>
    (await node(root, ['-e', `require('@babel/register')(${options}); ${code}`])).output.trim();
  const KEYS = `console.log(require('./one.js').default.join());`;

  test('a preset may list us, and with its cache off nothing is stored', async () => {
    const root = app({ 'preset.js': `module.exports = () => ({ plugins: ['wildcard'] });` });
    write(root, { '.babelrc': { presets: ['./preset.js'], plugins: [COMMONJS] } });
    expect([await run(root, KEYS, '{ cache: false }'), fs.existsSync(path.join(root, RECORD))]).toEqual(['A', false]);
    await run(root, KEYS);
    expect(await run(write(root, 'd/b.js'), KEYS)).toBe('A,B');
  });

  test('a program that writes a member and then loads the importer sees it', async () => {
    const root = app();
    const add = (name) =>
      `fs.writeFileSync('d/${name}.js', 'export default 1'); delete require.cache[require.resolve('./one.js')];`;
    await run(root, `require('./d/a.js'); ${KEYS}`);
    expect(await run(root, `require('./d/a.js'); ${add('b')} ${KEYS} ${add('c')} ${KEYS}`)).toBe('A,B\nA,B,C');
  });

  test('its cache file holds one generation', async () => {
    const root = app();
    for (const name of ['b', 'c', 'd']) await run(write(root, `d/${name}.js`), KEYS);
    const folder = path.join(root, 'node_modules/.cache/@babel/register');
    const stored = read(folder, fs.readdirSync(folder)[0]);
    expect(new Set(stored.match(/wildcard-generation-\w+/g)).size).toBe(1);
  });
});
