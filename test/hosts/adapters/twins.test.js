// Set-ups in which a wildcard must do just what imports by hand do.
const fs = require('node:fs');
const path = require('node:path');
const { read, remove, write } = require('../../support/tree');
const { metroConfig, TO_COMMONJS, viteConfig } = require('../support/configs');
const { HOSTS, PACKERS, PRESETS, thenRun } = require('../support/hosts');
const { bin, driver, node, PACKAGE, PRINT, project, resultOf, start } = require('../support/project');
const { expectTwins } = require('../support/twins');

const SNAKE = { plugins: [['wildcard', { case: 'snake', exclude: ['*.test'] }]] };
const D = ['src/d/my-a.js', 'src/d/my-a.test.js'];
const UI = ['src/ui/a.js', 'src/ui/b.js', 'theme/ui/a.js', 'stub.js'];
const IMPL = [
  'browser/a.js',
  'server/a.js',
  { 'package.json': { imports: { '#impl/*': { browser: './browser/*', default: './server/*' } } } },
];
const FAR = {
  wild: 'far/*',
  hand: { A: 'far/a.js' },
  files: ['lib/far/a.js'],
  then: ['lib/far/b.js', { B: 'far/b.js' }],
};
const ALIASED = { wild: '@/ui/*', hand: { A: '@/ui/a', B: '@/ui/b' }, files: UI };
const GROWS = { ...ALIASED, then: ['src/ui/c.js', { C: '@/ui/c' }] };
const resolver = (alias) => ({ presets: TO_COMMONJS, plugins: [['module-resolver', { alias }], 'wildcard'] });
const jestIn = (config, files) => ({ host: HOSTS.Jest(config), ...GROWS, files: [...UI, files ?? {}] });
const NATIVE = { presets: ['module:@react-native/babel-preset'], plugins: ['wildcard'] };

const packers = PACKERS.flatMap((name) => {
  const host = (resolve) => HOSTS[name](`resolve: ${resolve}`);
  return [
    [`${name}: conditional imports`, { host: host('{}'), files: IMPL, wild: '#impl/*', hand: { A: '#impl/a.js' } }],
    [
      `${name}: an alias with a fallback`,
      { host: host(`{ alias: { '@': [__dirname + '/theme', __dirname + '/src'] } }`), ...GROWS },
    ],
    [
      `${name}: an alias for one member`,
      {
        host: host(`{ alias: { '@/ui/b$': __dirname + '/stub.js', '@/ui/a': false, '@': __dirname + '/src' } }`),
        ...ALIASED,
      },
    ],
    [`${name}: resolve.modules`, { host: host(`{ modules: [__dirname + '/lib', 'node_modules'] }`), ...FAR }],
    [`${name}: resolve.fallback`, { host: host(`{ fallback: { far: __dirname + '/lib/far' } }`), ...FAR }],
  ];
});

test.each([
  ...packers,
  [
    'webpack: an alias under thread-loader',
    { host: HOSTS['webpack, under thread-loader'](`resolve: { alias: { '@': __dirname + '/src' } }`), ...GROWS },
  ],
  [
    "webpack: a monorepo's root config",
    {
      host: HOSTS.webpack(),
      files: [...D, { '../babel.config.json': { plugins: [[PACKAGE, SNAKE.plugins[0][1]]] } }],
      wild: './d/*',
      hand: { my_a: './d/my-a.js' },
    },
  ],
  [
    'Vite: a root below the Babel config',
    {
      host: HOSTS.Vite(`root: 'src'`),
      files: [...D, { 'babel.config.json': SNAKE }],
      wild: '/d/*',
      hand: { my_a: '/d/my-a.js' },
      args: () => [
        '-e',
        `import('vite').then(async (vite) => { const server = await vite.createServer({ server: { middlewareMode: true, ws: false } }); await server.ssrLoadModule('/main.js'); await server.close(); })`,
      ],
    },
  ],
  [
    "Vite: a monorepo's root config, beside a .babelrc",
    {
      host: HOSTS.Vite(),
      files: [...D, { '.babelrc': {}, '../babel.config.json': { plugins: [[PACKAGE, SNAKE.plugins[0][1]]] } }],
      wild: './d/*',
      hand: { my_a: './d/my-a.js' },
    },
  ],
  ['Vite: conditional imports', { host: HOSTS.Vite(), files: IMPL, wild: '#impl/*', hand: { A: '#impl/a.js' } }],
  [
    "Vite's server: conditional imports",
    { host: HOSTS["Vite's dev server"](), files: IMPL, wild: '#impl/*', hand: { A: '#impl/a.js' } },
  ],
  [
    'Vite: an alias for one member',
    { host: HOSTS.Vite(`resolve: { alias: { '@/ui/b': '/stub.js', '@': '/src' } }`), ...ALIASED },
  ],
  [
    'Vite: imports that spell .js for .ts',
    {
      host: HOSTS.Vite(),
      files: [
        'src/d/a.ts',
        { 'package.json': { imports: { '#src/*': './src/*.js' } }, 'src/main.js': `import './it.ts';` },
      ],
      at: 'src/it.ts',
      wild: '#src/d/*',
      hand: { A: './d/a.js' },
    },
  ],
  [
    'Rollup: the alias plugin',
    {
      host: HOSTS.Rollup(
        `import('@rollup/plugin-alias').then((it) => it.default({ entries: { far: __dirname + '/lib/far' } }))`,
      ),
      ...FAR,
    },
  ],
  [
    "Rollup: the Babel plugin's rootMode",
    {
      host: HOSTS.Rollup(`require('@rollup/plugin-babel').babel({ babelHelpers: 'bundled', rootMode: 'upward' })`),
      files: [...D, { '../babel.config.json': { plugins: [[PACKAGE, SNAKE.plugins[0][1]]] } }],
      wild: './d/*',
      hand: { my_a: './d/my-a.js' },
    },
  ],
  ['esbuild: nodePaths', { host: HOSTS.esbuild(`nodePaths: ['lib']`), ...FAR }],
  ['esbuild: alias', { host: HOSTS.esbuild(`alias: { far: './lib/far' }`), ...FAR }],
  [
    'esbuild: another tsconfig',
    {
      host: HOSTS.esbuild(`tsconfig: 'build.json'`),
      ...GROWS,
      files: [...UI, { 'build.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } } }],
    },
  ],
  ['esbuild: conditional imports', { host: HOSTS.esbuild(), files: IMPL, wild: '#impl/*', hand: { A: '#impl/a.js' } }],
  [
    'Jest: moduleNameMapper, with a stub',
    jestIn(
      `moduleNameMapper: { '^@/ui/b$': '<rootDir>/stub.js', '^@/(.*)$': '<rootDir>/src/$1', '\\\\.css$': '<rootDir>/stub.js' }`,
    ),
  ],
  ['Jest: modulePaths', { host: HOSTS.Jest(`modulePaths: ['<rootDir>/lib']`), ...FAR }],
  [
    'Jest: projects with a rootDir',
    jestIn(`projects: [{ rootDir: 'src' }]`, {
      'src/babel.config.json': resolver({ '@': './src' }),
      'babel.config.json': resolver({ '@': './src' }),
    }),
  ],
  [
    'Jest: a rootDir and a configFile',
    jestIn(`rootDir: 'src', transform: { '\\\\.js$': ['babel-jest', { configFile: './babel.test.json' }] }`, {
      'babel.test.json': resolver({ '@': './src' }),
    }),
  ],
  [
    'Jest: projects under a rootDir',
    jestIn(`rootDir: 'src', projects: [{ rootDir: 'src', transform: { '\\\\.js$': '<rootDir>/transformer.js' } }]`, {
      'src/transformer.js': `module.exports = require('babel-jest').createTransformer({ configFile: './babel.test.json' });`,
      'babel.test.json': resolver({ '@': './src' }),
    }),
  ],
  [
    'Jest: from another folder',
    {
      ...jestIn(`moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1' }`, { '../tmp/package.json': {} }),
      from: '../tmp',
      args: (root) => [bin('jest/bin/jest.js'), '--no-watchman', `--config=${root}/jest.config.js`],
    },
  ],
  [
    "Jest: a preset that calls itself Metro's",
    {
      ...jestIn(
        `moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1' }, transform: { '\\\\.js$': ['babel-jest', { caller: { name: 'metro', bundler: 'metro', platform: 'ios' } }] }`,
      ),
    },
  ],
  [
    'Jest: require in a mock factory',
    {
      host: HOSTS.Jest(),
      files: ['src/d/a.js', 'src/x.js'],
      wild: `import X from './x.js'; jest.mock('./x.js', () => require('./d/*?import=default'));`,
      hand: `import X from './x.js'; jest.mock('./x.js', () => ({ A: require('./d/a.js').default }));`,
    },
  ],
  [
    'ts-jest: with babelConfig',
    {
      host: HOSTS['ts-jest'](`transform: { '\\\\.ts$': ['ts-jest', { babelConfig: true }] }, preset: undefined`),
      at: 'src/it.ts',
      files: [
        {
          'src/d/a.ts': 'export default 1;',
          'src/main.js': `require('./it');`,
          'tsconfig.json': { compilerOptions: { module: 'commonjs', types: [] } },
          '.babelrc': { plugins: ['wildcard'] },
        },
      ],
      wild: './d/*',
      hand: { A: './d/a' },
      then: [{ 'src/d/b.ts': 'export const b = 2; export default 2;' }, { B: './d/b' }],
    },
  ],
  [
    'Metro: no projectRoot, from another folder',
    {
      host: HOSTS.Metro(),
      files: [
        'src/d/a.js',
        { 'metro.config.js': metroConfig()['metro.config.js'].replace('projectRoot: __dirname,', '') },
      ],
      wild: './d/*',
      hand: { A: './d/a' },
      then: ['src/d/b.js', { B: './d/b' }],
      from: '../tmp',
      env: { METRO_CONFIG: '../app/metro.config.js' },
    },
  ],
  [
    "Metro: options that depend on Babel's caller",
    {
      host: { args: HOSTS.Metro().args, files: metroConfig() },
      files: [
        'src/d/a.js',
        {
          'metro.config.js': metroConfig()['metro.config.js'].replace(
            'transformer: {',
            `transformer: { babelTransformerPath: __dirname + '/transformer.js',`,
          ),
          'transformer.js': `exports.transform = ({ src, filename, plugins }) => require('@babel/core').transformSync(src, { filename, plugins, ast: true, code: false, cwd: __dirname, caller: { name: 'metro', platform: 'ios', isDev: true, projectRoot: __dirname } });`,
          'babel.config.js': `module.exports = (api) => ({ presets: ['module:@react-native/babel-preset'], plugins: [['wildcard', { exclude: api.caller((it) => it.isDev) ? [] : ['dev*'] }]] });`,
        },
      ],
      wild: './d/*',
      hand: { A: './d/a' },
      then: ['src/d/dev.js', { Dev: './d/dev' }],
    },
  ],
  [
    'Metro: a script beside JSON of its name',
    {
      host: HOSTS.Metro(),
      files: ['src/d/home.tsx', 'src/d/home.ios.tsx', { 'src/d/home.json': '1' }],
      wild: './d/*',
      hand: { Home: './d/home.ios.tsx' },
    },
  ],
  [
    'Metro: its own require.context, beside the dialect',
    {
      host: HOSTS.Metro(),
      files: [
        'src/d/b.js',
        'src/d/b.android.js',
        {
          'babel.config.json': { ...NATIVE, plugins: [['wildcard', { dialects: ['webpack'] }]] },
          'metro.config.js': metroConfig()['metro.config.js'].replace(
            'transformer: {',
            'transformer: { unstable_allowRequireContext: true,',
          ),
        },
      ],
      wild: `const X = require.context('./d').keys();`,
      hand: `const X = ['./b.android.js', './b.js'];`,
    },
  ],
  ...['Vite', 'Jest'].map((name) => [
    `${name}: decorator metadata`,
    {
      host: HOSTS[name](),
      at: 'src/it.ts',
      files: [
        {
          'src/main.js': `import './it.ts';`,
          'src/s/mailer.ts': 'export class Mailer {}',
          'tsconfig.json': { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
          'babel.config.json': {
            presets: PRESETS,
            plugins: [
              'transform-typescript-metadata',
              ['@babel/plugin-proposal-decorators', { version: 'legacy' }],
              'wildcard',
            ],
          },
        },
      ],
      ...Object.fromEntries(
        [
          ['wild', `import * as S from './s/*';`, 'S.Mailer'],
          ['hand', `import { Mailer } from './s/mailer';`, 'Mailer'],
        ].map(([side, line, type]) => [
          side,
          `${line} let X; Reflect.metadata = (key, types) => () => void (key === 'design:paramtypes' && (X = types[0].name)); const tag = () => {}; @tag class C { constructor(m: ${type}) {} }`,
        ]),
      ),
    },
  ]),
])('%s', (_, twins) => expectTwins(twins));

test('inline options of the Rollup Babel plugin are an error that says where to put them', async () => {
  const { files, args } = HOSTS.Rollup(
    `require('@rollup/plugin-babel').babel({ babelHelpers: 'bundled', ...${JSON.stringify(SNAKE)} })`,
  );
  const root = project(files, D, { 'src/main.js': `import * as X from './d/*'; ${PRINT} print(X);` });
  expect((await node(root, args())).output).toMatch(/can't see the plugin's "case", "exclude".*package\.json/);
  expect(resultOf(await node(write(root, { 'package.json': { wildcard: SNAKE.plugins[0][1] } }), args()))).toEqual({
    my_a: D[0],
  });
});

test('a wildcard in a worker builds with Vite', async () => {
  const root = project(viteConfig(), 'src/d/a.js', {
    'index.html': '<script type="module" src="/src/main.js"></script>',
    'src/main.js': `new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });`,
    'src/worker.js': `import * as X from './d/*'; ${PRINT} print(X);`,
  });
  await node(root, [bin('vite/bin/vite.js'), 'build']);
  const worker = fs.readdirSync(path.join(root, 'dist/assets')).find((name) => name.startsWith('worker'));
  expect(resultOf(await node(root, [`dist/assets/${worker}`]))).toEqual({ A: 'src/d/a.js' });
});

test.each([
  ['Rollup', 'rollup'],
  ['Vite', 'vite'],
])("%s's watching build of a pattern beside dist/ runs once for each edit", async (_, command) => {
  const root = project('a.app.js', {
    [`${command}.config.js`]: `module.exports = { plugins: [require('module').createRequire(${JSON.stringify(`${PACKAGE}/`)})('babel-plugin-wildcard/${command}')()] };`,
    'src/main.js': `import * as X from '../*.app.js'; ${PRINT} print(Object.keys(X));`,
  });
  // A watcher of the whole root would be too busy with all that is behind our link to notice dist/.
  remove(root, 'node_modules');
  const watcher = start(root, [driver(command), 'watch']);
  const pause = () => new Promise((resolve) => setTimeout(resolve, 1500));
  await watcher.until('["AApp"]').then(pause);
  write(root, 'b.app.js');
  await watcher.until('["AApp","BApp"]').then(pause);
  expect(watcher.output().match(/^RESULT/gm)).toHaveLength(2);
});

test("Metro's dev server sees a new file, with no projectRoot and from another folder", async () => {
  const root = project(HOSTS.Metro().files, 'src/d/a.js', {
    'metro.config.js': metroConfig()['metro.config.js'].replace('projectRoot: __dirname,', ''),
    'src/main.js': `import * as X from './d/*'; ${PRINT} print(Object.keys(X));`,
  });
  const env = { METRO_CONFIG: '../app/metro.config.js' };
  const server = start(path.join(root, '../tmp'), [driver('metro'), 'ios', 'watch'], env);
  await server.until('["A"]');
  write(root, 'src/d/b.js');
  await server.until('["A","B"]');
  expect(resultOf({ output: server.output() })).toEqual(['A', 'B']);
});

describe('Jest', () => {
  const USE = ['src/d/a.js', { 'src/main.js': `import * as X from './d/*'; ${PRINT} print(Object.keys(X));` }];
  const JEST = [bin('jest/bin/jest.js'), '--no-watchman'];

  test('projects with config files of their own are fresh in watch mode, with no warning', async () => {
    const root = project({ 'jest.config.js': `module.exports = { projects: ['<rootDir>/one', '<rootDir>/two'] };` });
    for (const name of ['one', 'two']) write(path.join(root, name), HOSTS.Jest().files, USE);
    const watcher = start(root, [...JEST, '--watchAll', '-i']);
    await watcher.until('Ran all test suites');
    write(root, 'two/src/d/b.js');
    await watcher.until('["A","B"]');
    expect(watcher.output()).not.toMatch(/Warning|babel-plugin-wildcard:/);
  });

  test('where it cannot write to the project, its cache still hits, and leaves nothing behind', async () => {
    const root = project(HOSTS.Jest().files, USE, { 'node_modules/.cache': 'in the way' });
    const kept = async () => {
      expect(resultOf(await node(root, JEST))).toEqual(['A']);
      return fs.readdirSync(path.join(root, '../tmp'), { recursive: true });
    };
    // The second run may prune what the first one stored, but it adds nothing.
    expect(await kept()).toEqual(expect.arrayContaining(await kept()));
  });

  test('its config may be TypeScript, through ts-node', async () => {
    const { files } = HOSTS.Jest();
    delete files['jest.config.js'];
    const root = project(files, USE, {
      'jest.config.ts': `import { withWildcard } from 'babel-plugin-wildcard/jest'; export default withWildcard({});`,
    });
    expect(resultOf(await node(root, JEST))).toEqual(['A']);
  });

  test('it compiles native ES modules, and counts no generated code in coverage', async () => {
    const root = project(USE, {
      'package.json': { type: 'module' },
      'jest.config.cjs': `module.exports = require('babel-plugin-wildcard/jest').withWildcard({ transform: {} });`,
      'main.test.js': `import './src/main.js'; test('loads', () => {});`,
    });
    const { output } = await node(root, ['--experimental-vm-modules', ...JEST, '--coverage']);
    expect(output).toMatch(/RESULT \["A"\][^]*All files +\| +100 \| +100 \| +100 \| +100/);
  });

  test("the docs' recipe for import.meta.env works beside the vite dialect", async () => {
    const recipe = /```js\r?\n(\/\/ babel\.config\.js, for import\.meta\.env[^]*?)```/.exec(
      read(PACKAGE, 'docs/dialects.md'),
    )[1];
    const { files } = HOSTS.Jest();
    delete files['babel.config.json'];
    const root = project(files, 'src/d/a.js', {
      'babel.config.js': recipe,
      'src/main.js': `${PRINT} print([import.meta.env.VITE_NAME, Object.keys(import.meta.glob('./d/*'))]);`,
    });
    expect(resultOf(await node(root, JEST, { VITE_NAME: 'shop' }))).toEqual(['shop', ['./d/a.js']]);
  });
});

test("a package is found under Yarn's Plug'n'Play", async () => {
  const root = project('kit/icons/up.js', {
    'kit/package.json': { name: 'kit', version: '1.0.0' },
    'package.json': { dependencies: { kit: 'file:./kit' } },
    'yarn.lock': '',
    '.yarnrc.yml': 'enableNetwork: false\nenableTelemetry: false\nenableGlobalCache: false\nglobalFolder: ../tmp/yarn',
    'run.js': `const { code } = require(${JSON.stringify(bin('@babel/core'))}).transformSync("import { Up } from 'kit/icons/*'", { filename: 'main.js', plugins: [${JSON.stringify(PACKAGE)}] }); ${PRINT} print(code);`,
  });
  await node(root, [bin('@yarnpkg/cli-dist/bin/yarn.js'), 'install']);
  expect(resultOf(await node(root, ['-r', './.pnp.cjs', 'run.js']))).toBe('import Up from "kit/icons/up.js";');
});

test("Svelte's markup reaches a member that its script doesn't read", async () => {
  const root = project('d/a.js', 'd/b.js', {
    'package.json': { type: 'module' },
    'build.js': `import fs from 'fs'; import { compile, preprocess } from 'svelte/compiler'; import { sveltePreprocess } from 'svelte-preprocess'; import { render } from 'svelte/server';
      const source = "<script>import * as X from './d/*'; const a = X.A;</script>{a} {X.B}";
      const { code } = await preprocess(source, sveltePreprocess({ babel: { plugins: ['wildcard'] } }), { filename: process.cwd() + '/App.svelte' });
      fs.writeFileSync('App.js', compile(code, { generate: 'server' }).js.code); console.log(render((await import('./App.js')).default).body);`,
  });
  expect((await node(root, ['build.js'])).output).toContain('d/a.js d/b.js');
});

test('a component that calls hooks.useCount() updates under React Compiler', async () => {
  const root = project({
    'babel.config.json': {
      presets: [...TO_COMMONJS, ['@babel/preset-react', { runtime: 'automatic' }]],
      plugins: ['react-compiler', 'wildcard'],
    },
    'src/hooks/use-count.js': `import { useState } from 'react'; export function useCount() { const [n, set] = useState(0); globalThis.bump = () => set(n + 1); return n; }`,
    'src/app.js': `import * as hooks from './hooks/*?case=camel'; export function App() { const n = hooks.useCount(); return <p>{n}</p>; }`,
    'src/main.js': `import { act } from 'react'; import { create } from 'react-test-renderer'; import { App } from './app.js'; globalThis.IS_REACT_ACT_ENVIRONMENT = true;
      let page; act(() => void (page = create(<App />))); act(() => bump()); ${PRINT} print(page.toJSON().children);`,
  });
  expect(
    resultOf(await node(root, thenRun([bin('@babel/cli/bin/babel.js'), 'src', '-d', 'dist'], 'dist/main.js'))),
  ).toEqual(['1']);
  expect(read(root, 'dist/app.js')).toContain('react/compiler-runtime');
});

test('two names of date-fns are two imports, which run', async () => {
  const root = project({
    'package.json': { type: 'module' },
    '.babelrc': { plugins: ['wildcard'] },
    'src/main.js': `import { addDays, longFormatters } from 'date-fns/*?shape=merge&exclude=fp'; ${PRINT} print([addDays(new Date(2020, 0, 1), 2).getDate(), Object.keys(longFormatters)]);`,
  });
  expect(
    resultOf(await node(root, thenRun([bin('@babel/cli/bin/babel.js'), 'src', '-d', 'dist'], 'dist/main.js'))),
  ).toEqual([3, ['p', 'P']]);
  expect(read(root, 'dist/main.js').match(/^import .*/gm)).toEqual([
    'import { addDays } from "date-fns/addDays";',
    'import { longFormatters } from "date-fns/format";',
  ]);
});

test.each(['@babel/cli', 'webpack, with no adapter'])(
  "under %s, a plugin that inlines an asset meets only the one that's read",
  (name) => {
    const host = HOSTS[name]();
    const plugins = ['wildcard', ['inline-import', { extensions: ['.svg'] }]];
    const config = name === '@babel/cli' ? { presets: PRESETS, plugins } : { plugins: plugins.slice(1) };
    return expectTwins({
      host: { ...host, files: { ...host.files, 'babel.config.json': config } },
      files: [{ 'src/icons/arrow.svg': '<svg>arrow</svg>', 'src/icons/bell.svg': '<svg>bell</svg>' }],
      wild: `import * as Icons from './icons/*.svg'; const X = Icons.Bell;`,
      hand: `import X from './icons/bell.svg';`,
    });
  },
);
