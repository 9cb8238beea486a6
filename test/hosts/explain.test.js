// `explain` over folders, or a whole project.
const fc = require('fast-check');
const { compile, keys, run } = require('../support/compile');
const { write } = require('../support/tree');
const { cli } = require('./support/cli');
const { bin, CLI, node, PRINT, project, resultOf } = require('./support/project');
const { TO_COMMONJS } = require('./support/configs');

// root-import keeps the working folder that it was first loaded in, so this takes a process of its own.
const differences = async (root) =>
  JSON.parse((await node(root, [CLI, 'explain', '--json'])).output).files.flatMap((file) => file.differences);
const APP = [
  ['routes/index.js', 'routes/home.js', 'routes/shop.js', 'ui/a.js', 'look/a.js', 'look.css', 'utils/index.js'],
  {
    'app/main.js': `import * as routes from '../routes';\nimport { A } from '../ui/*';\nimport { id } from '../utils';\nimport * as fs from 'fs';\nimport * as typed from '../typed';`,
    'typed/index.ts': '',
    'app/look.js': `import * as look from '../look';`,
    'lib/index.js': `// @wildcard export * from '../ui/*'\n`,
    '.gitignore': 'built',
    'built/main.js': `import '../ui/*';`,
  },
].flat();

test('with no argument, it lists every wildcard, and each folder that is no longer one', async () => {
  expect(await cli(project(APP), 'explain')).toEqual({
    code: 0,
    output: `app/look.js:1  ../look
  Differs from versions 5 to 7: Not a wildcard, because of look.css, which a host may load for it. They expanded it to 1 file. For the folder's files, write '../look/*'.
app/main.js:1  ../routes
  Differs from versions 5 and 6: Not a wildcard, because of routes/index.js, which a host may load for it. They expanded it to 3 files. For the folder's files, write '../routes/*'.
app/main.js:2  ../ui/*  1 file in ui
lib/index.js:1  ../ui/*  (a synced list)  1 file in ui

2 wildcards, and 2 imports marked as different from versions 5 to 7.
Name one file to see each of its members, and what was passed over.
`,
  });
});

test.each([
  [['lib'], ['lib/index.js']],
  [['built'], ['built/main.js']],
  [
    ['app/look.js', 'lib', 'lib'],
    ['app/look.js', 'lib/index.js'],
  ],
  [['ui'], []],
])('%j covers %j', async (names, files) => {
  const { code, output } = await cli(project(APP), 'explain', '--json', ...names);
  expect([code, JSON.parse(output).files.map(({ file }) => file)]).toEqual([0, files]);
});

test('a fault is named, the rest is still listed, and a broken Babel config hides no folder', async () => {
  const root = project(APP, { 'lib/gone.js': `import './nowhere/*';`, 'app/.babelrc': { presets: ['es2015'] } });
  const { code, output } = await cli(root, 'explain');
  expect([code, output]).toEqual([1, expect.stringMatching(/write '\.\.\/routes\/\*'[^]*No folder found/)]);
  expect(await cli(root, 'explain', 'lib', 'nope')).toEqual({
    code: 1,
    output: expect.stringContaining('no file or folder'),
  });
});

test.each([[['wildcard', 'not-installed']], [[['wildcard', { nonsense: true }]]]])(
  'a file that is skipped for the plugins %j gets no mark for a bare folder',
  async (plugins) => {
    const root = project('ui/a.js', { '.babelrc': { plugins }, 'main.js': `import * as X from './ui';` });
    expect(await cli(root, 'explain')).toEqual({
      code: 1,
      output: expect.stringMatching(/0 imports marked[^]*Skipped main\.js/),
    });
  },
);

test.each([
  [`import X from './d/*'; export default X;`, 'd/index.js', 'versions 5 to 7'],
  [`import X, { A } from './d/a*'; export default X;`, 'd.js', 'versions 5 to 7'],
  [`import * as X from './d/*'; export default X.id ?? 0;`, 'd/index.js', 'version 7'],
])('%s, which gave %s, is marked with a path that gives it again', async (source, entry, versions) => {
  const files = ['d/a.js', entry];
  const { output } = await cli(project(files, { 'main.js': source }), 'explain');
  expect(output).toMatch(new RegExp(`Differs from ${versions}: .* of ${entry}\\. For that, write '\\./d',`));
  const before = run(source, { files, without: true, before: [nodeRequire(__filename, 'wildcard-7').default] });
  const now = [source, source.replace(/'.*'/, `'./d'`)].map((text) => run(text, { files }).result);
  expect([before.result, now.map((result) => result === entry)]).toEqual([entry, [false, true]]);
});

test('an array is not marked where the folder has no entry, or the entry is the importer', async () => {
  const root = project('d/a.js', 'd.css', 'e/a.js', {
    'main.js': `import X from './d/*';`,
    'e/index.js': `import X from './*';`,
  });
  expect(await differences(root)).toEqual([]);
});

describe('a wildcard is marked where version 7 gives other members or keys', () => {
  const old = nodeRequire(__filename, 'wildcard-7').default;
  const OBJECT = `import * as X from './d'; export default Object.keys(X).sort();`;
  test.each([
    [OBJECT, ['a.js', 'my-file.js', 'XMLParser.js'], {}, undefined],
    [OBJECT, ['a.js', 'my-file.js', 'myFile2.js', 'Big-name.js'], { useCamelCase: true }, undefined],
    [OBJECT, ['a.js', 'über.js'], { noModifyCase: true }, undefined],
    [OBJECT, ['a.js', 'b.ts'], { exts: ['js'] }, undefined],
    [OBJECT, ['a.js', 'b.ts', 'c/index.js'], {}, /also takes b\.ts, c\/index\.js/],
    [OBJECT, ['a.js', 'über.js'], {}, /spelt another way for über\.js/],
    [OBJECT, ['myFile-two.js'], { useCamelCase: true }, /spelt another way for myFile-two\.js/],
    [`import './d/a*';`, ['ba.js'], {}, /no longer takes ba\.js/],
    [`import './d/*';`, ['a.js', 'b.js'], {}, /in reverse/],
  ])('%s over %j with %j', async (source, names, options, message) => {
    const files = names.map((name) => `d/${name}`);
    const outcomes = [run(source, { files, without: true, before: [[old, options]] }), run(source, { files, options })];
    const [before, now] = outcomes.map(({ result, loaded }) => JSON.stringify(source === OBJECT ? result : loaded));
    const marked = await differences(project(files, { 'main.js': source, 'package.json': { wildcard: options } }));
    expect(marked.map((it) => it.message)).toEqual(before === now ? [] : [expect.stringMatching(message)]);
    expect(before !== now).toBe(message !== undefined);
  });

  test.each([{}, { useCamelCase: true }])('for just the names whose keys differ under %j', async (options) => {
    const letter = fc.constantFrom(...'abAB1-_.é');
    const name = fc
      .tuple(fc.constantFrom(...'aA1'), fc.array(letter, { maxLength: 6 }))
      .map((parts) => parts.flat().join(''));
    const names = ['s3Client', 'base64Url', ...fc.sample(name, { seed: 7, numRuns: 300 })];
    const files = names.map((stem, at) => `d${at}/${stem}.js`);
    const lines = names.map((_, at) => `import * as X${at} from './d${at}';`);
    const root = project(files, { 'main.js': lines.join('\n'), 'package.json': { wildcard: options } });
    const oldKey = (at) =>
      /\["(.*)"\] =/.exec(compile(lines[at], { root, without: true, before: [[old, options]] }))[1];
    const differing = names.filter((_, at) => oldKey(at) !== keys(`./d${at}/*`, { root })[0]);
    expect((await differences(root)).map(({ line }) => names[line - 1])).toEqual(differing);
    expect(differing).not.toEqual([]);
  });
});

test.each([
  ['~/ui', ['root-import', { rootPathSuffix: 'src' }], { '~': './src' }],
  ['@app/ui', ['root-import', { paths: [{ rootPathPrefix: '@app/', rootPathSuffix: 'src' }] }], { '@app': './src' }],
])('%s, which only root-import knows, is marked, and both ways out work', async (specifier, plugin, alias) => {
  const main = (from) => ({ 'src/app/main.js': `import * as X from '${from}'; ${PRINT} print(Object.keys(X));` });
  const config = (options) => ({ '.babelrc': { presets: TO_COMMONJS, plugins: [plugin, ['wildcard', options]] } });
  const root = project('src/ui/a.js', main(specifier), config({}));
  async function keys() {
    await node(root, [bin('@babel/cli/bin/babel.js'), 'src', '-d', 'dist']);
    return resultOf(await node(root, ['dist/app/main.js']));
  }
  const [difference] = await differences(root);
  expect(difference).toMatchObject({ specifier, write: '../ui/*', message: expect.stringContaining('"alias"') });
  write(root, config({ alias }));
  expect([await keys(), await differences(root)]).toEqual([['A'], []]);
  write(root, config({}), main(difference.write));
  expect(await keys()).toEqual(['A']);
});

test("a folder with an index, under module-resolver's alias, keeps that alias in what to write", async () => {
  const root = project('src/routes/index.js', 'src/routes/a.js', {
    '.babelrc': { plugins: [['module-resolver', { alias: { '@': './src' } }], 'wildcard'] },
    'main.js': `import * as X from '@/routes';`,
  });
  expect(await differences(root)).toMatchObject([{ write: '@/routes/*' }]);
});

test('it gives the reason for each file that is left out, what version 7 took, and what would stop a build', async () => {
  const root = project('d/a.js', 'd/a.test.js', 'd/a.stories.ts', 'd/.eslintrc.js', 'd/local.js', {
    '.gitignore': 'local.js',
    'main.js': `import * as X from './d'; use(X);`,
  });
  const { code, output } = await cli(root, 'explain', 'main.js');
  expect(output).toMatch(/d\/\.eslintrc\.js +a tool's config .* Version 7 took it$/m);
  expect(output).toMatch(/d\/a\.test\.js +a test, .* Version 7 took it$/m);
  expect(output).toMatch(/d\/a\.stories\.ts +a test, .* would$/m);
  expect([code, output]).toEqual([1, expect.stringContaining('main.js:1: Git ignores ./d/local.js')]);
  expect((await cli(root, 'explain')).output).toMatch(/no longer takes \.eslintrc\.js, a\.test\.js[^]*Git ignores/);
});
