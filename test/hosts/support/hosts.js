// One build under each host. Each takes JavaScript to put in its config, and gives its files and its command.
const path = require('node:path');
const { metroConfig, viteConfig } = require('./configs');
const { bin, driver } = require('./project');

const tool = (root, name) => path.join(root, '../node_modules', name);
const PRESETS = [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'];
const BABEL = { 'babel.config.json': { presets: PRESETS, plugins: ['wildcard'] } };
const RULE = `{ test: /\\.[jt]s$/, exclude: /node_modules/, enforce: 'pre', loader: 'babel-plugin-wildcard/loader' }`;
const STRIP = `{ test: /\\.ts$/, loader: 'babel-loader', options: { presets: ['@babel/preset-typescript'], configFile: false } }`;
const CUSTOMIZE = `{ loader: 'babel-loader', options: { customize: require.resolve('babel-plugin-wildcard/webpack'), plugins: ['wildcard'], presets: ['@babel/preset-typescript'] } }`;

const ONE_LINE = `{ test: /\\.[jt]s$/, loader: 'babel-loader', options: { plugins: ['wildcard'], presets: ['@babel/preset-typescript'] } }`;

const packer =
  (name, rules) =>
  (extra = '') => ({
    files: {
      'webpack.config.js': `module.exports = { mode: 'development', devtool: false, entry: './src/main.js', module: { rules: [${rules}] }, ${extra} };`,
    },
    args: () => [driver('webpack'), name],
  });

const underJest =
  (base, files) =>
  (extra = '') => ({
    files: {
      ...files,
      'jest.config.js': `module.exports = require('babel-plugin-wildcard/jest').withWildcard({ ${base} ${extra} });`,
      'src/main.test.js': `console.log = (text) => require('fs').writeSync(1, '\\n' + text + '\\n'); test('runs', () => void require('./main.js'));`,
    },
    args: (root) => [tool(root, 'jest/bin/jest.js'), '--no-watchman'],
  });

const thenRun = (command, output) => [
  '-e',
  `require('child_process').execFileSync(process.execPath, ${JSON.stringify(command)}, { stdio: 'inherit' }); import('./${output}');`,
];

const HOSTS = {
  'webpack, by customize': packer('webpack', `{ test: /\\.[jt]s$/, use: [${CUSTOMIZE}] }`),
  'webpack, under thread-loader': packer(
    'webpack',
    `{ test: /\\.[jt]s$/, use: [{ loader: 'thread-loader', options: { workers: 1 } }, ${CUSTOMIZE}] }`,
  ),
  'webpack, with no adapter': packer('webpack', ONE_LINE),
  'Rspack, with no adapter': packer('@rspack/core', ONE_LINE),
  webpack: packer('webpack', [RULE, STRIP]),
  Rspack: packer('@rspack/core', [
    RULE,
    `{ test: /\\.ts$/, loader: 'builtin:swc-loader', options: { jsc: { parser: { syntax: 'typescript' } } } }`,
  ]),
  Rsbuild: () => ({
    files: {
      'rsbuild.config.mjs': `export default { source: { entry: { main: './src/main.js' } }, output: { target: 'node', module: false }, tools: { rspack: { module: { rules: [${RULE}] } } } };`,
    },
    args: () => thenRun([bin('@rsbuild/core/bin/rsbuild.js'), 'build'], 'dist/main.js'),
  }),
  Vite: (extra) => ({ files: viteConfig({ extra }), args: () => [driver('vite'), 'build'] }),
  "Vite's dev server": (extra) => ({ files: viteConfig({ extra }), args: () => [driver('vite'), 'load'] }),
  Vitest: (extra = '') => ({
    files: {
      ...viteConfig({ extra: `test: { disableConsoleIntercept: true }, ${extra}` }),
      'src/main.test.js': `import './main.js'; import { test } from 'vitest'; test('loads', () => {});`,
    },
    args: (root) => [tool(root, 'vitest/vitest.mjs'), 'run'],
  }),
  Rollup: (plugins = '') => ({
    files: {
      'rollup.config.js': `module.exports = { plugins: [require('babel-plugin-wildcard/rollup')(), ${plugins || `require('@rollup/plugin-babel').babel({ babelHelpers: 'bundled', extensions: ['.ts'], presets: ['@babel/preset-typescript'] })`}] };`,
    },
    args: () => [driver('rollup')],
  }),
  esbuild: (extra = '') => ({
    files: {
      'esbuild.config.cjs': `module.exports = { plugins: [require('babel-plugin-wildcard/esbuild')()], ${extra} };`,
    },
    args: () => [driver('esbuild')],
  }),
  tsup: () => ({
    files: {
      'tsup.config.mjs': `import wildcard from 'babel-plugin-wildcard/esbuild'; export default { entry: ['src/main.js'], esbuildPlugins: [wildcard()] };`,
    },
    args: (root) => thenRun([tool(root, 'tsup/dist/cli-default.js')], 'dist/main.js'),
  }),
  Jest: underJest('', BABEL),
  'Jest, with no adapter': () => {
    const { files, args } = HOSTS.Jest();
    return { files: { ...files, 'jest.config.js': 'module.exports = {};' }, args };
  },
  'ts-jest': underJest(`preset: 'ts-jest/presets/js-with-ts',`),
  '@swc/jest': underJest(`transform: { '\\\\.[jt]s$': '@swc/jest' },`),
  Metro: (tools) => ({
    files: {
      ...metroConfig({ tools }),
      'babel.config.json': { presets: ['module:@react-native/babel-preset'], plugins: ['wildcard'] },
    },
    args: () => [driver('metro'), 'ios'],
  }),
  '@babel/register': () => ({
    files: {
      ...BABEL,
      'run.js': `require('babel-plugin-wildcard/register')({ extensions: ['.js', '.ts'] }); require('./src/main.js');`,
    },
    args: () => ['run.js'],
  }),
  '@babel/cli': () => ({
    files: BABEL,
    args: () => thenRun([bin('@babel/cli/bin/babel.js'), 'src', '-d', 'dist', '-x', '.js,.ts'], 'dist/main.js'),
  }),
};

/** Each way in which webpack and Rspack can be set up. */
const PACKERS = ['webpack', 'webpack, by customize', 'webpack, with no adapter', 'Rspack', 'Rspack, with no adapter'];

module.exports = { BABEL, HOSTS, PACKERS, PRESETS, RULE, thenRun, tool };
