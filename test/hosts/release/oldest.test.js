// The oldest version of each host that the docs claim.
const path = require('node:path');
const { write } = require('../../support/tree');
const { appOf, RESULT } = require('../support/app');
const { describeInBrowser, vueSeesNewFile } = require('../support/browser');
const { metroConfig, TO_COMMONJS, webpackConfig } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { HOSTS } = require('../support/hosts');
const { CLI, driver, node, PRINT, projectWith, resultOf, start, toolsIn } = require('../support/project');

const tools = toolsIn('oldest');
const bin = (name) => path.join(tools, name);
const project = (...items) => projectWith(tools, ...items);
// webpack 4 hashes with MD4.
const WEBPACK = ['--openssl-legacy-provider', driver('webpack'), 'webpack'];

test.each(['webpack', 'Vite', 'Jest', 'Metro'])('the app gives the same under the oldest %s', async (name) => {
  const { files, args } = HOSTS[name](name === 'Metro' ? tools : undefined);
  const lowered =
    name === 'webpack'
      ? { 'webpack.config.js': files['webpack.config.js'].replace('presets: [', "presets: ['@babel/preset-env', ") }
      : {};
  const root = project(appOf(), files, lowered);
  expect(resultOf(await node(root, name === 'webpack' ? WEBPACK : args(root)))).toEqual(RESULT);
});

describe('Jest 27, with two transforms', () => {
  const { files } = HOSTS.Jest(`transform: { '\\\\.txt$': './text.js', '\\\\.js$': 'babel-jest' }`);
  const text = `exports.process = (text) => 'module.exports = ' + JSON.stringify(text);`;
  const JEST = [bin('jest/bin/jest.js'), '--no-watchman'];
  keepsThePromise({
    tools,
    standalone: true,
    files: () => [
      files,
      babelConfig(TO_COMMONJS),
      {
        'text.js': text,
        'text.test.js': `test('text', () => expect(require('./note.txt')).toBe('hi'));`,
        'note.txt': 'hi',
      },
    ],
    build: () => JEST,
    watch: (root) => start(root, [...JEST, '--watchAll', '--runInBand']),
  });
});

describe('Jest 27', () => {
  const JEST = [bin('jest/bin/jest.js'), '--no-watchman'];
  keepsThePromise({
    tools,
    oneLine: 'generation',
    hasAdapter: false,
    files: () => [babelConfig(TO_COMMONJS), { 'src/main.test.js': HOSTS.Jest().files['src/main.test.js'] }],
    build: () => JEST,
    watch: (root) => start(root, [...JEST, '--watchAll', '--runInBand']),
  });
});

describe('webpack 4', () => {
  keepsThePromise({
    tools,
    standalone: true,
    oneLine: 'virtual module',
    files: (adapted) => [
      babelConfig(),
      webpackConfig({ adapted, loader: 'cacheDirectory: true' }),
      { 'src/tick.js': `import { u } from './u'; export default u;`, 'src/u.js': 'export const u = 0;' },
    ],
    build: () => WEBPACK,
    watch: (root) => start(root, [...WEBPACK, 'watch']),
  });
});

describe('Metro 0.81', () => {
  keepsThePromise({
    tools,
    standalone: true,
    files: () => [babelConfig(['module:@react-native/babel-preset']), metroConfig({ tools })],
    build: () => [driver('metro'), 'ios'],
    watch: (root) => start(root, [driver('metro'), 'ios', 'watch']),
  });
});

describe('Metro 0.76', () => {
  const old = toolsIn('metro-0.76');
  const files = (adapted) => [
    babelConfig(['module:metro-react-native-babel-preset']),
    metroConfig({ tools: old, adapted }),
  ];
  keepsThePromise({
    tools: old,
    standalone: true,
    files,
    build: () => [driver('metro'), 'ios'],
    watch: (root) => start(root, [driver('metro'), 'ios', 'watch']),
  });

  test('init sets it up, and then nothing warns', async () => {
    const root = projectWith(old, metroConfig({ tools: old }), 'src/d/a.js', {
      'metro.config.js': files(false)[1]['metro.config.js'].replace(/.*withWildcard.*/, ''),
      'package.json': { scripts: { build: 'metro build' } },
      'babel.config.json': { presets: ['module:metro-react-native-babel-preset'] },
      'src/main.js': `import * as X from './d/*'; ${PRINT} print(Object.keys(X));`,
    });
    await node(root, [CLI, 'init', '--yes']);
    expect((await node(root, [CLI, 'init', '--check'])).code).toBe(0);
    expect((await node(root, [driver('metro'), 'ios'])).output).toBe('RESULT ["A"]\n');
  });
});

describeInBrowser("Vite 5's dev server", () => {
  test('a Vue component sees a new file under an alias', () => vueSeesNewFile(project()));
});

test('Sass 1.69 takes a pattern, and is stopped where it would take two folders for one', async () => {
  const root = project({
    'a/parts/x.scss': '.a { b: c }',
    'a/_index.scss': `@use './parts/*' as *;`,
    'main.scss': `@use 'a';`,
    'run.js': `${PRINT} print(require('sass').compile('main.scss', { style: 'compressed', importers: require('babel-plugin-wildcard/sass').wildcardImporters() }).css);`,
  });
  expect(resultOf(await node(root, ['run.js']))).toBe('.a{b:c}');
  write(root, {
    'b/parts/y.scss': '.b { b: c }',
    'b/_index.scss': `@use './parts/*' as *;`,
    'main.scss': `@use 'a'; @use 'b';`,
  });
  expect((await node(root, ['run.js'])).output).toMatch(/b\/_index\.scss.*Sass 1\.75/);
  expect(resultOf(await node(write(root, { 'b/_index.scss': `@use '../b/parts/*' as *;` }), ['run.js']))).toBe(
    '.a{b:c}.b{b:c}',
  );
});

test('TypeScript 5.4 checks the other members beside 404 and über', async () => {
  const root = project({
    'tsconfig.json': {
      compilerOptions: {
        strict: true,
        noEmit: true,
        target: 'es2020',
        module: 'preserve',
        types: [],
        rootDirs: ['.', '.wildcard/types'],
      },
      include: ['src', '.wildcard/**/*'],
    },
    ...Object.fromEntries(['404', 'über', 'a'].map((name) => [`src/d/${name}.ts`, 'export default 1;'])),
    'src/main.ts': `import * as X from './d/*';\nconst n: number = X.A + X.Über;\nX.Nope;`,
  });
  expect((await node(root, [CLI, 'types'])).output).toMatch(/Before 5\.6.*"404"/);
  expect((await node(root, [bin('typescript/bin/tsc')])).output.match(/^\S+\(\d+/gm)).toEqual(['src/main.ts(3']);
});

test('an older host is told the least version', async () => {
  const root = project(HOSTS.Jest().files, { 'node_modules/jest/package.json': { version: '26.6.3' } });
  expect((await node(root, ['jest.config.js'])).output).toMatch(/Jest 26\.6\.3.*27 or later/);
});
