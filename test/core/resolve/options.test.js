const { compile, errorOf, keys, members, runBoth, specifiers } = require('../../support/compile');
const { tree } = require('../../support/tree');

describe('sortBy', () => {
  const files = [
    'd/a/x.js',
    'd/ch10.js',
    'd/ch2.js',
    'd/ch02b.js',
    `d/ch${'9'.repeat(30)}.js`,
    'd/z/a/y.js',
    'd/z/b.js',
  ];
  test.each([
    ['path', [0, 3, 1, 2, 4, 5, 6]],
    ['natural', [0, 2, 3, 1, 4, 5, 6]],
    ['depth', [3, 1, 2, 4, 0, 6, 5]],
  ])('%s orders the loads, the array and the keys', (sortBy, order) => {
    const wanted = order.map((at) => files[at]);
    const source = `import list, * as X from './d/**?shape=flat&sortBy=${sortBy}'; export default [list.map((m) => m.id), Object.values(X)];`;
    expect(runBoth(source, { files })).toEqual({ result: [wanted, wanted], loaded: wanted });
  });
});

test.each([
  ['./d/*.reducer.js', 'user.reducer.js', { User: 1 }],
  ['./d/*.reducer', 'user.reducer.js', { User: 1 }],
  ['./d/*.reducer.{js,ts}', 'user.reducer.ts', { User: 1 }],
  ['./d/icon-*.svg', 'icon-up.svg', { Up: 1 }],
  ['./d/icon-{up,down}.*', 'icon-up.svg', { Up: 1 }],
  ['./d/icon-*', 'icon-.js', { Icon: 1 }],
  ['./d/v*/api-*', 'v2/api-users.js', { 2: { Users: 1 } }],
  ['./d/page-*', 'page-home/index.js', { Home: 1 }],
  ['./d/**/part.js', 'door/part.js', { Door: 1 }],
  ['./d/**/part.{js,ts}', 'car/door/part.ts', { Car: { Door: 1 } }],
  ['./d/**/part.js', 'part.js', { Part: 1 }],
])('with keyFrom=capture, %s keys %s as %j', (pattern, file, shape) => {
  const found = members(`${pattern}?keyFrom=capture`, { files: [`d/${file}`] });
  expect(JSON.parse(JSON.stringify(found, (_, it) => (typeof it === 'string' ? 1 : it)))).toEqual(shape);
});

test('a captured file and a folder of the same key clash', () => {
  expect(
    errorOf(`import * as X from './d/**/part.js?keyFrom=capture';`, { files: ['d/a/part.js', 'd/a/b/part.js'] }),
  ).toMatch(/both give the key "A"/);
});

test("a host's parameter passes on, unless it is one slip from an option", () => {
  expect(specifiers('./d/*?sort&border=1', { files: ['d/a.js'] })).toEqual(['./d/a?sort&border=1']);
  expect(errorOf(`import './d/*?sortby=size';`, { files: ['d/a.js'] })).toMatch(/Did you mean "sortBy"/);
});

describe('"wildcard" in package.json', () => {
  const files = ['d/my-a.js', 'd/b.js', 'd/c.js', 'd/e.js'];

  test('yields to the Babel config and the query, one option at a time, while exclude adds up', () => {
    const pkg = { wildcard: { case: 'snake', extInKey: true, exclude: 'b' } };
    expect(keys('./d/*', { files, pkg })).toEqual(['c_js', 'e_js', 'my_a_js']);
    expect(keys('./d/*?exclude=e', { files, pkg, options: { case: 'kebab', exclude: ['c'] } })).toEqual(['my-a-js']);
  });

  test('is the nearest one, and its alias starts at its folder', () => {
    const root = tree('app/lib/d/my-a.js', {
      'package.json': { wildcard: { case: 'snake' } },
      'app/package.json': { wildcard: { alias: { '@': './lib' } } },
    });
    expect(keys('@/d/*', { root, at: 'app/src/main.js' })).toEqual(['MyA']);
  });

  test.each([{ cse: 'camel' }, 'camel'])('%j is an error that names the file', (wildcard) => {
    expect(() => compile(`import './d/*';`, { files, pkg: { wildcard } })).toThrow(
      /package\.json: .*("case"|an object)/,
    );
  });
});

describe('in a TypeScript importer', () => {
  const files = ['d/a.ts', 'd/b.js', 'd/c.js', 'd/c.ts', 'd/e.tsx', 'd/f.mts', 'd/g.d.ts', 'd/h.spec.ts'];
  const found = (pattern, at = 'main.ts') =>
    compile(`import '${pattern}';`, { files, at, options: { importExt: 'keep' } }).match(/\w+\.\w+(?=")/g);

  test('.js means .ts too', () => {
    expect(found('./d/*.js?exclude=*.spec.js')).toEqual(['a.ts', 'b.js', 'c.js', 'e.tsx']);
    expect(found('./d/*.mjs')).toEqual(['f.mts']);
    expect(found('./d/*.js', 'main.js')).toEqual(['b.js', 'c.js']);
  });
});

describe('under Metro', () => {
  const metro = (files) => ({ files, babel: { caller: { name: 'metro', platform: 'ios' } } });

  test("an asset's platform files are one member, unless the pattern names a platform", () => {
    const setup = metro(['d/logo.ios.png', 'd/logo@2x.ios.png', 'd/logo.android.png']);
    expect([keys('./d/*.png', setup), specifiers('./d/*.png', setup)]).toEqual([['Logo'], ['./d/logo.ios.png']]);
    expect(errorOf(`import * as X from './d/*.png'; use(X.LogoAndroid);`, setup)).toContain('LogoAndroid');
    expect(errorOf(`import { LogoIos } from './d/*.png';`, setup)).toContain('gives the member "LogoIos"');
    expect(compile(`import { LogoAndroid } from './d/*.android.png';`, setup)).toContain('"./d/logo.android.png"');
  });

  test('a script with JSON of the same name beside it is named in full', () => {
    expect(specifiers('./d/*', metro(['d/home.tsx', 'd/home.ios.tsx', 'd/home.json']))).toEqual(['./d/home.ios.tsx']);
  });
});

describe('an alias', () => {
  const paths = (map) => ({ 'tsconfig.json': { compilerOptions: { paths: map } } });

  test('with several targets gives the members of each, the first winning', () => {
    const files = ['theme/ui/a.js', 'src/ui/a.ts', 'src/ui/b.js', paths({ '@/*': ['./theme/*', './src/*'] })];
    expect(specifiers('@/ui/*', { files })).toEqual(['./theme/ui/a', './src/ui/b']);
  });

  test('yields to a narrower one for a single member', () => {
    const files = ['src/ui/a.js', 'src/ui/b.js', 'stubs/b.js'];
    const wanted = ['./src/ui/a', './stubs/b'];
    expect(specifiers('@/ui/*', { files: [...files, paths({ '@/*': ['./src/*'], '@/ui/b': ['./stubs/b'] })] })).toEqual(
      wanted,
    );
    expect(specifiers('@/ui/*', { files, options: { alias: { '@': './src', '@/ui/b': './stubs/b.js' } } })).toEqual(
      wanted,
    );
  });

  test('comes from the referenced project that includes the importer', () => {
    const config = (name) => ({
      [`tsconfig.${name}.json`]: { include: [name], compilerOptions: { paths: { '@/*': [`./${name}/*`] } } },
    });
    const files = [
      'web/d/a.js',
      'api/d/b.js',
      config('web'),
      config('api'),
      { 'tsconfig.json': { files: [], references: ['web', 'api'].map((it) => ({ path: `./tsconfig.${it}.json` })) } },
    ];
    expect(['web', 'api'].map((name) => keys('@/d/*', { files, at: `${name}/main.js` }))).toEqual([['A'], ['B']]);
  });

  test.each(['/src/d/*', '@/d/*'])('%s is short where the root is behind a link', (pattern) => {
    const parent = tree('real/src/d/a.js', { link: { link: 'real' } });
    const setup = {
      root: `${parent}/link`,
      options: { alias: { '@': './src' } },
      babel: { filename: `${parent}/real/src/main.js` },
    };
    expect(specifiers(pattern, setup)).toEqual(['./d/a']);
  });
});

test('a nested condition that gives nothing is passed over, as in Node', () => {
  const pkg = { name: 'me', exports: { './d/*': { node: { deno: './old/*.js' }, default: './d/*.js' } } };
  expect(specifiers('me/d/*', { files: ['d/a.js', 'old/b.js'], pkg })).toEqual(['me/d/a']);
});

test("a package's own name, and its conditional imports, load as they would by hand", () => {
  const pkg = {
    name: 'me',
    exports: { './d/*': './d/*' },
    imports: { '#impl/*': { require: './old/*.js', default: './d/*.js' } },
  };
  const files = ['d/a.js', 'old/a.js'];
  expect(runBoth(`import { A } from 'me/d/*'; export default A;`, { files, pkg }).result).toBe('d/a.js');
  expect(specifiers('#impl/*', { files, pkg })).toEqual(['#impl/a']);
});
