const path = require('node:path');
const { read, write } = require('../support/tree');
const { viteConfig, webpackConfig } = require('./support/configs');
const { driver, node, PRINT, project, resultOf } = require('./support/project');

const sass = nodeRequire(__filename, 'sass');
const { wildcardImporters } = nodeRequire(__filename, '../../dist/sass.js');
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
