// The promise of freshness, under the entries that need no Babel config.
const { HOME, keepsThePromise } = require('../support/freshness');
const { HOSTS, RULE } = require('../support/hosts');
const { bin, driver } = require('../support/project');

describe.each([
  ['webpack', `{ type: 'filesystem' }`],
  ['@rspack/core', `{ type: 'persistent' }`],
])('the loader under %s', (name, cache) => {
  const files = (extra) => () => ({
    'package.json': { wildcard: HOME['package.json'].wildcard },
    'webpack.config.js': `module.exports = { mode: 'development', devtool: false, entry: './src/main.js', ${extra}
      module: { rules: [${RULE}, { test: /\\.js$/, loader: require.resolve('./note.js') }] } };`,
    'note.js': `module.exports = function (source) { require('fs').appendFileSync('../compiled.log', this.resourcePath + '\\n'); return source; };`,
  });
  keepsThePromise({ standalone: true, files: files(`cache: ${cache},`), build: () => [driver('webpack'), name] });
  keepsThePromise({
    standalone: true,
    files: files(''),
    watch: (root, _, start) => start(root, [driver('webpack'), name, 'watch']),
  });
});

describe('esbuild', () => {
  keepsThePromise({
    standalone: true,
    files: () => [HOME, HOSTS.esbuild().files],
    watch: (root, _, start) => start(root, [driver('esbuild'), 'watch']),
  });
});

describe('Node', () => {
  // Node has no index files.
  const bare = {
    'src/use-bare.js': `import * as X from './bare/*'; export default { Bare: X.Index ?? X.Only };`,
    'src/bare/index.js': `export default 'index';`,
  };
  keepsThePromise({
    standalone: true,
    files: () => [HOME, bare],
    build: () => ['--import', 'babel-plugin-wildcard/node', 'src/main.js'],
  });
});

describe('@swc/jest', () => {
  keepsThePromise({
    standalone: true,
    files: () => [{ 'package.json': { wildcard: HOME['package.json'].wildcard } }, HOSTS['@swc/jest']().files],
    build: () => [bin('jest/bin/jest.js'), '--no-watchman'],
  });
});
