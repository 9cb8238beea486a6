// With a wildcard, a bundle that uses one icon of 200 is no larger than with a hand-written barrel.
const { read } = require('../support/tree');
const { webpackConfig } = require('./support/configs');
const { driver, node, PRINT, project, resultOf } = require('./support/project');

const numbers = Array.from({ length: 200 }, (_, at) => at);
const FILES = {
  ...Object.fromEntries(
    numbers.map((at) => [`src/icons/icon-${at}.js`, `export default function Icon${at}() { return 'shape ${at}'; }`]),
  ),
  'src/barrel.js': numbers.map((at) => `export { default as Icon${at} } from './icons/icon-${at}.js';`).join('\n'),
  'babel.config.json': { plugins: ['wildcard'] },
  ...webpackConfig({ extra: `mode: 'production'` }),
  'rollup.config.js': `module.exports = { plugins: [require('babel-plugin-wildcard/rollup')()] };`,
};

test.each([
  ['webpack', [driver('webpack'), 'webpack'], {}],
  [
    'webpack with no adapter',
    [driver('webpack'), 'webpack'],
    webpackConfig({ adapted: false, extra: `mode: 'production'` }),
  ],
  ['Rollup', [driver('rollup')], {}],
])('under %s', async (_, args, config) => {
  async function bundle(specifier) {
    const root = project(FILES, config, {
      'src/main.js': `import * as X from '${specifier}';\n${PRINT}\nprint(X.Icon7());`,
    });
    expect(resultOf(await node(root, args))).toBe('shape 7');
    return read(root, 'dist/main.js');
  }
  const [ours, byHand] = await Promise.all([bundle('./icons/*'), bundle('./barrel.js')]);
  const squeezed = (code) => code.replace(/\s+/g, '').length;
  expect(ours.match(/shape \d+/g)).toEqual(['shape 7']);
  expect(squeezed(ours)).toBeLessThanOrEqual(squeezed(byHand));
});
