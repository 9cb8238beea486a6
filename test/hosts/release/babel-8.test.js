// One line is enough on Babel 8 too.
const fs = require('node:fs');
const path = require('node:path');
const { programOf } = require('../../../scripts/programs');
const { write } = require('../../support/tree');
const { TO_COMMONJS, webpackConfig } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { HOSTS } = require('../support/hosts');
const { driver, PACKAGE, toolsIn } = require('../support/project');

const tools = toolsIn('babel-8-hosts');
const program = programOf('NODE_22');
const JEST = [path.join(tools, 'jest/bin/jest.js'), '--no-watchman'];
const watching = (args) => (root, _, start) => start(root, args);

/** Through a link, our package would load the Babel 7 of this repository. */
function install(root) {
  const copy = path.join(root, 'node_modules/babel-plugin-wildcard');
  fs.rmSync(copy);
  for (const name of ['dist', 'loader.js', 'package.json'])
    fs.cpSync(path.join(PACKAGE, name), path.join(copy, name), { recursive: true });
  for (const name of Object.keys(require('../../../package.json').dependencies))
    write(copy, { [`node_modules/${name}`]: { link: path.join(PACKAGE, 'node_modules', name) } });
}

const packer = (name) => ({
  oneLine: 'virtual module',
  files: () => [babelConfig(), webpackConfig({ adapted: false, loader: 'cacheDirectory: true' })],
  build: () => [driver('webpack'), name],
  watch: watching([driver('webpack'), name, 'watch']),
});
const register = (args) => ({
  oneLine: 'generation',
  files: () => babelConfig(TO_COMMONJS),
  build: () => args,
  warmUps: 18,
});

const HOSTS_ON_8 = {
  webpack: packer('webpack'),
  Rspack: packer('@rspack/core'),
  Jest: {
    oneLine: 'generation',
    files: () => [
      babelConfig(TO_COMMONJS),
      { 'src/main.test.js': HOSTS.Jest().files['src/main.test.js'] },
      // Its preset has plugins for Babel 7 alone.
      { 'jest.config.json': { transform: { '\\.js$': ['babel-jest', { excludeJestPreset: true }] } } },
    ],
    build: () => JEST,
    watch: watching([...JEST, '--watchAll', '-i']),
  },
  'our register entry': register([
    '-e',
    `require('babel-plugin-wildcard/register')({ only: [/src|outside/] }); require('./src/main.js');`,
  ]),
  'babel-node': register([
    path.join(tools, '@babel/node/bin/babel-node.js'),
    '--only',
    'src,../outside',
    'src/main.js',
  ]),
  'babel --watch': {
    oneLine: 'watch',
    files: () => babelConfig([['@babel/preset-env', { modules: 'commonjs' }]]),
    watch: watching([driver('babel-cli')]),
  },
};

(program ? describe : describe.skip).each(Object.keys(HOSTS_ON_8))('%s', (name) => {
  keepsThePromise({ ...HOSTS_ON_8[name], tools, install, env: { program }, hasAdapter: false });
});
