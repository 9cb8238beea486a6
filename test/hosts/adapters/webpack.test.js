const { write } = require('../../support/tree');
const { webpackConfig } = require('../support/configs');
const { babelConfig, keepsThePromise, value } = require('../support/freshness');
const { driver, node, PRINT, project, resultOf } = require('../support/project');

const BABEL = { 'babel.config.json': { plugins: ['wildcard'] } };

describe.each([
  ['webpack', "babel-loader's cache", { loader: 'cacheDirectory: true' }],
  ['webpack', 'the filesystem cache', { extra: `cache: { type: 'filesystem' }` }],
  ['@rspack/core', "babel-loader's cache", { loader: 'cacheDirectory: true' }],
  ['@rspack/core', 'the persistent cache', { extra: `cache: { type: 'persistent' }` }],
])('%s with %s', (name, _, cache) => {
  keepsThePromise({
    oneLine: 'virtual module',
    files: (adapted) => [babelConfig(), webpackConfig({ adapted, ...cache })],
    build: () => [driver('webpack'), name],
    watch: cache.loader && ((root, _, start) => start(root, [driver('webpack'), name, 'watch'])),
  });
});

describe('babel-loader 9, whose key has our toJSON', () => {
  const { 'webpack.config.js': config } = webpackConfig({ adapted: false, loader: 'cacheDirectory: true' });
  keepsThePromise({
    oneLine: 'virtual module',
    hasAdapter: false,
    files: () => [babelConfig(), { 'webpack.config.js': config.replace('babel-loader', 'babel-loader-9') }],
    build: () => [driver('webpack'), 'webpack'],
  });
});

describe.each([
  ['webpack', true],
  ['webpack', false],
  ['@rspack/core', true],
  ['@rspack/core', false],
])('%s, adapted: %s', (name, adapted) => {
  const build = (root) => node(root, [driver('webpack'), name]);

  test('its own alias needs no repeating', async () => {
    const config = webpackConfig({ adapted, extra: `resolve: { alias: { '@': __dirname + '/src' } }` });
    const root = project(BABEL, config, 'src/views/home.js', {
      'src/main.js': `import * as V from '@/views/*'; ${PRINT} print(V);`,
    });
    expect(resultOf(await build(root))).toEqual({ Home: 'src/views/home.js' });
  });

  test('stylesheets and awkward names load, and "!" is our error', async () => {
    const names = ['src/d/50%.js', 'src/d/a b.js', 'src/d/c#.js'];
    const root = project(
      BABEL,
      webpackConfig({ adapted, rules: `{ test: /\\.css$/, loader: require.resolve('./note.js') },` }),
      names,
      {
        'note.js': 'module.exports = (css) => `(globalThis.loaded ??= []).push(${JSON.stringify(css)});`;',
        'src/css/a #1.css': 'a{}',
        'src/css/b.css': 'b{}',
        'src/main.js': `import './css/*.css'; import './d/*'; ${PRINT} print(loaded);`,
      },
    );
    expect(resultOf(await build(root))).toEqual(['a{}', 'b{}', ...names]);
    expect((await build(write(root, 'src/d/hey!.js'))).output).toMatch(/no way to import .*hey!\.js/);
  });
});

test.each([true, false])('a wildcard in a Vue component stays fresh under vue-loader, adapted: %s', async (adapted) => {
  const config = webpackConfig({
    adapted,
    loader: 'cacheDirectory: true',
    rules: `{ test: /\\.vue$/, loader: 'vue-loader' },`,
    extra: `plugins: [new (require('vue-loader').VueLoaderPlugin)()]`,
  });
  const component = (name) => `<script>export default { name: '${name}' };</script>`;
  const root = project(BABEL, config, {
    'src/App.vue': `<template><p /></template><script>import * as components from './ui/*.vue'; export default { components };</script>`,
    'src/ui/my-button.vue': component('button'),
    'src/main.js': `import App from './App.vue'; ${PRINT} print(Object.entries(App.components).map(([key, it]) => key + it.name));`,
  });
  expect(resultOf(await node(root, [driver('webpack'), 'webpack']))).toEqual(['MyButtonbutton']);
  write(root, { 'src/ui/card.vue': component('card'), 'src/ui/other.js': value(1) });
  expect(resultOf(await node(root, [driver('webpack'), 'webpack']))).toEqual(['Cardcard', 'MyButtonbutton']);
});
