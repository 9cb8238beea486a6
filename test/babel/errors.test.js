const { compile, errorOf, plugin, warningsOf } = require('../support/compile');

const files = ['dir/a.js', 'dir/button.js'];
const all = (specifier) => `import * as X from '${specifier}';`;
const esm = { pkg: { type: 'module' } };

/** The text that a code frame's carets point at. */
function marked(message) {
  const [, line, indent, carets] = /^> +\d+ \| (.*)\n +\| ( *)(\^+)/m.exec(message);
  return line.slice(indent.length, indent.length + carets.length);
}

test('a named import that matches nothing is marked, with the nearest key', () => {
  const message = errorOf(`import { A, Buton as B } from './dir/*';`, { files });
  expect([marked(message), message]).toEqual(['Buton as B', expect.stringMatching(/Did you mean "Button"/)]);
});

test.each([
  ['./dir/*', { files: ['dir/a-b.js', 'dir/a_b.js'] }, /a-b\.js and .*a_b\.js .*case=none/],
  ['./dir/*.*', { files: ['dir/a.js', 'dir/a.css'] }, /a\.css and .*a\.js .*extInKey/],
  ['./dir/**', { files: ['dir/job.js', 'dir/job/x.js'] }, /job\.js and .*job\/x\.js .*shape=flat or mergeIndex/],
  ['./dir/**', { files: ['dir/a-b/x.js', 'dir/a_b/y.js'] }, /a-b\/x\.js and .*a_b\/y\.js .*case=none/],
  ['./dir/**?shape=name', { files: ['dir/x/a.js', 'dir/y/a.js'] }, /shape=flat/],
  ['./compnents/*', { files }, /Looked in:\n.*compnents\n/],
  ['./Dir/*', { files }, /with their case/],
  ['./[lang]/*', { files }, /Looked in:\n.*\[lang\]\n/],
  ['@/views/*', { files }, /"alias"/],
  ['kit/*', { files }, /node_modules[^]*install it/],
  ['./dir/*?case=title', { files }, /"pascal", "camel".*"title"/],
  ['./dir/*?recursive=1', { files }, /true or false/],
  ['./dir/*?exlude=a', { files }, /Did you mean "exclude"/],
  ['./dir/*?laod=text', { files }, /Did you mean "load"/],
  ['./dir/*?maxFiles=1', { files }, /Set it in the Babel config/],
  ['./dir/*', { babel: { filename: undefined } }, /"filename"/],
  ['./dir/*', { files, options: { rename: () => undefined } }, /"rename" must return a key/],
  ['./dir/*?load=lazy', { files, ...esm }, /native ES module.*load=async/],
  ['./dir/*?load=lazy', { files, babel: { caller: { name: '@rollup/plugin-babel' } } }, /Rollup.*load=async/],
  ['./t/*.txt?load=text', { files: [{ 't/old.txt': Buffer.from('café!', 'latin1') }] }, /old\.txt isn't valid text/],
  [
    './t/*.txt?load=text',
    { files: [{ 't/wide.txt': Buffer.from('no mark', 'utf16le') }] },
    /wide\.txt isn't valid text/,
  ],
  ['./dir/*', { files, pkg: '{ nope' }, /package\.json isn't valid JSON/],
])('%s is marked and explained (%#)', (specifier, setup, expected) => {
  const message = errorOf(all(specifier), setup);
  expect([marked(message), message]).toEqual([`'${specifier}'`, expect.stringMatching(expected)]);
});

test('a clash is no error while its key is unused', () => {
  const source = `import list, { A } from './dir/*'; import './dir/*';`;
  expect(compile(source, { files: [...files, 'dir/x-y.js', 'dir/x_y.js'] })).toContain('import A from');
});

test.each([
  [{ recursve: true }, /"recursve"\. Did you mean "recursive"/],
  [{ exts: 5 }, /"exts" must be a list/],
  [{ exclude: [1] }, /"exclude" must be/],
  [{ dialects: ['parcel'] }, /"vite", "webpack", "globify"/],
  [{ maxFiles: 0 }, /above 0/],
  [{ nostrip: 'yes' }, /true or false/],
])('the config %j is refused', (options, expected) => expect(errorOf('', { options })).toMatch(expected));

test('no match is an error only if files were passed over for their extension alone', () => {
  const icons = { files: ['dir/a.svg', 'dir/.gitkeep'] };
  expect(errorOf(all('./dir/*'), icons)).toMatch(/"svg".*'\.\/dir\/\*\.svg'.*"exts"/);
  expect(errorOf(all('./dir/a*.js'), { files: ['dir/a.ts'] })).toMatch(/"ts".*'\.\/dir\/a\*\.ts'\./);
  expect(errorOf(all('./dir/*'), { files: [{ 'dir/Makefile': '' }] })).toContain('add "" to the "exts"');
  expect(warningsOf(all('./dir/x*'), icons)).toEqual([]);
  expect(warningsOf(all('./dir/*.spec'), { files })).toEqual([]);
  const placeholders = ['README.md', 'readme', 'LICENSE', 'Licence.txt', '.keep', '.env.local', 'Thumbs.db'];
  expect(warningsOf(all('./dir/*'), { files: placeholders.map((name) => `dir/${name}`) })).toEqual([]);
});

test.each([`import './dir';`, `import * as X from './dir';`, `export * from './dir/';`])(
  '%s needs a member',
  (source) => expect(errorOf(source, { files: ['dir/README.md'] })).toContain(`write './dir/*'`),
);

test('export * says that it leaves out a member named default', () => {
  expect(warningsOf(`export * from './dir/*?case=camel';`, { files: ['dir/default.js'] })).toEqual([
    expect.stringMatching(/default\.js/),
  ]);
});

test.each([
  ['metro', 'babel-plugin-wildcard/metro'],
  ['parcel', 'babel-plugin-wildcard/parcel.js'],
  ['babel-jest', 'babel-plugin-wildcard/jest'],
])('under %s with no adapter, the first wildcard stops the build, and an ordinary import does not', (name, line) => {
  const setup = { files, options: { allowStale: false }, babel: { caller: { name } } };
  expect(compile(`import './dir/a.js';`, setup)).toBe(`import './dir/a.js';`);
  const message = errorOf(`import './dir/a.js';\nimport './dir/*';`, setup);
  expect([message.includes(line), message]).toEqual([true, expect.stringMatching(/"allowStale"[^]*> 2 \|/)]);
});

test.each([[[]], [[{ case: 'camel' }]]])('a call with %j, as of a Vite plugin, names the entry to use', (args) => {
  expect(() => plugin(...args)).toThrow(/is the Babel plugin.*'babel-plugin-wildcard\/vite'/);
});
