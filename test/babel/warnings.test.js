const { warningsOf } = require('../support/compile');

const files = ['d/home.js', 'd/sub/deep.js'];
const X = `import * as X from './d/**';`;

test.each([
  [`${X} use(X.Hoem, X.Hoem);`, /"Hoem"\. Did you mean "Home"/],
  [`${X} X.Sub['Dep']();`, /"Dep"\. Did you mean "Deep"/],
  [`${X} const { Hoem } = X;`, /"Hoem"/],
  [`const X = require('./d/*'); X.Hoem();`, /"Hoem"/],
  [`(await import('./d/*')).Hoem();`, /"Hoem"/],
  [`${X} jest.spyOn(X, 'Home');`, /spy.*mock the member's file/],
  [`${X} vi.spyOn(X.Sub, 'Deep');`, /spy/],
  [`jest.mock('./d/*');`, /mock of the wildcard/],
  [`vi.mock('./d/*', () => ({}));`, /mock of the wildcard/],
  [`import './d/*.(png|json)';`, /\{png,json\}/],
])('%s gets one warning', (source, warning) => {
  expect(warningsOf(source, { files })).toEqual([expect.stringMatching(warning)]);
  expect(warningsOf(source, { files, options: { quiet: true } })).toEqual([]);
});

test.each([
  'X.Extra?.();',
  'use(X?.Extra);',
  'use(X.Extra ?? X.Home, X.Other || 1);',
  `use(typeof X.Extra === 'function');`,
  'if (X.Extra) X.Extra();',
  'use(X.Extra ? 1 : 2, !X.Other, X.Third === undefined);',
  `if ('Extra' in X) X.Extra();`,
  `if (Object.hasOwn(X, 'Extra')) X.Extra();`,
  `X.hasOwnProperty('Home'); X.Home.length;`,
  'const { Extra = 1 } = X;',
  `jest.spyOn(X.Home, 'trim'); jest.mock('./d/home.js');`,
])('%s gets none', (code) => expect(warningsOf(`${X} ${code}`, { files })).toEqual([]));

test.each([
  [['09', '10'], `import * as X from './d/*'; use(X);`, 1],
  [['09', '10'], `export * as X from './d/*';`, 1],
  [['09', '10'], `import * as X from './d/*'; use(X['09']);`, 0],
  [['09', '10'], `import list from './d/*'; use(list);`, 0],
  [['1', '10', '2'], `import * as X from './d/*'; use(X);`, 0],
  [['404', 'home'], `import * as X from './d/*'; use(X);`, 0],
])('over %j, %s gets %i about order', (names, source, count) => {
  expect(warningsOf(source, { files: names.map((name) => `d/${name}.js`) })).toEqual(
    Array(count).fill(expect.stringContaining('"10" before "09"')),
  );
});

test('tests and stories among the members are named, with an exclusion that works', () => {
  const setup = { files: ['d/a.js', 'd/a.test.js', 'd/a.stories.tsx', 'd/__tests__/b.js'] };
  const [warning, ...others] = warningsOf(`import './d/**';`, setup);
  expect([others, warningsOf(`import './d/**?${/exclude=\S+/.exec(warning)[0]}';`, setup)]).toEqual([[], []]);
  expect(warningsOf(`import { A } from './d/*'; import './d/*.test';`, setup)).toEqual([]);
});

test.each([
  [`import('./d/*?case=camel');`, 'd/then.js', /the key "then"/],
  [
    `import * as X from './d/*?load=async'; use(X);`,
    { 'd/a.js': 'export const then = () => {}; export default 1;' },
    /a\.js exports "then"/,
  ],
])('%s would never settle', (source, file, warning) => {
  expect(warningsOf(source, { files: [file] })).toEqual([expect.stringMatching(warning)]);
});

test('a Vite glob from a root that lacks its folder names viteRoot, which mends it', () => {
  const source = `import.meta.glob('/l/*.js');`;
  const setup = (viteRoot) => ({ files: ['web/l/de.js'], options: { dialects: ['vite'], viteRoot } });
  expect([warningsOf(source, setup()), warningsOf(source, setup('web'))]).toEqual([
    [expect.stringContaining('viteRoot')],
    [],
  ]);
});
