// `expand` writes only what will run.
const fs = require('node:fs');
const path = require('node:path');
const { programOf } = require('../../../scripts/programs');
const { read } = require('../../support/tree');
const { viteConfig } = require('../support/configs');
const { cli } = require('../support/cli');
const { bin, CLI, driver, node, PRINT, project, resultOf } = require('../support/project');

const expand = (root, ...names) => cli(root, 'expand', ...names, '--write');
const ESM = { 'package.json': { type: 'module' } };

test.each([`import * as X from './d/*'; X;`, `import { A } from './d/*'; A;`, `export * from './d/*';`])(
  "tsc's CommonJS output of %j is refused, by expand and by the hook",
  async (source) => {
    const root = project('src/d/a.ts', { 'src/main.ts': source });
    await node(root, [
      bin('typescript-5/bin/tsc'),
      'src/main.ts',
      'src/d/a.ts',
      '--noCheck',
      '--esModuleInterop',
      '--outDir',
      'dist',
    ]);
    const refusal = { code: 1, output: expect.stringContaining('before the file was compiled to CommonJS') };
    expect(await expand(root, 'dist')).toEqual(refusal);
    expect(
      await node(root, ['--import', 'babel-plugin-wildcard/node', 'dist/main.js'], { program: programOf('NODE_24') }),
    ).toEqual(refusal);
  },
);

test.each([
  [viteConfig({ plugins: `wildcard({ case: 'camel' })` }), 1],
  [
    {
      'next.config.js': `const { withWildcard } = require('babel-plugin-wildcard/next'); module.exports = withWildcard({}, options);`,
    },
    1,
  ],
  [
    {
      'webpack.config.js': `module.exports = { rules: [{ loader: 'babel-plugin-wildcard/loader', options: { exclude: 'a' } }] };`,
    },
    1,
  ],
  [viteConfig({ plugins: `wildcard({ quiet: true })` }), 0],
  [{ 'jest.config.js': `module.exports = require('babel-plugin-wildcard/jest').withWildcard({ verbose: true });` }, 0],
])("options that only a tool's config has are refused (%#)", async (config, code) => {
  const root = project(config, 'src/d/a.js', { 'src/main.js': `import './d/*';` });
  const outcome = await expand(root, 'src');
  expect([outcome.code, outcome.output.includes('Move them to "wildcard" in package.json')]).toEqual([
    code,
    code === 1,
  ]);
});

test('a source that is a link is resolved from its real place', async () => {
  const root = project('shared/d/a.js', 'src/d/b.js', {
    'shared/main.js': `import './d/*';`,
    'src/main.js': { link: '../shared/main.js' },
  });
  await expand(root, 'src');
  expect(read(root, 'shared/main.js')).toBe(`import './d/a';`);
});

test.each([
  ['Vite', 'Home.jsx', 'main.js', [driver('vite'), 'build'], {}],
  ['Node', 'Home.ts', 'main.ts', ['src/main.ts'], { program: programOf('NODE_24') }],
])('under %s, %s still loads', async (_, member, main, args, env) => {
  const root = project(ESM, `src/d/${member}`, {
    [`src/${main}`]: `import { Home } from './d/*'; ${PRINT} print(Home);`,
  });
  await expand(root, 'src');
  expect(resultOf(await node(root, args, env))).toBe(`src/d/${member}`);
});

const PATHS = {
  'tsconfig.json': { compilerOptions: { module: 'preserve', noEmit: true, paths: { '@/*': ['./src/*'] } } },
};

test.each([
  ['an alias of tsconfig.json', `import '@/ui/*';`, [ESM, PATHS], `import '@/ui/a';`],
  [
    'an alias that only we know',
    `import '@/ui/*';`,
    [{ 'package.json': { wildcard: { alias: { '@': './src' } } } }],
    `import '../ui/a';`,
  ],
  [
    'a project that writes .ts',
    `import '../ui/*';`,
    [ESM, PATHS, { 'src/app/other.ts': `import '../ui/a.ts';` }],
    `import '../ui/a.ts';`,
  ],
])('with %s, %j is spelt as the project would', async (_, source, files, expected) => {
  const root = project(...files, 'src/ui/a.ts', { 'src/app/main.ts': source });
  await expand(root, 'src');
  expect(read(root, 'src/app/main.ts')).toBe(expected);
});

test("a Vue macro that reads the object is refused, and one that reads a member isn't", async () => {
  const open = (line, value) =>
    project('d/a.js', { 'App.vue': `<script setup>\n${line}\ndefineProps({ it: { default: ${value} } });\n</script>` });
  expect(await expand(open(`import * as X from './d/*';`, 'X.A'), '.')).toEqual({
    code: 1,
    output: expect.stringContaining('macro on line 3'),
  });
  expect((await expand(open(`import { A } from './d/*';`, 'A'), '.')).code).toBe(0);
});

test('it ends by naming the wildcards that it left', async () => {
  const root = project('d/a.js', {
    'page.astro': `---\nimport { A } from './d/*';\n---\n<A />`,
    'post.mdx': `# Title\nimport { A } from './d/*';`,
    'main.scss': `@use './parts/*' as *;`,
  });
  expect((await expand(root, '.')).output).toMatch(
    /Wrote page\.astro[^]*main\.scss:1: '\.\/parts\/\*' is left[^]*post\.mdx:2:/,
  );
});

test('Ctrl-C during the save leaves every file expanded, with its owner, and nothing else', async () => {
  const names = Array.from({ length: 50 }, (_, at) => `src/f${at}.js`);
  const root = project('d/a.js', Object.fromEntries(names.map((name) => [name, `import '../d/*';`])), {
    'interrupt.cjs': `const fs = require('fs'), { renameSync } = fs; let count = 0;
      fs.renameSync = (...args) => { if (++count === 5) process.kill(process.pid, 'SIGINT'); renameSync(...args); };`,
  });
  const owner = process.getuid() === 0 ? 1234 : process.getuid();
  fs.chownSync(path.join(root, names[0]), owner, process.getgid());
  const { code } = await node(root, ['-r', './interrupt.cjs', CLI, 'expand', 'src', '--write']);
  expect([code, new Set(names.map((name) => read(root, name))), fs.readdirSync(path.join(root, 'src')).length]).toEqual(
    [null, new Set([`import '../d/a';`]), 50],
  );
  expect(fs.statSync(path.join(root, names[0])).uid).toBe(owner);
});

test.each([
  [`export * as X from './d/*';`, 1],
  [`export * from './d/**';`, 1],
  [`export { A } from './d/*?load=async';`, 1],
  [`import * as X from './d/*'; export { X };`, 1],
  [`import list from './d/*'; export default list;`, 1],
  [`import * as X from './d/*'; export type Key = keyof typeof X; console.log(X);`, 1],
  [`import * as X from './d/*'; export type Key = keyof typeof X;`, 0],
  [`export * from './d/*'; export * from './d/*?shape=merge';`, 0],
  [`export { A } from './d/*?load=path';`, 0],
  [`import * as X from './d/*'; type Key = keyof typeof X; export const keys = Object.keys(X) as Key[];`, 1],
  [`import * as X from './d/*'; type Key = keyof typeof X; console.log(Object.keys(X) as Key[]);`, 0],
  [`import * as X from './d/*'; export const first = (): string => Object.keys(X)[0] as keyof typeof X;`, 0],
  [`import * as X from './d/*'; export const keys = Object.keys(X) as string[]; export type A = typeof X.A;`, 0],
  [`import * as X from './d/*'; export const keys: string[] = Object.keys(X);`, 0],
])('under isolatedDeclarations, %s is refused (%i) unless it compiles', async (source, code) => {
  const compilerOptions = {
    declaration: true,
    module: 'preserve',
    target: 'es2022',
    outDir: 'out',
    types: [],
    lib: ['es2022', 'dom'],
  };
  const member = 'const one: number = 1; export default one;';
  const open = (isolatedDeclarations) =>
    project({
      'src/d/a.ts': member,
      'src/d/sub/b.ts': member,
      'src/main.ts': source,
      'tsconfig.json': { compilerOptions: { ...compilerOptions, isolatedDeclarations }, include: ['src'] },
    });
  expect(await expand(open(true), 'src')).toEqual({
    code,
    output: expect.stringMatching(code ? /isolatedDeclarations/ : /Wrote/),
  });
  const unchecked = open(false);
  await expand(unchecked, 'src');
  const { output } = await node(unchecked, [bin('typescript-5/bin/tsc'), '--isolatedDeclarations', '--skipLibCheck']);
  expect(output).toMatch(code ? /TS90\d\d/ : /^$/);
});

describe('with isolatedDeclarations in a config that nothing references', () => {
  const compilerOptions = { isolatedDeclarations: true, declaration: true, module: 'preserve', types: [] };
  const off = { extends: './tsconfig.base.json', compilerOptions: { isolatedDeclarations: false } };

  test.each([
    ['lists the file', { 'tsconfig.build.json': { compilerOptions, include: ['src'] } }, 1],
    ['lists nothing', { 'tsconfig.build.json': { extends: './tsconfig.json', compilerOptions } }, 1],
    ['is above the nearest', { 'tsconfig.json': { compilerOptions, include: ['src'] }, 'src/tsconfig.json': {} }, 1],
    ['lists other files', { 'tsconfig.build.json': { compilerOptions, include: ['src/d'] } }, 0],
    ['is only extended', { 'tsconfig.base.json': { compilerOptions }, 'tsconfig.json': off }, 0],
  ])('and that %s', async (_, configs, code) => {
    const root = project('src/d/a.ts', { 'tsconfig.json': {}, 'src/main.ts': `export * as X from './d/*';` }, configs);
    const output = expect.stringMatching(code ? /isolatedDeclarations/ : /Wrote/);
    expect(await expand(root, 'src')).toEqual({ code, output });
  });
});

test('a wildcard that differs by platform is named once', async () => {
  const root = project('d/a.js', 'd/b.ios.js', {
    'package.json': { dependencies: { expo: '*' } },
    'main.js': `import * as X from './d/*'; use(X);`,
  });
  expect((await expand(root, 'main.js')).output.match(/differ by platform/g)).toHaveLength(1);
});

test.each([`lang="typescript"`, `lang = 'TS'`, `data-lang="x" lang=ts`, `type="text/typescript"`])(
  'a script with %s is TypeScript',
  async (attributes) => {
    const script = `import { A, type B } from './d/*'; const n: B = <B>A;`;
    const expanded = async (tag) => {
      const root = project('d/a.ts', {
        'd/b.ts': 'export type B = string;',
        'App.svelte': `<script ${tag}>${script}</script>`,
      });
      expect((await expand(root, 'App.svelte')).code).toBe(0);
      return read(root, 'App.svelte').replace(tag, '');
    };
    expect(await expanded(attributes)).toBe(await expanded('lang="ts"'));
  },
);
