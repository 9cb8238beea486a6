const fs = require('node:fs');
const path = require('node:path');
const { version } = require('../../package.json');
const { read, write } = require('../support/tree');
const { metroConfig, TO_COMMONJS, webpackConfig } = require('./support/configs');
const { value } = require('./support/freshness');
const { bin, CLI, driver, node, PRINT, project, resultOf, start } = require('./support/project');

const cli = (root, ...args) => node(root, [CLI, ...args], { HOME: path.join(root, '../tmp') });

test.each([
  [['--help'], 0, /types[^]*watch[^]*explain[^]*clear-cache/],
  [['--version'], 0, new RegExp(`^${version}\n$`)],
  [['tpyes'], 2, /Did you mean "types"/],
  [['types', '--json'], 2, /no option "--json"/],
  [['--json'], 2, /Unknown option "--json"/],
  [['sync', '--check=false'], 2, /no option "--check=false"/],
  [['sync', '--env'], 2, /"--env" takes a name/],
  [['sync', '--env', '--check'], 2, /"--env" takes a name/],
  [['sync', '--add', 'a.js', '--env=test', 'b.js'], 2, /takes no file/],
  [['--env', 'test', 'expand'], 2, /takes files or folders/],
  [['init', '--inline', '--synced'], 2, /not both/],
  [['expand'], 2, /takes files or folders/],
  [['frobnicate'], 2, /Use one of "init"/],
  [['explain', 'nope.js'], 1, /no file at/],
])('%j exits with %i', async (args, code, text) => {
  expect(await cli(project(), ...args)).toEqual({ code, output: expect.stringMatching(text) });
});

test('clear-cache removes the caches that real tools made, says so, and leaves the rest', async () => {
  const mine = {
    'node_modules/.cache/other/x.js': 'mine',
    'node_modules/.cache/default-notes/x.txt': 'mine',
    '../tmp/.babel.json': '{"presets":[]}',
  };
  const root = project(
    'src/d/a.js',
    mine,
    metroConfig({ adapted: false, store: `require('os').tmpdir() + '/metro-cache'` }),
    {
      'babel.config.json': { presets: TO_COMMONJS, plugins: [['wildcard', { allowStale: true }]] },
      'src/main.js': `import * as X from './d/*'; ${PRINT} print(Object.keys(X));`,
      'main.test.js': `console.log = (text) => require('fs').writeSync(1, text + '\\n'); test('loads', () => void require('./src/main.js'));`,
      // The second is as Create React App sets it.
      ...webpackConfig({
        adapted: false,
        loader: 'cacheDirectory: true',
        extra: `cache: { type: 'filesystem', cacheDirectory: __dirname + '/node_modules/.cache' }`,
      }),
    },
  );
  const tools = [
    [driver('webpack'), 'webpack'],
    [driver('metro'), 'ios'],
    [bin('jest/bin/jest.js'), '--no-watchman'],
  ];
  const results = async () => (await Promise.all(tools.map((args) => node(root, args)))).map(resultOf);
  await results();
  await node(root, ['-r', '@babel/register', 'src/main.js'], {
    BABEL_CACHE_PATH: path.join(root, '../tmp/.babel.7.29.0.test.json'),
  });
  await node(root, ['-r', '@babel/register', 'src/main.js']);
  write(root, 'src/d/b.js');
  expect(await results()).toEqual([['A'], ['A'], ['A']]);
  const hosts = (await cli(root, 'clear-cache')).output.match(/(?<=\().*(?=\)$)/gm);
  expect(hosts).toEqual([
    'babel-loader',
    'webpack',
    '@babel/register',
    '@babel/register',
    'Jest',
    'Metro',
    'babel-plugin-wildcard',
  ]);
  expect(await cli(root, 'clear-cache')).toEqual({ code: 0, output: 'There is no cache to remove.\n' });
  expect(Object.keys(mine).map((name) => read(root, name))).toEqual(Object.values(mine));
  expect(await results()).toEqual([
    ['A', 'B'],
    ['A', 'B'],
    ['A', 'B'],
  ]);
});

describe('explain', () => {
  const files = ['d/a.js', 'd/a.test.js', 'd/notes.md', 'd/sub/b.js', 'd/x-y.js', 'd/x_y.js'];
  const app = {
    'babel.config.mjs': `export default { plugins: [['wildcard', { exclude: [/test/], dialects: ['vite'] }]] };`,
    'd/main.js': `import { A } from './**';\nimport.meta.glob('./sub/*');`,
  };

  const config = { plugins: [['wildcard', { case: 'snake' }]] };
  test.each([
    ['.babelrc', config],
    ['.babelrc.mjs', `export default await Promise.resolve(${JSON.stringify(config)});`],
    ['d/.babelrc.json', config],
    ['package.json', { babel: config }],
  ])('options in %s outrank those of the root config', async (name, content) => {
    const root = project('d/x-y.js', { ...app, 'd/main.js': `import './*';`, [name]: content });
    expect((await cli(root, 'explain', 'd/main.js')).output).toMatch(/x_y +d\/x-y\.js/);
  });

  test('it shows where each wildcard looked, its members, and what it passed over', async () => {
    expect(await cli(project(files, app), 'explain', 'd/main.js')).toEqual({
      code: 0,
      output: `d/main.js:1  ./**
  Looked in d
  Members
    A         d/a.js
    Sub.B     d/sub/b.js
    (no key)  d/x-y.js
    (no key)  d/x_y.js
  Passed over
    d/a.test.js  left out by "exclude". Version 7 took it
    d/main.js    the importer itself. Version 7 took it
    d/notes.md   its extension isn't in the pattern or in "exts"

d/main.js:2  ./sub/*
  Looked in d/sub
  Members
    ./sub/b.js  d/sub/b.js
`,
    });
  });

  test('it says which export each member is', async () => {
    const root = project('d/a.js', {
      'd/use-theme.ts': 'export const useTheme = 1;',
      'd/props.ts': 'export interface Props {}',
      'd/utils.ts': 'export const join = 1;',
      'main.ts': `import { A } from './d/*';\nimport { join } from './d/*?shape=merge';`,
    });
    expect((await cli(root, 'explain', 'main.ts')).output).toMatch(
      /use-theme\.ts {2}\(export useTheme\)[^]*utils\.ts {2}\(no export fits\)[^]*props\.ts {2}\(the type Props\)[^]*join +d\/utils\.ts {2}\(export join\)/,
    );
  });

  test("it says why an import of a folder isn't a wildcard", async () => {
    const root = project('routes/index.js', 'routes/a.js', { 'main.js': `import * as R from './routes';` });
    expect((await cli(root, 'explain', 'main.js')).output).toContain(
      `Not a wildcard, because of routes/index.js. For the folder's files, write './routes/*'.`,
    );
  });

  test('it gives each wildcard its own line in a file with a syntax error', async () => {
    const root = project(files, { 'main.js': `let = = 1;\n\nimport './d/a*';\nimport './d/sub/*';` });
    expect((await cli(root, 'explain', 'main.js')).output.match(/^main\.js:\d/gm)).toEqual(['main.js:3', 'main.js:4']);
  });

  test.each(['explain', 'types'])('%s says when the plugin is only under an env, and takes --env', async (command) => {
    const root = project('d/x-y.js', {
      'main.js': `import * as X from './d/*';`,
      '.babelrc': { env: { test: config } },
    });
    const args = command === 'types' ? [command] : [command, 'main.js'];
    expect((await cli(root, ...args)).output).toContain('Add --env test');
    const { output } = await cli(root, ...args, '--env', 'test');
    expect(output).not.toContain('--env');
    expect(command === 'types' ? read(root, '.wildcard/types/d/*/index.d.ts') : output).toContain('x_y');
  });

  test.each([
    ['react-native', ['Map', 'Pin']],
    ['react', ['MapIos', 'Map', 'Pin', 'Pin2x']],
  ])('with %s, the members are %j', async (name, keys) => {
    const root = project(['d/map.js', 'd/map.ios.js', 'd/pin.png', 'd/pin@2x.png'], {
      'package.json': { dependencies: { [name]: '*' } },
      'main.js': `import './d/*.*';`,
    });
    const { wildcards } = JSON.parse((await cli(root, 'explain', '--json', 'main.js')).output);
    expect(wildcards[0].members.map((it) => it.key)).toEqual(keys);
  });

  test('--json gives the same', async () => {
    const { wildcards } = JSON.parse((await cli(project(files, app), 'explain', '--json', 'd/main.js')).output);
    expect(wildcards[0]).toMatchObject({ specifier: './**', line: 1, lookedIn: ['d'] });
    expect(wildcards[0].members).toContainEqual({ key: 'Sub.B', file: 'd/sub/b.js' });
    expect(wildcards[0].passedOver.map((it) => it.reason)).toEqual(['exclude', 'importer', 'extension']);
  });

  test('a failure gets its code frame, and the rest is still explained', async () => {
    const root = project(files, { 'main.js': `import './gone/*';\nimport './d/a*';`, 'broken.js': 'let = = 1;' });
    expect(await cli(root, 'explain', 'main.js')).toEqual({
      code: 1,
      output: expect.stringMatching(/A +d\/a\.js[^]*> 1 \| import/),
    });
    expect(await cli(root, 'explain', 'broken.js')).toEqual({ code: 1, output: expect.stringContaining('> 1 | let') });
  });
});

describe('watch', () => {
  const APP = [
    'src/d/a.js',
    {
      'src/main.js': `import * as X from './d/*'; ${PRINT} print(Object.keys(X));`,
      '.babelrc': { plugins: ['wildcard'] },
    },
  ];

  test('it touches an importer whose matches change, and leaves its text alone', async () => {
    const root = project(APP);
    const source = read(root, 'src/main.js');
    const timeOf = () => fs.statSync(path.join(root, 'src/main.js')).mtimeMs;
    const before = timeOf();
    const watcher = start(root, [CLI, 'watch']);
    await watcher.until('Watching');
    write(root, 'src/d/b.js');
    await watcher.until('Touched src/main.js');
    expect([timeOf() > before, read(root, 'src/main.js')]).toEqual([true, source]);
  });

  test('it keeps the types current, for new files and new wildcards, and outlives errors', async () => {
    const config = {
      compilerOptions: { allowJs: true, rootDirs: ['.', '.wildcard/types'] },
      include: ['src', '.wildcard/**/*'],
    };
    const root = project(APP, { 'tsconfig.json': config });
    const watcher = start(root, [CLI, 'watch']);
    await watcher.until('Watching 1 wildcard');
    write(root, { 'src/d/b.js': value('b') });
    await watcher.until('Updated');
    expect(read(root, '.wildcard/types/src/d/*/index.d.ts')).toContain('as B }');
    write(root, { 'src/new/use.js': `import * as X from './later/*';` });
    await watcher.until('No folder found');
    write(root, { 'src/new/later/c.js': value('c') });
    await watcher.until('Updated');
    expect(read(root, '.wildcard/types/src/new/later/*/index.d.ts')).toContain('as C }');
    const babelrc = read(root, '.babelrc');
    write(root, { '.babelrc': '{ half' });
    await watcher.until('Skipped src/main.js and 1 more');
    write(root, { '.babelrc': babelrc, 'src/d/e.js': value('e') });
    await watcher.until('Updated');
    expect(read(root, '.wildcard/types/src/d/*/index.d.ts')).toContain('as E }');
  });
});
