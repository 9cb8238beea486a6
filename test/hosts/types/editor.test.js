// What TypeScript, its language server and ESLint make of the generated files.
const { write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { bin, node, project, resultOf } = require('../support/project');

const tsconfig = (module) => ({
  'package.json': { type: 'module' },
  'tsconfig.json': {
    compilerOptions: { strict: true, noEmit: true, module, types: [], rootDirs: ['.', '.wildcard/types'] },
    include: ['src', '.wildcard/**/*'],
  },
});
const types = (root) => cli(root, 'types');
const tsc = (root) => node(root, [bin('typescript-5/bin/tsc')]);

test.each(['preserve', 'nodenext'])(
  'under %s, a barrel and an importer of the same folder both have types',
  async (module) => {
    const root = project(tsconfig(module), {
      'src/ui/index.ts': `export * from './*?shape=merge'; export const version = 1;`,
      'src/ui/a.ts': `export const a = 1; export interface Props { a: 1 }`,
      'src/ui/b.ts': `import { a } from './*?shape=merge'; export const b = () => a; export interface Props { b: 1 }`,
      'src/main.ts': `import { b, version } from './ui/*?shape=merge'; import { a } from './ui/index.js'; const all: number[] = [a, b(), version];`,
    });
    expect([(await types(root)).code, await tsc(root)]).toEqual([0, { code: 0, output: '' }]);
    write(root, { 'src/use.ts': `import type { Props } from './ui/*?shape=merge'; const it: Props = { a: 1 };` });
    expect((await tsc(root)).output).toMatch(/use\.ts.*error/);
  },
);

test.each(['preserve', 'nodenext'])('under %s, auto-import offers none of our files', async (module) => {
  const root = project(tsconfig(module), {
    'src/pages/home.ts': 'export default 1;',
    'src/pages/deep/shop.ts': 'export default 2;',
    'src/main.ts': `import * as X from './pages/**'; export const Homely = X.Home;`,
    'src/new.ts': `export {};\nHom`,
    'ask.cjs': `const ts = require('typescript-5');
      const { fileNames, options } = ts.parseJsonConfigFileContent(require('./tsconfig.json'), ts.sys, __dirname);
      const service = ts.createLanguageService({ ...ts.sys, useCaseSensitiveFileNames: () => true, getScriptFileNames: () => fileNames, getScriptVersion: () => '1',
        getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ''), getCompilationSettings: () => options, getDefaultLibFileName: ts.getDefaultLibFilePath });
      const { entries } = service.getCompletionsAtPosition(__dirname + '/src/new.ts', 14, { includeCompletionsForModuleExports: true, allowIncompleteCompletions: true });
      console.log('RESULT ' + JSON.stringify(entries.flatMap((it) => it.source ?? [])));`,
  });
  await types(root);
  const sources = resultOf(await node(root, ['ask.cjs']));
  expect(sources).toContainEqual(expect.stringContaining('./main'));
  expect(sources.filter((it) => /wildcard|\*\/index/.test(it))).toEqual([]);
});

test('types and explain see a wildcard in an .astro file', async () => {
  const root = project('src/d/a.js', { 'src/page.astro': `---\nimport { A } from './d/*';\n---\n<A />` });
  expect((await types(root)).output).toContain('1 wildcard');
  expect(await cli(root, 'explain', 'src/page.astro')).toEqual({
    code: 0,
    output: expect.stringMatching(/A +src\/d\/a\.js/),
  });
});

test.each([
  ['import', `require('eslint-plugin-import')`],
  ['import-x', `require('eslint-plugin-import-x').importX`],
])('%s/export passes on a barrel of TypeScript files', async (name, plugin) => {
  const root = project({
    'eslint.config.js': `module.exports = [{ files: ['**/*.ts'], languageOptions: { parser: require('typescript-eslint').parser }, plugins: { '${name}': ${plugin} },
      settings: { '${name}/resolver': { 'babel-plugin-wildcard/eslint': {}, node: {} } }, rules: { '${name}/export': 2 } }];`,
    'src/merged/index.ts': `export * from './*?shape=merge';`,
    'src/merged/a.ts': 'export const a: number = 1;',
    'src/keyed/index.ts': `export * from './*';`,
    'src/keyed/a.ts': 'export const a: number = 1;',
    'src/types/index.ts': `export * from './*';`,
    'src/types/shapes.ts': 'export interface Circle {}',
  });
  expect(await node(root, [bin('eslint/bin/eslint.js'), 'src'])).toEqual({ code: 0, output: '' });
});
