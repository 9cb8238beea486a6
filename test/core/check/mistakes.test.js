// Code that would fail only at run time stops the build, and what the error says to write works.
const { errorOf, run, warningsOf } = require('../../support/compile');

const files = ['ui/a.js', 'ui/button.js', { 'ui/logo.svg': '<svg/>' }];
const [ALL, LIST] = [`import * as X from './ui/*';`, `import X from './ui/*';`];
const presets = [() => ({ plugins: [() => ({ manipulateOptions: (_, parser) => parser.plugins.push('jsx') })] })];

test.each([
  [`${LIST} X.A;`, /array of its modules, so it has no "A".*import \* as X from '\.\/ui\/\*'/],
  [`${LIST} const { Button } = X;`, /no "Button"/],
  [`${LIST} <X.Button />;`, /no "Button"/],
  [`${LIST} X();`, /X can't be called.*import \* as X/],
  [`${LIST} new X();`, /can't be called/],
  [`${LIST} <X />;`, /can't be called/],
  [`${ALL} X();`, /object, which can't be called/],
  [`${ALL} X.A.default;`, /\.\/ui\/a\.js is that file's export already.*import=\*/],
  [`${ALL} <X.A.default />;`, /export already/],
  [`import { A } from './ui/*'; A.default();`, /export already/],
  [`import * as X from './ui/*.svg'; X.Logo.default;`, /logo\.svg is that file's export/],
  [`import * as X from './ui/*?load=async'; (await X.A()).default;`, /export already/],
  [`${LIST} use(X?.A);`, /it has no "A"/],
  [`${ALL} X[k].default;`, /export already/],
  [`${ALL} Object.values(X).map((m) => m.default);`, /export already/],
  [`${ALL} Object.values(X).forEach(({ default: m }) => m());`, /export already/],
  [`${ALL} for (const m of Object.values(X)) m.default();`, /export already/],
  [`${ALL} const { default: d } = X.A;`, /export already/],
  [`import { A } from './ui/*'; const { default: d } = A;`, /export already/],
  [`${ALL} for (const k in X) X[k] = 1;`, /"A" .* can't be assigned.*\{ \.\.\.X \}/],
  [`${ALL} Object.keys(X).forEach((k) => { X[k] = 1; });`, /can't be assigned/],
  [`${ALL} Object.assign(X, { Button: 1 });`, /"Button" .* can't be assigned.*\{ \.\.\.X \}/],
  [`${ALL} Array.from(X);`, /can't be iterated/],
  [`${ALL} X.A = 1;`, /"A" of ".\/ui\/\*" can't be assigned.*\{ \.\.\.X \}/],
  [`${ALL} [X.A] = [1];`, /can't be assigned/],
  [`import * as X from './ui/a*?shape=merge'; X.id += 1;`, /can't be assigned/],
  [`${ALL} X.forEach(use);`, /no member "forEach".*Object\.values\(X\)/],
  [`${ALL} use(X.length);`, /Object\.values\(X\)/],
  [`const all = require('./ui/*'); all.map(use);`, /Object\.values\(all\)/],
  [`${ALL} for (const it of X) use(it);`, /can't be iterated.*Object\.values\(X\)/],
  [`${ALL} use([...X]);`, /can't be iterated/],
  [`${ALL} use(X.Logo);`, /\.\/ui\/logo\.svg was passed over: its extension.*End the pattern with \.svg/],
  [`${ALL} use(X.id);`, /a\.js exports it: add shape=merge/],
  [`import * as X from './**'; X.Ui.forEach(use);`, /Object\.values\(X\.Ui\)/],
  [`import * as X from './**'; [...X.Ui];`, /Object\.values\(X\.Ui\)/],
  [`import * as X from './**'; X.Ui.A = 1;`, /\{ \.\.\.X\.Ui \}/],
  [`${ALL} const { length } = X;`, /Object\.values\(X\)/],
  [`${ALL} use(X.Z);`, /no member "Z"\. The members are "A", "Button"\./],
  [`import * as X from './ui*'; use(X);`, /matches nothing.*write '\.\/ui\/\*'/],
  [`import './ui*?case=camel';`, /write '\.\/ui\/\*\?case=camel'/],
  [`import './ui/*.png';`, /write '\.\/ui\/\*\.svg'\. .* exclude=\*\.svg/],
  [`import * as X from './**'; X.Logo;`, /no member "Logo"\. The members are "Ui"/],
  [`import * as X from './**'; X.Ui.Logo;`, /ui\/logo\.svg was passed over/],
  [`import { Ui } from './**'; Ui.Logo;`, /ui\/logo\.svg was passed over/],
  [`import * as X from './**?shape=name'; X.Logo;`, /ui\/logo\.svg was passed over/],
  [`import * as X from './**?shape=flat'; X.UiLogo;`, /ui\/logo\.svg was passed over/],
  [`import './ui/*?exclude=a,button';`, /write exclude=\{a,button\}/],
  [`import './ui/{a, button}';`, /starts with a space/],
  [`import './ui/*?exclude={a, button}';`, /starts with a space/],
  [`import './ui*.js';`, /write '\.\/ui\/\*\.js'/],
  [`import { lazy } from 'react'; import * as X from './ui/*?load=async'; lazy(X.A);`, /load=async&import=\*'/],
  [
    `import { lazy } from 'react'; import * as X from './ui/*?load=async'; Object.entries(X).map(([, load]) => lazy(load));`,
    /await load\(\)/,
  ],
  [`import React from 'react'; import { A } from './ui/*?load=async'; React.lazy(A);`, /React\.lazy needs/],
  [`import * as R from 'react'; import * as X from './ui/*?load=async'; R.lazy(X[name]);`, /React\.lazy needs/],
])('%s stops the build, even if it is quiet', (source, message) => {
  expect(errorOf(source, { files, presets })).toMatch(message);
});

test.each([
  ['async', 'load=async'],
  ['raw&lazy', 'load=lazy'],
  ['camel', 'case=camel'],
])('?%s may be meant for the host, and so gets a warning with its line', (query, meant) => {
  const source = `\nimport './ui/*?${query}';`;
  expect(warningsOf(source, { files })).toEqual([expect.stringMatching(`main.js:2: .* Did you mean ${meant}`)]);
  expect(warningsOf(source, { files, options: { quiet: true } })).toEqual([]);
});

test.each([
  `${LIST} X.forEach(use); use(X[0].default, X.length, X.at(-1), [...X], X[i], X.hasOwnProperty(0)); const { length } = X;`,
  `${LIST} Object.assign(X, { extra: 1 }); use(X.extra);`,
  `${LIST} use(X.A ?? 1); X.extra = 1; use(X.extra);`,
  `${ALL} use({ ...X }, Object.values(X), X.A.length, X.A(), new X.Button()); for (const key in X) use(key);`,
  `${ALL} use(X.A.default || X.A, X.Button?.default, X.Button.default ? X.Button.default : 1);`,
  `${ALL} X.Extra = 1; X.A.label = 2; delete X.Button; X.Button = 3;`,
  `${ALL} use(X.A.__esModule ? X.A.default : X.A); if ('default' in X.Button) use(X.Button.default);`,
  ...[ALL, LIST].flatMap((start) => [
    `${start} typeof X === 'function' ? X() : X.A();`,
    `${start} Array.isArray(X) ? [...X] : Object.values(X);`,
    `${start} Array.isArray(X) ? X : X.default;`,
    `${start} X instanceof Array ? X.map(use) : X.A;`,
    `${start} Symbol.iterator in X ? Array.from(X) : X.A;`,
    `${start} X.__esModule ? X.default : X;`,
  ]),
  `${LIST} use(X?.A ?? 1, X?.Button?.(), X?.length);`,
  `${ALL} X[k] = 1; Object.assign(X, { Extra: 1 }, more); Object.assign({ A: 1 }, X); Array.from(list, X);`,
  `${ALL} for (const k in X) { delete X[k]; X[k] = 1; }`,
  `${ALL} for (const k in X) X[k + 'Old'] = X[k];`,
  `${ALL} Object.values(X).map((m) => m.default ?? m);`,
  `${ALL} Object.values(X).map((m) => (typeof m === 'function' ? m : m.default));`,
  `${ALL} for (let m of Object.values(X)) { m = wrap(m); m.default(); }`,
  `${ALL} use(X[k]?.default); other[X].default;`,
  `${ALL} const { default: d = X.A } = X.A, { default: e } = X.Button, { default: f, ...rest } = X.A; use(e || X.Button);`,
  `import * as X from './ui/*?import=*'; X.A.default; X[k].default; Object.values(X).map((m) => m.default);`,
  `import * as X from './ui/*?load=async'; X.A = 1;`,
  `const X = require('./ui/*'); X.A = X.A.default;`,
  ...['url', 'raw', 'inline', 'worker', 'path', 'text', 'async=1', 'load=eager&lazy', 'exclude={a,b}'].map(
    (query) => `import './ui/*?${query}';`,
  ),
  `import * as X from './ui/*?raw'; X.A.default;`,
  `import * as X from './ui/a*'; use(X);`,
  `import { lazy } from 'react'; import * as X from './ui/*?load=async&import=*'; lazy(X.A);`,
  `import { lazy } from 'other'; import * as X from './ui/*?load=async'; lazy(X.A);`,
])('%s builds in silence', (source) => expect(warningsOf(source, { files })).toEqual([]));

test.each(
  [
    ['export default function A() { switch (1) { default: } }', 1],
    ['const A = () => 1; export default A;', 1],
    ['export const a = { one: 1 };', 1],
    ['export default class { default() {} static size = 1; }', 1],
    ['module.exports = function () {};', 1],
    ['export default { default: 1 };', 0],
    [`export default { 'default': 1 };`, 0],
    ['export default { ...base };', 0],
    ['export default { [name]: 1 };', 0],
    ['export default class { static default = 1; }', 0],
    ['export default class extends Base {}', 0],
    ['export default createTheme();', 0],
    [`import theme from 'theme'; export default theme;`, 0],
    ['function A() {} A.default = 1; export default A;', 0],
    ['const variants = {}; for (const name of names) variants[name] = 1; export default variants;', 0],
    ['const variants = {}; fill(variants); export default variants;', 0],
    ['exports.default = 1;', 0],
    ['export default function A() {} withVariants(A);', 0],
    ['export default function A() {} A[name] = 1;', 0],
    ['function A() {} A.propTypes = {}; export default A;', 1],
    ['const a = 1, other = { default: 1 }; export { other as a };', 0],
    ['export default { one: 1 } as const;', 1, 'ts'],
    ['const A = { one: 1 } satisfies T; export default A as T;', 1, 'ts'],
    ['export default { default: 1 } as const;', 0, 'ts'],
    ['function A() {} export { A as default };', 1],
    ['function A() {} fill(A); export { A as default };', 0],
    [`function A() {} export { A as default } from 'other';`, 0],
  ].map(([text, count, ext = 'js']) => [text, count, ext]),
)('X.A.default, over %s, has %i errors', (text, count, ext) => {
  const setup = { files: [{ [`ui/a.${ext}`]: text }] };
  if (count > 0) expect(errorOf(`${ALL} X.A.default;`, setup)).toContain('Drop the .default');
  else expect(warningsOf(`${ALL} X.A.default;`, setup)).toEqual([]);
});

test.each([
  [ALL, { 'ui/z.js': 'export default { default: 1 };' }],
  [`import * as X from './ui/**?case=none';`, 'ui/sub/default.js'],
])('after %s, X[k].default gets none, given %j', (start, other) => {
  expect(warningsOf(`${start} X[k].default;`, { files: ['ui/a.js', other] })).toEqual([]);
});

test.each([
  [`import { Logo } from './ui/*';`, /\.\/ui\/logo\.svg was passed over: its extension/],
  [`import { Button } from './ui/*?exclude=button';`, /button\.js was passed over: left out by "exclude"/],
  [`import { Button } from './ui/a*';`, /button\.js was passed over: doesn't match/],
  [`import { Card } from './ui/*';`, /\.\/ui\/card\/ was passed over: a folder with no entry file/],
  [`import { button } from './ui/*';`, /Did you mean "Button"/],
  [`import { Header } from './ui/*';`, /"Header"\. The members are "A", "Button"\./],
  [`import { header } from './ui/*?shape=merge';`, /exports "header"\. With shape=merge/],
  [`import { Logo } from './ui/*';`, /End the pattern with \.svg, or add "svg" to "exts"/],
  [`import { Logo } from './ui/*.js';`, /isn't in the pattern\. End the pattern with \.svg\./],
  [`import { A } from './ui*?case=camel';`, /write '\.\/ui\/\*\?case=camel'/],
  [`import { A } from './ui*';`, /write '\.\/ui\/\*'/],
])('%s names the cause', (source, message) => {
  expect(errorOf(source, { files: [...files, 'ui/card/body.js'] })).toMatch(message);
});

test('a comma or a space that a name has gets no warning', () => {
  const source = `import './d/*?exclude=a,b'; import './d/c{, copy}';`;
  expect(warningsOf(source, { files: ['d/a,b.js', 'd/c.js', 'd/c copy.js'] })).toEqual([]);
});

describe('a file with no export that fits', () => {
  const helper = { 'd/utils.js': `(globalThis.loaded ??= []).push('utils'); export const join = 1, split = 2;` };
  const setup = { files: ['d/a.js', helper, { 'other.js': 'export default 1;' }], format: 'esm' };
  const X = `import * as X from './d/*';`;

  test.each([
    `${X} use(X);`,
    `${X} X[key];`,
    `${X} X.Utils.join;`,
    `${X} const { Utils } = X;`,
    `${X} const { A, ...rest } = X;`,
    `${X} export { X };`,
    `export * from './d/*';`,
    `export * as X from './d/*';`,
    `import { D } from './**'; use(D);`,
    `import('./d/*').then(use);`,
    `import('./d/*').then((X) => X.Utils);`,
    `import * as X from './d/*?load=async'; use(X);`,
  ])('stops %s', (source) => {
    expect(errorOf(source, setup)).toMatch(
      /utils\.js has no default export, and no export named "utils"\. It exports join, split/,
    );
  });

  test.each([
    `${X} export default X.A;`,
    `${X} export default X?.A;`,
    `${X} export default X.Away ?? X.A;`,
    `${X} const { A } = X; export default A;`,
    `${X} import a from './d/a.js'; export default a;`,
    `import * as X from './**'; export default X.D.A;`,
    `export * from './d/*'; export * as Utils from './d/utils.js'; export { default } from './d/a.js';`,
    `export default import('./d/*').then(({ A }) => A);`,
    `export default import('./d/*').then((X) => X.A);`,
    `const { A } = await import('./d/*'); export default A;`,
    `await import('./d/*'); export { default } from './d/a.js';`,
  ])('still loads for %s, which never reads it', (source) => {
    const { result, loaded } = run(source, setup);
    expect([result, loaded.toSorted(), warningsOf(source, setup)]).toEqual(['d/a.js', ['d/a.js', 'utils'], []]);
  });

  test.each([
    [
      ['d/a.js', helper, { 'd/index.js': 'export const b = 1;' }, 'd/Button/index.js'],
      { A: 'd/a.js', Button: 'd/Button/index.js' },
    ],
    [[helper], { Utils: { join: 1, split: 2 } }],
  ])('is mended at once by what the error says to write, among %j', (files, result) => {
    const [, advised] = /write ('.*?')/.exec(errorOf(`${X} use(X);`, { files }));
    expect(run(`import * as X from ${advised}; export default X;`, { files }).result).toEqual(result);
  });
});
