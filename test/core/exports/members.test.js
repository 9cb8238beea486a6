const fs = require('node:fs');
const path = require('node:path');
const { compile, errorOf, run, runBoth, tool, warningsOf } = require('../../support/compile');
const { tree, write } = require('../../support/tree');

const all = (pattern = './d/*') => `import * as X from '${pattern}'; export default X;`;
/** The export that the one member of d/ is taken as. */
function takeOf(files, setup) {
  const code = compile(all(), { files: [files], ...setup });
  return /import \{ (\S+) as/.exec(code)?.[1] ?? (/import _\w+ from/.test(code) ? 'default' : undefined);
}

test.each([
  ['themed-text.js', 'export function ThemedText() {} export const other = 1;', 'ThemedText'],
  ['use-theme.ts', 'export const useTheme = () => 1;', 'useTheme'],
  ['user.service.ts', '@Injectable() export class UserService {}', 'UserService'],
  ['a.js', 'export const A = 1; export default 2;', 'default'],
  ['a.js', 'export const a = 1, A = 2;', 'A'],
  ['my_b.js', 'export const myB = 1, my_b = 2;', 'my_b'],
  ['größe.js', 'export const { x: [Größe] } = y;', 'Größe'],
  ['a.js', '/*\nexport default 1;\n*/ export const a = 1;', 'a'],
  ['a.js', 'export const a = `\nexport default 1;\n`;', 'a'],
  ['a.jsx', 'export const A = <pre>\nexport default 1;\n</pre>;', 'A'],
  ['a.js', 'export const a = "\\\nexport default 1";', 'a'],
  ['a.ts', 'export default interface I {}\nexport const a = 1;', 'a'],
  ['a.ts', 'type T = 1;\nexport default T;\nexport const a = 1;', 'a'],
  ['a.ts', 'declare module "x" {\nexport default function f(): void;\n}\nexport const a = 1;', 'a'],
  ['a.ts', 'export declare const A: 1; export const a = 1;', 'a'],
  ['a.ts', 'export function a(n: 1): 1; export function a(n) { return n; }', 'a'],
  ['level.ts', 'export const enum Level { Low }', 'Level'],
  ['space.ts', 'export namespace Space.Inner { export const n = 1; }', 'Space'],
  ['space.ts', 'export namespace Space { export type N = 1; }', undefined],
  ['a.js', '// @flow\nexport type T = {| n: 1 |}; export const a = (n: T): T => <b />;', 'a'],
  ['a.js', '// @flow\nexport opaque type A = 1; export interface I {}', undefined],
  ['a.ts', 'const a = 1; export = { a };', 'default'],
  ['a.js', 'exports.A = 1;', 'default'],
  ['a.js', '#!/usr/bin/env node\r\nexport const a = 1;\r\n', 'a'],
  ['a.js', '\ufeffexport const a = 1;\r\n', 'a'],
  ['a.js', 'let a = = 1; export { a };', 'default'],
  // A plain namesake takes no parse, so it is for the host to report what is wrong in the rest.
  ['a.js', 'export const a = = 1;', 'a'],
  ['a.js', 'export const a = 1;\nconst b = 2; export { b as default };', 'default'],
  ['a.js', 'export const a = 1;\nconst b = 2; export { b as "default" };', 'default'],
  ['a.js', 'export const a = 1;\nexport function A() {}', 'A'],
  ['a.js', 'export const a = 1;\nconst b = 2; export { b as A };', 'A'],
  ['a.js', 'export function a(n) { switch (n) { default: } }', 'a'],
  ['a.js', Buffer.from([0, 255, 254, 1]), 'default'],
])('%s with %j gives %s', (name, text, take) => expect(takeOf({ [`d/${name}`]: text })).toBe(take));

test('a member over 16 MiB is left to the host', () => {
  expect(takeOf({ 'd/a.js': `export const a = 1; //${'x'.repeat(2 ** 24)}` })).toBe('default');
});

describe('CommonJS that marks itself __esModule', () => {
  const mark = `Object.defineProperty(exports, '__esModule', { value: true });`;
  const interop = `function _interopRequireDefault(e) { return e && e.__esModule ? e : { default: e }; }`;
  test.each([
    [`${mark} ${interop} exports.Card = _interopRequireDefault(require('x')).default;`, 'Card'],
    [`${mark} exports.Card = 1; exports.default = 2;`, 'default'],
    [`${mark} exports.Card = 1; Object.defineProperty(exports, 'default', { get() { return make(); } });`, 'default'],
    [`${mark} exports.Card = 1; _export(exports, { default: () => 2 });`, 'default'],
    [`${interop} exports.Card = 1;`, 'default'],
  ])('%s gives %s', (text, take) => expect(takeOf({ 'd/card.js': text })).toBe(take));

  test('is its own default to a native module, and is never an error', () => {
    const files = { 'd/card.cjs': `${mark} exports.Card = 1;`, 'd/other.cjs': `${mark} exports.x = 1;` };
    expect(takeOf(files, { pkg: { type: 'module' } })).toBe('default');
    expect(warningsOf(`import { Other } from './d/*'; Other();`, { files: [files] })).toEqual([]);
  });
});

describe('export *', () => {
  test.each([
    ['a file', `export * from './impl';`],
    ['.js for .ts', `export * from './impl.js';`],
    ['an alias', `export * from '@/d/button/impl';`],
    ['a package', `export * from 'kit';`],
    ['a wildcard', `export * from './parts/*';`],
    ['a merged wildcard', `export * from './i*?shape=merge';`],
    [
      'a wildcard that leads back',
      `export * from '../*'; export * from '../**/i*?shape=merge'; export * from './impl';`,
    ],
  ])('is followed to %s', (_, text) => {
    const files = {
      'd/button/index.ts': text,
      'd/button/impl.ts': 'export const Button = 1;',
      'd/button/parts/button.ts': 'export default 1;',
      'node_modules/kit/package.json': { exports: { import: './m.js' } },
      'node_modules/kit/m.js': 'export const Button = 1;',
    };
    expect(takeOf(files, { options: { alias: { '@': '.' } } })).toBe('Button');
  });

  test('passes on no default, and no type as a value', () => {
    const files = {
      'd/a.ts': `export * from '../x'; export { A } from '../x';`,
      'x.ts': 'export default 1; export type A = 1; export const a = 1;',
    };
    expect(takeOf(files)).toBe('a');
  });

  test('a chain of 1,000 ends, and so does a circle', () => {
    const chain = Array.from({ length: 1000 }, (_, at) => ({ [`c/${at}.js`]: `export * from './${at + 1}.js';` }));
    const files = Object.assign(
      { 'd/far.js': `export * from '../c/0.js';`, 'c/1000.js': `export * from './0.js'; export const Far = 1;` },
      ...chain,
    );
    expect(takeOf(files)).toBe('Far');
  });
});

describe('a file of types', () => {
  const files = [
    'd/a.ts',
    {
      'd/props.ts': 'export interface Props {} export type Size = 1;',
      'd/noisy.ts': `(globalThis.loaded ??= []).push('noisy'); export type Noisy = 1;`,
    },
  ];

  test('gives no member, and loads only if it has other statements', () => {
    expect(runBoth(all(), { files })).toEqual({ result: { A: 'd/a.ts' }, loaded: ['d/a.ts', 'noisy'] });
    expect([compile(all(), { files }), warningsOf(all(), { files })]).toEqual([
      expect.not.stringContaining('props'),
      [],
    ]);
  });

  test('can be imported and passed on as types, but not used as a value', () => {
    const source = `import { Props, Size } from './d/*'; export { Props as P } from './d/*'; let p: Props, s: Size; export default 1;`;
    expect(runBoth(source, { files, at: 'main.ts' })).toEqual({ result: 1, loaded: [] });
    expect(errorOf(`import { Props } from './d/*'; new Props();`, { files, at: 'main.ts' })).toMatch(/only a type/);
  });

  test('clashes with nothing', () => {
    expect(run(all(), { files: ['d/my-a.ts', { 'd/my_a.ts': 'export type T = 1;' }] }).result).toEqual({
      MyA: 'd/my-a.ts',
    });
  });
});

describe('a file with no export that fits', () => {
  const files = ['d/a.js', { 'd/utils.js': 'export const join = 1, split = 2;', 'd/more.js': 'export const x = 1;' }];

  test('stops the build where the object is used, but not where another member is named', () => {
    expect(errorOf(all(), { files })).toMatch(/more\.js.*\.\/d\/utils\.js.*exclude.*import=\*.*shape=merge/);
    expect(warningsOf(`import { A } from './d/*'; A();`, { files })).toEqual([]);
  });

  test.each([`import { Utils } from './d/*'; Utils.join();`, `export { Utils } from './d/*';`])(
    '%s lists its exports',
    (source) => {
      expect(errorOf(source, { files })).toMatch(/utils\.js.*join, split/);
    },
  );

  test('a name that it exports points to shape=merge', () => {
    expect(errorOf(`import { split } from './d/*';`, { files })).toMatch(/utils\.js exports it: add shape=merge/);
  });

  test.each([
    all('./d/*?import=default'),
    all('./d/*?load=path'),
    all('./d/*?raw'),
    `import list from './d/*';`,
    `import './d/*';`,
    `require('./d/*');`,
  ])('%s reads no file', (source) => {
    const root = tree(files);
    const spy = jest.spyOn(fs, 'readFileSync');
    const said = warningsOf(source, { root });
    const read = spy.mock.calls.filter(([file]) => String(file).startsWith(path.join(root, 'd')));
    spy.mockRestore();
    expect([said, read]).toEqual([[], []]);
  });
});

test('each platform variant is read for its own platform', () => {
  const files = { 'd/map.ios.js': 'export default 1;', 'd/map.android.js': 'export const Map = 1;' };
  const on = (platform) => takeOf(files, { babel: { caller: { name: 'metro', platform } } });
  expect([on('ios'), on('android')]).toEqual(['default', 'Map']);
});

test('an edit of the same length shows at once', () => {
  const root = tree({ 'd/a.js': 'export const a = 1;' });
  expect(compile(all(), { root })).toContain('{ a as');
  expect(compile(all(), { root: write(root, { 'd/a.js': 'export const A = 1;' }) })).toContain('{ A as');
});

test('every way of loading takes the same export', () => {
  const files = [{ 'd/shop.js': 'export const Shop = 5;' }];
  const source = `import * as L from './d/*?load=lazy'; import * as A from './d/*?load=async'; export default Promise.all([L.Shop, A.Shop(), import('./d/*').then((X) => X.Shop)]);`;
  expect(run(source, { files }).result).toEqual([5, 5, 5]);
});

test("a page in the shape of Expo's template takes each component from its own file", () => {
  const component = (name, prefix = '') =>
    `export type ${name}Props = {}; export ${prefix}function ${name}(props: ${name}Props) { return <p />; }`;
  const files = {
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    'src/components/animated-icon.tsx': `export function AnimatedSplashOverlay() {} ${component('AnimatedIcon')}`,
    'src/components/animated-icon.web.tsx': component('AnimatedIcon'),
    'src/components/animated-icon.module.css': '',
    'src/components/app-tabs.tsx': component('AppTabs', 'default '),
    'src/components/themed-text.tsx': component('ThemedText'),
    'src/components/ui/collapsible.tsx': component('Collapsible'),
  };
  const code = compile(
    `import { AnimatedIcon, AppTabs, ThemedText } from '@/components/*'; <ThemedText><AnimatedIcon /><AppTabs /></ThemedText>;`,
    {
      files: [files],
      at: 'src/app/index.tsx',
      presets: [tool('@babel/preset-react')],
      babel: { caller: { name: 'metro', platform: 'ios' } },
    },
  );
  expect(code.match(/^import .*components.*/gm)).toEqual([
    'import { AnimatedIcon } from "../components/animated-icon";',
    'import AppTabs from "../components/app-tabs";',
    'import { ThemedText } from "../components/themed-text";',
  ]);
});
