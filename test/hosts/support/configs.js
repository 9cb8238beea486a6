// Each host's config, as a user would write it. `extra` is JavaScript to spread into it.
const { bin } = require('./project');

const webpackConfig = ({ adapted = true, loader = '', rules = '', extra = '' } = {}) => ({
  'webpack.config.js': `module.exports = { mode: 'development', devtool: false, entry: './src/main.js',
    module: { rules: [${rules} { test: /\\.js$/, exclude: /node_modules/, loader: 'babel-loader',
      options: { ${adapted ? `customize: require.resolve('babel-plugin-wildcard/webpack'),` : ''} ${loader} } }] }, ${extra} };`,
});

const viteConfig = ({ head = '', plugins = 'wildcard()', extra = '' } = {}) => ({
  'vite.config.mjs': `import wildcard from 'babel-plugin-wildcard/vite'; ${head} export default { plugins: [${plugins}], ${extra} };`,
});

const metroConfig = ({ adapted = true, store = `__dirname + '/../store'`, workers = 1, tools = bin('') } = {}) => ({
  'metro.config.js': `const { withWildcard } = require('babel-plugin-wildcard/metro');
    module.exports = ${adapted ? 'withWildcard' : ''}({
      projectRoot: __dirname, maxWorkers: ${workers}, reporter: { update() {} },
      watchFolders: [__dirname + '/../outside', ${['metro-runtime', '@babel/runtime'].map((name) => JSON.stringify(`${tools}/${name}`))}].map((it) => require('path').resolve(it)),
      resolver: { useWatchman: false, nodeModulesPaths: [${JSON.stringify(tools)}] },
      transformer: { assetRegistryPath: '../registry.js' },
      cacheStores: ({ FileStore }) => [new FileStore({ root: ${store} })],
    });`,
  '../outside/': '',
});

/** For hosts that compile without the user's Babel config: notes each file that is transformed. */
const LOG = `{ name: 'log', transform(_, id) { process.getBuiltinModule('fs').appendFileSync('../compiled.log', id + '\\n'); } }`;
const TO_COMMONJS = [['@babel/preset-env', { targets: { node: 'current' } }]];

module.exports = { LOG, metroConfig, TO_COMMONJS, viteConfig, webpackConfig };
