// The types work under the tsconfig files that projects already have, and outlast a broken save.
const fs = require('node:fs');
const path = require('node:path');
const { read, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { bin, node, PACKAGE, project: bareProject, toolsIn } = require('../support/project');

/** `init --check` asks for a host, so each project has one that is set up. */
const project = (...files) =>
  bareProject({ 'nodemon.json': { exec: 'node --import babel-plugin-wildcard/node' } }, ...files);

const BASE = { strict: true, noEmit: true, target: 'es2022', module: 'preserve', types: [], lib: ['es2022'] };
const ROOT_DIRS = { rootDirs: ['.', '.wildcard/types'] };
const CLEAN = { code: 0, output: '' };
const tsc = (root, config = 'tsconfig.json', command = bin('typescript-5/bin/tsc')) =>
  node(root, [command, '-p', config]);
const use = (specifier) => `import { Home } from '${specifier}'; export const home: 1 = Home;`;
const HOME = 'export default 1 as const;';
const init = async (root) => (await cli(root, 'init', '--yes')).output;

test('with rootDirs of its own', async () => {
  const root = project({
    'tsconfig.json': { compilerOptions: { ...BASE, rootDirs: ['src', 'gen'] }, include: ['src', 'gen', 'tools'] },
    'src/pages/home.ts': HOME,
    'src/main.ts': `${use('./pages/*')} import './made';`,
    'gen/made.ts': use('../src/pages/h*'),
    'tools/run.ts': use('../src/pages/*.ts'),
  });
  expect(await init(root)).not.toContain("doesn't find");
  expect(await tsc(root)).toEqual(CLEAN);
});

test.each([
  ['inherited', { extends: './base/tsconfig.base.json' }, ['src', '.wildcard/**/*']],
  ['its own', { compilerOptions: BASE, include: ['${configDir}/src'] }, ['${configDir}/src', '.wildcard/**/*']],
])('an include with ${configDir} that is %s gives no absolute path', async (_, config, include) => {
  const root = project({
    'base/tsconfig.base.json': { compilerOptions: BASE, include: ['${configDir}/src'] },
    'tsconfig.json': config,
    'src/pages/home.ts': HOME,
    'src/main.ts': use('./pages/*'),
  });
  expect((await cli(root, 'types')).output).toContain('"include": ["src", ".wildcard/**/*"]');
  await init(root);
  expect([JSON.parse(read(root, 'tsconfig.json')).include, await tsc(root)]).toEqual([include, CLEAN]);
});

describe('two configs, for a browser and for Node', () => {
  const paths = { '@/*': ['./*'] };
  const configs = (options = {}, include = []) => ({
    'tsconfig.web.json': {
      compilerOptions: { ...BASE, paths, lib: ['es2022', 'dom'], ...options },
      include: ['web', ...include],
    },
    'tsconfig.node.json': {
      compilerOptions: { ...BASE, paths, module: 'nodenext', ...options },
      include: ['server', ...include],
    },
  });
  const REFERENCES = {
    'tsconfig.json': { files: [], references: ['web', 'node'].map((it) => ({ path: `./tsconfig.${it}.json` })) },
  };
  const MEMBERS = {
    'web/pages/home.ts': `document.title; ${HOME}`,
    'server/env.d.ts': 'declare const server: 1;',
    'server/routes/home.ts': 'export default server;',
  };
  const RELATIVE = { 'web/main.ts': use('./pages/*'), 'server/main.ts': use('./routes/*') };
  const BY_NAME = {
    'web/more.ts': `${use('@/web/pages/*')} import '../shared/use';`,
    'server/more.mts': `${use('./routes/h*').replace(': 1', ': unknown')} import '../shared/use.js';`,
    'shared/use.ts': use('@/shared/parts/*'),
    'shared/parts/home.ts': HOME,
  };
  const both = (root) => Promise.all(['web', 'node'].map((name) => tsc(root, `tsconfig.${name}.json`)));

  test('each sees only its own sources, once init has run', async () => {
    const root = project(REFERENCES, configs(), MEMBERS, RELATIVE, BY_NAME);
    expect(await init(root)).not.toMatch(/doesn't find|For each config|For TypeScript/);
    expect(await both(root)).toEqual([CLEAN, CLEAN]);
    expect([await init(root), (await cli(root, 'init', '--check')).code]).toEqual([
      expect.stringContaining('nothing to change'),
      0,
    ]);
  });

  test('one alias may mean another folder in each', async () => {
    const own = Object.entries(configs()).map(([name, config]) => ({
      [name]: {
        ...config,
        compilerOptions: { ...config.compilerOptions, paths: { '@/*': [`./${config.include[0]}/*`] } },
      },
    }));
    const root = project(REFERENCES, own, {
      'web/parts/home.ts': HOME,
      'web/main.ts': use('@/parts/*'),
      'server/parts/home.ts': HOME.replace('1', '2'),
      'server/main.ts': use('@/parts/*').replace('1', '2'),
    });
    await init(root);
    expect([(await cli(root, 'types')).code, await both(root)]).toEqual([0, [CLEAN, CLEAN]]);
  });

  test.each([
    ['referenced', REFERENCES],
    ['side by side', {}],
  ])('%s, each may include all of .wildcard', async (_, references) => {
    const root = project(references, configs(ROOT_DIRS, ['.wildcard/**/*']), MEMBERS, RELATIVE);
    expect((await cli(root, 'types')).output).toMatch(/^2 wildcards/);
    expect(await both(root)).toEqual([CLEAN, CLEAN]);
  });

  test('where that would mix them, types gives the lines that part them', async () => {
    const root = project(REFERENCES, configs(ROOT_DIRS, ['.wildcard/**/*']), MEMBERS, RELATIVE, BY_NAME);
    const advised = [...(await cli(root, 'types')).output.matchAll(/^ {2}(\S+): "include": (.*)/gm)];
    expect(advised).toHaveLength(2);
    for (const [, name, list] of advised)
      write(root, { [name]: { ...JSON.parse(read(root, name)), include: JSON.parse(list) } });
    expect((await cli(root, 'types')).output).toMatch(/^5 wildcards/);
    expect(await both(root)).toEqual([CLEAN, CLEAN]);
  });
});

describe('a config that nothing references', () => {
  const WEB = { ...BASE, lib: ['es2022', 'dom'] };
  const open = (...files) =>
    project(
      {
        'tsconfig.json': { compilerOptions: { ...BASE, ...ROOT_DIRS }, include: ['server', '.wildcard/**/*'] },
        'web/pages/home.ts': `document.title; ${HOME}`,
        'web/main.ts': use('./pages/*'),
        'server/env.d.ts': 'declare const server: 1;',
        'server/routes/home.ts': 'export default server;',
        'server/main.ts': use('./routes/*'),
      },
      ...files,
    );
  const check = (root) => cli(root, 'init', '--check');

  test.each([
    ['tsconfig.web.json', { include: ['web'] }],
    ['web/tsconfig.json', {}],
    ['configs/tsconfig.web.json', { include: ['../web'] }],
  ])('%s fails the check until it has the lines that are printed', async (name, sources) => {
    const root = open({ [name]: { compilerOptions: WEB, ...sources } });
    const { code, output } = await check(root);
    const [, named, lines] = /put this in (\S+):((?:\n {2}.*)+)/.exec(output);
    expect([code, named]).toEqual([1, name]);
    expect((await cli(root, 'types')).output).toContain(lines);
    const { compilerOptions, include } = JSON.parse(`{${lines}}`);
    await cli(write(root, { [name]: { compilerOptions: { ...WEB, ...compilerOptions }, include } }), 'types');
    expect([(await check(root)).code, await tsc(root), await tsc(root, name)]).toEqual([0, CLEAN, CLEAN]);
  });

  test('in a subfolder, it may include all of .wildcard', async () => {
    const compilerOptions = { ...WEB, rootDirs: ['..', '../.wildcard/types'] };
    const root = open({ 'web/tsconfig.json': { compilerOptions, include: ['.', '../.wildcard/**/*'] } });
    expect((await cli(root, 'types')).output).toMatch(/^2 wildcards/);
    expect([await tsc(root), await tsc(root, 'web')]).toEqual([CLEAN, CLEAN]);
  });

  test('in a subfolder, it may have a .wildcard of its own', async () => {
    const compilerOptions = { ...WEB, ...ROOT_DIRS, paths: { '@/*': ['./*'] } };
    const root = open({
      'web/tsconfig.json': { compilerOptions, include: ['.', '.wildcard/**/*'] },
      'web/more.ts': use('@/pages/*'),
    });
    expect((await cli(root, 'sync')).output).not.toMatch(/For (TypeScript|each)/);
    expect([(await check(root)).code, await tsc(root), await tsc(root, 'web')]).toEqual([0, CLEAN, CLEAN]);
  });

  test.each([
    ['tsconfig.build.json', { extends: './tsconfig.json', include: ['server'] }],
    ['server/tsconfig.json', { extends: '../tsconfig.json', include: ['.'] }],
  ])('%s, which inherits rootDirs, passes until a specifier is declared by name', async (name, config) => {
    const root = open({ [name]: config, 'web/main.ts': '' });
    expect((await cli(root, 'types')).output).toMatch(/^1 wildcard/);
    expect([(await check(root)).code, await tsc(root, name)]).toEqual([0, CLEAN]);
    await cli(write(root, { 'server/more.ts': use('/server/routes/*') }), 'types');
    expect([await check(root), (await tsc(root, name)).output]).toEqual([
      { code: 1, output: expect.stringContaining(`put this in ${name}`) },
      expect.stringContaining('TS2307'),
    ]);
  });

  test.each([
    [
      'is only extended',
      {
        'tsconfig.base.json': { compilerOptions: { noEmit: true }, include: ['server'] },
        'tsconfig.json': {
          extends: './tsconfig.base.json',
          compilerOptions: ROOT_DIRS,
          include: ['server', '.wildcard/**/*'],
        },
      },
    ],
    ["is another package's", { 'web/tsconfig.json': {}, 'web/package.json': {} }],
    [
      "doesn't check its importer",
      { 'tools/tsconfig.json': {}, 'tools/run.js': `import * as X from '../web/pages/*';` },
    ],
  ])('one that %s passes the check', async (_, files) => {
    expect((await check(open(files))).code).toBe(0);
  });
});

test('the check fails where rootDirs make two wildcards one, until one is spelt as it says', async () => {
  const root = project({
    'tsconfig.json': { compilerOptions: { ...BASE, rootDirs: ['src', 'gen'] }, include: ['src', 'gen'] },
    'src/pages/home.ts': HOME,
    'src/main.ts': use('./pages/*'),
    'gen/pages/home.ts': HOME,
    'gen/made.ts': use('./pages/*'),
  });
  await init(root);
  expect(await cli(root, 'init', '--check')).toEqual({
    code: 1,
    output: expect.stringContaining("Write '/gen/pages/*'"),
  });
  await cli(write(root, { 'gen/made.ts': use('/gen/pages/*') }), 'types');
  expect([(await cli(root, 'init', '--check')).code, await tsc(root)]).toEqual([0, CLEAN]);
});

test.each([
  ['typescript', path.join(PACKAGE, 'node_modules/typescript'), 'tsc'],
  ['typescript', path.join(toolsIn('typescript6'), '@typescript/typescript6'), 'tsc6'],
  ['@typescript/typescript6', path.join(toolsIn('typescript6'), '@typescript/typescript6'), 'tsc6'],
])('TypeScript 6 with no moduleResolution gets no false report (%#)', async (name, link, command) => {
  const root = project({
    [`node_modules/${name}`]: { link },
    'package.json': { scripts: { check: command } },
    'tsconfig.json': { compilerOptions: { noEmit: true, module: 'esnext' }, include: ['src'] },
    'src/data/home.json': 1,
    'src/main.ts': `import { Home } from './data/*.json'; Home.toFixed();`,
  });
  if (name !== 'typescript') fs.rmSync(path.join(root, '../node_modules'));
  expect(await init(root)).not.toMatch(/has no type|doesn't find|not known/);
  expect(await tsc(root, 'tsconfig.json', path.join(link, 'bin', command))).toEqual(CLEAN);
});

describe('while an importer does not parse', () => {
  const declarations = (root) =>
    fs
      .readdirSync(path.join(root, '.wildcard'), { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .sort()
      .map((name) => [name, read(root, `.wildcard/${name}`)]);
  const open = (files) =>
    project(['src/pages/home.ts', 'src/pages/sub/deep.ts', 'src/other/a.ts'], files, {
      'tsconfig.json': {
        compilerOptions: { ...BASE, ...ROOT_DIRS, paths: { '@/*': ['./src/*'] } },
        include: ['src', '.wildcard/**/*'],
      },
    });

  test.each([
    `import { Home } from './pages/*';`,
    `import list from '@/pages/*';`,
    `import * as X from './pages/**';`,
    `export * from './pages';`,
    `import X = require('./pages/*');`,
  ])('the last good declaration of %s stays', async (line) => {
    const root = open({ 'src/main.ts': line, 'src/effects.ts': `import './pages/*';` });
    await cli(root, 'types');
    const before = declarations(root);
    expect((await cli(write(root, { 'src/main.ts': `${line}\nlet = = 1;` }), 'types')).code).toBe(1);
    expect(declarations(root)).toEqual(before);
    await cli(write(root, { 'src/main.ts': line.replace(/'(?=\)?;)/, '') }), 'types');
    expect(declarations(root)).toEqual(before);
  });

  const LINE = `import { Home } from './pages/*';`;
  test.each([
    ['A.vue', `<script>${LINE}</script>`, '</script>', '</scrip'],
    ['A.vue', `<script lang="ts">${LINE}</script>`, '"ts"', '"ts'],
    ['A.svelte', `<script>${LINE}</script>`, '<script>', '<scrip>'],
    ['A.vue', `<script>import './other/*';</script>\n<script setup>${LINE}</script>\n<p />`, '</script>\n<p', '<p'],
    ['A.astro', `---\n${LINE}\n---\n<p />`, '---\n<p', '--\n<p'],
  ])('the last good declaration stays while a script of %s lacks an end (%#)', async (name, text, whole, cut) => {
    const root = open({ [`src/${name}`]: text });
    await cli(root, 'types');
    const before = declarations(root);
    await cli(write(root, { [`src/${name}`]: text.replace(whole, cut) }), 'types');
    expect(declarations(root)).toEqual(before);
    const valid = `<script src="./a.js" />\n<!-- <script> -->\n<script-list title="<script>"></script-list>`;
    await cli(write(root, { [`src/${name}`]: valid }), 'types');
    expect(declarations(root)).toEqual([]);
  });

  test("what was another file's is still removed", async () => {
    const root = open({
      'src/main.ts': `import * as X from './pages/*';`,
      'src/old.ts': `import * as X from '@/other/*'; import './other/*';`,
    });
    await cli(root, 'types');
    await cli(write(root, { 'src/main.ts': `import * as X frm './pages/*';`, 'src/old.ts': '' }), 'types');
    expect(declarations(root).map(([name]) => name)).toEqual(['types/src/pages/*/index.d.ts']);
  });

  test('other importers are kept current, and what is left over goes once it is mended', async () => {
    const main = `import list from './pages/*'; import '@/other/*';`;
    const root = open({ 'src/main.ts': main, 'src/good.ts': `import { Home } from './pages/*';` });
    await cli(root, 'types');
    await cli(write(root, 'src/pages/new.ts', { 'src/main.ts': `${main} let = = 1;` }), 'types');
    expect(read(root, '.wildcard/types/src/pages/*/index.d.ts')).toMatch(/as New }[^]*as default }/);
    await cli(write(root, { 'src/main.ts': '' }), 'types');
    expect(declarations(root).map(([name]) => name)).toEqual(['types/src/pages/*/index.d.ts']);
  });

  test.each(['./pages/*', './pages/**?load=async'])(
    "or a member doesn't, its export stays in %s",
    async (specifier) => {
      const member = (more) => ({ 'src/pages/home.ts': `const home = 1; export { home }; ${more}` });
      const root = open({ 'src/main.ts': `import * as X from '${specifier}';`, ...member('') });
      await cli(root, 'types');
      const before = declarations(root);
      expect((await cli(write(root, member('function (')), 'types')).output).toContain("home.ts doesn't parse");
      expect(declarations(root)).toEqual(before);
    },
  );

  test('with no earlier declaration, its members are declared', async () => {
    const root = open({ 'src/main.ts': `import { Home } from './pages/*'; let = = 1;` });
    await cli(root, 'types');
    expect(read(root, '.wildcard/types/src/pages/*/index.d.ts')).toContain('as Home }');
  });
});
