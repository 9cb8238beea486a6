const { compile, errorOf, runBoth } = require('../../support/compile');

const take = (names, pattern = './ui/*') =>
  `import { ${names} } from '${pattern}?shape=merge'; export default [${names}];`;
const importsOf = (source, files, setup) =>
  compile(source, { files: [files], ...setup }).match(/^(import|export) .* from .*/gm);
const noted = (name, code) => ({ [name]: `(globalThis.loaded ??= []).push('${name}'); ${code}` });
const CARD = { 'ui/card.js': 'export const Card = 1, CardHeader = 2;', 'ui/other.js': 'export const Other = 3;' };

test('names from one file make one import, and no other file loads', () => {
  const files = [
    noted('ui/card.js', 'export const Card = 1, CardHeader = 2;'),
    noted('ui/other.js', 'export const Other = 3;'),
  ];
  expect(runBoth(take('CardHeader, Card'), { files })).toEqual({ result: [2, 1], loaded: ['ui/card.js'] });
  expect(importsOf(take('CardHeader, Card'), CARD)).toEqual(['import { CardHeader, Card } from "./ui/card";']);
  expect(importsOf(`export { Card as C, CardHeader } from './ui/*?shape=merge';`, CARD)).toEqual([
    'export { Card as C, CardHeader } from "./ui/card";',
  ]);
});

test.each([
  [`export * from './card';`, 'Card', 'import { Card } from "./ui/card";'],
  [`export { Card as Tile } from './card';`, 'Tile', 'import { Card as Tile } from "./ui/card";'],
  [`import { Card } from './card'; export { Card };`, 'Card', 'import { Card } from "./ui/card";'],
  [`'use strict'; export * from './card';`, 'Card', 'import { Card } from "./ui/card";'],
  [`export * from './*?shape=merge';`, 'Card', 'import { Card } from "./ui/card";'],
  [`export * as cards from './card';`, 'cards', 'import { cards } from "./ui/index";'],
  [`'use client'; export * from './card';`, 'Card', 'import { Card } from "./ui/index";'],
  [`import './theme.css'; export * from './card';`, 'Card', 'import { Card } from "./ui/index";'],
  [`import { Card } from './card'; Card.Header = 1; export { Card };`, 'Card', 'import { Card } from "./ui/index";'],
  [`'use client'; export * from './other';`, 'Card', 'import { Card } from "./ui/card";'],
])('beside an index of %s, %s comes by %s', (index, name, line) => {
  expect(importsOf(take(name), { ...CARD, 'ui/index.js': index })).toEqual([line]);
});

test('of several entry files that matter, the outermost is taken', () => {
  const files = {
    'ui/index.js': `'use client'; export * from './tabs';`,
    'ui/tabs/index.js': `'use client'; export * from './tab';`,
    'ui/tabs/tab.js': 'export const Tab = 1;',
  };
  expect(importsOf(take('Tab', './ui/**'), files)).toEqual(['import { Tab } from "./ui/index";']);
});

test('an index that the file imports back, by way of another, is taken', () => {
  const files = {
    'ui/index.js': `export * from './a';`,
    'ui/a.js': `import './b'; export const A = 1;`,
    'ui/b.js': `import '.';`,
  };
  expect(importsOf(take('A'), files)).toEqual(['import { A } from "./ui/index";']);
});

test('a binding from outside goes to the first file that names it', () => {
  const files = {
    'ui/a.js': `export * from './c';`,
    'ui/b.js': `import { x } from '../x'; export { x };`,
    'ui/c.js': `export { x } from '../x';`,
    'x.js': 'export const x = 1;',
  };
  expect(importsOf(take('x'), files)).toEqual(['import { x } from "./ui/b";']);
});

test('a name that cannot be seen goes to the one open file, and is an error with two', () => {
  const files = { ...CARD, 'ui/index.js': `export * from './paths';`, 'ui/paths.js': `export * from 'node:path';` };
  expect(importsOf(take('basename'), files)).toEqual(['import { basename } from "./ui/paths";']);
  expect(errorOf(take('basename'), { files: [files, { 'ui/fs.js': `export * from 'node:fs';` }] })).toMatch(
    /fs\.js, \.\/ui\/paths\.js/,
  );
});

test('CommonJS gives the names that Node would', () => {
  expect(runBoth(take('join'), { files: [{ 'ui/utils.cjs': 'exports.join = 1;' }] }).result).toEqual([1]);
});

test('two bindings of a name are an error only if it is used, and a slip gets the nearest', () => {
  const files = [CARD, { 'ui/more.js': 'export const Card = 4;' }];
  expect(errorOf(take('Card'), { files })).toMatch(/card\.js and \.\/ui\/more\.js both export "Card"/);
  expect(runBoth(take('Other'), { files }).result).toEqual([3]);
  expect(errorOf(take('Othre'), { files })).toMatch(/Did you mean "Other"/);
});

test('types come along, and load nothing', () => {
  const files = [
    noted('ui/a.ts', 'export interface Shape {}'),
    noted('ui/b.ts', 'export type Size = 1; export const size = 7;'),
  ];
  const source = `import { Shape, Size, size } from './ui/*?shape=merge'; export { Shape as S } from './ui/*?shape=merge'; let a: Shape, b: Size; export default size;`;
  expect(runBoth(source, { files, at: 'main.ts' })).toEqual({ result: 7, loaded: ['ui/b.ts'] });
});
