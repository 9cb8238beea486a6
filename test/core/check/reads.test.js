// Reads of keys that aren't there, and what else is told from an object's uses.
const { errorOf, warningsOf } = require('../../support/compile');

const files = ['d/home.js', 'd/sub/deep.js'];
const X = `import * as X from './d/**';`;

test.each([
  [`${X} use(X.Hoem, X.Hoem);`, /"Hoem"\. Did you mean "Home"/],
  [`${X} X.Sub['Dep']();`, /"Dep"\. Did you mean "Deep"/],
  [`${X} const { Hoem } = X;`, /"Hoem"/],
  [`const X = require('./d/*'); X.Hoem();`, /"Hoem"/],
  [`(await import('./d/*')).Hoem();`, /"Hoem"/],
  [`${X} jest.spyOn(X, 'Home');`, /spy.*Mock the member's file/],
  [`${X} vi.spyOn(X.Sub, 'Deep');`, /spy/],
  [`jest.mock('./d/*');`, /mock of the wildcard/],
  [`vi.mock('./d/*', () => ({}));`, /mock of the wildcard/],
  [`import './d/*.(png|json)';`, /\{png,json\}/],
  [`${X} const { Sub: { Dep } } = X;`, /"Dep"/],
  [`${X} if (current === X.Hoem) go();`, /"Hoem"/],
  [`${X} switch (current) { case X.Hoem: }`, /"Hoem"/],
  [`${X} X.Extra(); X.Sub.Extra?.();`, /"Extra"/],
  [`${X} register('Hoem', X.Hoem);`, /"Hoem"/],
  [`${X} const page = X.Hoem; use(page);`, /"Hoem"/],
  [`${X} use(X); X.Hoem();`, /"Hoem"/],
  [`${X} X.Home('Hoem'); X.Hoem();`, /"Hoem"/],
  [`import('./d/*').then((X) => X.Hoem);`, /"Hoem"/],
  [`import('./d/*').then(({ Hoem }) => Hoem);`, /"Hoem"/],
  [`${X} jest.spyOn(X, 'Home'); X.Home.mockClear(); expect(X.Home).toHaveBeenCalled();`, /spy/],
])('%s stops the build', (source, message) => expect(errorOf(source, { files })).toMatch(message));

test('the frame points at the read', () => {
  expect(errorOf(`${X}\nuse(X.Home,\n  X.Hoem);`, { files })).toMatch(/> 3 \| {3}X\.Hoem\);\n +\| {3}\^{6}$/m);
});

test('others may fill in what require() gives, so a missing key of that is a warning', () => {
  const source = `const db = require('./d/*');\nconnect(db);\ndb.sequelize.sync();`;
  expect(warningsOf(source, { files })).toEqual([expect.stringMatching(/main\.js:3: .* no member "sequelize"/)]);
});

test.each([
  'use({ ...X.Home, ...X.Local });',
  'Object.assign({}, X.Home, X.Local);',
  'const { Local } = X; use({ ...Local });',
])('%s may be an override that only some machines have', (use) => {
  expect(warningsOf(`${X} ${use}`, { files })).toEqual([expect.stringContaining('no member "Local"')]);
  expect(errorOf(`${X} ${use.replaceAll('Local', 'Hoem')}`, { files })).toContain('Did you mean "Home"');
});

test('a key that another platform has may be read', () => {
  const setup = {
    files: ['d/home.js', 'd/toast.android.js', 'd/sub/bar.android.js'],
    babel: { caller: { name: 'metro', platform: 'ios' } },
  };
  expect(warningsOf(`${X} if (isAndroid) use(X.Toast, X.Sub.Bar);`, setup)).toEqual([]);
  expect(errorOf(`${X} use(X.Taost);`, setup)).toContain('"Taost"');
});

test('a file whose name looks like a pattern may be mocked', () => {
  expect(warningsOf(`jest.mock('./logo+(1).png');`, { files: [{ 'logo+(1).png': '' }] })).toEqual([]);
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
  'const { Extra } = X; if (Extra) Extra();',
  'const extra = X.Extra; extra?.();',
  'let extra = X.Extra; extra ??= 1;',
  'expect(X.Extra).toBeUndefined(); use(Boolean(X.Other));',
  'X[name] = 1; use(X.Extra);',
  '_.extend(X, more); use(X.Extra);',
  'const { default: _, ...rest } = X;',
  'let extra; extra = X.Extra; if (extra) extra();',
  'const page = isNew ? X.Extra : X.Home; page?.();',
  'use([X.Home, X.Extra].filter(Boolean));',
  `if (Object.keys(X).includes('Extra')) X.Extra();`,
  'Object.assign(X, more); use(X.Extra);',
  `jest.spyOn(X, 'Home'); run(X);`,
  `jest.spyOn(X, 'Home'); X.Home();`,
])('%s builds in silence', (code) => expect(warningsOf(`${X} ${code}`, { files })).toEqual([]));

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

test.each([
  [`import('./d/*?case=camel');`, 'd/then.js', /the key "then"/],
  [
    `import * as X from './d/*?load=async'; use(X);`,
    { 'd/a.js': 'export const then = () => {}; export default 1;' },
    /a\.js exports "then"/,
  ],
])('%s would never settle', (source, file, message) => {
  expect(errorOf(source, { files: [file] })).toMatch(message);
});

test('a Vite glob from a root that lacks its folder names viteRoot, which mends it', () => {
  const source = `import.meta.glob('/l/*.js');`;
  const setup = (viteRoot) => ({ files: ['web/l/de.js'], options: { dialects: ['vite'], viteRoot } });
  expect([warningsOf(source, setup()), warningsOf(source, setup('web'))]).toEqual([
    [expect.stringContaining('viteRoot')],
    [],
  ]);
});
