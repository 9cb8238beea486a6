const { LOG } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { driver, node, PRINT, project, resultOf } = require('../support/project');

const WILDCARD = `require('babel-plugin-wildcard/rollup')`;
const BABEL = `require('@rollup/plugin-babel').babel({ babelHelpers: 'bundled' })`;
const INDEX = `{ name: 'index', resolveId: (id) => (id === './bare' ? require('path').resolve('src/bare/index.js') : null) }`;
const config = (...plugins) => ({ 'rollup.config.js': `module.exports = { plugins: [${plugins}] };` });

describe('Rollup, with the Babel plugin listed first', () => {
  keepsThePromise({
    files: (adapted) => [babelConfig(), config(BABEL, INDEX, LOG, adapted ? `${WILDCARD}()` : 'null')],
    build: () => [driver('rollup')],
    watch: (root, _, start) => start(root, [driver('rollup'), 'watch']),
  });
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
