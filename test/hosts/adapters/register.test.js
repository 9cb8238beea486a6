const { TO_COMMONJS } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { bin, node, PRINT, project, resultOf } = require('../support/project');

describe.each([
  [
    'our entry',
    ['-e', `require('babel-plugin-wildcard/register')({ only: [/src|outside/] }); require('./src/main.js');`],
  ],
  ['babel-node', [bin('@babel/node/bin/babel-node.js'), '--only', 'src,../outside', 'src/main.js']],
])('%s', (_, args) => {
  keepsThePromise({
    oneLine: 'generation',
    hasAdapter: false,
    files: () => babelConfig(TO_COMMONJS),
    build: () => args,
    // Its keys differ before and after the first transform of a process, so its cache settles one file a run.
    warmUps: 18,
  });
});

test("Babel's config loads once, and a module that it shares with the program is still compiled", async () => {
  const root = project('d/a.js', {
    'babel.config.js': `console.log('CONFIG'); require('./both.js'); module.exports = ${JSON.stringify({ presets: TO_COMMONJS, plugins: ['wildcard'] })};`,
    'both.js': `exports.keys = () => Object.keys(require('./d/*'));`,
    'main.js': `import './d/*'; import { keys } from './both.js'; ${PRINT} print(keys());`,
  });
  const outcome = await node(root, ['-r', 'babel-plugin-wildcard/register', 'main.js']);
  expect([resultOf(outcome), outcome.output.match(/CONFIG/g)]).toEqual([['A'], ['CONFIG']]);
});
