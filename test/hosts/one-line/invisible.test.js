// An adapter changes nothing about a file that has no wildcard.
const { read, write } = require('../../support/tree');
const { HOSTS, RULE } = require('../support/hosts');
const { bin, driver, node, PRINT, project, resultOf } = require('../support/project');

const APP = {
  'src/main.js': `import { mark } from './lib/mark.js'; import { more } from './lib'; import { kit } from 'kit';\n${PRINT} print([mark, more, kit, 'MARK']);`,
  'src/lib/mark.js': `import { more } from './index.js'; // from './a/*'\nexport const mark = 'MARK' + more;`,
  'src/lib/index.js': `export const more = 'MARK';`,
  'node_modules/kit/package.json': { name: 'kit' },
  'node_modules/kit/index.js': `exports.kit = 1;`,
};
const SWAP = `.replaceAll('MARK', 'seen')`;
const ours = (entry) => `require('babel-plugin-wildcard/${entry}')`;
const plugins = (entry, second) => (isAdapted) =>
  `module.exports = { plugins: [${isAdapted ? `${ours(entry)}(),` : ''} ${second}] };`;
const TRANSFORM = `{ name: 'second', transform: (code) => code${SWAP} }`;
const packer = (name) => ({
  config: 'webpack.config.js',
  text: (isAdapted) =>
    `module.exports = { mode: 'development', devtool: false, entry: './src/main.js', module: { rules: [${isAdapted ? `${RULE},` : ''} { test: /\\.js$/, loader: './second.js' }] } };`,
  files: { 'second.js': `module.exports = (code) => code${SWAP};` },
  args: [driver('webpack'), name],
  output: 'dist/main.js',
});
const BABEL = {
  'babel.config.json': { plugins: ['wildcard', './second.js', '@babel/plugin-transform-modules-commonjs'] },
  'second.js': `module.exports = () => ({ visitor: { StringLiteral({ node }) { node.value = node.value${SWAP}; } } });`,
};

const SETUPS = {
  esbuild: {
    config: 'esbuild.config.cjs',
    text: plugins(
      'esbuild',
      `{ name: 'second', setup: (build) => build.onLoad({ filter: /js$/ }, ({ path }) => ({ contents: require('fs').readFileSync(path, 'utf8')${SWAP} })) }`,
    ),
    args: [driver('esbuild')],
  },
  Rollup: {
    config: 'rollup.config.js',
    text: plugins(
      'rollup',
      `${TRANSFORM}, require('@rollup/plugin-node-resolve')(), require('@rollup/plugin-commonjs')()`,
    ),
    args: [driver('rollup')],
    output: 'dist/main.js',
  },
  Vite: {
    config: 'vite.config.js',
    text: plugins('vite', TRANSFORM),
    args: [driver('vite'), 'build'],
    output: 'dist/main.js',
  },
  "Vite's dev server": { config: 'vite.config.js', text: plugins('vite', TRANSFORM), args: [driver('vite'), 'load'] },
  webpack: packer('webpack'),
  Rspack: packer('@rspack/core'),
  Jest: {
    config: 'jest.config.js',
    text: (isAdapted) => `module.exports = ${isAdapted ? `${ours('jest')}.withWildcard` : ''}({});`,
    files: { ...HOSTS.Jest().files, ...BABEL },
    args: [bin('jest/bin/jest.js'), '--no-watchman'],
  },
  Metro: {
    config: 'metro.config.js',
    text: (isAdapted) =>
      require('../support/configs').metroConfig({ adapted: isAdapted, store: `__dirname + '/../${isAdapted}'` })[
        'metro.config.js'
      ],
    files: { ...BABEL, '../outside/': '' },
    args: [driver('metro'), 'ios'],
  },
  '@babel/register': {
    config: 'run.js',
    text: (isAdapted) => `${isAdapted ? ours('register') : `require('@babel/register')`}; require('./src/main.js');`,
    files: BABEL,
    args: ['run.js'],
  },
  Node: {
    config: 'run.mjs',
    text: (isAdapted) =>
      `${isAdapted ? `await import('babel-plugin-wildcard/node');` : ''} (await import('node:module')).register('./second.mjs', import.meta.url); await import('./src/main.js');`,
    files: {
      'package.json': { type: 'module' },
      'second.mjs': `export const resolve = (id, context, next) => next(id === './lib' ? './lib/index.js' : id, context);
        export async function load(url, context, next) { const it = await next(url, context); return it.source ? { ...it, source: String(it.source)${SWAP} } : it; }`,
    },
    args: ['run.mjs'],
  },
};

test.each(Object.keys(SETUPS))('%s builds the same with and without us, beside a second plugin', async (name) => {
  const { config, text, files = {}, args, output } = SETUPS[name];
  const root = project(APP, files);
  const build = async (isAdapted) => {
    const outcome = await node(write(root, { [config]: text(isAdapted) }), args);
    expect(outcome.output).not.toContain('babel-plugin-wildcard:');
    // webpack lists modules in order of their loaders' paths.
    return [resultOf(outcome), output && read(root, output).split('\n').sort()];
  };
  const without = await build(false);
  expect(without[0]).toEqual(['seenseen', 'seen', 1, 'seen']);
  expect(await build(true)).toEqual(without);
});

test.each(['Vite', 'Node', 'esbuild'])(
  "under %s, a Babel config that can't load matters only to a wildcard",
  async (name) => {
    const { config, text, files = {}, args } = SETUPS[name];
    const root = project(APP, files, {
      [config]: text(true),
      '../babel.config.js': `module.exports = { presets: ['not-installed'] };`,
    });
    expect(resultOf(await node(root, args))[2]).toBe(1);
    expect((await node(write(root, { 'src/main.js': `import './lib/*';` }), args)).output).toContain('not-installed');
  },
);

const SAMPLE = `import * as X from './missing/*';\nexport default X;\n`;

test.each([
  ['webpack, by a rule', 'webpack', `'./sample.js?text'`],
  ['Rspack, by a rule', 'Rspack', `'./sample.js?text'`],
  ['webpack', 'webpack', `'./sample.js' with { type: 'text' }`],
  ['esbuild', 'esbuild', `'./sample.js' with { type: 'text' }`],
  ['Vite', 'Vite', `'./sample.js?raw'`],
])('under %s, a script that is imported as text keeps its text', async (_, name, from) => {
  const host = HOSTS[name]();
  const files = JSON.parse(
    JSON.stringify(host.files).replace('rules: [', `rules: [{ resourceQuery: /text/, type: 'asset/source' }, `),
  );
  const root = project(files, {
    'src/sample.js': SAMPLE,
    'src/main.js': `import text from ${from}; ${PRINT} print(text);`,
  });
  expect(resultOf(await node(root, host.args(root)))).toBe(SAMPLE);
});

test("with no wildcard and a warm cache, Jest's adapter never calls a custom transformer", async () => {
  const root = project(APP, HOSTS.Jest(`transform: { '\\\\.js$': './custom.js' }`).files, {
    'custom.js': `const inner = require('babel-jest').default.createTransformer();
      module.exports = { ...inner, process(...args) { require('fs').appendFileSync('../calls', args[0] ? 'x' : 'empty'); return inner.process(...args); } };`,
  });
  const jest = () => node(write(root, { '../calls': '' }), SETUPS.Jest.args);
  await jest();
  expect(read(root, '../calls')).toMatch(/^x+$/);
  expect([resultOf(await jest())[2], read(root, '../calls')]).toEqual([1, '']);
});

test('an aliased bare folder stays fresh where only a custom transformer knows the alias', async () => {
  const root = project('src/d/a.js', HOSTS.Jest(`transform: { '\\\\.js$': './custom.js' }`).files, {
    'babel.config.json': {},
    'src/main.js': `import * as X from '@/d'; ${PRINT} print(Object.keys(X));`,
    'custom.js': `module.exports = require('babel-jest').default.createTransformer({ plugins: [['wildcard', { alias: { '@': './src' } }], '@babel/plugin-transform-modules-commonjs'] });`,
  });
  expect(resultOf(await node(root, SETUPS.Jest.args))).toEqual(['A']);
  expect(resultOf(await node(write(root, 'src/d/b.js'), SETUPS.Jest.args))).toEqual(['A', 'B']);
});
