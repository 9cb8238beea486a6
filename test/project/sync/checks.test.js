// A barrel that `sync` passes is right.
const { execFileSync } = require('node:child_process');
const { read, tree, write } = require('../../support/tree');
const { expectRefused, expectSynced, KEYED, MERGE, named, PLAIN, syncAll, synced } = require('./support');

const tsconfig = (compilerOptions) => ({ 'tsconfig.json': { compilerOptions } });
const typescript = (version) => ({ 'node_modules/typescript/package.json': { name: 'typescript', version } });
const TYPES = { 'card.ts': 'export interface CardProps {}' };
const GLOBAL = { 'card.ts': 'export interface CardProps {}\nglobalThis.ready = true;' };

test.each([
  ['a file of types, under merge', `${MERGE}«export * from './card';\n»`, TYPES],
  ['a file of types that sets a global', `${KEYED}«export type * from './card';\nimport './card';\n»`, GLOBAL],
  [
    'a file of types, under import=*',
    `// @wildcard export * from './*?import=*'\n«export * as Card from './card';\n»`,
    TYPES,
  ],
  ['a file of types, under TypeScript 4.9', `${KEYED}«export * from './card';\n»`, [TYPES, typescript('4.9.5')]],
  [
    'two comments over one file',
    `${KEYED}«export { default as A } from './a';\n»${MERGE}«export * from './a';\n»`,
    ['a.ts'],
  ],
  [
    'an import and its export, whose file is gone',
    `${KEYED}import A from './a';\n‹import B from './b';\n›export { A‹, B› };\n`,
    ['a.ts'],
  ],
  [
    'a dead line beside its declaration',
    `${MERGE}export * from './a';\n‹export * from './b';\n›`,
    named('a.js', 'b.d.ts'),
    'index.js',
  ],
  ...[
    'logo.svg',
    'logo.ts~',
    'logo.woff2',
    'logo.js.map',
    'logo.bak',
    'logo.test.ts',
    'logo.stories.tsx',
    'logo/photo.png',
  ].map((name) => [
    `a dead line beside ${name}`,
    `${MERGE}export * from './a';\n‹export * from './logo';\n›`,
    [named('a.ts'), { [name]: 'x' }],
  ]),
  [
    'a subset whose file is renamed',
    `${MERGE}export { open } from './‹door›«gate»';\n`,
    { 'gate.ts': 'export const open = 1, own = 2;' },
  ],
  [
    'a subfolder that gains a synced index',
    `// @wildcard export * from './**?shape=merge'\n‹export * from './sum/sum';\n›«export * from './sum';\n»`,
    [named('sum/sum.ts', 'sum/total.ts'), { 'sum/index.ts': MERGE }],
  ],
  [
    'a form whose entries are written in another way',
    `${KEYED}export * from './a';\nexport * from './b';\nexport * from './c';\n«export * from './d';\n»`,
    named('a.ts', 'b.ts', 'c.ts', 'd.ts'),
  ],
  ...['', `import './card';\n`].map((load) => [
    `a file of types that gains a value${load && ', and is loaded'}`,
    `${KEYED}export type * from './card';\n«export { Card } from './card';\n»${load}`,
    { 'card.ts': 'export interface CardProps {} export const Card = 1;' },
  ]),
  ['the last member goes', `${MERGE}‹export * from './a';›«export {};»\n`, []],
  ['the first member comes', `${MERGE}‹export {};›«export * from './a';»\n`, named('a.ts')],
  [
    'a script beside its stylesheet',
    `${KEYED}export { default as A } from './A';\n«export { default as Button } from './Button';\n»`,
    ['A.jsx', 'Button.jsx', { 'Button.css': '' }],
    'index.js',
  ],
  ...['ts-node src/a.ts', 'node scripts/seed.ts'].map((seed) => [
    `the script "${seed}"`,
    `${MERGE}«export * from './a';\n»`,
    [named('a.ts'), tsconfig({ module: 'commonjs' }), { 'package.json': { scripts: { seed } } }],
  ]),
  [
    'JSX that tsc keeps',
    `${MERGE}export * from './a.js';\n«export * from './card.jsx';\n»`,
    [
      named('a.ts', 'card.jsx'),
      tsconfig({ module: 'nodenext', jsx: 'preserve', allowJs: true }),
      { 'package.json': { type: 'module' } },
    ],
  ],
  [
    'neighbours that import only types',
    `${MERGE}«export * from './a.js';\nexport * from './b.js';\n»`,
    [
      { 'a.ts': `import type { B } from './b.js'; export const a: B = 1;`, 'b.ts': 'export type B = 1;' },
      tsconfig({ module: 'preserve', noEmit: true }),
    ],
  ],
  [
    'a line between blank lines',
    `${MERGE}export * from './a';\n\n‹export * from './b';\n\n›export * from './c';\n`,
    named('a.ts', 'c.ts'),
  ],
  ['type tests and stories', MERGE, ['a.test-d.ts', 'a.story.tsx', 'a.spec-d.ts']],
  [
    'a type from JSDoc',
    `${MERGE}export type { A } from './a.js';\n`,
    { 'a.js': '/** @typedef {1} A */ export const a = 1;' },
  ],
  [
    'a dead line, where git ignores compiled scripts',
    `${MERGE}export * from './a.js';\n‹export * from './b.js';\n›`,
    [named('a.ts'), { '.gitignore': '*.js' }],
  ],
  [
    'a file outside an allow-list',
    `${MERGE}«export * from './a';\n»`,
    [named('a.ts', 'own.ts'), { '.gitignore': '*.ts\n!index.ts\n!a.ts' }],
  ],
  [
    'an ignored file behind a link',
    `// @wildcard export * from './d/*?shape=merge'\n«export * from './d/a';\n»`,
    [named('real/a.ts', 'real/own.ts'), { '.gitignore': 'real/own.ts', d: { link: 'real' } }],
  ],
  ['a no-break space', `//\u00a0@wildcard\u00a0export * from './*'\n«export { default as A } from './a';\n»`, ['a.ts']],
  [
    "a Babel config that is broken, and doesn't name the plugin",
    `${MERGE}«export * from './a';\n»`,
    [named('a.ts'), { '.babelrc': { presets: ['absent'] } }],
  ],
])('%s', (_, marked, files, at = 'index.ts') => expectSynced(marked, files, at));

test.each([
  [
    'a dead name',
    `${MERGE}export { add, round } from './money';\n`,
    { 'money.ts': 'export const add = 1, floor = 2;' },
    /has no export "round"/,
  ],
  [
    'a dead name of CommonJS',
    `${PLAIN}exports.a = require('./a').a;\n`,
    { 'a.js': 'exports.b = 1;' },
    /has no export "a"/,
  ],
  [
    'a dead name of a namespace',
    `${PLAIN}import * as a from './a';\nexport default [a.page];\n`,
    named('a.ts'),
    /has no export "page"/,
  ],
  [
    'a default of an emptied file',
    `${KEYED}export { default as A } from './a';\n`,
    { 'a.ts': '' },
    /has no export "default"/,
  ],
  ['a wrong extension', `${MERGE}export * from './a.js';\n`, named('a.mts'), /Correct its extension/],
  [
    'a name that a listed subset has',
    `${MERGE}export { a } from './a';\n`,
    { ...named('a.ts'), 'b.ts': 'export const a = 2;' },
    /both export "a"/,
  ],
  ['a dead import that is used', `${KEYED}import B from './b';\nexport const all = [B];\n`, [], /No file is at \.\/b/],
  [
    'a twin of a listed file',
    `${MERGE}export * from './theme';\n`,
    named('theme.ts', 'theme.tsx'),
    /theme\.tsx?.*theme\.tsx?/,
  ],
  ['twins, from nothing', MERGE, named('theme.ts', 'theme.tsx'), /theme\.tsx?.*theme\.tsx?/],
  ...[MERGE, PLAIN].map((comment) => [
    'a name that a listed file exports',
    `${comment}export * from './a';\n`,
    { ...named('a.ts'), 'b.ts': 'export const a = 2;' },
    /a\.ts and \.\/b\.ts both export "a"/,
  ]),
  ['a key in quotes', KEYED, ['404.ts', tsconfig({ module: 'es2020' })], /a name in quotes.*"module": "es2020"/],
  ['a key in quotes, under TypeScript 5.5', KEYED, ['404.ts', typescript('5.5.4')], /from 5\.6, and this is 5\.5\.4/],
  [
    'a broken config that names the plugin',
    MERGE,
    [named('a.ts'), { '.babelrc': { presets: ['absent'], plugins: ['wildcard'] } }],
    /Cannot (find|resolve)/,
  ],
  ['a config that is half written', MERGE, [named('a.ts'), { '.babelrc': '{ plug' }], /\.babelrc/],
])('%s is an error', (_, barrel, files, message) => expectRefused(barrel, files, message));

test.each([
  [
    `${MERGE}export type * from './card';\n`,
    { 'card.ts': 'export type P = 1; export const Card = 1;' },
    /Only the types of \.\/card\.ts.*"Card"/,
  ],
])('%j is warned of, and left as it was', async (barrel, files, message) => {
  expect(await synced(barrel, files)).toMatchObject({ text: barrel, warnings: [expect.stringMatching(message)] });
});

test("git's own rules say which files are members, and which are barrels", async () => {
  const root = tree(named('a.ts', 'local.ts', 'global.ts', 'kept.gen.ts', 'other.gen.ts', 'pkg/lib/b.ts'), {
    'package.json': {},
    'index.ts': MERGE,
    '.gitignore': 'lib/\n*.gen.ts\n',
    'pkg/.gitignore': '!lib/\n',
    'pkg/lib/index.ts': MERGE,
    'user-ignore': 'global.ts\n',
  });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], { cwd: root, stdio: 'pipe' });
  git('init');
  git('config', 'core.excludesFile', `${root}/user-ignore`);
  write(root, { '.git/info/exclude': 'local.ts\n' });
  git('add', '--force', 'kept.gen.ts', 'index.ts', 'a.ts');
  git('commit', '-m', 'Start');
  git('worktree', 'add', 'trees/other');
  await syncAll(root);
  expect(['index.ts', 'pkg/lib/index.ts', 'trees/other/index.ts'].map((name) => read(root, name))).toEqual([
    `${MERGE}export * from './a';\nexport * from './kept.gen';\n`,
    `${MERGE}export * from './b';\n`,
    MERGE,
  ]);
});
