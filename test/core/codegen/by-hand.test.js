// Where generated code once differed from what a person would write.
const { compile, errorOf, run, runBoth, tool } = require('../../support/compile');

test("a hook keeps a hook's name, even one that is taken, and other names stay", () => {
  const source = `import * as H from './d/*?case=camel'; const useCount = 1; export default [H.useCount, H.user, useCount];`;
  const files = ['d/use-count.js', 'd/user.js'];
  expect(compile(source, { files })).toContain('[useCount2, _user, useCount]');
  expect(runBoth(source, { files }).result).toEqual([...files, 1]);
});

test.each(['App.svelte', 'Page.astro'])('%s keeps the object, for its markup', (at) => {
  expect(compile(`import * as X from './d/*'; X.A();`, { files: ['d/a.js'], at })).toContain('const X = {');
});

describe('what require gives', () => {
  const setup = {
    files: [{ 'd/a.js': 'module.exports = 1;', 'd/s/b.js': 'module.exports = 2;' }],
    asWritten: true,
    babel: { sourceType: 'script' },
  };

  test.each([
    [`const m = require('./d/**'); m.A = 5; m.S.B++; module.exports = m;`, { A: 5, S: { B: 3 } }],
    [`module.exports = require('./d/**'); module.exports.A = 5;`, { A: 5, S: { B: 2 } }],
    [`const { S } = require('./d/**'); S.B = 5; module.exports = S;`, { B: 5 }],
  ])('can be assigned: %s', (source, result) => expect(run(source, setup).result).toEqual(result));

  test.each([
    `use(require('./d/*').A);`,
    `const { A } = require('./d/*');`,
    `const m = require('./d/*'); use(m.A, Object.values(m), { ...m });`,
  ])('needs no helper where it is only read: %s', (source) =>
    expect(compile(source, setup)).not.toContain('assignable'),
  );
});

test('each import() carries the chunk comments, filled in', () => {
  const source = `import(/* webpackPrefetch: true */ './d/**' /* webpackChunkName: 'p-[request]-[index]' */);`;
  const calls = compile(source, { files: ['d/a.js', 'd/s/b c.js'] })
    .replace(/\s+/g, ' ')
    .match(/import\(.*?\)/g);
  expect(calls).toEqual([expect.stringMatching(/Prefetch.*'p-a-0'/), expect.stringMatching(/Prefetch.*'p-s-b-c-1'/)]);
});

test('JSON loads in a native module with no attribute', () => {
  const source = `import { De } from './l/*.json'; import * as L from './l/*.json?load=async'; export { De as again } from './l/*.json';
    export default Promise.all([De, L.De(), import('./l/*.json').then((X) => X.De)]);`;
  expect(run(source, { files: [{ 'l/de.json': '1' }], format: 'esm' }).result).toEqual([1, 1, 1]);
});

test('under Metro, module-resolver may come first', () => {
  const before = [[tool('babel-plugin-module-resolver'), { alias: { '~': './src' } }]];
  const setup = {
    files: ['src/ui/a.js', 'src/ui/b/index.js'],
    before,
    babel: { caller: { name: 'metro', platform: 'ios' } },
  };
  expect(compile(`import '~/ui/*/';`, setup)).toBe('import "./src/ui/b/index";');
});

describe('the dialects', () => {
  const webpack = { files: ['d/a.js'], options: { dialects: ['webpack'] } };
  const vite = { files: ['d/b.js', 'web/l/de.js'], options: { dialects: ['vite'], viteRoot: 'web' } };

  test('a loader prefix is named', () => {
    expect(errorOf(`require.context('!!raw-loader!./d');`, webpack)).toMatch(/loader prefix "!!raw-loader!"/);
  });

  test('a missing folder throws as webpack does inside try, and is an error elsewhere', () => {
    expect(
      run(
        `let code; try { require.context('./gone'); } catch (error) { code = error.code; } export default code;`,
        webpack,
      ).result,
    ).toBe('MODULE_NOT_FOUND');
    expect(errorOf(`try { use(() => require.context('./gone')); } catch {}`, webpack)).toMatch(/No folder found/);
  });

  test('__dirname may start a path', () => {
    expect(
      run("export default require.context(`${__dirname}/d`, false, RegExp('JS$', 'i')).keys();", webpack).result,
    ).toEqual(['./a.js']);
  });

  test("a context is left to Expo's Metro, and compiled under its Jest preset", () => {
    const under = (extra) =>
      compile(`require.context('./d');`, {
        ...webpack,
        babel: { caller: { name: 'metro', platform: 'ios', ...extra } },
      });
    expect([under({ isDev: false }), under({})]).toEqual([
      `require.context('./d');`,
      expect.stringContaining('_context('),
    ]);
  });

  test('a Vite glob takes a list with a globstar, and keys from viteRoot', () => {
    const source = `export default [import.meta.glob('./d/{a.js,**/b.js}'), import.meta.glob('/l/*.js')].map(Object.keys);`;
    expect(run(source, vite).result).toEqual([['./d/b.js'], ['/l/de.js']]);
  });
});
