const { compile, errorOf, run, runBoth, tool, transform } = require('../../support/compile');
const { tree } = require('../../support/tree');

const files = ['dir/a.js', 'dir/b.js', 'dir/my-file.js'];
const all = { A: 'dir/a.js', B: 'dir/b.js', MyFile: 'dir/my-file.js' };

describe('import', () => {
  test.each(['./dir/*', './dir', './dir/', './dir?case=pascal'])(
    'a namespace of %s holds each default export',
    (specifier) => {
      expect(runBoth(`import * as X from '${specifier}'; export default X;`, { files })).toEqual({
        result: all,
        loaded: files,
      });
    },
  );

  test('named imports load no other file, and load in order of path', () => {
    const source = `import { MyFile, A as Z, A } from './dir/*'; export default [MyFile, Z, A];`;
    expect(runBoth(source, { files })).toEqual({
      result: [files[2], files[0], files[0]],
      loaded: [files[0], files[2]],
    });
  });

  test('a string names a member that is no identifier', () => {
    const source = `import { '404' as Lost } from './dir/*'; export default Lost;`;
    expect(runBoth(source, { files: ['dir/404.js'] }).result).toBe('dir/404.js');
  });

  test.each([
    ['list, { B }', 'B'],
    ['list, * as X', 'X.B'],
    ['{ default as list, B }', 'B'],
  ])('in import %s, the default is an array of whole modules', (clause, member) => {
    const source = `import ${clause} from './dir/*'; export default [list.map((m) => m.id), ${member}];`;
    expect(runBoth(source, { files }).result).toEqual([files, 'dir/b.js']);
  });

  test('a bare import loads every file where it stands, whatever `load` says', () => {
    const source = `import './first.js'; import './dir/*'; import './last.js';`;
    const setup = { files: ['first.js', ...files, 'last.js'], options: { load: 'async' } };
    expect(runBoth(source, setup).loaded).toEqual(setup.files);
  });

  test('members are live, enumerable and configurable getters', () => {
    const source = `import * as X from './dir/*'; import { bump } from './dir/n.js'; bump();
      const { get, ...rest } = Object.getOwnPropertyDescriptor(X, 'N'); export default [X.N, typeof get, rest];`;
    const counter = { 'dir/n.js': 'let n = 1; export { n as default }; export const bump = () => n++;' };
    expect(runBoth(source, { files: [counter] }).result).toEqual([
      2,
      'function',
      { enumerable: true, configurable: true },
    ]);
  });

  test('the object survives an import cycle', () => {
    const cyclic = {
      'dir/a.js': `import { get } from '../main.js'; export default 'a'; export const look = () => ({ ...get() });`,
      'go.js': `import { look } from './dir/a.js'; export default look();`,
    };
    const source = `import * as X from './dir/*'; export const get = () => X;`;
    expect(runBoth(source, { files: [cyclic], entry: 'go.js' }).result).toEqual({ A: 'a' });
  });

  test('the object exists before the first statement', () => {
    expect(runBoth(`export default { ...X };\nimport * as X from './dir/*';`, { files }).result).toEqual(all);
  });

  test('attributes pass on, to import() as well', () => {
    const source = `import * as X from './t/*.json' with { type: 'json' };
      import * as Y from './t/*.json?load=async' with { type: 'json' }; export default [X, await Y.De()];`;
    expect(run(source, { format: 'esm', files: [{ 't/de.json': '1' }] }).result).toEqual([{ De: 1 }, 1]);
  });
});

describe('export', () => {
  const through = (barrel, extra = []) =>
    runBoth(`import * as X from './re.js'; export default { ...X };`, {
      files: [...files, ...extra, { 're.js': barrel }],
    }).result;

  test('export * makes a barrel', () => expect(through(`export * from './dir/*';`)).toEqual(all));

  test('export * as and named exports re-export members', () => {
    expect(through(`export * as All from './dir/*'; export { B as Bee } from './dir';`)).toEqual({
      All: all,
      Bee: 'dir/b.js',
    });
  });

  test("a module's own exports shadow those of export *", () => {
    expect(through(`export const A = 1; export function B() {} export * from './dir/*';`)).toEqual({
      A: 1,
      MyFile: all.MyFile,
    });
  });

  test('export * passes on folders, odd keys and whole modules', () => {
    const result = through(`export * from './x/**?import=*'; export * from './y/*';`, [
      'x/d.js',
      'x/sub/c.js',
      'y/404.js',
    ]);
    expect([result.D.id, result.Sub.C.id, result[404]]).toEqual(['x/d.js', 'x/sub/c.js', 'y/404.js']);
  });

  test('two stars may share a file, but not a key', () => {
    expect(through(`export * from './dir/*'; export * from './dir/a*';`)).toEqual(all);
    const message = errorOf(`export * from './dir/*'; export * from './other/*';`, { files: [...files, 'other/a.js'] });
    expect(message).toMatch(/dir\/a\.js and .*other\/a\.js both give the export "A"/);
  });
});

describe('calls', () => {
  const scripts = [{ 'dir/a.js': 'module.exports = 1;', 'dir/b.js': 'exports.n = 2;' }];
  const script = { files: scripts, asWritten: true, babel: { sourceType: 'script' } };

  test.each(["'./dir/*'", '`./dir/*`'])('require(%s) holds what require gives for each file', (argument) => {
    expect(run(`module.exports = require(${argument});`, script).result).toEqual({ A: 1, B: { n: 2 } });
  });

  test('require loads every file at once, and survives a cycle', () => {
    const cyclic = {
      'dir/a.js': `const all = require('../main.js'); module.exports = 'a'; globalThis.all = all;`,
      'go.js': `require('./dir/a.js'); module.exports = all;`,
    };
    expect(run(`module.exports = require('./dir/*');`, { ...script, files: [cyclic], entry: 'go.js' }).result).toEqual({
      A: 'a',
    });
    expect(run(`require('./dir/*');`, { files }).loaded).toEqual(files);
  });

  test('import() promises the object, from CommonJS too', () => {
    const source = `export default import('./dir/*');`;
    expect(run(source, { files, format: 'esm' }).result).toEqual(all);
    expect(run(source, { files: scripts }).result).toEqual({ A: 1, B: { n: 2 } });
  });

  test('generated code reaches built-ins that the file shadows', () => {
    const source = `const Promise = 1, Object = 2; export default import('./dir/*?shape=merge');`;
    expect(run(source, { format: 'esm', files: ['dir/a.js'] }).result).toEqual({ id: 'dir/a.js' });
  });

  test("each import() gets the bundler's comment and the options", () => {
    const code = compile(`import(/* webpackChunkName: "x" */ './dir/*', { with: { type: 'json' } });`, { files });
    expect([code.match(/webpackChunkName/g).length, code.match(/type: ["']json/g).length]).toEqual([3, 3]);
  });

  test("TypeScript's import = require is require", () => {
    expect(run(`import X = require('./dir/*'); export default X.A.id;`, { files, at: 'main.ts' }).result).toBe(
      'dir/a.js',
    );
  });
});

describe('types', () => {
  const typed = ['dir/a.ts', 'dir/t.ts'];

  test.each([
    `import type * as Y from './missing/*'; let y: typeof Y;`,
    `import { type T } from './dir/*'; export { T };`,
    `import { T } from './dir/*'; let t: T;`,
    `import * as Y from './dir/*'; let y: typeof Y.A;`,
    `import * as Y from './dir/*';`,
    `export type { T } from './dir/*'; export { type T as U } from './dir/*';`,
  ])('%s loads nothing', (source) => {
    expect(runBoth(source, { files: typed, at: 'main.ts' }).loaded).toEqual([]);
  });

  test('an inline type never leaves the pattern behind', () => {
    const presets = [[tool('@babel/preset-typescript'), { onlyRemoveTypeImports: true }]];
    const code = compile(`import { type T, A } from './dir/*';`, { files: typed, at: 'main.ts', babel: { presets } });
    expect(code).toBe('import A from "./dir/a";');
  });
});

describe('ordinary code', () => {
  test.each([
    [`import * as R from 'some-package';`, []],
    [`import * as X from './dir';`, ['dir/index.ts', 'dir/a.ts']],
    [`import * as X from './dir';`, ['dir/a.js', { 'dir/package.json': {} }]],
    [`import * as X from './dir';`, ['dir.js', 'dir/a.js']],
    [`export * from './dir';`, ['dir/dir.js']],
    [`import X from './dir'; import { default as Y } from './dir'; require('./dir'); import('./dir');`, files],
    [`import './[id].js'; import './(auth)/page'; import './a.js?x=*'; import './{a}.js';`, []],
    [`import 'https://example.test/*lib'; import 'virtual:*'; import '//example.test/*';`, []],
    [`import './logo+(1).png'; import './c+(1)/x.js'; import './a+(1)';`, ['logo+(1).png', 'c+(1)/x.js', 'a+(1).ts']],
    [String.raw`import './a\\*.js';`, []],
    ['require(`./${dir}/*`); require("./dir/" + "*"); require.resolve("./dir/*");', files],
    [`export const f = (require) => require('./dir/*');`, files],
    [`import.meta.glob('./dir/*'); require.context('./dir'); require('./dir/*', { mode: 'hash' });`, files],
  ])('%s comes out as without the plugin', (source, present) => {
    const root = tree(present);
    expect(compile(source, { root })).toBe(compile(source, { root, without: true }));
  });
});

describe('what stands around the code', () => {
  test.each([
    `/** one */\nimport * as X from './dir/*'; // two\n/* three */\nuse(X);`,
    `use(X);\n/** one */\nimport { /* two */ A } from './dir/*'; // three`,
    `/** one */\nimport /* two */ './empty/*'; // three`,
    `/* one */ require(/* two */ './dir/*') /* three */;`,
  ])('each comment of %j survives, once', (source) => {
    expect(
      compile(source, { files: [...files, 'empty/'] })
        .match(/one|two|three/g)
        .sort(),
    ).toEqual(['one', 'three', 'two']);
  });

  test('source maps point at the wildcard', () => {
    const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
    const { code, map } = transform(`use(X);\n\nimport * as X from './dir/*';`, { files, babel: { sourceMaps: true } });
    const line = code.split('\n').findIndex((text) => text.includes('./dir/b')) + 1;
    expect(originalPositionFor(new TraceMap(map), { line, column: 0 }).line).toBe(3);
  });

  test('metadata lists the files matched and the folders read', () => {
    const root = tree('dir/a.js', 'dir/sub/b.js', 'dir/node_modules/c.js');
    const inRoot = (names) => names.map((name) => require('node:path').join(root, name));
    expect(transform(`import './dir/**'; import './other.js';`, { root }).metadata.wildcard).toEqual([
      { specifier: './dir/**', files: inRoot(['dir/a.js', 'dir/sub/b.js']), folders: inRoot(['dir', 'dir/sub']) },
    ]);
  });

  test("generated names are readable, and keep clear of the file's own", () => {
    const code = compile(`import * as X from './dir/*'; const _a = () => { let _b; return X; };`, {
      files: [...files, 'dir/Card/index.js'],
    });
    expect(code.match(/(?<=import )\w+/g)).toEqual(['_card', '_a2', '_b2', '_myFile']);
  });
});
