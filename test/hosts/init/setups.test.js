// `init` picks one of two set-ups, by config files and dependencies.
const fs = require('node:fs');
const path = require('node:path');
const { read, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { project } = require('../support/project');
const { CHECK, CHECKS, dev, init, listTop, manifest, scriptsOf, VITE, WILDCARD } = require('./support');

const EMITS = { 'tsconfig.json': { compilerOptions: { outDir: 'dist', types: [] }, include: ['src'] } };
const ESBUILD = `import { build } from 'esbuild';\nbuild({ plugins: [] });`;

test.each([
  ['inline', 'a wildcard, whatever else', [manifest({}, { exports: './x.js' }), EMITS, WILDCARD]],
  ...['exports', 'module', 'types'].map((key) => [
    'synced',
    `"${key}"`,
    [manifest({}, { [key]: './dist/x.js' }), VITE],
  ]),
  ['synced', 'a main that is published as it is', [manifest({}, { main: 'x.js', files: ['x.js'] }), VITE, 'x.js']],
  ['inline', 'a main that Metro builds', [manifest({}, { main: 'x.js', dependencies: { expo: '*' } }), 'x.js']],
  ['inline', 'a host, whatever the scripts run', [manifest({ build: 'make', start: 'srvx dist/server.js' }), VITE]],
  ['inline', 'a script that calls esbuild', { 'tools/build.js': ESBUILD }],
  ['synced', 'test runners alone', manifest({ build: 'vite build' }, dev('jest', 'vitest', 'vite'))],
  ['synced', "a vite.config.js that is Vitest's", [manifest({}, dev('vitest')), VITE]],
  ['synced', 'a Nest server', [manifest({}, dev('@nestjs/cli', 'webpack-cli', 'jest')), EMITS]],
  ['synced', 'Create React App', [manifest({}, dev('react-scripts', 'jest')), CHECKS]],
  ['synced', 'a library for React Native', manifest({}, dev('react-native'))],
  [
    'synced',
    'a host that a production install runs',
    manifest({ postinstall: 'nuxt prepare' }, { dependencies: { nuxt: '*' } }),
  ],
  ['synced', 'a host that is too old', [VITE, { 'node_modules/vite/package.json': { version: '4.5.0' } }]],
  ['synced', "Mocha's @babel/register", manifest({}, dev('mocha', '@babel/register'))],
  ['synced', 'no host', EMITS],
])('it is %s for %s', async (setUp, _, files) => {
  expect((await init(project(files), '--dry-run')).output).toMatch(new RegExp(`^The set-up is ${setUp}`));
});

test('--synced and --inline choose, and a second run keeps to that', async () => {
  const app = project(manifest({ test: 'vitest' }), VITE);
  await init(app, '--synced', '--yes');
  expect([scriptsOf(app).test, read(app, 'vite.config.js')]).toEqual([`${CHECK} && vitest`, VITE['vite.config.js']]);
  expect([(await init(app, '--yes')).output, (await init(app, '--check')).code]).toEqual([
    expect.stringContaining('nothing to change'),
    0,
  ]);
  const library = project(manifest({}, { exports: './dist/x.js' }), VITE);
  await init(library, '--inline', '--yes');
  expect(read(library, 'vite.config.js')).toContain('wildcard()');
});

test.each([
  ['@vue/cli-service', 'vue.config.js', /configureWebpack/],
  ['gatsby', 'gatsby-node.js', /onCreateWebpackConfig/],
  ['wxt', 'wxt.config.ts', /vite: \(\) =>/],
  ['webpack-cli', 'webpack.config.js', /no config of a usual name/],
])('for %s it prints the lines, and the check fails until they are in %s', async (name, file, advice) => {
  const root = project(manifest({}, dev(name)), WILDCARD);
  const before = listTop(root);
  const { output } = await init(root, '--yes');
  expect([output, output, listTop(root)]).toEqual([
    expect.stringMatching(advice),
    expect.stringContaining('import * as'),
    before,
  ]);
  expect((await init(root, '--check')).code).toBe(1);
  expect(
    (await init(write(root, { [file]: output.match(/^ {4}.*babel-plugin-wildcard.*/gm).join('\n') }), '--check')).code,
  ).toBe(0);
});

test.each([
  [
    'a config that a flag names',
    [
      manifest({ build: 'vite build -c config/v.js', test: 'jest --config=config/j.js' }, dev('vite', 'jest')),
      'index.html',
    ],
  ],
  ["a framework's Babel settings", manifest({}, dev('gatsby', '@babel/cli'))],
])('no new config hides %s', async (_, files) => {
  const root = project(files, WILDCARD);
  const before = listTop(root);
  await init(root, '--yes');
  expect([listTop(root), (await init(root, '--check', '--synced')).code]).toEqual([before, 1]);
});

test("nor a workspace's config for Vitest", async () => {
  const app = path.join(
    project({ 'vitest.config.js': 'export default {};', 'packages/a/package.json': dev('vitest') }),
    'packages/a',
  );
  expect([(await init(app, '--inline', '--yes')).output, listTop(app)]).toEqual([
    expect.stringContaining('../../vitest.config.js'),
    ['package.json'],
  ]);
});

describe('--check', () => {
  const PLUGIN = { '.babelrc': { plugins: ['wildcard'] } };
  const WEBPACK = { 'webpack.config.js': 'module.exports = {};' };
  const IN_TEST = ['src/d/a.ts', { 'src/a.test.ts': `import './d/*';` }];

  test.each([
    [0, 'one line under babel-loader and Jest', [manifest({}, dev('babel-loader', 'jest')), WEBPACK, PLUGIN, WILDCARD]],
    [1, 'one line under another loader', [manifest({}, dev('ts-loader')), WEBPACK, PLUGIN, WILDCARD]],
    [1, 'one line under Vite', [VITE, PLUGIN, WILDCARD]],
    [0, 'one line for a test', [manifest({}, dev('jest')), PLUGIN, IN_TEST]],
    [1, 'one line under ts-jest', [manifest({}, dev('jest', 'ts-jest')), PLUGIN, IN_TEST]],
    [1, 'a test runner alone, for a wildcard outside the tests', [manifest({}, dev('jest')), PLUGIN, WILDCARD]],
    [1, 'no host', WILDCARD],
    [0, 'synced lists alone, beside a host', [VITE, 'src/a.js', { 'src/index.js': `// @wildcard './*'\n` }]],
  ])('exits with %i for %s', async (code, _, files) => {
    expect((await init(project(files), '--check')).code).toBe(code);
  });
});

describe('a tsconfig that emits', () => {
  const TYPED = (options) => ({
    'tsconfig.json': {
      compilerOptions: { ...options, rootDirs: ['.', '.wildcard/types'] },
      include: ['src', '.wildcard/**/*'],
    },
  });

  test('gets no types, but their lines are printed', async () => {
    const root = project(manifest({ build: 'tsc' }), VITE, EMITS, WILDCARD);
    expect((await init(root, '--yes')).output).toMatch(/tsconfig\.json emits JavaScript[^]*rootDirs/);
    expect([read(root, 'tsconfig.json'), scriptsOf(root)]).toEqual([
      JSON.stringify(EMITS['tsconfig.json']),
      { build: 'tsc' },
    ]);
  });

  test('stops types, where nothing else builds', async () => {
    const scripts = { dev: 'node --import babel-plugin-wildcard/node src/main.ts', build: 'tsc' };
    const root = project(manifest(scripts, dev('jest')), TYPED({}), WILDCARD);
    expect((await init(root, '--check')).code).toBe(1);
    expect(await cli(root, 'types')).toEqual({
      code: 1,
      output: expect.stringMatching(/main\.ts:1.*emits JavaScript/),
    });
    expect(listTop(root)).not.toContain('.wildcard');
  });

  test.each([
    ['a host builds', [VITE, TYPED({}), WILDCARD]],
    ['it emits only declarations', [TYPED({ emitDeclarationOnly: true }), WILDCARD]],
    ['the wildcard is in a test', [TYPED({}), 'src/d/a.ts', { 'src/a.test.ts': `import './d/*';` }]],
  ])("doesn't where %s", async (_, files) => expect((await cli(project(files), 'types')).code).toBe(0));
});

test('a library gets one edit, and is told of its lists', async () => {
  const root = project(
    manifest({ build: 'tsup', lint: 'eslint .', test: 'vitest' }, { exports: './dist/index.js' }),
    EMITS,
    {
      'eslint.config.js': 'export default [];',
      'src/index.ts': `export * from './a';\nexport * from './b';\n`,
    },
  );
  const { output } = await init(
    write(root, { 'src/a.ts': 'export const a = 1;', 'src/b.ts': 'export const b = 1;' }),
    '--yes',
  );
  expect(output).toMatch(/Changed package.json\.\n\nFound 1 list .*src\/index.ts.*\n.*adopt.*\n\n.*--inline.*\n$/);
});

test.each([
  [['src/plugins/a.js', 'src/plugins/b.js'], `Make src/greetings/hello.js:\n    export default`],
  [[{ 'greetings.js': 'module.exports = 1;' }], `Make greetings2/hello.js:\n    module.exports =`],
  [[EMITS, 'src/main.ts'], `Make src/greetings/hello.ts:\n    export default`],
])("the example is a new folder, in the project's language (%#)", async (files, text) => {
  expect((await init(project(files))).output).toContain(text);
});

describe('a workspace', () => {
  const packages = Object.fromEntries(
    ['packages/a', 'packages/b', 'packages/b/test/c'].map((name) => [`${name}/package.json`, {}]),
  );

  test.each([
    [`packages: ['packages/*']`, ['a', 'b']],
    [`packages: # ours\n  - packages/*/ # all\r\ncatalog:\n  - x`, ['a', 'b']],
    [`packages:\n- '!packages/a'\n- ./packages/*`, ['b']],
    [`\ufeffpackages:\n  - "packages/**"\n  - '!**/test/**'`, ['a', 'b']],
    [`packages:\n  - '!packages/a'`, []],
    [`onlyBuiltDependencies:\n  - packages/a`, []],
  ])('with %j has the packages %j', async (text, names) => {
    const { output } = await init(project(packages, { 'pnpm-workspace.yaml': text }));
    expect(output.match(/(?<=^ {2}packages\/).*/gm) ?? []).toEqual(names);
  });

  test('whose YAML is broken is told so', async () => {
    expect(await init(project({ 'pnpm-workspace.yaml': 'packages: [' }))).toEqual({
      code: 1,
      output: expect.stringContaining("isn't valid YAML"),
    });
  });

  test("under Yarn's Plug'n'Play, gets no adapter in a package that doesn't depend on us", async () => {
    const root = project(packages, {
      'package.json': { workspaces: ['packages/*'], packageManager: 'yarn@4.0.0' },
      '.pnp.cjs': '',
    });
    const app = write(path.join(root, 'packages/a'), manifest({}));
    expect([(await init(write(app, VITE), '--yes')).output, listTop(app)]).toEqual([
      expect.stringMatching(/only its own dependencies[^]*yarn run -T babel-wildcard sync --check/),
      ['package.json', 'vite.config.js'],
    ]);
  });

  test('has every package checked from its root', async () => {
    const root = project(packages, {
      'package.json': { workspaces: ['packages/*'] },
      'packages/a/package.json': {},
      'packages/a/vite.config.js': 'export default {};',
      'packages/b/package.json': '{ "name": <%= name %> }',
    });
    const check = () => init(root, '--check');
    expect((await check()).code).toBe(0);
    const app = write(path.join(root, 'packages/a'), WILDCARD);
    expect(await check()).toEqual({
      code: 1,
      output: expect.stringContaining('Vite. Run "babel-wildcard init" in packages/a'),
    });
    await init(app, '--yes');
    expect((await check()).code).toBe(0);
  });

  test('takes synced lists in a package whose source another imports', async () => {
    const root = project({
      'package.json': { workspaces: ['*'] },
      'ui/package.json': { name: 'ui', scripts: { test: 'vitest' } },
      'ui/index.js': '',
      'web/package.json': { dependencies: { ui: '*' } },
    });
    expect((await init(path.join(root, 'ui'))).output).toContain('synced, as other packages');
    const ui = write(path.join(root, 'ui'), WILDCARD, CHECKS);
    await init(ui, '--yes');
    expect(read(ui, 'tsconfig.json')).not.toContain('rootDirs');
    expect((await init(root, '--check')).output).toContain("can't be compiled by the packages that import");
    // With no entry, it is an app that another package merely has built first.
    fs.rmSync(path.join(root, 'ui/index.js'));
    expect((await init(root, '--check')).output).not.toContain("can't be compiled");
  });
});

test('a tsconfig that extends one yet to be generated is no fault', async () => {
  const root = project(manifest({ check: 'svelte-check' }), VITE, WILDCARD, {
    'tsconfig.json': { extends: './.svelte-kit/tsconfig.json' },
  });
  expect((await init(root, '--yes')).output).toContain(
    'extends ./.svelte-kit/tsconfig.json, which is yet to be generated',
  );
  expect((await init(root, '--check')).code).toBe(0);
});

describe('what an earlier init set up stays green, with its lines', () => {
  const HOOK = '--import babel-plugin-wildcard/node';
  const TYPED = {
    'tsconfig.json': { compilerOptions: { rootDirs: ['.', '.wildcard/types'] }, include: ['src', '.wildcard/**/*'] },
  };
  const ADAPTED = {
    'vite.config.js': `import wildcard from 'babel-plugin-wildcard/vite';\nexport default { plugins: [wildcard()] };`,
  };
  const ADAPTED_BUILD = `import wildcard from 'babel-plugin-wildcard/esbuild';\n${ESBUILD.replace('[]', '[wildcard()]')}`;

  test.each([
    [{ build: 'tsc', lint: `${CHECK} && eslint .` }, [EMITS]],
    [{ build: 'codegen && vite build', test: `${CHECK} && vitest` }, [VITE, CHECKS]],
    [{ dev: `tsx watch ${HOOK} src/main.ts`, check: 'babel-wildcard types && tsc --noEmit' }, [WILDCARD, TYPED]],
    [{ build: 'babel-wildcard types && tsc --noEmit && vite build' }, [WILDCARD, TYPED, ADAPTED]],
    [{ build: 'node build.js' }, [WILDCARD, { 'build.js': ADAPTED_BUILD }]],
    [
      { build: 'webpack -c config/prod.js' },
      [WILDCARD, TYPED, { 'config/prod.js': `export default { loader: 'babel-plugin-wildcard/loader' };` }],
    ],
  ])('%j', async (scripts, files) => {
    const root = project(manifest(scripts, { type: 'module', ...dev('webpack') }), ...files);
    expect([
      (await init(root, '--check')).code,
      (await init(root, '--yes')).output,
      (await cli(root, 'sync')).code,
    ]).toEqual([0, expect.stringContaining('nothing to change'), 0]);
  });
});
