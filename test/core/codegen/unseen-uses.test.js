// Uses of a wildcard's object that Babel's scope doesn't list, or that may run before the object exists.
const { compile, errorOf, run, tool } = require('../../support/compile');

const JSX = {
  'd/h.js': `export default (type, _, ...children) => [type, ...children];`,
  'd/f.js': `export default 'f';`,
};

test.each([
  ['a comment', '/** @jsx X.H */\n/** @jsxFrag X.F */', {}],
  ['the config', '', { pragma: 'X.H', pragmaFrag: 'X.F' }],
])('the object is kept for a JSX factory that %s names', (_, head, options) => {
  const presets = [[tool('@babel/preset-react'), { runtime: 'classic', ...options }]];
  expect(
    run(`${head}\nimport * as X from './d/*'; export default <>{X.F}</>;`, { files: [JSX], presets }).result,
  ).toEqual(['f', 'f']);
});

test("the object is kept for a decorator on a parameter that has the object's name", () => {
  const source = `import * as X from './d/*'; X.F; class C { m(@X.H() X) {} }`;
  const parserOpts = { plugins: ['decorators-legacy'] };
  expect(compile(source, { files: [JSX], babel: { parserOpts } })).toContain('const X = {');
});

test.each([
  `jest.requireActual('./d/*')`,
  `jest.requireMock('./d/*')`,
  `await vi.importActual('./d/*')`,
  `vi.mock(import('./d/*'))`,
])('%s is refused', (source) => {
  expect(errorOf(source, { files: ['d/a.js'] })).toContain(`A mock of the wildcard "./d/*"`);
});
