const { TO_COMMONJS } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');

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
