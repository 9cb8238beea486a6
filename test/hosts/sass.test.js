const path = require('node:path');
const { read, write } = require('../support/tree');
const { viteConfig, webpackConfig } = require('./support/configs');
const { driver, node, PRINT, project, resultOf } = require('./support/project');

const sass = nodeRequire(__filename, 'sass');
const { wildcardImporters } = nodeRequire(__filename, '../../dist/adapters/sass/index.js');
const rule = (name) => `.${name} { a: b }`;
const PARTS = {
  'src/parts/_btn-a.scss': `@use '../shared'; $gap: 1px; ${rule('btn-a')}`,
  'src/parts/btn-b.sass': '.btn-b\n  a: b',
  'src/parts/c #1%.css': rule('c'),
  'src/parts/grid/_index.scss': rule('grid'),
  'src/parts/notes.md': '',
  'src/_shared.scss': rule('shared'),
};
const ALL = ['shared', 'btn-a', 'btn-b', 'c', 'grid'];
const classes = (css) => css.match(/(?<=\.)[a-z-]+(?= ?\{)/g) ?? [];

function compile(source, extra = {}, at = 'src/main.scss') {
  const file = path.join(project(PARTS, extra, { [at]: source }), at);
  return sass.compile(file, { importers: wildcardImporters(), silenceDeprecations: ['import'] }).css;
}

test.each([
  [`@use './parts/*' as *;`, ALL],
  [`@forward 'parts/*';`, ALL],
  [`@import './parts/*';`, ALL],
  [`@use './parts/btn-*' as *;`, ['shared', 'btn-a', 'btn-b']],
  [`@use './parts/{btn-a,grid}' as *;`, ['shared', 'btn-a', 'grid']],
  [`@use './parts/!(btn-a|c*)' as *;`, ['btn-b', 'grid']],
  [`@use './parts/*?exclude={btn-a,grid}' as *;`, ['btn-b', 'c']],
  [`@use './parts/**?exclude=*btn*' as *;`, ['c', 'grid']],
])('%s loads %j', (source, expected) => expect(classes(compile(source))).toEqual(expected));

test('members come through @use, and @import shares variables between files', () => {
  expect(compile(`@use './parts/*' as parts; p { gap: parts.$gap }`)).toContain('gap: 1px');
  expect(compile(`@import 'old/*';`, { 'src/old/a.scss': '$c: red;', 'src/old/b.scss': 'p { color: $c }' })).toContain(
    'red',
  );
});

test("it skips the importer, works in a file that a wildcard loaded, and knows the Babel config's aliases", () => {
  const extra = {
    '.babelrc': { plugins: [['wildcard', { alias: { '@': './src' }, exts: ['js'] }]] },
    'src/x/a.scss': `@use '@/parts/g*' as *;`,
  };
  expect(classes(compile(`@use './*' as *;`, extra, 'src/x/main.scss'))).toEqual(['grid']);
});

test('partials may each have a $gap of their own, and a shared one still comes through', () => {
  const extra = {
    'src/p/_a.scss': '$gap: 1px; $only: 3px; @mixin pad { $inner: 1; } .a { gap: $gap }',
    'src/p/_b.scss': '// $only: 4px;\n$gap: 2px; @mixin pad($only: 1) { b: c } .b { gap: $gap }',
    'src/p/_c.scss': `@use 'd' as *; $tone: blue;`,
    'src/p/_d.scss': '$tone: red;',
  };
  const rest = 'p { gap: $only; color: $tone }';
  expect(compile(`@use './p/*' as *; ${rest}`, extra)).toBe(
    compile(`${[...'abcd'].map((it) => `@use 'p/${it}' as *;`).join('')} ${rest}`, extra),
  );
});

describe('a name that two members define', () => {
  const member = (
    size,
  ) => `$gap: ${size}; @function space($n) { @return $n * ${size}; } @mixin pad($n: 1) { padding: space($n); @content; }
    .own { @include pad; gap: $gap }`;
  const TWO = { 'src/p/_a.scss': member('1px'), 'src/p/_b.scss': member('2px'), 'src/_all.scss': `@forward './p/*';` };
  const BY_HAND = `@use './p/a' as *; @use './p/b' as *;`;
  const WHY = /is defined in more than one file of p\/\*: p\/_a\.scss, p\/_b\.scss/;

  describe.each([
    [`@use './p/*' as *;`, ''],
    [`@use './p/*' as p;`, 'p.'],
    [`@use './all' as *;`, ''],
  ])('after %s', (head, prefix) => {
    test.each([
      ['margin: ^space(2)', WHY],
      ['margin: calc(1px + ^space($n: 2))', WHY],
      ['@include ^pad', WHY],
      ['@include ^pad(2) { a: b }', WHY],
      ['gap: ^$gap', /Undefined variable/],
    ])('%s is an error', (use, message) => {
      expect(() => compile(`${BY_HAND} p { ${use.replace('^', '')} }`, TWO)).toThrow(/multiple global modules/);
      expect(() => compile(`${head} p { ${use.replace('^', prefix)} }`, TWO)).toThrow(message);
    });

    test('each member uses its own', () => expect(compile(head, TWO)).toBe(compile(BY_HAND, TWO)));
  });

  test.each(['$gap: 3px;', '$gap: 3px !default;', '@if true { $gap: 3px !global; }'])(
    '%s is an error',
    (assignment) => {
      expect(() => compile(`${BY_HAND} ${assignment}`, TWO)).toThrow(/multiple global modules/);
      expect(() => compile(`@use './p/*' as *; ${assignment}`, TWO)).toThrow(WHY);
    },
  );

  test.each([
    ["the importer's own function", {}, '@function space($n) { @return 9px } p { margin: space(2) }'],
    ['a mixin of the same name', { 'src/p/_b.scss': `${member('2px')} @mixin space { a: b }` }, 'p { @include space }'],
    ['a function beside a mixin', { 'src/p/_b.scss': '@mixin space { a: b }' }, 'p { @include space; b: space(2) }'],
    [
      'a member that redefines what it uses',
      { 'src/p/_b.scss': `@use 'a' as *; @function space($n) { @return 0 }` },
      '',
    ],
    [
      'members that forward their names',
      {
        'src/p/_b.scss': `@forward '../lib';`,
        'src/lib/_index.scss': `@forward 'b';`,
        'src/lib/_b.scss': member('2px'),
      },
      '',
    ],
    [
      'members that import one file',
      { 'src/p/_a.scss': `@import '../b';`, 'src/p/_b.scss': `@import '../b';`, 'src/_b.scss': member('2px') },
      '',
    ],
    [
      'members that set a variable from elsewhere',
      { 'src/p/_a.scss': `@forward '../v';`, 'src/p/_b.scss': `@use '../v' as *; $v: 2;`, 'src/_v.scss': '$v: 1;' },
      '$v: $v + 1; p { a: $v }',
    ],
    ['a member that forwards another', { 'src/p/_b.scss': `@forward 'a';` }, 'p { margin: space(2); gap: $gap }'],
    [
      'a forwarded prefix',
      { 'src/p/_b.scss': `@forward '../b' as b-*;`, 'src/_b.scss': member('2px') },
      'p { margin: space(2) b-space(2) }',
    ],
    [
      'a forwarded choice',
      { 'src/p/_b.scss': `@forward '../b' hide space, $gap;`, 'src/_b.scss': member('2px') },
      'p { margin: space(2) $gap }',
    ],
  ])('it compiles as by hand with %s', (_, files, rest) => {
    const extra = { ...TWO, ...files };
    expect(compile(`@use './p/*' as *; ${rest}`, extra)).toBe(compile(`${BY_HAND} ${rest}`, extra));
  });
});

test("a stylesheet's compiled copy doesn't load", () => {
  const extra = {
    'src/o/a.scss': rule('a'),
    'src/o/a.css': rule('old'),
    'src/o/main.css': rule('old'),
    'src/o/b.css': rule('b'),
  };
  expect(classes(compile(`@use './*' as *;`, extra, 'src/o/main.scss'))).toEqual(['a', 'b']);
});

test('a pattern is found in loadPaths', () => {
  const root = project({ 'vendor/kit/a.scss': rule('a'), 'src/main.scss': `@use 'kit/*' as *;` });
  const importers = wildcardImporters({ loadPaths: [path.join(root, 'vendor')] });
  expect(classes(sass.compile(path.join(root, 'src/main.scss'), { importers }).css)).toEqual(['a']);
});

test("under Vite, a member's url() is its own, and Vite's loadPaths apply", async () => {
  const scss = `{ importers: wildcardImporters(), loadPaths: ['vendor'] }`;
  const config = viteConfig({
    head: `import { wildcardImporters } from 'babel-plugin-wildcard/sass';`,
    extra: `css: { preprocessorOptions: { scss: ${scss} } }`,
  });
  const built = async (source) => {
    const root = project(config, {
      'src/p/a.scss': `.a { background: url('./img/bg.svg') }`,
      'src/p/img/bg.svg': '<svg id="bg"/>',
      'vendor/kit/b.scss': rule('b'),
      'src/main.scss': source,
      'src/main.js': `import './main.scss';`,
    });
    await node(root, [driver('vite'), 'build']);
    return read(root, 'dist/main.css');
  };
  const byHand = await built(`@use './p/a' as *; @use 'kit/b' as *;`);
  expect([await built(`@use './p/*' as *; @use 'kit/*' as *;`), byHand]).toEqual([
    byHand,
    expect.stringContaining('data:image/svg'),
  ]);
});

test('a missing folder is an error at the rule', () =>
  expect(() => compile(`@use './gone/*' as *;`)).toThrow(/No folder found[^]*@use/));

test('it works through sass-loader', async () => {
  const options = `{ sassOptions: { importers: require('babel-plugin-wildcard/sass').wildcardImporters() } }`;
  const root = project(
    PARTS,
    webpackConfig({ rules: `{ test: /\\.scss$/, type: 'asset/source', loader: 'sass-loader', options: ${options} },` }),
    {
      'src/main.scss': `@use './parts/*' as *;`,
      'src/main.js': `import css from './main.scss'; ${PRINT} print(css);`,
    },
  );
  expect(classes(resultOf(await node(root, [driver('webpack'), 'webpack'])))).toEqual(ALL);
});

test('it works through Vite', async () => {
  const head = `import { wildcardImporters } from 'babel-plugin-wildcard/sass';`;
  const root = project(
    PARTS,
    viteConfig({ head, extra: `css: { preprocessorOptions: { scss: { importers: wildcardImporters() } } }` }),
  );
  await node(write(root, { 'src/main.scss': `@use './parts/*' as *;`, 'src/main.js': `import './main.scss';` }), [
    driver('vite'),
    'build',
  ]);
  expect(classes(read(root, 'dist/main.css'))).toEqual(ALL);
});

test('what is surely wrong stops the build, but compiled CSS that git ignores is no member', () => {
  expect(() => compile(`@use './parts/*?exclude=c,grid' as *;`)).toThrow('exclude={c,grid}');
  expect(() => compile(`@use './less/*' as *;`, { 'src/less/a.less': '' })).toThrow('extension "less"');
  expect(() => compile(`@use './parts/*' as *;`, { '.gitignore': '*.sass' })).toThrow('Git ignores ./parts/btn-b.sass');
  const compiled = { '.gitignore': 'btn-*.css', 'src/parts/btn-a.css': rule('stale') };
  expect(classes(compile(`@use './parts/*' as *;`, compiled))).toEqual(ALL);
});
