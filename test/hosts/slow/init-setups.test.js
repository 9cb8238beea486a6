// `init` picks one of two set-ups.
const fs = require('node:fs');
const path = require('node:path');
const { read, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { CLI, project, start } = require('../support/project');

const init = (root, ...flags) => cli(root, 'init', ...flags);
const scriptsOf = (root) => JSON.parse(read(root, 'package.json')).scripts;
const manifest = (scripts, extra) => ({ 'package.json': { scripts, ...extra } });
const listTop = (root) => fs.readdirSync(root).sort();
const CHECK = 'babel-wildcard sync --check';
const VITE = { build: 'vite build' };
const EMITS = { 'tsconfig.json': { compilerOptions: { outDir: 'dist', types: [] }, include: ['src'] } };
const ESBUILD = `import { build } from 'esbuild';\nbuild({ plugins: [] });`;
const WILDCARD = ['src/d/a.ts', { 'src/main.ts': `import * as X from './d/*'; X.A;` }];

test.each([
  ['inline', 'a wildcard, whatever else', [manifest({ build: 'tsc' }, { exports: './x.js' }), EMITS, WILDCARD]],
  ['synced', '"exports"', manifest(VITE, { exports: './dist/x.js' })],
  ['synced', '"module"', manifest(VITE, { module: './dist/x.js' })],
  ['synced', '"types"', manifest(VITE, { types: './dist/x.d.ts' })],
  ['synced', 'a main that nothing builds', [manifest({ test: 'jest' }, { main: 'x.js' }), 'x.js']],
  ['synced', 'a main that is published as it is', [manifest(VITE, { main: 'x.js', files: ['x.js'] }), 'x.js']],
  [
    'inline',
    'a main that Metro builds',
    [manifest({ start: 'expo start' }, { main: 'x.js', dependencies: { expo: '*' } }), 'x.js'],
  ],
  ['inline', 'a main that is not there', manifest({ test: 'jest' }, { main: 'index.js' })],
  ['synced', 'plain Node in start', [manifest({ ...VITE, start: 'node server' }), 'server.js']],
  ['inline', 'a start that runs the output', manifest({ ...VITE, start: 'node dist/main.js' })],
  ['synced', 'a start that runs what nothing builds', manifest({ test: 'jest', start: 'node dist/main.js' })],
  ['synced', 'an unknown step before the build', manifest({ ...VITE, prebuild: 'codegen' })],
  ['synced', 'an unknown part, with no build script', manifest({ 'build:web': 'vite build', 'build:x': 'x' })],
  ['inline', 'side scripts', manifest({ ...VITE, 'build:docs': 'storybook build', e2e: 'playwright test' })],
  ['inline', 'a host run by pnpm', manifest({ build: 'pnpm vite build' })],
  ['inline', 'a host among the dependencies', manifest({}, { devDependencies: { vite: '*' } })],
  [
    'synced',
    'a host that a production install runs',
    manifest({ build: 'nuxt build', postinstall: 'nuxt prepare' }, { dependencies: { nuxt: '*' } }),
  ],
  ['synced', 'a server of the sources', manifest({ start: 'http-server .', test: 'vitest' })],
  ['inline', 'a script that calls esbuild', [manifest({ build: 'node build.js' }), { 'build.js': ESBUILD }]],
  [
    'synced',
    'one that starts programs too',
    [manifest({ build: 'node build.js' }), { 'build.js': `import 'execa';${ESBUILD}` }],
  ],
  ['synced', "Nx's targets", [manifest({ test: 'vitest' }), { 'project.json': { targets: { build: {} } } }]],
  ['synced', 'a main in TypeScript', [manifest({ test: 'vitest' }, { main: './src/main' }), 'src/main.ts']],
  [
    'synced',
    'esbuild in a production start',
    [manifest({ start: 'node build.js' }, { dependencies: { esbuild: '*' } }), { 'build.js': ESBUILD }],
  ],
  ['synced', 'no host', EMITS],
])('it is %s for %s', async (setUp, _, files) => {
  const root = project(files);
  expect((await init(root, '--dry-run')).output).toMatch(new RegExp(`^The set-up is ${setUp}`));
});

describe.each([
  'yarn tsc',
  'pnpm tsc',
  'yarn run tsc -p .',
  'tsc6',
  'tsc -b --verbose tsconfig.json',
  'tsc --project=tsconfig.json',
  'tsc src/main.ts',
  'node build.js',
  'node ace build',
  'nx run-many -t build',
  'bun build src/main.ts',
  'esbuild src/main.ts --bundle',
])('under the build %s', (build) => {
  const scripts = { build, start: 'node dist/main.js', test: 'vitest' };
  const open = (...files) => project(manifest(scripts), EMITS, 'build.js', 'ace.js', 'src/main.ts', ...files);

  test('only the check is added, and nothing is said to work', async () => {
    const root = open();
    const before = [listTop(root), read(root, 'tsconfig.json')];
    expect((await init(root, '--yes')).output).not.toContain('wildcards work');
    expect([scriptsOf(root), listTop(root), read(root, 'tsconfig.json')]).toEqual([
      { ...scripts, test: `${CHECK} && vitest` },
      ...before,
    ]);
    expect([(await init(root, '--yes')).output, (await init(root, '--check')).code]).toEqual([
      expect.stringContaining('nothing to change'),
      0,
    ]);
  });

  test('a wildcard gets no types, which would let the build pass', async () => {
    const root = open(WILDCARD);
    expect([(await init(root, '--yes')).output, read(root, 'tsconfig.json')]).toEqual([
      expect.stringMatching(/TypeScript: Nothing is changed for it, as "build" runs/),
      JSON.stringify(EMITS['tsconfig.json']),
    ]);
  });
});

test.each([
  [
    { build: 'node ace build', start: 'node bin/server.js', dev: 'node ace serve' },
    ['not known', 'not known', 'not known'],
  ],
  [{ build: 'make', start: 'node dist/main.js' }, ['not known', 'not known']],
  [{ build: 'bun build main.js', start: 'bun dist/main.js' }, ['synced lists only', 'synced lists only']],
])('of %j it says %j, and adds no hook', async (scripts, verdicts) => {
  const root = project(manifest(scripts, { type: 'module' }), 'ace.js', WILDCARD);
  const { output } = await init(root, '--yes');
  expect([output.match(/(?<=^ {2}\w+ +)\w[\w ]+(?= \()/gm), scriptsOf(root)]).toEqual([verdicts, scripts]);
  expect(output.includes('may pass the build and fail at run time')).toBe(verdicts.includes('not known'));
});

test.each([
  ['react-router build', 'app/routes.ts', 'in routes.ts'],
  ['nuxt build', 'server/api/a.ts', 'in server/'],
  ['tsup src/index.ts --dts', 'src/index.ts', 'in what is exported'],
  ['tsdown --dts --format esm,cjs', 'src/index.ts', 'in what is exported'],
])('%s compiles no wildcard in %s', async (build, file, where) => {
  const root = project(manifest({ build }), 'vite.config.js', `${path.dirname(file)}/d/a.ts`, {
    'vite.config.js': 'export default {};',
  });
  expect((await init(root, '--yes')).output).toMatch(new RegExp(`wildcards work \\(\\w+, but not ${where}\\)`));
  expect(await init(write(root, { [file]: `export * from './d/*';` }), '--check')).toEqual({
    code: 1,
    output: expect.stringMatching(/build +synced lists only[^]*can't be compiled by the script "build"/),
  });
});

describe('the check of synced lists', () => {
  const STALE = ['src/a.js', { 'src/index.js': `// @wildcard export * from './*'\n` }];

  test.each([
    [{ lint: 'eslint .', test: 'jest' }, { lint: `${CHECK} && eslint .` }],
    [{ test: 'jest' }, { test: `${CHECK} && jest` }],
    [{ test: 'babel-wildcard sync && jest' }, { test: `${CHECK} && jest` }],
    [{ lint: 'eslint .', test: 'babel-wildcard sync && jest' }, { test: `${CHECK} && jest` }],
    [{ lint: 'eslint . || echo no', test: 'jest' }, { test: `${CHECK} && jest` }],
    [{ lint: 'eslint .; prettier .' }, {}],
    [{ build: 'npm run lint && vite build', lint: 'eslint .', test: 'jest' }, { test: `${CHECK} && jest` }],
    [{ build: 'babel-wildcard sync && tsc', pretest: 'npm run build', test: 'jest' }, {}],
    [{ prepare: 'npm test', test: 'jest' }, {}],
    [{ test: 'echo "Error: no test specified" && exit 1' }, {}],
    [{ ci: CHECK, test: 'jest' }, {}],
  ])('in %j, it changes %j', async (before, changed) => {
    const root = project(manifest(before), STALE);
    await init(root, '--yes');
    expect(scriptsOf(root)).toEqual({ ...before, ...changed });
  });

  test('fails the tests of a stale commit, and mends nothing', async () => {
    const root = project(manifest({ test: 'echo passed' }), STALE, {
      'node_modules/.bin/babel-wildcard': { link: CLI },
    });
    await init(root, '--yes');
    const test = () => start(root, ['-c', 'npm test --silent'], { program: '/bin/sh' }).done;
    expect([(await test()).code, read(root, 'src/index.js')]).toEqual([1, STALE[1]['src/index.js']]);
    await cli(root, 'sync');
    expect(await test()).toEqual({ code: 0, output: expect.stringContaining('passed') });
  });

  test.each([
    [{}, true],
    [{ '.yarnrc.yml': 'nodeLinker: node-modules\n' }, false],
    [{ 'yarn.lock': '__metadata:\n  version: 8\n' }, false],
  ])('in a workspace with %j, a package has our command in reach: %s', async (files, isInReach) => {
    const scripts = { build: 'tsc --noEmit && vite build', lint: 'eslint .' };
    const root = project({ 'package.json': { workspaces: ['app'] }, 'app/package.json': { scripts } }, files);
    const app = write(path.join(root, 'app'), EMITS, STALE, 'src/main.ts');
    await init(app, '--yes');
    expect(scriptsOf(app)).toEqual(
      isInReach ? { build: `babel-wildcard types && ${scripts.build}`, lint: `${CHECK} && eslint .` } : scripts,
    );
  });
});

test.each([[[]], [WILDCARD]])('Bun gets no preload where start would load it (%#)', async (files) => {
  const extra = { devDependencies: { '@types/bun': '*' } };
  const [started, tested] = [{ start: 'bun src/main.ts' }, { test: 'bun test' }].map((scripts) =>
    project(manifest(scripts, extra), 'src/main.ts', files),
  );
  for (const root of [started, tested]) await init(root, '--yes');
  expect([started, tested].map((root) => listTop(root).includes('bunfig.toml'))).toEqual([false, true]);
});

test.each([
  [{ build: 'node build.js', check: 'tsc --noEmit' }, WILDCARD, 'inline'],
  [{ start: 'node --import babel-plugin-wildcard/node build.js', test: 'mocha' }, { 'build.js': '' }, 'synced'],
])('for %j, one run is enough', async (scripts, files, setUp) => {
  const root = project(manifest(scripts, { type: 'module' }), EMITS, { 'build.js': ESBUILD }, files);
  expect((await init(root, '--yes')).output).toContain(`set-up is ${setUp}`);
  expect([(await init(root, '--yes')).output, (await init(root, '--check')).code]).toEqual([
    expect.stringContaining('nothing to change'),
    0,
  ]);
});

test.each([
  [{ ...VITE, test: 'vitest -c unit.js' }, 'unit.js', 'export default {};'],
  [{ build: 'node tools/build.js' }, 'tools/build.js', ESBUILD],
])('%j gets the adapter in %s', async (scripts, name, text) => {
  const root = project(manifest(scripts), { [name]: text });
  await init(root, '--yes');
  expect(read(root, name)).toContain('wildcard()');
});

test('a build that a production install runs gets no command of ours', async () => {
  const scripts = { build: 'next build', postinstall: 'npm run build' };
  const root = project(manifest(scripts, { dependencies: { next: '*' } }), EMITS, WILDCARD);
  await init(root, '--yes');
  expect(scriptsOf(root)).toEqual(scripts);
});

test('a build that an install runs still gets its types first', async () => {
  const root = project(manifest({ build: 'tsc --noEmit && vite build', prepare: 'npm run build' }), EMITS, WILDCARD);
  await init(root, '--yes');
  expect(scriptsOf(root).build).toMatch(/^babel-wildcard types && /);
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
  const { output } = await init(write(root, 'src/a.ts', 'src/b.ts'), '--yes');
  expect(output).toMatch(/Changed package.json\.\n\nFound 1 list .*src\/index.ts.*\n.*adopt.*\n\n.*by hand.*\n$/);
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
    const app = write(path.join(root, 'packages/a'), manifest(VITE));
    expect([(await init(app, '--yes')).output, listTop(app)]).toEqual([
      expect.stringMatching(/only its own dependencies[^]*yarn run -T babel-wildcard sync --check/),
      ['package.json'],
    ]);
  });

  test('has every package checked from its root', async () => {
    const root = project(packages, {
      'package.json': { workspaces: ['packages/*'] },
      'packages/a/package.json': { scripts: VITE },
      'packages/b/package.json': '{ "name": <%= name %> }',
    });
    const check = () => init(root, '--check');
    expect((await check()).code).toBe(0);
    const app = write(path.join(root, 'packages/a'), WILDCARD);
    expect(await check()).toEqual({
      code: 1,
      output: expect.stringContaining('Vite. Run "babel-wildcard init" in packages/a.'),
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
    const ui = write(path.join(root, 'ui'), WILDCARD, EMITS);
    await init(ui, '--yes');
    expect(read(ui, 'tsconfig.json')).not.toContain('rootDirs');
    expect((await init(root, '--check')).output).toContain("can't be compiled by the packages that import");
    // With no entry, it is an app that another package merely has built first.
    fs.rmSync(path.join(root, 'ui/index.js'));
    expect((await init(root, '--check')).output).not.toContain("can't be compiled");
  });
});

test('a tsconfig that extends one yet to be generated is no fault', async () => {
  const root = project(manifest({ ...VITE, check: 'svelte-check' }), WILDCARD, {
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
    'tsconfig.json': {
      compilerOptions: { noEmit: true, rootDirs: ['.', '.wildcard/types'] },
      include: ['src', '.wildcard/**/*'],
    },
  };
  const ADAPTED = {
    'vite.config.js': `import wildcard from 'babel-plugin-wildcard/vite';\nexport default { plugins: [wildcard()] };`,
  };
  const ADAPTED_BUILD = `import wildcard from 'babel-plugin-wildcard/esbuild';\n${ESBUILD.replace('[]', '[wildcard()]')}`;

  test.each([
    [{ build: 'babel-wildcard sync && tsc', start: 'node dist/main.js' }, [EMITS]],
    [{ dev: `tsx watch ${HOOK} src/main.ts` }, [WILDCARD, TYPED]],
    [
      { build: 'codegen && babel-wildcard types && tsc && vite build', start: 'node server.js' },
      [WILDCARD, TYPED, ADAPTED, 'server.js'],
    ],
    [{ build: 'node build.js' }, [WILDCARD, { 'build.js': ADAPTED_BUILD }]],
    [{ build: 'vite build', 'build:server': 'tsc' }, [EMITS, ADAPTED, 'src/main.ts']],
    [{ compile: 'tsc', test: 'jest' }, [EMITS, 'src/main.ts']],
    [{ build: 'vite build', lint: 'deno lint' }, [WILDCARD, ADAPTED]],
    [{ dev: 'storybook dev' }, [WILDCARD]],
  ])('%j', async (scripts, files) => {
    const root = project(manifest(scripts, { type: 'module', devDependencies: { webpack: '*' } }), ...files);
    expect([(await init(root, '--check')).code, (await init(root, '--yes')).output]).toEqual([
      0,
      expect.stringContaining('nothing to change'),
    ]);
  });
});
