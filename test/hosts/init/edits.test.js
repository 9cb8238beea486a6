const fs = require('node:fs');
const path = require('node:path');
const { read, write } = require('../../support/tree');
const { TO_COMMONJS } = require('../support/configs');
const { thenRun, tool } = require('../support/hosts');
const { cli } = require('../support/cli');
const { bin, CLI, driver, node, PRINT, project, projectWith, resultOf, toolsIn } = require('../support/project');

const init = (root, ...flags) => cli(root, 'init', ...flags);
const uses = (names, extra) => ({
  'package.json': { devDependencies: Object.fromEntries(names.map((name) => [name, '*'])), ...extra },
});
const snapshot = (root) =>
  Object.fromEntries(
    fs
      .readdirSync(root, { withFileTypes: true })
      .filter((it) => it.isFile())
      .map(({ name }) => [name, read(root, name)]),
  );
const KEYS = [
  'src/pages/home.js',
  { 'src/main.js': `import * as X from './pages/*'; ${PRINT} print(Object.keys(X));` },
];
const VITE = `import wildcard from 'babel-plugin-wildcard/vite'`;
const JEST = `const { withWildcard } = require('babel-plugin-wildcard/jest')`;

// In each text, «» marks what is to be added. Every other byte must stay.
test.each([
  [
    'vite.config.ts',
    `import { defineConfig } from 'vite'«\n${VITE}»\n\n// note\nexport default defineConfig({\n  plugins: [react()«, wildcard()»],\n})\n`,
  ],
  [
    'vite.config.js',
    `\ufeffimport a from "a"; // why«\r\n${VITE.replaceAll("'", '"')};»\r\nexport default {\r\n\tplugins: [\r\n\t\ta(), // first«\r\n\t\twildcard(),»\r\n\t],\r\n};\r\n`,
  ],
  [
    'vite.config.mjs',
    `«${VITE};\n\n»export default async ({ mode }) => {\n  if (mode) return { base: '/'«, plugins: [wildcard()]» };\n  const plugins = [a«, wildcard()»].filter(Boolean);\n  return { plugins };\n};`,
  ],
  [
    'vite.config.mts',
    `// @ts-check\n«${VITE.replace('wildcard ', 'wildcardImports ')};\n\n»const wildcard = 1, config = mergeConfig(base, defineConfig({\n  base: '/'«,\n  plugins: [wildcardImports()]»\n})) satisfies Config;\nexport default config;`,
  ],
  [
    'rollup.config.cjs',
    `«const wildcard = require('babel-plugin-wildcard/rollup');\n\n»/** @type {X} */\nmodule.exports = [{ plugins: [«wildcard()»] }, {« plugins: [wildcard()] »}];`,
  ],
  ['jest.config.js', `«${JEST};\n\n»module.exports = «withWildcard(»async () => ({ a: 1 })«)»;`],
  [
    'jest.config.ts',
    `import type { Config } from 'jest';«\nimport { withWildcard } from 'babel-plugin-wildcard/jest';»\nconst config: Config = {};\nexport default «withWildcard(»createJestConfig(config)«)»;`,
  ],
  ['.babelrc', `\ufeff{\r\n\t// mine\r\n\t"presets": ["@babel/env"],«\r\n\t"plugins": ["wildcard"],»\r\n}\r\n`],
  [
    'babel.config.js',
    `module.exports = function (api) {\n  api.cache(true);\n  return { plugins: ['module-resolver'«, 'wildcard'»] };\n};`,
  ],
  [
    'tsconfig.json',
    `{\n  "compilerOptions": {\n    "noEmit": true«,» /* yes */«\n    "rootDirs": [".", ".wildcard/types"]»\n  },\n  "include": ["src"«, ".wildcard/**/*"»],\n}`,
  ],
  ['eslint.config.mjs', `export default tseslint.config(\n  a,«\n  { ignores: ['.wildcard/'] },»\n);`],
])('%s gets just its lines, once (%#)', async (name, marked) => {
  const root = project(KEYS, { [name]: marked.replace(/«[^»]*»/g, '') });
  expect((await init(root, '--yes')).code).toBe(0);
  const after = snapshot(root);
  expect(after[name]).toBe(marked.replace(/[«»]/g, ''));
  expect([(await init(root, '--yes')).output, snapshot(root)]).toEqual([
    expect.stringContaining('nothing to change'),
    after,
  ]);
});

test.each([
  [`export default { ...base };`, /may be set somewhere else/],
  [`export default { plugins: makePlugins() };`, /aren't written out/],
  [`export { default } from './other.js';`, /in one place/],
  [`export default {`, /doesn't parse/],
])('%s is left alone, with the lines to add', async (text, reason) => {
  const root = project({ 'vite.config.js': text });
  const { output } = await init(root, '--yes');
  expect([read(root, 'vite.config.js'), output, output]).toEqual([
    text,
    expect.stringMatching(reason),
    expect.stringContaining(VITE),
  ]);
  expect((await init(root, '--check')).code).toBe(1);
});

test.each([
  [
    'webpack',
    [
      uses(['webpack']),
      { 'webpack.config.js': `module.exports = { mode: 'development', devtool: false, entry: './src/main.js' };` },
    ],
    [driver('webpack'), 'webpack'],
  ],
  ['Vite with no config', [uses(['vite']), { 'index.html': '' }], [driver('vite'), 'build']],
  [
    'esbuild',
    {
      'scripts/build.mjs': `import { build } from 'esbuild';\nawait build({ entryPoints: ['src/main.js'], bundle: true, outdir: 'dist' });`,
    },
    thenRun(['scripts/build.mjs'], 'dist/main.js'),
  ],
  ['tsup', uses(['tsup']), thenRun([bin('tsup/dist/cli-default.js'), 'src/main.js'], 'dist/main.js')],
  [
    '@babel/cli',
    uses(['@babel/cli'], { type: 'module' }),
    thenRun([bin('@babel/cli/bin/babel.js'), 'src', '-d', 'dist'], 'dist/main.js'),
  ],
  [
    '@babel/register',
    uses(['@babel/register'], { babel: { presets: TO_COMMONJS } }),
    ['-r', '@babel/register', 'src/main.js'],
  ],
])('for %s, --check fails before and passes after, and a wildcard then runs', async (_, files, args) => {
  const root = project(KEYS, ...[files].flat());
  expect((await init(root, '--check')).code).toBe(1);
  expect((await init(root, '--yes')).output).toContain(`from './greetings/*';`);
  expect((await init(root, '--check')).code).toBe(0);
  const outcome = await node(root, args);
  expect([resultOf(outcome), outcome.output]).toEqual([
    ['Home'],
    expect.not.stringContaining('babel-plugin-wildcard:'),
  ]);
});

test.each([
  [
    'a key',
    { 'package.json': `{\n\t"jest": {\n\t\t"globals": { "N": 1 }\n\t},\n\t"name": "a"\n}\n` },
    `{\n\t"name": "a"\n}\n`,
  ],
  [
    'a file',
    {
      'package.json': `{ "name": "a" }`,
      'jest.config.json': `\ufeff// mine\n{ "globals": { "N": 1 } } // end`,
    },
    `{ "name": "a" }`,
  ],
])("Jest's config in %s moves to a script", async (_, files, manifest) => {
  const root = project(files, {
    'd/a.js': '',
    'a.test.js': `test('it', () => expect([N, Object.keys(require('./d/*'))]).toEqual([1, ['A']]));`,
  });
  await init(root, '--yes');
  expect([read(root, 'package.json'), Object.keys(snapshot(root))]).toEqual([
    manifest,
    ['a.test.js', 'jest.config.cjs', 'package.json'],
  ]);
  expect((await node(root, [bin('jest/bin/jest.js'), '--no-watchman'])).output).toContain('1 passed');
});

test.each([
  [
    'import',
    `{ plugins: { import: require('eslint-plugin-import') }, rules: { 'import/no-unresolved': 2, 'import/named': 2 } }`,
  ],
  [
    'import-x',
    `{ plugins: { 'import-x': require('eslint-plugin-import-x').importX }, rules: { 'import-x/no-unresolved': 2, 'import-x/named': 2 } }`,
  ],
])('eslint-plugin-%s then knows wildcards, and plain imports still', async (name, block) => {
  const root = project(KEYS, uses(['eslint', `eslint-plugin-${name}`]), {
    'eslint.config.js': `module.exports = [${block}];`,
    'src/b.js': `import './main.js';\nimport { Nope } from './pages/*';`,
  });
  await init(root, '--yes');
  expect((await node(root, [bin('eslint/bin/eslint.js'), '.'])).output.match(/import(-x)?\/[\w-]+/g)).toEqual([
    `${name}/named`,
  ]);
});

test('without --yes and a terminal, or with --dry-run, it only shows', async () => {
  const root = project({ 'vite.config.js': 'export default {};\n', 'tsconfig.json': {} });
  const before = fs.readdirSync(root).concat(Object.values(snapshot(root)));
  for (const flags of [[], ['--dry-run'], ['--yes', '--dry-run']])
    expect((await init(root, ...flags)).output).toMatch(/^\+import wildcard[^]*Nothing was changed/m);
  expect(fs.readdirSync(root).concat(Object.values(snapshot(root)))).toEqual(before);
});

test.each([
  ['y', true],
  ['n', false],
])('on a terminal it asks once, and takes %s', async (answer, isChanged) => {
  const root = project({ 'vite.config.js': 'export default {};\n' });
  const script = `process.stdin.isTTY = process.stdout.isTTY = true; process.argv = [0, 0, 'init']; require(${JSON.stringify(CLI)});`;
  const { stdout } = require('node:child_process').spawnSync(process.execPath, ['-e', script], {
    cwd: root,
    input: `${answer}\n`,
    encoding: 'utf8',
  });
  expect([stdout.match(/Make these changes/g).length, read(root, 'vite.config.js').includes('wildcard')]).toEqual([
    1,
    isChanged,
  ]);
});

test('a write that fails leaves every file as it was', async () => {
  const files = [uses(['jest'], { jest: {} }), { 'vite.config.js': 'export default {};' }];
  // The last file to be written has a folder in its place.
  const blocked = project(...files, { 'jest.config.cjs/': '' });
  const late = project(...files, {
    'fail.js': `const fs = require('fs'), { renameSync } = fs; fs.renameSync = (from, to) => renameSync(from, to.endsWith('.cjs') ? '/nowhere/at/all' : to);`,
  });
  for (const [root, flags] of [
    [blocked, []],
    [late, ['-r', './fail.js']],
  ]) {
    const before = snapshot(root);
    expect(await node(root, [...flags, CLI, 'init', '--yes'])).toEqual({
      code: 1,
      output: expect.stringContaining('every file is as it was'),
    });
    expect(snapshot(root)).toEqual(before);
  }
});

test('in a monorepo it sets up the package that it is run in, with the preset that Expo would use', async () => {
  const root = project(uses(['jest']), {
    'apps/phone/package.json': { dependencies: { expo: '*' } },
    'apps/phone/src/': '',
  });
  const before = snapshot(root);
  await init(path.join(root, 'apps/phone/src'), '--yes');
  expect([snapshot(root), Object.keys(snapshot(path.join(root, 'apps/phone')))]).toEqual([
    before,
    ['babel.config.js', 'metro.config.js', 'package.json'],
  ]);
  expect(read(root, 'apps/phone/babel.config.js')).toContain('babel-preset-expo');
});

test('it adds no Babel config for Next.js', async () => {
  const root = write(project(), uses(['next']));
  await init(root, '--yes');
  expect(Object.keys(snapshot(root))).toEqual(['next.config.mjs', 'package.json']);
});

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

test("each tsconfig that includes the sources is edited, and the project's TypeScript confirms it", async () => {
  const compilerOptions = { noEmit: true, types: [] };
  const root = project('src/main.ts', 'tool.config.ts', { 'index.html': '' }, uses(['vite']), {
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.node.json' }, { path: './config/web' }] },
    'tsconfig.node.json': { compilerOptions, include: ['*.config.ts'] },
    'config/web/tsconfig.json': `{\n  "compilerOptions": { "noEmit": true, "types": [] },\n  "files": ["../../src/main.ts"]\n  // a, b\n}`,
  });
  const { output } = await init(root, '--yes');
  expect([/Changed .*/.exec(output)[0], output.includes("doesn't find")]).toEqual([
    'Changed vite.config.mjs, config/web/tsconfig.json.',
    false,
  ]);

  const excluding = project('src/main.ts', { 'index.html': '' }, uses(['vite']), {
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

test.each([
  ['.config/metro.js', uses([], { dependencies: { expo: '*' } }), 'module.exports = {};'],
  ['.config/nuxt.ts', uses(['nuxt']), 'export default {};'],
  ['webpack.prod.js', uses(['webpack-cli']), 'module.exports = {};'],
])('%s is found, and no new config hides it', async (name, manifest, text) => {
  const root = project(manifest, { [name]: text });
  await init(root, '--yes');
  expect(read(root, name)).toContain('babel-plugin-wildcard/');
  expect(Object.keys(snapshot(root)).filter((file) => /^(metro|nuxt|webpack)\.config/.test(file))).toEqual([]);
});

test("Jest's config in JSON stays where a script names it", async () => {
  const root = project(KEYS, uses(['jest'], { scripts: { test: 'jest -c jest.config.json' } }), {
    'jest.config.json': {},
  });
  const before = snapshot(root);
  expect([(await init(root, '--yes')).output, snapshot(root)]).toEqual([expect.stringContaining('names it'), before]);
});
