const { LOG } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { bin, driver, node, PRINT, project, resultOf, start } = require('../support/project');

const WILDCARD = `require('babel-plugin-wildcard/rollup')`;
const BABEL = `require('@rollup/plugin-babel').babel({ babelHelpers: 'bundled' })`;
const INDEX = `{ name: 'index', resolveId: (id) => (id === './bare' ? require('path').resolve('src/bare/index.js') : null) }`;
const config = (...plugins) => ({ 'rollup.config.js': `module.exports = { plugins: [${plugins}] };` });

describe('Rollup, with the Babel plugin listed first', () => {
  keepsThePromise({
    files: () => [babelConfig(), config(BABEL, INDEX, LOG, `${WILDCARD}()`)],
    build: () => [driver('rollup')],
    watch: (root, _, start) => start(root, [driver('rollup'), 'watch']),
  });
});

test('with no adapter, a single build works, and a watching one stops with the line to add', async () => {
  const root = project({ '.babelrc': { plugins: ['wildcard'] } }, config(BABEL), 'src/d/a.js', {
    'src/main.js': `import * as X from './d/*'; ${PRINT} print(Object.keys(X));`,
  });
  expect(resultOf(await node(root, [driver('rollup')]))).toEqual(['A']);
  const LINE = /Add wildcard\(\) from 'babel-plugin-wildcard\/rollup'/;
  await start(root, [bin('rollup/dist/bin/rollup'), '-c', '-i', 'src/main.js', '-d', 'dist', '--watch']).until(LINE);
  await start(root, [driver('rollup'), 'watch']).until(LINE);
});

test('it needs no Babel config, takes options, and spells awkward names', async () => {
  const names = ['src/d/50%.js', 'src/d/a b.js', 'src/d/c#.js', 'src/d/x-y.js'];
  const css = `{ name: 'css', transform: (code, id) => (id.endsWith('.css') ? 'loaded.push(' + JSON.stringify(code) + ');' : null) }`;
  const root = project(config(`${WILDCARD}({ case: 'snake' })`, css), names, {
    'src/css/a #1.css': 'a{}',
    'src/main.js': `import * as X from './d/*'; import './css/*.css'; ${PRINT} print([Object.keys(X), loaded]);`,
  });
  expect(resultOf(await node(root, [driver('rollup')]))).toEqual([
    ['50', 'a_b', 'c', 'x_y'],
    [...names, 'a{}'],
  ]);
});
