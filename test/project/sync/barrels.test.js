const fs = require('node:fs');
const path = require('node:path');
const { planSync } = require('../../../src/project/sync');
const { read, tree, write } = require('../../support/tree');
const { expectRefused, expectSynced, KEYED, MERGE, named, PLAIN, syncAll, synced } = require('./support');

const CJS = `// @wildcard module.exports = require('./*')\n`;
const ESM = { 'package.json': { type: 'module' } };

test.each([
  [
    'members',
    `${KEYED}«export { default as Home } from './home';\nexport type * from './props';\nexport { useTheme as UseTheme } from './use-theme';\n»`,
    [
      'home.ts',
      { 'use-theme.ts': 'export const useTheme = 1;', 'props.ts': 'export interface A {}', 'empty.ts': '// soon\n' },
    ],
  ],
  [
    'whole modules',
    `// @wildcard export * from "./*?import=*"\n«export * as "404" from "./404";\nexport * as Home from "./home";\n»`,
    ['home.ts', '404.ts'],
  ],
  [
    'bare imports',
    `// @wildcard import './setup/*'\nimport type { T } from './setup/a'\nimport { b } from './setup/b'\nimport { c } from './setup/c'\nuse(c as typeof b)\n`.replace(
      `import { c }`,
      `«import './setup/a'\nimport './setup/b'\n»import { c }`,
    ),
    [named('setup/b.ts', 'setup/c.ts'), { 'setup/a.ts': 'export type T = 1; run();' }],
  ],
  [
    'CommonJS',
    `'use strict';\n${CJS}const b = require('./b');\nmodule.exports = { b, version: 1 };\n«module.exports.A = require('./a');\n»‹module.exports.Gone = require('./gone');\n›`,
    ['a.js', 'b.js'],
    'index.js',
  ],
  [
    'a sorted place',
    `${MERGE}export * from "./a"\r\n«export * from "./b"\n»// about c\nexport { c } from "./c" // subset\nexport * from "../outside"`,
    named('a.ts', 'b.ts', 'c.ts'),
  ],
  [
    'the first place',
    `// licence\n${MERGE}«export * from './a';\n»// about b\nexport * from './b';\n`,
    named('a.ts', 'b.ts'),
  ],
  [
    'an order by hand',
    `${MERGE}export * from './c';\nexport * from './a';«\nexport * from './b';»`,
    named('a.ts', 'b.ts', 'c.ts'),
  ],
  ['CRLF and a mark', `\ufeff${MERGE.trim()}\r\n«export * from './a';\r\n»`, named('a.ts')],
  ['a directive', `${MERGE}'use client';\n«export * from './a';\n»`, named('a.ts')],
  [
    'a binding that is exported',
    `${KEYED}import A from './a.js';\nimport B from './b.js';\nexport { A };\n«export { default as B } from './b.js';\n»B();\n`,
    ['a.ts', 'b.ts'],
  ],
  [
    'dead lines',
    `${MERGE}// why\n‹export * from './gone';\n›‹export { x } from './lost.js'; ›// kept\n‹export {\n  y,\n} from './went';\n›export * from './sub/deep';\nexport * from './old.test';\nimport './old.css';\nexport * from 'gone';\n`,
    [],
  ],
  [
    'a mended name',
    `${KEYED}export { ‹default as ›Home, id } from './home';\nexport { other as Card } from './card';\n`,
    { 'home.ts': 'export const Home = 1, id = 1;', 'card.ts': 'export const Card = 1, other = 2;' },
  ],
  [
    'what is left out',
    `// @wildcard export * from './**?shape=merge&exclude=own*'\n«export * from './a';\n»export * from './not-yet.gen';\n`,
    [named('a.ts', 'own.ts', 'a.test.ts', 'a.stories.ts', '__mocks__/a.ts', 'b.gen.ts'), { '.gitignore': '*.gen.ts' }],
  ],
  [
    'what the pattern names',
    `// @wildcard import './*.{test,gen}.ts'\n// @wildcard import './made/*'\n`.replace(
      `ts'\n`,
      `ts'\n«import './a.test';\n»`,
    ) + `«import './made/c';\n»`,
    ['a.test.ts', 'made/c.ts', { '.gitignore': 'made/' }],
  ],
  [
    'platforms',
    `${KEYED}«export { default as Map } from './map';\n»export { default as Pin } from './pin';\n`,
    ['map.ios.ts', 'map.android.ts', 'pin.ios.ts', { 'package.json': { dependencies: { expo: '*' } } }],
  ],
  [
    'nodenext',
    `${MERGE}«export * from './a.js';\nexport * from './b/index.js';\n»`,
    [ESM, named('a.ts', 'b/index.ts'), { 'tsconfig.json': { compilerOptions: { module: 'nodenext' } } }],
  ],
  ['types that Node strips', `${MERGE}«export * from './a.ts';\n»`, [ESM, named('a.ts')]],
  ['JSX in a module', `${MERGE}«export * from './a.jsx';\n»`, [ESM, named('a.jsx')], 'index.js'],
  [
    'a bundler',
    `${MERGE}«export * from './b';\n»`,
    [ESM, named('b/index.ts'), { 'tsconfig.json': { compilerOptions: { module: 'preserve', noEmit: true } } }],
  ],
  [
    'an alias',
    `// @wildcard export * from '@/ui/*'\n‹export { default as Gone } from '@/ui/gone';\n›«export { default as A } from '@/ui/a';\n»`,
    ['ui/a.ts', { 'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } } }],
  ],
  [
    'inner barrels',
    `// @wildcard export * from './**?shape=merge'\n«export * from './hand';\nexport * from './hand/more';\nexport * from './synced';\n»`,
    [
      named('synced/a.ts', 'hand/b.ts', 'hand/more.ts'),
      { 'synced/index.ts': MERGE, 'hand/index.ts': `export * from './b';` },
    ],
  ],
  [
    'an inner barrel by its key',
    `// @wildcard export * from './**'\n«export * as Sub from './sub';\n»`,
    ['sub/a.ts', { 'sub/index.ts': KEYED }],
  ],
  [
    'a name that is code',
    `// @wildcard import './d/*'\n«import './d/a\\'); x(\\'\\n';\n»`,
    [{ "d/a'); x('\n.ts": 'run();' }],
  ],
  ['a comment in a string', `export const text = \`\n${MERGE}\`;\n`, named('a.ts')],
])('%s', (_, marked, files, at = 'index.ts') => expectSynced(marked, files, at));

test.each([
  [`// @wildcard exprot * from './*'\n`, [], /write one of[^]*> 1 \|/],
  [`// @wilcard export * from './*'\n`, [], /Did you mean "@wildcard"/],
  [`/* @wildcard export * from './*' */\n`, [], /on a line of its own/],
  [`// @wildcard export * from './ui'\n`, [], /has no pattern/],
  [`${KEYED}export {`, [], /Unexpected token/],
  [`// @wildcard export * from './gone/*'\nexport * from './gone/a';\n`, [], /No folder found/],
  [`// @wildcard export * from './*?load=async'\n`, [], /load=async/],
  [`// @wildcard export * from './**'\n`, ['sub/a.ts'], /nested object.*shape=flat/],
  [
    `${MERGE}export * from './a';\nexport * from './b';\n`,
    [{ 'a.ts': 'export const x = 1;', 'b.ts': 'export const x = 2;' }],
    /both export "x"/,
  ],
  [KEYED, ['a-b.ts', 'a_b.ts'], /both give the key "AB"/],
  [`${KEYED}export const A = 1;\n`, [], /exported as "A", which this file already exports/],
  [KEYED, [{ 'b.ts': 'export const = ;' }], /b\.ts is missing.*doesn't parse: Unexpected token/],
  [KEYED, [{ 'b.ts': 'export const x = 1, y = 2;' }], /b\.ts is missing.*no default export, and no export named "B"/],
  [MERGE, [{ 'b.ts': 'export default 1;' }], /b\.ts is missing.*no named export[^]*sync --exclude \S*b\.ts/],
  [KEYED, [{ 'all.ts': KEYED }], /match each other/],
  [Buffer.from(`${KEYED}// caf\xe9`, 'latin1'), [], /UTF-8/],
  [Buffer.from(`\ufeff${KEYED}`, 'utf16le'), [], /UTF-8/],
])('%j is refused, and left as it was', (barrel, files, message) => expectRefused(barrel, ['a.ts', ...files], message));

test.each([
  [
    `${MERGE}export * from './a';\nexport * from './b';\n`,
    { 'a.ts': 'export const a = 1, x = 1;', 'b.ts': 'export function x() {}' },
    /a\.ts and \.\/b\.ts both export "x"/,
  ],
  [MERGE, { 'a.ts': `import { b } from '.'; export const a = b;`, 'b.ts': 'export const b = 1;' }, /a\.ts reads "b"/],
])('%j with %j is warned of', async (barrel, files, message) => {
  expect((await synced(barrel, files, 'index.js')).warnings).toEqual([expect.stringMatching(message)]);
});

test('build output, declarations and a comment in the other module format are no barrels', async () => {
  const copies = {
    'compiled/index.js': MERGE,
    'types/index.d.ts': MERGE,
    'old/index.js': `"use strict";\n${MERGE}Object.defineProperty(exports, "__esModule", { value: true });\n`,
  };
  const root = tree(copies, named('compiled/a.js', 'types/a.ts', 'old/a.js'), {
    'tsconfig.json': { compilerOptions: { outDir: 'compiled' } },
  });
  await syncAll(root);
  expect(Object.keys(copies).map((name) => read(root, name))).toEqual(Object.values(copies));
});

test('a read-only barrel is named, and a save that comes after the read is kept', async () => {
  const root = tree({ 'index.ts': `${MERGE}export * from './gone';\n` });
  const [raced] = await syncAll(root, {
    plan: (input) => write(root, { 'index.ts': `${MERGE}// mine` }) && planSync(input),
  });
  expect([raced.error, read(root, 'index.ts')]).toEqual([
    expect.stringContaining('saved after we read it'),
    `${MERGE}// mine`,
  ]);
  fs.chmodSync(path.join(write(root, named('a.ts')), 'index.ts'), 0o444);
  expect([(await syncAll(root))[0].error, fs.readdirSync(root)]).toEqual([
    expect.stringContaining('read-only'),
    ['a.ts', 'index.ts'],
  ]);
});

describe('a file that is named like a test, and may be none', () => {
  const files = ['m.cy.js', 'm.de.js', 'm.en.js', 'm.fr.js'];
  const lines = (...names) => names.map((name) => `export * as ${name} from './m.${name}.js';\n`).join('');

  test('is for a person to list or exclude', () =>
    expectRefused(PLAIN + lines('de', 'en', 'fr'), files, /m\.cy\.js is named like a test/, 'index.js'));

  test('is an entry like the others once it is listed', () =>
    expectSynced(`${PLAIN}${lines('cy', 'de', 'en')}«${lines('fr')}»`, files, 'index.js'));
});

test("a tool's config gets no line, and an ignored file gets one with includeIgnored", () =>
  expectSynced(`// @wildcard import './*?includeIgnored'\n«import './made';\n»`, [
    'made.ts',
    '.eslintrc.js',
    'a.bench.ts',
    { '.gitignore': 'made.ts' },
  ]));
