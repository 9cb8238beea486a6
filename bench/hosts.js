// A warm build of lodash-es, which has no wildcard, with each adapter and without it. Each build is a new process.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folder, installIn, race, report, write } = require('./support');

const HOSTS = path.join(__dirname, '../test/hosts');
const MODULES = path.join(HOSTS, 'node_modules');
const driver = (name, ...args) => [path.join(HOSTS, 'drivers', `${name}.js`), ...args];
const ours = (entry) => `require('babel-plugin-wildcard/${entry}')`;
const COMMONJS = { 'babel.config.json': { plugins: ['wildcard', '@babel/plugin-transform-modules-commonjs'] } };

const SETUPS = {
  webpack: (adapted) => ({
    args: driver('webpack', 'webpack'),
    files: {
      'webpack.config.js': `module.exports = { mode: 'development', devtool: false, entry: './src/main.js', module: { rules: [{ test: /\\.js$/, loader: 'babel-loader',
        options: { cacheDirectory: true, ${adapted ? `customize: require.resolve('babel-plugin-wildcard/webpack')` : ''} } }] } };`,
    },
  }),
  'the loader': (adapted) => ({
    args: driver('webpack', 'webpack'),
    files: {
      'webpack.config.js': `module.exports = { mode: 'development', devtool: false, entry: './src/main.js',
        module: { rules: [${adapted ? `{ test: /\\.js$/, enforce: 'pre', loader: 'babel-plugin-wildcard/loader' }` : ''}] } };`,
    },
  }),
  esbuild: (adapted) => ({
    args: driver('esbuild'),
    files: { 'esbuild.config.cjs': `module.exports = { plugins: [${adapted ? `${ours('esbuild')}()` : ''}] };` },
  }),
  'esbuild, narrowed': (adapted) => ({
    args: driver('esbuild'),
    files: {
      'esbuild.config.cjs': `module.exports = { plugins: [${adapted ? `${ours('esbuild')}({ filter: /main\\.js$/ })` : ''}] };`,
    },
  }),
  Jest: (adapted) => ({
    args: [path.join(MODULES, 'jest/bin/jest.js'), '--no-watchman'],
    files: {
      ...COMMONJS,
      'jest.config.js': `module.exports = ${adapted ? `${ours('jest')}.withWildcard` : ''}({ cacheDirectory: '../cache' });`,
      'main.test.js': `test('loads', () => void require('./src/main.js'));`,
    },
  }),
  Metro: (adapted) => ({
    args: driver('metro', 'ios'),
    files: {
      ...COMMONJS,
      'metro.config.js': `module.exports = ${adapted ? `${ours('metro')}.withWildcard` : ''}({ projectRoot: __dirname, maxWorkers: 1, reporter: { update() {} },
        watchFolders: [${JSON.stringify(path.join(MODULES, 'metro-runtime'))}], resolver: { useWatchman: false, nodeModulesPaths: [${JSON.stringify(MODULES)}] },
        cacheStores: ({ FileStore }) => [new FileStore({ root: '../cache' })] });`,
    },
  }),
  Rollup: (adapted) => ({
    args: driver('rollup'),
    files: { 'rollup.config.js': `module.exports = { plugins: [${adapted ? `${ours('rollup')}()` : ''}] };` },
  }),
  Vite: (adapted) => ({
    args: driver('vite', 'build'),
    files: { 'vite.config.js': `module.exports = { plugins: [${adapted ? `${ours('vite')}()` : ''}] };` },
  }),
  '@babel/register': (adapted) => ({
    args: ['-r', adapted ? 'babel-plugin-wildcard/register' : '@babel/register', './src/main.js'],
    files: COMMONJS,
  }),
};

function builder({ args, files }) {
  const parent = folder({ 'app/node_modules/.keep': '' });
  const cwd = write(path.join(parent, 'app'), {
    'package.json': {},
    'babel.config.json': { plugins: ['wildcard'] },
    'src/main.js': `import * as _ from './lodash/lodash.js'; console.log('RESULT', Object.keys(_).length > 300);`,
    ...files,
  });
  fs.cpSync(path.dirname(require.resolve('lodash-es')), path.join(cwd, 'src/lodash'), {
    recursive: true,
    filter: (file) => !file.endsWith('.json'),
  });
  fs.symlinkSync(MODULES, path.join(parent, 'node_modules'), 'junction');
  installIn(cwd);
  return () => {
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    assert.match(stdout, /RESULT true/, stdout + stderr);
  };
}

module.exports = async (only = '') => {
  for (const [name, setup] of Object.entries(SETUPS).filter(([it]) => it.includes(only))) {
    const ms = await race({ adapted: builder(setup(true)), plain: builder(setup(false)) }, { rounds: 15, warmUp: 2 });
    report(`lodash-es, warm, under ${name}`, ms.adapted, ms.plain, 'no adapter', 1.05);
  }
};
