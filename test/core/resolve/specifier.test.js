const { errorOf, run, specifiers } = require('../../support/compile');

const files = ['d/a.ts', 'd/b.mjs', 'd/c.cts', 'd/d.jsx', 'd/d.css'];
const spelt = (setup) =>
  specifiers('./d/*', { files, ...setup })
    .join(' ')
    .replaceAll('./d/', '');
const under = (name, setup) => ({ ...setup, babel: { caller: { name } } });
const esm = { pkg: { type: 'module' } };

test.each(['babel-loader', 'babel-jest', '@rollup/plugin-babel', '@babel/register', 'babelify'])(
  '%s gets the real extension',
  (name) => {
    expect(spelt(under(name, esm))).toBe('a.ts b.mjs c.cts d.jsx');
  },
);

test.each([
  ['CommonJS', {}, 'a b.mjs c.cjs d.js'],
  ['a module by its package', esm, 'a.js b.mjs c.cjs d.js'],
  [
    'a module by a package in an old code page',
    { pkg: Buffer.from('{ "author": "René", "type": "module" }', 'latin1') },
    'a.js b.mjs c.cjs d.js',
  ],
  ['a module by its name', { at: 'main.mjs' }, 'a.js b.mjs c.cjs d.js'],
  ['CommonJS by its name', { ...esm, at: 'main.cjs' }, 'a b.mjs c.cjs d.js'],
  ['@babel/cli', under('@babel/cli'), 'a b.js c.js d.js'],
  ['Metro', under('metro', esm), 'a b.mjs c.cts d.jsx'],
  ['importExt: strip', { ...esm, options: { importExt: 'strip' } }, 'a b.mjs c.cts d.jsx'],
  ['importExt: js', { options: { importExt: 'js' } }, 'a.js b.mjs c.cjs d.js'],
  ['importExt: keep', under('@babel/cli', { options: { importExt: 'keep' } }), 'a.ts b.mjs c.cts d.jsx'],
  ['nostrip', { options: { nostrip: true } }, 'a.ts b.mjs c.cts d.jsx'],
])('%s gets what it will resolve', (_, setup, expected) => expect(spelt(setup)).toBe(expected));

test.each([
  ['a file with another extension', ['d/a.js', 'd/a.json'], './d/a.js'],
  ['a file in another case', ['d/a.js', 'd/A.json'], './d/a.js'],
  ['a file with no extension', ['d/a.js', 'd/a'], './d/a.js'],
  ['a folder', ['d/a.js', 'd/a/b.css'], './d/a.js'],
  ['a file named as the stem is', ['d/a.css.js', 'd/a.css'], './d/a.css.js'],
  ['nothing', ['d/a.css.js', 'd/a.json'], './d/a.css'],
])('the extension stays only if a sibling answers to the name: %s', (_, files, expected) => {
  expect(specifiers('./d/*', { files })).toEqual([expected]);
});

test("the host's part of the query passes on", () => {
  expect(specifiers('./d/*.css?inline&case=camel&v=1%202', { files })).toEqual(['./d/d.css?inline&v=1%202']);
});

test.each(['cjs', 'esm'])('awkward names load as %s', (format) => {
  const names = ['d/${x}`.js', 'd/50%25.js', 'd/a\nb\t.js', 'd/c#.js', `d/it's "on".js`, 'd/why?.js', 'd/\u2028.js'];
  expect(run(`import './d/*';`, { files: names, format }).loaded).toEqual(names);
});

test('a name that the host has no way to spell is an error', () => {
  expect(errorOf(`import './d/*';`, under('babel-loader', { files: ['d/hey!.js'] }))).toMatch(
    /webpack .*hey!\.js.*"exclude"/,
  );
  expect(errorOf(`import './d/*';`, { ...esm, files: ['d/a\\b.js'] })).toMatch(/a\\b\.js.*"exclude"/);
});
