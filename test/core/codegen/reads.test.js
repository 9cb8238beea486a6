const fc = require('fast-check');
const { compile, run, runBoth, tool } = require('../../support/compile');

const files = ['dir/a.js', 'dir/b.js', 'dir/sub/c.js'];
const hasObject = (use, setup) =>
  /\bX = \{/.test(compile(`import * as X from './dir/**'; ${use}`, { files, ...setup }));

test.each([
  `use(X.A)`,
  `use(X['A'], X[\`B\`])`,
  `X.A()`,
  `new X.A`,
  `use(X.Sub.C.length)`,
  `X.A.b = 1`,
  `X.A?.b`,
  `({ [X.A]: y = X.B } = z)`,
  `(X) => X; X.A`,
])('%s needs no object', (use) => expect(hasObject(use)).toBe(false));

test.each([
  ...[
    'use(X)',
    'export { X }',
    'X[key]',
    'X.Nope ?? 0',
    'X.toString()',
    'use(X.Sub)',
    'X?.A',
    'const { A } = X',
    'X.A; eval("X")',
    '',
  ],
  'delete X.A',
])('%j keeps the object', (use) => expect(hasObject(use)).toBe(true));

test.each(['X.A++', '[X.A] = y', '[...X.A] = y', '({ a: X.A } = y)', '({ a: X.A = 1 } = y)', 'for (X.A of y);'])(
  '%j is a write',
  (use) => expect(() => hasObject(use)).toThrow("can't be assigned"),
);

test('a file that is no code or stylesheet is imported only if it is read', () => {
  const assets = ['a.svg', 'b.svg', 'c.json', 'd.txt', 'e.css', 'f.scss', 'g.vue', 'h.js'].map((name) => `dir/${name}`);
  const imported = (source) =>
    compile(source, { files: assets })
      .match(/(?<=dir\/)\w/g)
      .join('');
  expect(imported(`import * as X from './dir/*.*'; use(X.B);`)).toBe('befgh');
  expect(imported(`export * from './dir/*.*'; export const A = 1;`)).toBe('bcdefgh');
  expect(imported(`import './dir/*.*';`)).toBe('abcdefgh');
});

test('types neither keep the object nor hide a write', () => {
  expect(hasObject('let key: keyof typeof X; use(X.A as string);', { at: 'main.ts' })).toBe(false);
  expect(() => hasObject('(X.A as any) = 1;', { at: 'main.ts' })).toThrow("can't be assigned");
});

test('the other files still load, in order', () => {
  expect(runBoth(`import * as X from './dir/**'; export default X.B;`, { files })).toEqual({
    result: 'dir/b.js',
    loaded: files,
  });
});

test('a JSX member is a component', () => {
  const source = `import * as icons from './dir/*'; const h = (type, _, child) => [type, child]; export default <icons.A><icons.B /></icons.A>;`;
  const presets = [[tool('@babel/preset-react'), { runtime: 'classic', pragma: 'h', development: false }]];
  expect(runBoth(source, { files, presets, at: 'main.tsx' }).result).toEqual(['dir/a.js', ['dir/b.js', null]]);
});

test('a program behaves alike with and without the object', () => {
  const live = {
    'dir/n.js': 'let n = 0; export { n as default }; export const bump = () => ++n;',
    'dir/f.js': 'export default (x) => [x];',
  };
  const read = fc.constantFrom('X.A', `X['B']`, 'X.N', 'X.Sub.C', 'X.A.length', 'bump()', 'typeof X.F');
  const wrap = fc.constantFrom(
    '#',
    'X.F(#)',
    '((_a, _n) => #)(1, 2)',
    '({ v: # }).v',
    '`${#}`',
    '((X) => X.A)({ A: # })',
  );
  const expression = fc
    .tuple(read, wrap, wrap)
    .map(([inner, ...outer]) => outer.reduce((code, form) => form.replace('#', code), inner));
  const property = fc.property(
    fc.array(expression, { minLength: 1, maxLength: 8 }),
    fc.constantFrom('cjs', 'esm'),
    (uses, format) => {
      const source = `import * as X from './dir/**'; import { bump } from './dir/n.js'; export default [X.N, ${uses}];`;
      const setup = { files: [...files, live], format };
      expect(compile(source, setup)).not.toContain('get ');
      expect(run(source, setup)).toEqual(run(`${source} void X;`, setup));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 15 });
});
