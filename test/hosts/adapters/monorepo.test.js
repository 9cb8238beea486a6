// A wildcard in a workspace package, built as part of an app beside it.
const { HOSTS } = require('../support/hosts');
const { bin, PACKAGE } = require('../support/project');
const { expectTwins } = require('../support/twins');

/** The package has options, an alias and subpath imports of its own, and the app has others. */
const FILES = [
  ...['my-a.js', 'my-a.test.js'].map((name) => `../ui/src/d/${name}`),
  'src/d/wrong.js',
  {
    'package.json': { wildcard: { case: 'kebab' }, imports: { '#*': './src/*' } },
    'node_modules/ui': { link: '../../ui' },
    '../ui/package.json': {
      name: 'ui',
      main: 'src/index.js',
      imports: { '#own/*': './src/*' },
      wildcard: { case: 'snake', exclude: ['*.test'] },
    },
    'src/main.js': `import 'ui';`,
  },
];
const edited = ({ files, args }, name, from, to) => ({
  args,
  files: { ...files, [name]: files[name].replace(from, to) },
});
const metro = HOSTS.Metro();
const WORKSPACES = {
  webpack: HOSTS.webpack(),
  'webpack, by customize': HOSTS['webpack, by customize'](),
  'webpack, with no adapter': HOSTS['webpack, with no adapter'](),
  Rspack: HOSTS.Rspack(),
  Vite: HOSTS.Vite(),
  "Vite's dev server": HOSTS["Vite's dev server"](),
  Vitest: HOSTS.Vitest(),
  Rollup: HOSTS.Rollup(`require('@rollup/plugin-node-resolve')()`),
  esbuild: HOSTS.esbuild(),
  Jest: HOSTS.Jest(),
  '@swc/jest': HOSTS['@swc/jest'](),
  Metro: edited(metro, 'metro.config.js', "'/../outside'", "'/../ui'"),
  '@babel/register': edited(HOSTS['@babel/register'](), 'run.js', '({ ', `({ only: [/(app|ui).src/], `),
};

test.each(Object.keys(WORKSPACES).flatMap((name) => ['./d', '#own/d'].map((base) => [name, base])))(
  '%s: %s',
  (name, base) =>
    expectTwins({
      host: WORKSPACES[name],
      files: FILES,
      at: '../ui/src/index.js',
      wild: `${base}/*`,
      hand: { my_a: `${base}/my-a.js` },
      then: ['../ui/src/d/z.js', { z: `${base}/z.js` }],
    }),
);

const SNAKE = { plugins: [[PACKAGE, { case: 'snake', alias: { '@': './src' } }]] };
const away = (host, args, env) => ({ host, args, env, from: '../tmp' });
const script = (code) => () => ['-e', code];
test.each(
  [
    [
      'webpack',
      away(
        HOSTS.webpack(`context: __dirname, output: { path: __dirname + '/dist' }`),
        script(
          `require('webpack')(require('../app/webpack.config.js'), (e, s) => s.hasErrors() ? console.log(String(s)) : require('../app/dist/main.js'))`,
        ),
      ),
    ],
    [
      'Rspack',
      away(
        HOSTS.Rspack(`context: __dirname, output: { path: __dirname + '/dist' }`),
        script(
          `require('@rspack/core').rspack(require('../app/webpack.config.js'), (e, s) => s.hasErrors() ? console.log(String(s)) : require('../app/dist/main.js'))`,
        ),
      ),
    ],
    [
      'Vite',
      away(
        HOSTS.Vite(),
        script(
          `import('vite').then(async (vite) => { const server = await vite.createServer({ root: '../app', server: { middlewareMode: true, ws: false } }); await server.ssrLoadModule('/src/main.js'); await server.close(); })`,
        ),
      ),
    ],
    ['Vitest', away(HOSTS.Vitest(), (root) => [bin('vitest/vitest.mjs'), 'run', '--root', root])],
    [
      'Rollup',
      away(
        HOSTS.Rollup(),
        script(
          `require('rollup').rollup({ ...require('../app/rollup.config.js'), input: '../app/src/main.js' }).then((it) => it.generate({})).then((it) => eval(it.output[0].code))`,
        ),
      ),
    ],
    [
      'esbuild',
      away(
        HOSTS.esbuild(),
        script(
          `require('esbuild').build({ ...require('../app/esbuild.config.cjs'), entryPoints: ['../app/src/main.js'], bundle: true, write: false }).then((it) => eval(it.outputFiles[0].text))`,
        ),
      ),
    ],
    [
      '@swc/jest',
      away(HOSTS['@swc/jest'](), (root) => [
        bin('jest/bin/jest.js'),
        '--no-watchman',
        `--config=${root}/jest.config.js`,
      ]),
    ],
    [
      'Node',
      away({ files: { 'package.json': { type: 'module' } } }, () => [
        '--import',
        '../app/node_modules/babel-plugin-wildcard/dist/adapters/node/index.js',
        '../app/src/main.js',
      ]),
    ],
  ].flatMap(([name, it]) => ['babel.config.json', '.babelrc'].map((config) => [name, config, it])),
)('%s from another folder finds the options in %s', (_, config, twins) =>
  expectTwins({
    ...twins,
    files: ['src/d/my-a.js', { [config]: SNAKE, '../tmp/package.json': {} }],
    wild: '@/d/*',
    hand: { my_a: './d/my-a.js' },
    then: ['src/d/z.js', { z: './d/z.js' }],
  }),
);
