// test/hosts/dialects.test.js compares each dialect with its own tool. These are the parts that have no counterpart there.
const { compile, errorOf, run } = require('../../support/compile');

const setup = { files: ['d/a.js'], options: { dialects: ['vite', 'webpack', 'globify'] } };

test.each([
  ['import.meta.glob(pattern)', /isn't static/],
  ['import.meta.glob(`./${d}/*`)', /isn't static/],
  [`import.meta.glob('./d/*', { ...options })`, /isn't static/],
  [`import.meta.glob()`, /pattern must be a string/],
  [`import.meta.glob('./d/*', { eagre: true })`, /"eagre" isn't supported.*"eager"/],
  [`import.meta.glob('./d/*', { eager: 'yes' })`, /must be true or false/],
  [`import.meta.glob('./d/*', { as: 'raw', query: 'x' })`, /can't be used together/],
  [`require.context(folder)`, /isn't static/],
  [`require.context('./gone')`, /No folder found/],
  [`require.context('./d', true, /./, 'soon')`, /"lazy-once"/],
  [`require('./d/*', { mode: () => '' })`, /isn't static/],
  [`require('./d/*', { mode: 'hash', resolve: 'shout' })`, /"path-reduce"/],
  [`require('./d/*', { mode: 'hash', options: { cwd: '.' } })`, /"cwd" isn't supported/],
])('%s is a code frame', (source, expected) =>
  expect(errorOf(source, setup)).toMatch(new RegExp(`${expected.source}[^]*> 1 \\|`)),
);

test('a host keeps its own feature, and a local require is no dialect', () => {
  const source = `require.context('./d');\nimport.meta.webpackContext('./d');`;
  expect(compile(source, { ...setup, babel: { caller: { name: 'babel-loader' } } })).toBe(source);
  expect(compile(`require => require.context('./d');`, setup)).toBe(`require => require.context('./d');`);
});

test('import.meta.glob may stand anywhere, with type arguments, and so may globEager', () => {
  const source = `class A { static all = import.meta.glob<{ id: string }>('./d/*', { eager: true } as const); }
    export default [A.all['./d/a.js'].id, ((it = (import.meta as any).globEager('./d/*')) => it)()['./d/a.js'].id];`;
  expect(run(source, { ...setup, at: 'main.ts', format: 'esm' }).result).toEqual(['d/a.js', 'd/a.js']);
});

test('a query passes on', () => {
  expect(compile(`import.meta.glob('./d/*', { query: { w: 1, as: 'a b' } })`, setup)).toContain('./d/a?w=1&as=a%20b');
});

test('a context loads a file when it is called, and up front only where there is no require', () => {
  const files = ['d/a.js', 'd/b.js'];
  const source = `export default import.meta.webpackContext('./d')('./b').id;`;
  expect(run(source, { ...setup, files })).toEqual({ result: 'd/b.js', loaded: ['d/b.js'] });
  expect(run(source, { ...setup, files, format: 'esm' })).toEqual({ result: 'd/b.js', loaded: files });
});

test('a test for import.meta.webpackContext takes the branch that calls it', () => {
  const source = `export default [(import.meta as any).webpackContext ? import.meta.webpackContext('./d', { regExp: /js/ }).keys() : [], typeof import.meta.webpackContext, import.meta['webpackContext'] ? 1 : 2];`;
  expect(run(source, { ...setup, at: 'main.ts' }).result).toEqual([['./a.js'], 'undefined', 1]);
});
