const { TO_COMMONJS } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { node, PRINT, project, resultOf } = require('../support/project');

keepsThePromise({
  files: (adapted) => [
    babelConfig(TO_COMMONJS),
    {
      'run.js': `require('${adapted ? 'babel-plugin-wildcard/register' : '@babel/register'}')({ only: [/src|outside/] }); require('./src/main.js');`,
    },
  ],
  build: () => ['run.js'],
  // Its keys differ before and after the first transform of a process, so its cache settles one file a run.
  warmUps: 18,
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
