const path = require('node:path');
const { commonJs, compile, errorOf, execute, run, specifiers } = require('../../support/compile');
const { tree, write } = require('../../support/tree');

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

describe("in a package with no type, an import ends as the importer's own do", () => {
  const setup = { files: ['one.js', 'two.ts', 'ops/add.ts', 'more/a.js', 'a.css', 'user.service.ts'], at: 'main.ts' };
  const added = (others, more) =>
    /"\.\/ops\/(.*?)"/.exec(compile(`${others} import { Add } from './ops/*'; use(Add);`, { ...setup, ...more }))[1];

  test.each([
    [`import './one.js';`, 'add.js'],
    [`export * from './two.js'; import 'react'; import './a.css';`, 'add.js'],
    [`import './one.js'; import * as more from './more'; import type { T } from './two';`, 'add.js'],
    [`import './two.ts';`, 'add.ts'],
    [`import './one.js'; import './two';`, 'add'],
    [`import './one.js'; import './user.service';`, 'add'],
    [`import './more?exclude=b.ts'; import './view.jsx';`, 'add'],
    [`import './data.json'; import 'chart.js';`, 'add'],
  ])('beside %s, it is %s', (others, expected) => expect(added(others)).toBe(expected));

  test('CommonJS output needs none', () => expect(added(`import './one.js';`, { after: [commonJs()] })).toBe('add'));

  test('and Node runs the output as ES modules', () => {
    const source = `import './one.js'; import { Add } from './ops/*'; export default Add;`;
    const out = tree({ 'package.json': { type: 'module' }, 'main.js': compile(source, setup) }, 'one.js', 'ops/add.js');
    expect(execute(path.join(out, 'main.js')).result).toBe('ops/add.js');
  });
});

describe("where tsconfig's paths lead to another package's source", () => {
  function build(manifest, caller, type = 'commonjs') {
    const paths = { '@shop/db/*': ['../db/src/*'], '@db/*': ['../db/src/*'], '@shop/app/*': ['./src/*'] };
    const root = tree('db/src/models/user.ts', 'db/dist/models/user.js', 'app/src/own/a.ts', {
      'db/package.json': { name: '@shop/db', type: 'module', ...manifest },
      'app/package.json': { name: '@shop/app', type },
      'app/tsconfig.json': { compilerOptions: { paths } },
      'node_modules/@shop/db': { link: '../../db' },
    });
    return { root, at: 'app/src/main.ts', babel: { caller: { name: caller } } };
  }

  test.each([
    [{ './*': './dist/*.js' }, 'commonjs', '@shop/db/models/user'],
    [{ './*': './dist/*.js' }, 'module', '@shop/db/models/user'],
    [{ './*': { import: './dist/*' } }, 'commonjs', '@shop/db/models/user.js'],
    [{ './*.js': './dist/*.js' }, 'module', '@shop/db/models/user.js'],
  ])("@babel/cli's output has its name, by the exports %j, in a %s package", (exports, type, specifier) => {
    const setup = build({ exports }, '@babel/cli', type);
    const code = compile(`import { User } from '@shop/db/models/*'; export default User;`, setup);
    expect(code).toContain(`"${specifier}"`);
    write(setup.root, { 'app/dist/main.mjs': code });
    expect(execute(path.join(setup.root, 'app/dist/main.mjs')).result).toBe('db/dist/models/user.js');
  });

  test.each([
    ['@shop/db/models/*', 'babel-loader', '../../db/src/models/user.ts'],
    ['@db/models/*', '@babel/cli', '../../db/src/models/user'],
    ['@shop/app/own/*', '@babel/cli', './own/a'],
  ])('%s under %s stays a path', (pattern, caller, specifier) => {
    expect(specifiers(pattern, build({}, caller))).toEqual([specifier]);
  });
});
