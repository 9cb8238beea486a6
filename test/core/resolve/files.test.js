const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { errorOf, keys, members, specifiers } = require('../../support/compile');
const { tree } = require('../../support/tree');

/** The matched files below dir/, in order. */
function found(pattern, names, options) {
  const files = names.map((name) => (typeof name === 'string' ? `dir/${name}` : name));
  return keys(`./dir/${pattern}`, { files, options: { shape: 'path', ...options } }).map((key) => key.slice(6));
}

describe('the last segment', () => {
  const names = [
    'a.js',
    'a.spec.js',
    'b.ts',
    'c.css',
    'hero.min.png',
    'hero.PNG',
    'page-a.js',
    'users.js',
    'x-page-b.js',
  ];

  test.each([
    ['*', 'a.js b.ts page-a.js users.js x-page-b.js'],
    ['*.spec', 'a.spec.js'],
    ['page-*', 'page-a.js'],
    ['*s', 'users.js'],
    ['*.css', 'c.css'],
    ['*ts', 'b.ts'],
    ['*.png', 'hero.PNG hero.min.png'],
    ['hero.*', 'hero.PNG hero.min.png'],
    ['*.{css,ts}', 'b.ts c.css'],
    ['*.+(css|ts)', 'b.ts c.css'],
    ['@(c.css|b.ts)', 'b.ts c.css'],
    ['{a,b}', 'a.js b.ts'],
    ['{a,c.css}', 'a.js c.css'],
    ['!(a|*-*)', 'b.ts users.js'],
    ['!(*.spec|*-*).js', 'a.js users.js'],
    ['a?(.spec)', 'a.js a.spec.js'],
    ['[a-b]*', 'a.js b.ts'],
    ['[!a-u]*', 'x-page-b.js'],
    ['A*', ''],
  ])('%s finds %s', (pattern, expected) => expect(found(pattern, names).join(' ')).toBe(expected));

  test('*.* finds any file with an extension', () =>
    expect(found('*.*', ['.env', 'a.md', 'README'])).toEqual(['a.md']));
  test('a range is a list', () => expect(found('p{1..2}*', ['p1.js', 'p2.js', 'p3.js'])).toEqual(['p1.js', 'p2.js']));
  test('a backslash makes a character literal', () =>
    expect(found('\\{a,b\\}*', ['{a,b}.js', 'a.js'])).toEqual(['{a,b}.js']));
  test('a literal name needs no extension', () => expect(found('*/LICENSE', ['x/LICENSE'])).toEqual(['x/LICENSE']));
  test('a closing slash takes folders alone', () =>
    expect(found('*/', ['a.js', 'b/index.js'])).toEqual(['b/index.js']));

  test('`exts` takes a dot or none, and "" turns on recursion', () => {
    expect(found('*', ['a.js', 'b.json', 'c.MD'], { exts: ['.json', 'md'] })).toEqual(['b.json', 'c.MD']);
    expect(found('*?exts=js,', ['a.js', 'README', 'sub/b.js'])).toEqual(['README', 'a.js', 'sub/b.js']);
  });
});

describe('names', () => {
  const [composed, decomposed] = ['caf\u00e9', 'cafe\u0301'];

  test('they are compared composed, and imported as they are on disk', () => {
    expect(specifiers(`./${composed}/${composed}*`, { files: [`${decomposed}/${decomposed}.js`] })).toEqual([
      `./${decomposed}/${decomposed}`,
    ]);
    expect(specifiers(`./${decomposed}/${decomposed}*`, { files: [`${composed}/${composed}.js`] })).toEqual([
      `./${composed}/${composed}`,
    ]);
  });

  test('the order is that of the whole path, with digits as numbers', () => {
    const rest = ['B.js', 'a-b.js', 'a.js', 'a/z.js', 'ab.js', '\u{1f600}.js', '\uff21.js'];
    const sorted = ['02.js', '2.js', '9/a.js', '10.js', ...rest];
    expect(found('**', sorted.toReversed())).toEqual(sorted);
    expect(found('**?sortBy=path', sorted)).toEqual(['02.js', '10.js', '2.js', '9/a.js', ...rest]);
  });
});

describe('folders', () => {
  test('one with an entry file is a member, unless a file has its name', () => {
    const names = ['A/index.js', 'A/A.js', 'B/B.tsx', 'C/x.js', 'D.js', 'D/index.js', 'E/index.css'];
    expect(found('*', names)).toEqual(['A/index.js', 'B/B.tsx', 'D.js']);
  });

  test('** nests, and an index is a member', () => {
    expect(members('./dir/**', { files: ['dir/a.js', 'dir/n/index.js', 'dir/empty/x.md'] })).toEqual({
      A: './dir/a.js',
      N: { Index: './dir/n/index.js' },
    });
  });

  test('`recursive` tries the last segment at every depth, and takes a matching folder whole', () => {
    const names = ['x_a.js', 'b.js', 'x_dir/c.js', 'x_dir/in/d.js', 'other/x_e.js', 'other/f.js'];
    expect(found('x_*?recursive', names)).toEqual(['other/x_e.js', 'x_a.js', 'x_dir/c.js', 'x_dir/in/d.js']);
  });

  test('node_modules and dot-folders are entered only by name', () => {
    const names = ['p/a.js', 'p/node_modules/b.js', 'p/.cache/c.js', 'p/.git/d.js'];
    expect(found('**', names)).toEqual(['p/a.js']);
    expect(found('*/{node_modules,.*}/*', names)).toEqual(['p/.cache/c.js', 'p/node_modules/b.js']);
  });

  test('links are followed, and cycles cut', () => {
    const links = {
      'real/a.js': '',
      'dir/lib': { link: '../real' },
      'dir/loop': { link: '.' },
      'dir/f.js': { link: '../real/a.js' },
    };
    expect(found('**', [links])).toEqual(['f.js', 'lib/a.js']);
  });
});

describe('what never matches', () => {
  test('declarations, litter and dangling links', () => {
    const names = [
      '.ok.js',
      'a.d.ts',
      'a.d.mts',
      'a.d.cts',
      '._a.js',
      '.#a.js',
      '.DS_Store',
      '.gitkeep',
      { 'dir/b.js': { link: 'nowhere' } },
    ];
    expect(found('*?exts=js,ts,mts,cts,', names)).toEqual(['.ok.js']);
  });

  test('the importer, even through a link', () => {
    expect(
      keys('./*', { at: 'dir/main.js', files: ['dir/a.js', 'dir/main.js', { 'dir/me.js': { link: 'main.js' } }] }),
    ).toEqual(['A']);
  });

  test('a named pipe, whose text would never end', () => {
    const root = tree({ 'dir/a.txt': 'a' });
    execFileSync('mkfifo', [path.join(root, 'dir/pipe.txt')]);
    expect(members('./dir/*.txt?load=text', { root })).toEqual({ A: 'a' });
  });
});

describe('exclude', () => {
  const names = ['a.js', 'a.view.js', 'old.js', 'old/b.js', 'x/old/c.js', 'x/y.js'];

  test.each([
    ['a', 'a.js'],
    ['a.js', 'a.js'],
    ['*.view', 'a.view.js'],
    ['?.JS', 'a.js old/b.js x/old/c.js x/y.js'],
    ['old', 'old.js old/b.js x/old/c.js'],
    ['old/', 'old/b.js'],
    ['./old.js', 'old.js'],
    ['old/**', 'old/b.js'],
    ['**/old/*', 'old/b.js x/old/c.js'],
    ['x/{y,z}', 'x/y.js'],
    ['!(a|x|y)', 'a.view.js old.js old/b.js x/old/c.js'],
    [/^x\/[oy]/g, 'x/old/c.js x/y.js'],
    [
      (file) => file.isDirectory && file.name === 'old' && file.path.endsWith(path.normalize(file.relativePath)),
      'old/b.js x/old/c.js',
    ],
  ])('%s drops %s', (exclusion, dropped) => {
    const kept = found('**', names, { exclude: [exclusion] });
    expect(names.filter((name) => !kept.includes(name)).join(' ')).toBe(dropped);
  });

  test('the query adds to the config', () => {
    expect(found('**?exclude=old&exclude=x', names, { exclude: '*.view.*' })).toEqual(['a.js']);
  });
});

describe('platforms', () => {
  const files = [
    'd/Map.ios.js',
    'd/Map.android.tsx',
    'd/Toast.android.js',
    'd/Bar.native.js',
    'd/Card/index.web.js',
    'd/plain.js',
  ];
  const metro = (platform) => ({ files, babel: { caller: { name: 'metro', platform } } });

  test.each([
    ['ios', ['./d/Bar', './d/Map', './d/plain']],
    ['android', ['./d/Bar', './d/Map', './d/Toast', './d/plain']],
    ['web', ['./d/Card/index', './d/plain']],
  ])('Metro building %s sees %j', (platform, expected) =>
    expect(specifiers('./d/*', metro(platform))).toEqual(expected),
  );

  test('other tools fold them only once `platforms` is set', () => {
    expect(keys('./d/Map*', { files })).toEqual(['MapAndroid', 'MapIos']);
    const jest = { files, options: { platforms: ['ios', 'android'] }, babel: { caller: { name: 'babel-jest' } } };
    expect(specifiers('./d/{Map,Toast,plain}', jest)).toEqual(['./d/Map', './d/Toast', './d/plain.js']);
  });

  test('scaled images fold into one, and a pattern may still name a variant', () => {
    const images = { ...metro('ios'), files: ['i/pin.png', 'i/pin@2x.png', 'i/only@1.5x.png'] };
    expect(specifiers('./i/*.png', images)).toEqual(['./i/only.png', './i/pin.png']);
    expect(specifiers('./d/*.android', metro('ios'))).toEqual(['./d/Map.android', './d/Toast.android']);
  });
});

test('.. may not follow a wildcard', () => {
  expect(errorOf(`import './*/../a';`, { files: ['dir/a.js'] })).toMatch(/before the first wildcard/);
});
