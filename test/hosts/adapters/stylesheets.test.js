// The promise of freshness, for a pattern in a Sass stylesheet.
const { remove, rename, write } = require('../../support/tree');
const { viteConfig } = require('../support/configs');
const { driver, node, PRINT, project, resultOf, start } = require('../support/project');

const part = (name) => ({ [`src/parts/${name}.scss`]: `.is-${name.at(-1)} { a: b }` });
const USE = `@use './parts/**' as *;`;
const PLACES = {
  'the entry': { 'src/main.scss': USE },
  'a partial': { 'src/main.scss': `@use './all';`, 'src/_all.scss': USE },
  'a Vue component': { 'src/main.vue': `<template><p /></template><style lang="scss">${USE}</style>` },
};

const STEPS = [
  [(root) => write(root, part('_b')), '"is-a,is-b"'],
  [(root) => write(root, part('sub/_c')), '"is-a,is-b,is-c"'],
  [(root) => write(root, part('sub/_d')), '"is-a,is-b,is-c,is-d"'],
  [(root) => rename(root, 'src/parts/_a.scss', 'src/parts/_c.scss'), '"is-b,is-a,is-c,is-d"'],
  [(root) => remove(root, 'src/parts/sub'), '"is-b,is-a"'],
  [(root) => write(root, { 'src/parts/_x.scss': '.is-x {' }), 'expected'],
  [(root) => remove(root, 'src/parts/_x.scss'), '"is-b,is-a"'],
  [(root) => remove(root, 'src/parts'), 'No folder found'],
  [(root) => write(root, part('_e')), '"is-e"'],
  [(root) => write(root, part('_f')), '"is-e,is-f"'],
];

async function follow(root, watcher) {
  await watcher.until('"is-a"');
  // Hosts don't say when their watchers are ready, so a member is edited until one answers.
  const editing = setInterval(() => write(root, part('_a')), 1000);
  await watcher.until('"is-a"').finally(() => clearInterval(editing));
  for (const [change, expected] of STEPS) {
    change(root);
    await watcher.until(expected);
  }
  expect(resultOf({ output: watcher.output() })).toBe('is-e,is-f');
}

describe.each(['serve', 'watch'])('under Vite, %s', (mode) => {
  const config = viteConfig({
    head: `import vue from '@vitejs/plugin-vue'; import { wildcardImporters } from 'babel-plugin-wildcard/sass';`,
    plugins: 'wildcard(), vue()',
    extra: `css: { preprocessorOptions: { scss: { importers: wildcardImporters() } } }`,
  });
  const open = (files, ...rest) =>
    project(
      config,
      files,
      { 'src/main.js': `import * as main from '/${Object.keys(files)[0]}'; globalThis.main = main;` },
      ...rest,
    );

  test.each(Object.entries(PLACES))('each change shows in %s', async (_, files) => {
    const root = open(files, part('_a'));
    await follow(root, start(root, [driver('styles'), mode]));
  });

  test.each(Object.entries(PLACES))('a new folder mends a first build that failed in %s', async (_, files) => {
    const root = open(files);
    const vite = start(root, [driver('styles'), mode]);
    await vite.until('No folder found');
    write(root, part('_a'));
    await vite.until('"is-a"');
    expect(resultOf({ output: vite.output() })).toBe('is-a');
  });
});

describe.each([
  ['webpack', `cache: { type: 'filesystem' },`],
  ['@rspack/core', `cache: { type: 'persistent' },`],
])('under %s', (name, cache) => {
  const ruleFor = (test) =>
    `{ test: ${test}, exclude: /node_modules/, enforce: 'pre', loader: 'babel-plugin-wildcard/loader' }`;

  function open(files, extra, rule = ruleFor(/\.([cm]?[jt]sx?|vue|svelte|s[ac]ss)$/)) {
    return project(files, part('_a'), {
      'src/main.js': `import './${Object.keys(files)[0].slice('src/'.length)}';`,
      // It stands where css-loader and style-loader would.
      'print.js': `module.exports = (css) => { require('fs').appendFileSync('../compiled.log', '.');
        return ${JSON.stringify(PRINT)} + 'print(' + JSON.stringify(css.match(/is-[a-z]+/g)?.join()) + ');'; };`,
      'webpack.config.js': `const importers = require('babel-plugin-wildcard/sass').wildcardImporters();
        module.exports = { mode: 'development', devtool: false, entry: './src/main.js', ${extra}
          plugins: [new (require('vue-loader').VueLoaderPlugin)()], experiments: { css: false },
          module: { rules: [${rule}, { test: /\\.vue$/, loader: 'vue-loader' },
            { test: /\\.scss$/, use: [require.resolve('./print.js'), { loader: 'sass-loader', options: { sassOptions: { importers } } }] }] } };`,
    });
  }

  test.each(Object.entries(PLACES))('in watch mode, each change shows in %s', async (_, files) => {
    const root = open(files, '');
    await follow(root, start(root, [driver('webpack'), name, 'watch']));
  });

  test.each(Object.entries(PLACES).slice(1))('from a warm cache, each change shows in %s', async (_, files) => {
    const root = open(files, cache);
    const build = async () => (await node(root, [driver('webpack'), name])).output;
    expect(await build()).toContain('"is-a"');
    for (const [change, expected] of STEPS) {
      change(root);
      expect(await build()).toContain(expected);
    }
  });

  test.each([
    ['a cache', cache, []],
    ['watch mode', '', ['watch']],
  ])('with %s, a rule for scripts alone stops the build', async (_, extra, flags) => {
    const root = open(PLACES['a partial'], extra, ruleFor(/\.js$/));
    const build = start(root, [driver('webpack'), name, ...flags]);
    await build.until('Add this to module.rules');
    expect(build.output()).not.toContain('RESULT');
  });
});
