// `init` does no harm, and says no more than it knows.
const fs = require('node:fs');
const path = require('node:path');
const { read, write } = require('../../support/tree');
const { tool } = require('../support/hosts');
const { cli } = require('../support/cli');
const { node, project, projectWith, toolsIn } = require('../support/project');

const init = (root, ...flags) => cli(root, 'init', ...flags);
const scriptsOf = (root) => JSON.parse(read(root, 'package.json')).scripts;
const withScripts = (scripts, extra) => ({ 'package.json': { scripts, ...extra } });
const HOOK = '--import babel-plugin-wildcard/node';

test.each([
  ['vite.config.js', `import { appConfig } from './shared.js';\nexport default appConfig({ base: '/' });`],
  ['vite.config.js', `import { defineConfig } from 'company-vite';\nexport default defineConfig({ base: '/' });`],
  ['vite.config.js', `const pick = (names) => names.map(load);\nexport default { plugins: pick(['a']) };`],
  [
    'build.js',
    `import { transform } from 'esbuild';\nimport { build } from 'electron-builder';\nbuild({ config: {} });`,
  ],
])('%s is left alone, as %j is no shape that we know', async (name, text) => {
  const root = project({ [name]: text });
  expect([(await init(root, '--yes')).output, read(root, name)]).toEqual([expect.stringContaining('left alone'), text]);
});

test("ours goes first among esbuild's plugins", async () => {
  const root = project({
    'build.mjs': `import * as esbuild from 'esbuild';\nesbuild.build({\n  plugins: [\n    // why\n    other(),\n  ],\n});`,
  });
  await init(root, '--yes');
  expect(read(root, 'build.mjs')).toContain('plugins: [\n    wildcard(),\n    // why\n    other(),');
});

test('a host that is too old is left, and told why', async () => {
  const root = project(withScripts({ test: 'jest' }), {
    'node_modules/jest/package.json': { version: '26.6.3' },
    'jest.config.js': 'module.exports = {};',
  });
  expect([(await init(root, '--yes')).output, read(root, 'jest.config.js')]).toEqual([
    expect.stringMatching(/jest 26\.6\.3, and wildcards need 27[^]*test +synced lists only/),
    'module.exports = {};',
  ]);
});

test('each script is accounted for, and none is changed', async () => {
  const scripts = {
    build: 'run-s clean "compile:*"',
    clean: 'rimraf dist',
    'compile:server': 'cross-env A=1 tsc -p .',
    'compile:web': 'vite build',
    test: 'dotenv -e .env -- mocha',
    docs: 'typedoc',
    prestart: 'npm run fresh',
    fresh: 'tsc',
    start: 'node dist/main.js',
    release: 'node scripts/release.js',
  };
  const root = project(withScripts(scripts), 'src/main.ts', 'scripts/release.js', {
    'tsconfig.json': { include: ['src'] },
    'web/main.js': `import './*';`,
    'web/a.js': '',
  });
  const { output } = await init(root, '--yes');
  expect(
    Object.fromEntries(
      [...output.matchAll(/^ {2}(\S+) +(wildcards work|synced lists only|not known)/gm)].map((it) => it.slice(1)),
    ),
  ).toEqual({
    ...Object.fromEntries(
      Object.keys(scripts).flatMap((name) => (name === 'clean' ? [] : [[name, 'synced lists only']])),
    ),
    'compile:web': 'wildcards work',
    docs: 'not known',
  });
  expect([scriptsOf(root), read(root, 'tsconfig.json')]).toEqual([scripts, '{"include":["src"]}']);
  expect([(await init(root, '--yes')).output, (await init(root, '--check')).code]).toEqual([
    expect.stringContaining('nothing to change'),
    0,
  ]);
});

test("--check counts a wildcard against the scripts that reach it and can't compile it", async () => {
  const root = project(
    withScripts({ build: 'vite build', seed: 'node scripts/seed.js', start: 'node server.js' }),
    'src/d/a.js',
    {
      'src/main.js': `import './d/*';`,
      'src/db.js': '',
      'server.js': '',
      'scripts/seed.js': `require('../src/db');`,
    },
  );
  await init(root, '--yes');
  expect((await init(root, '--check')).code).toBe(0);
  expect(await init(write(root, { 'src/db.js': `require('./d/*');` }), '--check')).toEqual({
    code: 1,
    output: expect.stringContaining(`src/db.js:1: './d/*' can't be compiled by the script "seed".`),
  });
});

test.each([
  ['module', { dev: 'RUNTIME=node node main.js' }, { dev: `RUNTIME=node node ${HOOK} main.js` }],
  ['module', { dev: 'tsx watch main.js' }, { dev: 'tsx watch main.js' }],
  ['module', { dev: 'node main' }, { dev: 'node main' }],
  ['module', { test: 'node --test' }, { test: `node ${HOOK} --test` }],
  ['commonjs', { dev: 'tsx main.js' }, { dev: 'tsx main.js' }],
  ['module', { start: 'node main.js', dev: 'node main.js' }, { start: 'node main.js', dev: 'node main.js' }],
  ['module', { start: `node ${HOOK} main.js` }, { start: 'node main.js' }],
])('in a %s package, %j becomes %j', async (type, before, after) => {
  const root = project(withScripts(before, { type }), { 'main.js': '' });
  await init(root, '--yes');
  expect(scriptsOf(root)).toEqual(after);
});

test('a hook in start that a wildcard needs is kept, with the way out', async () => {
  const scripts = { start: `node ${HOOK} main.js` };
  const root = project(withScripts(scripts, { type: 'module' }), 'd/a.js', { 'main.js': `import './d/*';` });
  expect([(await init(root, '--yes')).output, scriptsOf(root), (await init(root, '--check')).code]).toEqual([
    expect.stringContaining('to "dependencies"'),
    scripts,
    0,
  ]);
});

test('a config that a production install loads never needs a package that it lacks', async () => {
  const vite = project(withScripts({ start: 'vite preview' }, { dependencies: { vite: '*' } }), {
    'vite.config.js': 'export default {};',
  });
  expect([(await init(vite, '--yes')).output, read(vite, 'vite.config.js')]).toEqual([
    expect.stringContaining('to "dependencies"'),
    'export default {};',
  ]);

  const next = project(withScripts({ start: 'next start' }, { dependencies: { next: '*' } }), {
    'next.config.mjs': 'export default { basePath: "/a" };',
  });
  await init(next, '--yes');
  const keys = async () =>
    (
      await node(next, [
        '-e',
        `import('./next.config.mjs').then((it) => it.default()).then((it) => console.log(Object.keys(it).join()))`,
      ])
    ).output;
  expect([await keys(), (await init(next, '--check')).code]).toEqual(['basePath,turbopack,webpack\n', 0]);
  fs.rmSync(path.join(next, 'node_modules/babel-plugin-wildcard'));
  expect(await keys()).toBe('basePath\n');
});

test("each tsconfig that includes the sources is edited, and the project's TypeScript confirms it", async () => {
  const compilerOptions = { noEmit: true, types: [] };
  const root = project('src/main.ts', 'tool.config.ts', withScripts({ build: 'vite build' }), {
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.node.json' }, { path: './config/web' }] },
    'tsconfig.node.json': { compilerOptions, include: ['*.config.ts'] },
    'config/web/tsconfig.json': `{\n  "compilerOptions": { "noEmit": true, "types": [] },\n  "files": ["../../src/main.ts"]\n  // a, b\n}`,
  });
  const { output } = await init(root, '--yes');
  expect([/Changed .*/.exec(output)[0], output.includes("doesn't find")]).toEqual([
    'Changed vite.config.mjs, config/web/tsconfig.json.',
    false,
  ]);

  const excluding = project('src/main.ts', withScripts({ build: 'vite build' }), {
    'tsconfig.json': { compilerOptions, include: ['src'], exclude: ['.*/**'] },
  });
  expect((await init(excluding, '--yes')).output).toMatch(/doesn't find a wildcard's types[^]*@wildcard/);
});

test('a project that checks its formatting still passes', async () => {
  const root = projectWith(toolsIn('libraries'), {
    'package.json': `${JSON.stringify({ scripts: { lint: 'prettier --check .' }, devDependencies: { prettier: '*' } }, null, 2)}\n`,
    'webpack.config.js': 'module.exports = {};\n',
  });
  await init(root, '--yes');
  expect([
    read(root, 'webpack.config.js'),
    (await node(root, [tool(root, 'prettier/bin/prettier.cjs'), '--check', '.'])).code,
  ]).toEqual([expect.stringContaining('wildcard/loader'), 0]);
});

test('a project that has one config set up, and another that inherits from it, still passes the check', async () => {
  const root = project('src/d/a.ts', { 'src/main.ts': `import './d/*';` }, 'src/main.test.ts', {
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }, { path: './tsconfig.test.json' }] },
    'tsconfig.app.json': {
      compilerOptions: { rootDirs: ['.', '.wildcard/types'] },
      include: ['src', '.wildcard/**/*'],
    },
    'tsconfig.test.json': { extends: './tsconfig.app.json', include: ['src/*.test.ts'] },
  });
  expect((await init(root, '--check')).code).toBe(0);
});

test.each(['tsup src/index.ts', 'tsdown --dts'])('under %s, wildcards work throughout', async (build) => {
  expect((await init(project(withScripts({ build }), 'src/index.ts'))).output).toMatch(
    /build {2}wildcards work \(\w+\)/,
  );
});
