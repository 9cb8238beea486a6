const fs = require('node:fs');
const path = require('node:path');
const { programOf } = require('../../../scripts/programs');
const { read, remove, write } = require('../../support/tree');
const { begin } = require('../support/changes');
const { TO_COMMONJS } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { followsTheFolder } = require('../support/jest');
const { bin, node, project, start } = require('../support/project');

const JEST = [bin('jest/bin/jest.js'), '--no-watchman'];
const config = (text, adapted = true) => ({
  'jest.config.js': `const { withWildcard } = require('babel-plugin-wildcard/jest'); module.exports = ${adapted ? 'withWildcard' : ''}(${text});`,
});
const BABEL = { 'babel.config.json': { presets: TO_COMMONJS, plugins: ['wildcard'] } };
const printing = (code) =>
  `console.log = (text) => require('fs').writeSync(1, '\\n' + text + '\\n'); test('runs', () => { ${code} });`;
const KEYS = printing(`console.log('KEYS ' + Object.keys(require('./use.js').default) + '.');`);
const USE = { 'use.js': `import * as X from './dir/*'; export default X;`, 'use.test.js': KEYS };

keepsThePromise({
  oneLine: 'generation',
  files: (adapted) => [
    babelConfig(TO_COMMONJS),
    config('{}', adapted),
    { 'src/main.test.js': printing(`require('./main.js');`) },
  ],
  build: () => JEST,
  watch: (root, _, start) => start(root, [...JEST, '--watchAll', '--runInBand']),
});

followsTheFolder(bin(''));

async function seesANewFile(root, ...flags) {
  expect((await node(root, [...JEST, ...flags])).output).toContain('KEYS A.');
  const { output, code } = await node(write(root, 'dir/b.js'), [...JEST, ...flags]);
  expect([code, output]).toEqual([0, expect.stringContaining('KEYS A,B.')]);
  return output;
}

test('every worker sees a new file', async () => {
  const others = [1, 2, 3].map((n) => ({
    [`${n}.test.js`]: `if (!process.send) throw new Error('not in a worker'); ${KEYS}`,
  }));
  // A memory limit makes Jest use workers, however quick the tests are.
  const root = project(BABEL, config(`{ workerIdleMemoryLimit: '1GB' }`), USE, 'dir/a.js', others);
  expect((await seesANewFile(root, '--maxWorkers=2')).match(/KEYS A,B\./g)).toHaveLength(4);
});

test("the user's preset, transform and extractor keep working, with coverage", async () => {
  const root = project(
    config(
      `{ preset: './preset/jest-preset.js', transform: { '\\\\.txt$': '<rootDir>/text.mjs' }, dependencyExtractor: './extractor.js' }`,
    ),
    USE,
    'dir/a.js',
    {
      'preset/jest-preset.js': `module.exports = { transform: { '\\\\.js$': ['babel-jest', ${JSON.stringify(BABEL['babel.config.json'])}] } };`,
      'text.mjs': `export default { process: (text) => ({ code: 'module.exports = ' + JSON.stringify(text) }) };`,
      'extractor.js': `exports.extract = (code, file, extract) => new Set([...extract(code), ...(file.endsWith('use.js') ? ['./extra.js'] : [])]);`,
      'extra.js': '',
      'note.txt': 'hi',
      'text.test.js': `test('text', () => expect(require('./note.txt')).toBe('hi'));`,
    },
  );
  expect(await seesANewFile(root, '--coverage')).toMatch(/All files +\| +100 \| +100 \| +100 \| +100/);
  expect((await node(root, [...JEST, '--listTests', '--findRelatedTests', 'extra.js'])).output).toContain(
    'use.test.js',
  );
});

test('options that a custom transformer hides still give fresh results', async () => {
  const hidden = { presets: TO_COMMONJS, plugins: [['wildcard', { alias: { '@': '.' } }]] };
  const root = project(config(`{ transform: { '\\\\.js$': './custom.js' } }`), USE, 'dir/a.js', {
    'custom.js': `module.exports = require('babel-jest').default.createTransformer(${JSON.stringify(hidden)});`,
    'use.js': `import * as X from '@/dir/*'; export default X;`,
  });
  await seesANewFile(root);
});

test('a config may be a function, with projects', async () => {
  await seesANewFile(project(BABEL, config(`async () => ({ projects: [{ displayName: 'one' }] })`), USE, 'dir/a.js'));
});

test('--findRelatedTests knows a new file from a warm cache, and once our cache is deleted', async () => {
  const root = project(BABEL, config('{}'), USE, 'dir/a.js', 'other.js');
  const related = async (file) =>
    (await node(root, [...JEST, '--listTests', '--findRelatedTests', file])).output.includes('use.test.js');
  expect([await related('dir/a.js'), await related('other.js')]).toEqual([true, false]);
  write(root, 'dir/b.js');
  expect(await related('dir/b.js')).toBe(true);
  remove(write(root, 'dir/c.js'), 'node_modules/.cache');
  expect(await related('dir/c.js')).toBe(true);
});

test('--findRelatedTests follows a moved export and the Babel config, and an edited body analyzes nothing', async () => {
  const root = project(BABEL, config('{}'), {
    'use.js': `export { x as default } from './dir/*?shape=merge';`,
    'use.test.js': KEYS,
    'dir/a.js': 'export const x = 1;',
    'dir/b.js': 'export const y = 1;',
  });
  const related = async (file) =>
    (await node(root, [...JEST, '--listTests', '--findRelatedTests', file])).output.includes('use.test.js');
  // Each process that analyzes an importer stores its folder's facts under a new name.
  const stored = () => fs.readdirSync(path.join(root, 'node_modules/.cache'), { recursive: true });
  await node(root, JEST);
  const before = stored();
  write(root, { 'dir/a.js': 'export const x = 2;' });
  expect([await related('dir/a.js'), before]).toEqual([true, expect.arrayContaining(stored())]);
  write(root, {
    'dir/a.js': 'export const y = 1;',
    'dir/b.js': 'export const x = 1;',
    'dir/c.mjs': 'export const x = 1;',
  });
  write(root, { 'babel.config.json': { presets: TO_COMMONJS, plugins: [['wildcard', { exclude: 'c' }]] } });
  expect([await related('dir/a.js'), await related('dir/b.js')]).toEqual([false, true]);
  write(root, { 'babel.config.json': { presets: TO_COMMONJS, plugins: [['wildcard', { exclude: 'b' }]] } });
  expect([await related('dir/b.js'), await related('dir/c.mjs')]).toEqual([false, true]);
});

describe('--findRelatedTests after a run', () => {
  const isRelated = async (root, file) =>
    (await node(root, [...JEST, '--listTests', '--findRelatedTests', file])).output.includes('use.test.js');

  test("follows a function among module-resolver's aliases", async () => {
    const root = project(config('{}'), USE, 'light/a.js', 'dark/a.js', {
      'use.js': `import * as X from '@theme/*'; export default X;`,
      'theme.json': '"light"',
      'babel.config.js': `const alias = { '^@theme/(.*)': ([, rest]) => './' + require('./theme.json') + '/' + rest };
        module.exports = { presets: ${JSON.stringify(TO_COMMONJS)}, plugins: [['module-resolver', { alias }]] };`,
    });
    expect((await node(root, JEST)).output).toContain('KEYS A.');
    expect(await isRelated(write(root, { 'theme.json': '"dark"' }), 'dark/a.js')).toBe(true);
  });

  test("sees a folder that only Jest's resolved config leads to", async () => {
    const root = project(BABEL, config(`{ moduleDirectories: ['node_modules', 'over'] }`), USE, 'dir/a.js', {
      'use.js': `import * as X from 'dir/*'; export default X;`,
    });
    expect((await node(root, JEST)).output).toContain('KEYS A.');
    expect(await isRelated(write(root, 'over/dir/b.js'), 'over/dir/b.js')).toBe(true);
  });

  test.each(['{"fi', '{}'])('recovers from an entry that reads %s', async (text) => {
    const root = project(BABEL, config('{}'), USE, 'dir/a.js');
    await node(root, JEST);
    const cache = path.join(root, 'node_modules/.cache');
    const entry = fs.readdirSync(cache, { recursive: true }).find((file) => file.includes('importers/'));
    write(cache, { [entry]: text });
    expect(await isRelated(write(root, 'dir/b.js'), 'dir/b.js')).toBe(true);
  });
});

test('--watch runs the tests that a new file bears on', async () => {
  const root = begin(project(BABEL, config('{}'), USE, 'dir/a.js'));
  const watcher = start(root, [...JEST, '--watch']);
  await watcher.until('No tests found');
  write(root, 'dir/b.js');
  await watcher.until('KEYS A,B.');
  expect(watcher.output()).not.toContain('FAIL');
});

test("no file's text is stored, and what an earlier release stored is removed", async () => {
  const root = project(BABEL, config('{}'), 'lib/index.js', {
    'package.json': { wildcard: { exclude: 'SECRET' } },
    'use.js': `export { x as default } from './dir/*?shape=merge'; export { A } from './texts/*.txt?load=text'; // SECRET`,
    'use.test.js': KEYS,
    'plain.js': `import './lib'; // SECRET`,
    'dir/a.js': 'export const x = 1;',
    'dir/private.js': `export const key = 'SECRET';`,
    'dir/common.js': `exports.other = 'SECRET';`,
    'texts/a.txt': 'SECRET',
    'node_modules/.cache/babel-plugin-wildcard/jest-0123456789abcdef/folders/log': 'SECRET',
  });
  expect(await node(root, JEST)).toMatchObject({ code: 0 });
  const cache = path.join(root, 'node_modules/.cache');
  const stored = fs
    .readdirSync(cache, { recursive: true })
    .filter((name) => fs.statSync(path.join(cache, name)).isFile())
    .map((name) => read(cache, name));
  expect(stored.join()).toContain('private.js');
  expect(stored.join()).not.toContain('SECRET');
});

describe('as without the adapter', () => {
  const ESM = ['--experimental-vm-modules', ...JEST];
  const NODE_24 = { program: programOf('NODE_24') };

  (NODE_24.program ? test : test.skip)('Node strips the types of a file that has no transformer', async () => {
    const root = project(config('{ transform: {} }'), {
      'dir/a.ts': 'module.exports = 1 as number;',
      'use.test.ts': `const X: object = require('./dir/*'); test('keys', () => expect({ ...X }).toEqual({ A: 1 }));`,
    });
    expect((await node(root, JEST, NODE_24)).output).toMatch(/Tests: +1 passed, 1 total/);
  });

  test.each([
    ['the config', `{ transform: { '\\\\.mjs$': './async.js' } }`],
    ['a preset', `{ preset: './jest-preset.js' }`],
  ])('a transformer in %s may have only processAsync', async (_, text) => {
    const root = project(config(text), 'dir/a.mjs', {
      'jest-preset.js': `module.exports = { transform: { '\\\\.mjs$': require.resolve('./async.js') } };`,
      'async.js': `exports.processAsync = async (code) => ({ code: code.replace('EXPECTED', '["A"]') });`,
      'use.test.mjs': `import * as X from './dir/*'; test('keys', () => expect(Object.keys(X)).toEqual(EXPECTED));`,
    });
    expect((await node(root, ESM)).output).toMatch(/Tests: +1 passed, 1 total/);
  });
});

test.each([
  [[], "Cannot find module './dir/*'"],
  [['wildcard'], 'KEYS A,B.'],
])('--transform goes around the adapter, and Babel with the plugins %j gives: %s', async (plugins, expected) => {
  const root = project({ 'babel.config.json': { presets: TO_COMMONJS, plugins } }, config('{}'), USE, 'dir/a.js');
  const args = [...JEST, '--transform', JSON.stringify({ '\\.js$': 'babel-jest' })];
  await node(root, args);
  expect((await node(write(root, 'dir/b.js'), args)).output).toContain(expected);
});
