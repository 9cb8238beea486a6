// A warm build of code that has no wildcard, with each adapter and without this package. Each build is a new process.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folder, installIn, laps, median, paired, range, report, write } = require('./support');

const HOSTS = path.join(__dirname, '../test/hosts');
const MODULES = path.join(HOSTS, 'node_modules');
const driver = (name, ...args) => [path.join(HOSTS, 'drivers', `${name}.js`), ...args];
const ours = (entry) => `require('babel-plugin-wildcard/${entry}')`;
/** The plugin does work of its own where there is no adapter, so the build to compare with has neither. */
const plugins = (adapted, ...others) => ({
  'babel.config.json': { plugins: [...(adapted ? ['wildcard'] : []), ...others] },
});
const COMMONJS = '@babel/plugin-transform-modules-commonjs';

const SETUPS = {
  webpack: (adapted) => ({
    args: driver('webpack', 'webpack'),
    files: {
      ...plugins(adapted),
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
      ...plugins(adapted, COMMONJS),
      'jest.config.js': `module.exports = ${adapted ? `${ours('jest')}.withWildcard` : ''}({ cacheDirectory: '../cache' });`,
      'main.test.js': `test('loads', () => void require('./src/main.js'));`,
    },
  }),
  'ts-jest': (adapted) => ({
    args: [path.join(MODULES, 'jest/bin/jest.js'), '--no-watchman'],
    files: {
      'tsconfig.json': {
        compilerOptions: { allowJs: true, module: 'commonjs', target: 'es2022', isolatedModules: true, types: [] },
      },
      'jest.config.js': `module.exports = ${adapted ? `${ours('jest')}.withWildcard` : ''}({ preset: 'ts-jest/presets/js-with-ts', cacheDirectory: '../cache' });`,
      'main.test.js': `test('loads', () => void require('./src/main.js'));`,
    },
  }),
  Metro: (adapted) => ({
    args: driver('metro', 'ios'),
    files: {
      ...plugins(adapted, COMMONJS),
      'metro.config.js': `module.exports = ${adapted ? `${ours('metro')}.withWildcard` : ''}({ projectRoot: __dirname, maxWorkers: 1, reporter: { update() {} },
        watchFolders: [${JSON.stringify(path.join(MODULES, 'metro-runtime'))}], resolver: { useWatchman: false, nodeModulesPaths: [${JSON.stringify(MODULES)}] },
        cacheStores: ({ FileStore }) => [new FileStore({ root: '../cache' })] });`,
    },
  }),
  Rollup: (adapted) => ({
    args: driver('rollup'),
    files: {
      'rollup.config.js': `module.exports = { plugins: [${adapted ? `${ours('rollup')}(),` : ''} require('@rollup/plugin-node-resolve')()] };`,
    },
  }),
  Vite: (adapted) => ({
    args: driver('vite', 'build'),
    files: { 'vite.config.js': `module.exports = { plugins: [${adapted ? `${ours('vite')}()` : ''}] };` },
  }),
  '@babel/register': (adapted) => ({
    args: ['-r', adapted ? 'babel-plugin-wildcard/register' : '@babel/register', './src/main.js'],
    files: plugins(adapted, COMMONJS),
  }),
};

/** As in most apps, and unlike lodash-es, each file imports by name: from a package, and from files with no extension. */
function appFile(at) {
  const children = [2 * at + 1, 2 * at + 2].filter((it) => it < 600);
  const steps = range(12).map((it) => `function step${it}(list) {\n  return list.map((item) => item + ${it});\n}`);
  return `import { sum } from 'kit';
${children.map((it) => `import { count${it} } from '../area${it % 30}/part${it}';`).join('\n')}
${steps.join('\n')}
export const steps = [${range(12).map((it) => `step${it}`)}];
export const count${at} = sum([1, ${children.map((it) => `count${it}`)}]);`;
}

const CORPORA = {
  'lodash-es'(cwd) {
    const filter = (file) => !file.endsWith('.json');
    fs.cpSync(path.dirname(require.resolve('lodash-es')), path.join(cwd, 'src/lodash'), { recursive: true, filter });
    write(cwd, {
      'src/main.js': `import * as _ from './lodash/lodash.js'; console.log('RESULT', Object.keys(_).length > 300);`,
    });
  },
  app: (cwd) =>
    write(cwd, {
      ...Object.fromEntries(range(600).map((at) => [`src/area${at % 30}/part${at}.js`, appFile(at)])),
      'node_modules/kit/package.json': { name: 'kit', main: 'cjs.js', module: 'esm.js' },
      'node_modules/kit/cjs.js': `exports.sum = (list) => list.reduce((a, b) => a + b);`,
      'node_modules/kit/esm.js': `export const sum = (list) => list.reduce((a, b) => a + b);`,
      'src/main.js': `import { count0 } from './area0/part0'; console.log('RESULT', count0 === 600);`,
    }),
};

function builder({ args, files }, corpus) {
  const parent = folder({ 'app/node_modules/.keep': '' });
  const cwd = write(path.join(parent, 'app'), {
    'package.json': {},
    ...files,
  });
  corpus(cwd);
  fs.symlinkSync(MODULES, path.join(parent, 'node_modules'), 'junction');
  installIn(cwd);
  return () => {
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    assert.match(stdout, /RESULT true/, stdout + stderr);
  };
}

module.exports = async (only = '', seconds = 30) => {
  for (const [code, corpus] of Object.entries(CORPORA)) {
    for (const [host, setup] of Object.entries(SETUPS)) {
      const work = `${code} under ${host}`;
      if (!new RegExp(only).test(work)) continue;
      const contenders = { adapted: builder(setup(true), corpus), plain: builder(setup(false), corpus) };
      const { adapted, plain } = await laps(contenders, { rounds: 11, warmUp: 2, seconds: Number(seconds) });
      report(
        work,
        median(adapted),
        median(plain),
        'nothing of ours',
        host === 'esbuild' ? 1.4 : 1.1,
        paired(adapted, plain),
      );
    }
  }
};
