const { execFileSync } = require('node:child_process');
const path = require('node:path');
const fc = require('fast-check');
const { findLists } = require('../../../src/cli/commands/adopt');
const { saveAll } = require('../../../src/project/save');
const { read, tree, write } = require('../../support/tree');
const { named, syncAll } = require('../sync/support');

const NAMES = ['auth', 'items', 'users'];
const each = (line, names = NAMES) => names.map((name) => `${line(name)}\n`).join('');
const modules = (folder, names = NAMES) => names.map((name) => `${folder}/${name}.js`);
const IMPORTS = each((name) => `import ${name} from './routes/${name}';`);
const REEXPORTS = each((name) => `export * from './${name}';`);
const SOURCES = named(...NAMES.map((name) => `${name}.ts`));

/** Adopts, checks that neither `sync` nor a second run then has anything to do, and gives the plan. */
async function adopt(root, ...names) {
  const paths = names.map((name) => path.join(root, name));
  const plan = await findLists(root, paths);
  saveAll(new Map(plan.adoptions.map((adoption) => [adoption.file, adoption])));
  expect((await syncAll(root)).filter(({ change, error }) => change ?? error)).toEqual([]);
  expect((await findLists(root, paths)).adoptions).toEqual([]);
  return plan;
}

/** In `marked`, «» is what is to be added. Every other byte must stay. */
async function expectAdopted(marked, files, at = 'main.js') {
  const root = tree({ 'package.json': {} }, files, { [at]: marked.replace(/«[^»]*»/g, '') });
  const { passedOver } = await adopt(root);
  expect([read(root, at), [...passedOver.values()]]).toEqual([marked.replace(/[«»]/g, ''), []]);
  return root;
}

describe('a list', () => {
  const COMMENT = `«// @wildcard './routes/*'\n»`;

  test.each([
    ['an array', `${IMPORTS}export default [auth, items, users];\n`],
    ['an object', `${IMPORTS}export default { auth, items, users };\n`],
    ['a run of calls', IMPORTS + each((name) => `router.use('/${name}', ${name});`)],
    ['calls of the members', IMPORTS + each((name) => `${name}(app);`)],
    ['calls inside a function', `${IMPORTS}export default (app) => {\n${each((name) => `${name}(app);`)}};`],
    ["Koa's chains", IMPORTS + each((name) => `app.use(${name}.default()).use(${name}.id());`)],
    ["Koa's pairs", IMPORTS + each((name) => `app.use(${name}.default());\napp.use(${name}.id());`)],
    ['routes, some wrapped', `${IMPORTS}[{ page: auth }, { page: guard(items) }, { page: lazy(() => users) }];`],
    ['a group of components', `${IMPORTS}export default [{ title: 'All', components: [auth, items, users] }];`],
    [
      'beside a file that may be absent',
      `${IMPORTS}const all = [auth, items, users];\ntry { use(require('./routes/local')); } catch {}`,
    ],
    ['a chain', `${IMPORTS}app.use(auth).use(items).use(users);\n`],
    ['assignments', `${IMPORTS}class Api { constructor() {\n${each((name) => `this.${name} = new ${name}(this);`)}} }`],
    ['bare imports', each((name) => `import './routes/${name}';`)],
    ['lazy entries', `module.exports = {\n${each((name) => `${name}: () => require('./routes/${name}'),`)}};\n`],
    ["a loader's calls", `export default [\n${each((name) => `load('./routes/${name}'),`)}];\n`],
    ['routes in JSX', `${IMPORTS}<Routes>${each((name) => `<Route path="${name}" component={${name}} />`)}</Routes>;`],
    ['entries with titles', `${IMPORTS}[{ t: 'Log in', auth }, { t: 'All', auth: items }, { t: 'Us', auth: users }];`],
    ['calls, some with a guard', `${IMPORTS}app.use('/a', auth);\napp.use(guard, items);\napp.use('/u', users);`],
    ['re-exports outside an index', each((name) => `export * from './routes/${name}';`)],
  ])('may be %s', (_, text) => expectAdopted(COMMENT + text, modules('routes')));

  test.each([
    ['functions', IMPORTS + each((name) => `export function run_${name}() { return ${name}(); }`)],
    ['the steps of a program', `${IMPORTS}auth('a');\nitems(1, 2);\nusers();\n`],
    ["a function's steps", `${IMPORTS}function main() {\n${each((name) => `${name}();`)}}`],
    [
      "a function's work on its argument",
      `${IMPORTS}export function format(doc) {\n${each((name) => `${name}(doc);`)}}`,
    ],
    ['steps with a context', `${IMPORTS}export function run(ctx) {\n${each((name) => `${name}(ctx);`)}}`],
    ["a handler's work", `${IMPORTS}async (id) => {\n${each((name) => `await ${name}.default({ id });`)}};`],
    ['results', `${IMPORTS}(x) => ({\n${each((name) => `${name}: ${name}(x),`)}});`],
    ["one route's middleware", `${IMPORTS}router.post('/x', [auth, items, users], handler);`],
    ["a hook's dependencies", `${IMPORTS}useEffect(run, [auth, items, users]);`],
    ["a component's own components", `${IMPORTS}export default { components: { auth, items, users } };`],
    ['icons', `${IMPORTS}<p>${each((name) => `<Icon path={${name}} />`)}</p>;`],
    ['arguments', `${IMPORTS}start(auth, items, users);\n`],
    ["a page's parts", `${IMPORTS}<main><auth.View /><items.View /><users.View /></main>;`],
    ['methods', `${IMPORTS}class A {\n${each((name) => `${name}() { return ${name}; }`)}}`],
    ["controllers' handlers", IMPORTS + each((name) => `app.get(${name}.id);\napp.get(${name}.default);`)],
    ['imports alone', IMPORTS],
    ['two entries', `${IMPORTS}export default [auth, items];\nusers();\n`],
  ])('is not %s', (_, text) => expectAdopted(text, modules('routes')));

  test('has two thirds of its folder, and the rest is excluded', async () => {
    const text = `${IMPORTS}export default [auth, items, users];\n`;
    await expectAdopted(`${COMMENT}«// @wildcard exclude blog\n»${text}`, modules('routes', [...NAMES, 'blog']));
    await expectAdopted(text, modules('routes', [...NAMES, 'blog', 'shop']));
  });

  test.each([
    ['files of types', { 'routes/a.ts': 'export type A = 1;', 'routes/b.ts': 'export interface B {}' }, ''],
    ['empty files', { 'routes/a.js': '', 'routes/b.js': '' }, ''],
    [
      'members that are commented out',
      modules('routes', ['a', 'b']),
      each((n) => `// import './routes/${n}';`, ['a', 'b']),
    ],
  ])('needs no share of the %s', (_, others, rest) =>
    expectAdopted(`${COMMENT}${IMPORTS}export default [auth, items, users];\n${rest}`, [modules('routes'), others]),
  );

  test('may name a file that imports from the same folder, and is looked at first', () => {
    const names = ['b', 'c', 'd'];
    const first = { 'a.js': `${each((name) => `import ${name} from './${name}';`, names)}export default b(c(d));\n` };
    const list = `«// @wildcard './*'\n// @wildcard exclude d\n»${each((name) => `import './${name}';`, ['a', 'b', 'c'])}`;
    return expectAdopted(list, [modules('.', names), first]);
  });

  test('of code that runs may be of a whole tree', () => {
    const pages = ['home', 'app/users', 'app/items', 'app/items/one', 'auth/login'];
    const text = `export default [\n${each((page) => `() => import('./pages/${page}'),`, pages)}];\n`;
    return expectAdopted(
      `«// @wildcard './pages/**'\n// @wildcard exclude root\n»${text}`,
      modules('pages', [...pages, 'app/root']),
    );
  });

  test("is of the project's own files", () =>
    expectAdopted(
      each((name) => `export * from 'lib/${name}';`),
      [{ 'node_modules/lib/package.json': {} }, modules('node_modules/lib')],
    ));

  test("is no module's providers of several kinds", () => {
    const files = ['a.gateway', 'b.service', 'c.service'];
    return expectAdopted(
      `${each((name) => `import ${name[0]} from './${name}';`, files)}use([a, b, c]);`,
      modules('.', files),
    );
  });

  test('leaves out a member that is imported for another use', () =>
    expectAdopted(
      `${COMMENT}«// @wildcard exclude guard\n»import guard from './routes/guard';\n${IMPORTS}export default guard([auth, items, users]);`,
      modules('routes', [...NAMES, 'guard']),
    ));

  test.each([
    ['./*/*.module', (name) => `./${name}/${name}.module`, (name) => [`${name}/${name}.module.js`, `${name}/more.js`]],
    ['./*/router', (name) => `./${name}/router.js`, (name) => [`${name}/router.js`, `${name}/more.js`]],
    ['./ui/*', (name) => `./ui/${name}`, (name) => [`ui/${name}/index.js`, `ui/${name}/more.js`]],
    ['./ui/*', (name) => `./ui/${name}/${name}`, (name) => [`ui/${name}/${name}.js`]],
    ['./*/index.vue', (name) => `./${name}/index.vue`, (name) => [`${name}/index.vue`]],
    ['./*/*.vue', (name) => `./${name}/${name}.vue`, (name) => [`${name}/${name}.vue`]],
    [
      './ui/*/*Slice',
      (name) => `./ui/${name}/${name}Slice`,
      (name) => [`ui/${name}/${name}Slice.js`, `ui/${name}/View.js`],
    ],
    ['./db/*.model', (name) => `./db/${name}.model`, (name) => [`db/${name}.model.js`, `db/${name}.js`]],
    ['./icons/*.svg', (name) => `./icons/${name}.svg`, (name) => [`icons/${name}.svg`]],
    ['./\\\\(a\\\\)/*', (name) => `./(a)/${name}`, (name) => [`(a)/${name}.js`]],
    ['@/*', (name) => `@/${name}`, (name) => [`src/${name}.js`]],
  ])('gets the pattern %s, and then a new file', async (pattern, pathOf, filesOf) => {
    const text = (names) => `export default [\n${each((name) => `  import('${pathOf(name)}'),`, names)}];\n`;
    const jsconfig = { 'jsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } } };
    const root = await expectAdopted(`«// @wildcard '${pattern}'\n»${text()}`, [jsconfig, NAMES.flatMap(filesOf)]);
    await syncAll(write(root, filesOf('blog')));
    expect(read(root, 'main.js')).toBe(`// @wildcard '${pattern}'\n${text(['auth', 'blog', 'items', 'users'])}`);
  });
});

describe('an index', () => {
  test('that wraps a component, and passes on its types, is no list', () =>
    expectAdopted(
      `import { a } from './a';\nexport const A = install(a);\nexport * from './a';\nexport * from './b';\n`,
      named('a.ts', 'b.ts'),
      'index.ts',
    ));

  test('with code of its own, and 2 re-exports of 15 files, is no list', () =>
    expectAdopted(
      `export * from './f0';\nexport * from './f1';\nexport function main() {}\n`,
      named(...Array.from({ length: 15 }, (_, at) => `f${at}.ts`)),
      'index.ts',
    ));

  const TWO = `export * from './auth';\nexport * from './items';\n`;

  test('may keep most of its folder private', () =>
    expectAdopted(
      `«// @wildcard './*'\n// @wildcard exclude a b users\n»${TWO}`,
      [SOURCES, named('a.ts', 'b.ts')],
      'index.ts',
    ));

  test('of one file is a list only if it is named', async () => {
    const root = await expectAdopted(`export * from './auth';\n`, named('auth.ts'), 'index.ts');
    await adopt(root, 'index.ts');
    expect(read(root, 'index.ts')).toBe(`// @wildcard './*'\nexport * from './auth';\n`);
  });

  test('gets a comment for each folder, beside any that it has', () =>
    expectAdopted(
      `«// @wildcard './x/*'\n»// @wildcard './*'\n${TWO}\nexport * from './x/a';\nexport * from './x/b';\n// @wildcard exclude users\n`,
      [SOURCES, named('x/a.ts', 'x/b.ts')],
      'index.ts',
    ));

  test('leaves out a subfolder that it takes one file of, so that its index can be a list too', async () => {
    const marked = `«// @wildcard './*'\n// @wildcard exclude x\n»${REEXPORTS}export * from './x/a';\n`;
    const inner = { 'x/index.ts': `export * from './a';\nexport * from './b';\n` };
    const root = await expectAdopted(marked, [SOURCES, named('x/a.ts', 'x/b.ts'), inner], 'index.ts');
    expect(read(root, 'x/index.ts')).toContain('@wildcard');
  });

  test('that takes only the types of a file draws no warning later', async () => {
    const marked = `«// @wildcard './*'\n// @wildcard exclude users\n»${TWO}export type { User } from './users';\n`;
    const files = [SOURCES, { 'users.ts': 'export type User = 1; export const users = 1;' }];
    expect((await syncAll(await expectAdopted(marked, files, 'index.ts')))[0].warnings).toEqual([]);
  });

  test.each([
    ['', ''],
    ['\ufeff', ''],
    ['#!/usr/bin/env node\n', ''],
    [`'use client';\n`, ''],
    ['/**\n * @license MIT\n */\n', ''],
    ['/** @jsxImportSource preact */\n/// <reference types="node" />\n', ''],
    ['// Copyright\n\n', '// eslint-disable-next-line\n'],
    ['', '// @ts-ignore\n'],
    ['// Copyright\n', '/** The version. */\nexport const version = 1;\n'],
    [`import 'polyfill';\n\n`, `/** The version. */\nexport const version = 1;\n`],
    ['const text = `\n\n`;\n\n', '// Routes\n'],
  ])('has its comment after %j, and before %j', (above, below) =>
    expectAdopted(`${above}«// @wildcard './*'\n»${below}${REEXPORTS}`, SOURCES, 'index.ts'),
  );

  test('keeps its quotes and line ends', () =>
    expectAdopted(
      `«// @wildcard "./*"\n»${REEXPORTS}`.replaceAll("'", '"').replaceAll('\n', '\r\n'),
      SOURCES,
      'index.ts',
    ));

  test('excludes any name, and no other, within 80 columns', async () => {
    const name = fc.string({ unit: fc.constantFrom(..."ab[](){}!@+,' #.-é\u2028"), minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(fc.uniqueArray(name, { minLength: 1, maxLength: 12 }), async (names) => {
      const others = Object.fromEntries(names.map((own) => [`x${own}x.ts`, 'export const other = 1;']));
      const root = tree({ 'package.json': {}, 'index.ts': REEXPORTS }, SOURCES, others);
      const { adoptions } = await adopt(root);
      const [comments, rest] = read(root, 'index.ts').split(/(?=export \* from '.\/auth)/);
      expect([adoptions[0].lists[0].unlisted.length, rest]).toEqual([names.length, REEXPORTS]);
      expect(comments.split('\n').filter(({ length }) => length > 80)).toEqual([]);
    });
    await fc.assert(property, { seed: 26, numRuns: 25 });
  });
});

describe('what is passed over', () => {
  const reasons = ({ passedOver }, root) =>
    Object.fromEntries([...passedOver].map(([file, why]) => [path.relative(root, file), why]));

  test.each([
    ['index.ts', `// Code generated by protoc. DO NOT EDIT.\n${REEXPORTS}`, {}],
    ['index.ts', `/* eslint-disable */\n'use strict';\n/** @generated */\n${REEXPORTS}`, {}],
    ['ui/dist/index.ts', REEXPORTS, { 'ui/package.json': {} }],
    ['theirs/index.ts', REEXPORTS, { 'theirs/.git': 'gitdir: ../.git/modules/theirs' }],
    ['all.gen.ts', REEXPORTS, {}],
    ['__fixtures__/index.ts', REEXPORTS, {}],
    ['index.ts', REEXPORTS, { '.gitattributes': 'index.ts linguist-generated=true\n' }],
  ])('%s looks generated, so it must be named (%#)', async (name, text, more) => {
    const root = tree({ 'package.json': {}, [name]: text }, named(...modules(path.dirname(name))), more);
    execFileSync('git', ['init', '-q'], { cwd: root });
    expect([(await adopt(root)).generated, read(root, name)]).toEqual([[path.join(root, name)], text]);
    expect((await adopt(root, name)).adoptions).toHaveLength(1);
  });

  test.each([
    [`/*\n * Licence\n */ ${REEXPORTS.replaceAll('\n', ' ')}`, /has no place/],
    [`${REEXPORTS}export {`, /Unexpected token/],
    [Buffer.from(`${REEXPORTS}// caf\xe9`, 'latin1'), /isn't in UTF-8/],
    [`${REEXPORTS}export * from './gone';\n`, /has a dead line for .\/gone/],
    [`${REEXPORTS}export { nope } from './auth';\n`, /has no export "nope"/],
  ])('a file with a fault is named, and the others are adopted (%#)', async (text, why) => {
    const root = tree({ 'package.json': {}, 'index.ts': text, 'ok/index.js': REEXPORTS }, SOURCES, modules('ok'));
    const plan = await adopt(root);
    expect([reasons(plan, root), plan.adoptions.map(({ file }) => file)]).toEqual([
      { 'index.ts': expect.stringMatching(why) },
      [path.join(root, 'ok/index.js')],
    ]);
  });

  test('a file that sync would never read, though it is named', async () => {
    const root = tree({ 'package.json': {}, '.gitignore': 'x\n', 'x/index.js': REEXPORTS }, modules('x'));
    expect(reasons(await adopt(root, 'x/index.js'), root)).toEqual({
      'x/index.js': expect.stringContaining('git ignores it'),
    });
  });

  test.each(['', `// @wildcard './*'\n`])(
    'an index whose comment would change the list above it (%#)',
    async (comment) => {
      const inner = (name) => [
        named(`${name}/${name}.ts`, `${name}/${name}Part.ts`),
        { [`${name}/index.ts`]: `export * from './${name}';\nexport * from './${name}Part';\n` },
      ];
      const root = tree(
        { 'package.json': {}, 'index.ts': comment + each((name) => `export * from './${name}/${name}';`) },
        NAMES.flatMap(inner),
      );
      const plan = await adopt(root);
      expect(Object.values(reasons(plan, root))).toEqual(NAMES.map(() => expect.stringContaining('sync would change')));
      expect(read(root, 'index.ts')).toMatch(/^\/\/ @wildcard '.\/\*'\nexport/);
    },
  );
});
