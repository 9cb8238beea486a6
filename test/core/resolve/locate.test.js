const path = require('node:path');
const { readTsconfig } = require('../../../src/core/resolve/base/tsconfig');
const { Disk } = require('../../../src/core/fs');
const { errorOf, members, specifiers, tool } = require('../../support/compile');
const { tree, write } = require('../../support/tree');

const files = ['app/views/home.js'];
const HOME = ['../app/views/home'];
const from = (specifier, setup) =>
  specifiers(specifier, { at: 'src/main.js', ...setup, files: [...files, ...(setup?.files ?? [])] });
const resolver = (options) => [[tool('babel-plugin-module-resolver'), { loglevel: 'silent', ...options }]];

test.each(['../app/views/*', '/app/views/*'])('%s is found', (specifier) => expect(from(specifier)).toEqual(HOME));

test('a folder beside the importer needs no ./', () =>
  expect(specifiers('app/views/*', { files })).toEqual(['./app/views/home']));

test('only what the user typed is a pattern, and a folder that exists is literal', () => {
  const root = path.join(
    tree('shop (v2)/[en]/{a,b}/[lang]/a.js', 'shop (v2)/[en]/{a,b}/l/b.js'),
    'shop (v2)/[en]/{a,b}',
  );
  expect(specifiers('./[lang]/*', { root })).toEqual(['./[lang]/a']);
  expect(specifiers('@/*', { root, options: { alias: { '@': './[lang]' } } })).toEqual(['./[lang]/a']);
});

test.each([{ '@': './app' }, { '@': 'app' }, { '@/*': './app/*' }, { '@': './nowhere', '@/views': './app/views' }])(
  'the alias %j applies, to a bare folder too',
  (alias) => {
    expect([from('@/views/*', { options: { alias } }), from('@/views', { options: { alias } })]).toEqual([HOME, HOME]);
  },
);

test.each(['before', 'after'])("module-resolver's options apply when it is listed %s", (side) => {
  for (const alias of [
    { '@': './app' },
    { '^@/(.+)': './app/\\1' },
    [{ '@': ([, rest]) => `./app${rest}` }],
    { '@': ['./no', './app'] },
  ]) {
    expect(from('@/views/*', { [side]: resolver({ alias }) })).toEqual(HOME);
  }
  expect(from('@/views', { [side]: resolver({ alias: { '@': './app' } }) })).toEqual(HOME);
  expect(from('views/*', { [side]: resolver({ root: ['./app'] }) })).toEqual(HOME);
  expect(
    from('@/views/*', { [side]: resolver({ alias: { '@': './no' } }), options: { alias: { '@': './app' } } }),
  ).toEqual(HOME);
});

test('an alias may be absolute, or start from the root', () => {
  const root = tree(files);
  for (const target of [path.join(root, 'app'), '/app'])
    expect(from('@/views/*', { root, options: { alias: { '@': target } } })).toEqual(HOME);
});

describe('tsconfig.json', () => {
  const paths = { compilerOptions: { paths: { '~/*': ['./no/*', './app/*'] } } };

  test.each([
    ['paths', { 'tsconfig.json': paths }],
    ['UTF-16', { 'tsconfig.json': Buffer.from(`\ufeff${JSON.stringify(paths)}`, 'utf16le') }],
    ['jsconfig.json', { 'jsconfig.json': paths }],
    ['extends', { 'tsconfig.json': { extends: './base.json' }, 'base.json': paths }],
    ['references', { 'tsconfig.json': { references: [{ path: './tsconfig.app.json' }] }, 'tsconfig.app.json': paths }],
    [
      'a mark, comments and CRLF',
      { 'tsconfig.json': `\ufeff// note\r\n${JSON.stringify(paths, null, 2).replace(/\n/g, '\r\n')}` },
    ],
  ])('is read with %s', (_, config) => expect(from('~/views/*', { files: [config] })).toEqual(HOME));

  test('baseUrl applies', () => {
    expect(from('views/*', { files: [{ 'tsconfig.json': { compilerOptions: { baseUrl: 'app' } } }] })).toEqual(HOME);
  });

  test('escapes and dollars get through', () => {
    expect(from('~/\\{$&*', { files: ['app/{$&.js', { 'tsconfig.json': paths }] })).toEqual(['../app/{$&']);
  });

  test('an edit is seen by the next compile', () => {
    const root = tree(files, 'other/views/away.js', { 'tsconfig.json': paths });
    expect(from('~/views/*', { root })).toEqual(HOME);
    write(root, { 'tsconfig.json': { compilerOptions: { paths: { '~/*': ['./other/*'] } } } });
    expect(from('~/views/*', { root })).toEqual(['../other/views/away']);
  });

  test('a config that it extends counts among what was read', () => {
    const disk = new Disk();
    const root = tree({ 'tsconfig.json': { extends: './base.json' }, 'base.json': paths });
    readTsconfig(path.join(root, 'tsconfig.json'), disk);
    expect([...disk.dependencies.files].map((file) => path.basename(file)).sort()).toEqual([
      'base.json',
      'tsconfig.json',
    ]);
  });

  test('a broken one is named', () => {
    expect(errorOf(`import '~/*';`, { files: [{ 'tsconfig.json': { extends: './gone.json' } }] })).toMatch(
      /tsconfig\.json.*gone\.json/,
    );
  });
});

test.each([
  { '#app/*': './app/*' },
  { '#app/*': './app/*.js' },
  { '#app/*.js': { types: './no/*', default: './app/*.js' } },
])('the package imports %j apply', (imports) => {
  expect(from('#app/views/*', { pkg: `\ufeff${JSON.stringify({ imports })}` })).toEqual(HOME);
});

describe('an installed package', () => {
  const kit = (manifest, ...names) => [
    ...names.map((name) => `node_modules/@a/kit/${name}`),
    { 'node_modules/@a/kit/package.json': manifest },
  ];

  test('keeps its name and its extensions', () =>
    expect(from('@a/kit/icons/*', { files: kit({}, 'icons/up.js') })).toEqual(['@a/kit/icons/up.js']));

  test('shows only what it exports, one member each', () => {
    const exports = {
      '.': './dist/index.js',
      './add': { types: './dist/add.d.ts', import: './dist/add.mjs', require: './dist/add.cjs' },
      './add.js': './dist/add.mjs',
      './icons/*': './dist/svg/*.js',
      './icons/secret': null,
      './package.json': './package.json',
    };
    const setup = {
      files: kit(
        { exports },
        'dist/index.js',
        'dist/add.mjs',
        'dist/svg/up.js',
        'dist/svg/secret.js',
        'dist/svg/up.d.ts',
      ),
    };
    expect(from('@a/kit/**', setup)).toEqual(['@a/kit/add', '@a/kit/icons/up']);
    expect(members('@a/kit/icons/*', setup)).toEqual({ Up: './node_modules/@a/kit/dist/svg/up.js' });
    expect(errorOf(`import '@a/kit/dist/*';`, setup)).toMatch(/the "exports" of/);
  });
});

test.each([
  ['a name with $', '$lib', { 'tsconfig.json': { compilerOptions: { paths: { '$lib/*': ['./src/lib/*'] } } } }],
  [
    'a folder that is referenced, at any depth',
    '@',
    {
      'tsconfig.json': { files: [], references: [{ path: './other' }, { path: './config' }] },
      'other/tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
      'other/d/wrong.js': '',
      'config/tsconfig.json': { files: [], references: [{ path: './web' }] },
      'config/web/tsconfig.json': {
        include: ['../../src'],
        compilerOptions: { paths: { '@/*': ['../../src/lib/*'] } },
      },
    },
  ],
])('tsconfig.json may give an alias by %s', (_, alias, config) => {
  const { keys } = require('../../support/compile');
  expect(keys(`${alias}/d/*`, { at: 'src/main.js', files: [config, 'src/lib/d/a.js'] })).toEqual(['A']);
});
