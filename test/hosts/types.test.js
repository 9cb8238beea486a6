const fs = require('node:fs');
const path = require('node:path');
const { read, remove, write } = require('../support/tree');
const { cli } = require('./support/cli');
const { bin, CLI, node, project } = require('./support/project');

const COMPILERS = ['typescript-5', 'typescript-7'];
const tsconfig = (compilerOptions, name = 'tsconfig.json') => ({
  [name]: {
    compilerOptions: {
      strict: true,
      noEmit: true,
      target: 'es2022',
      module: 'preserve',
      types: [],
      rootDirs: ['.', '.wildcard/types'],
      ...compilerOptions,
    },
    include: ['src', '.wildcard/**/*'],
  },
});
const value = (text) => `export default ${JSON.stringify(text)} as const; export const id = ${text.length} as const;`;
const FILES = {
  'babel.config.json': { presets: ['@babel/preset-typescript'], plugins: [['wildcard', { alias: { '@': './src' } }]] },
  'src/env.d.ts': `declare module '*.svg' { const svg: { svg: true }; export default svg; }
    declare module '*.css' { const css: { css: true }; export default css; } declare module '*?raw' { const raw: 'raw'; export default raw; }
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    declare function is<Wanted>(): <Got>(got: Got, ...proof: Same<Wanted, Got> extends true ? [] : [never]) => void;`,
  'src/dir/a.ts': value('a'),
  'src/dir/404.ts': value('lost'),
  'src/dir/my-class.ts': 'export default class { n = 1; }; export const id = 0 as const;',
  'src/dir/sub/b.ts': value('bb'),
  'src/dir/sub/index.ts': `export default (): 'entry' => 'entry'; export const id = 9 as const;`,
  'src/dir/look.css': '',
  'src/bare/c.ts': value('c'),
  'src/parts/one.ts': 'export const one = 1; export interface Shape { n: 1 }',
  'src/parts/two.ts': 'export const two = 2;',
  'src/icons/up.svg': '',
  'src/data/de.json': { hi: 'Hallo' },
  '../outside/far.ts': value('far'),
};
// Each line after a @ts-expect-error must be an error, or tsc reports the comment.
const EVERY_FORM = `
import * as X from './dir/*'; is<'a'>()(X.A); is<'lost'>()(X['404']);
// @ts-expect-error
X.Nope;
// @ts-expect-error
X.default;
// @ts-expect-error
import type { Nope } from './dir/*';
import { A, MyClass } from './dir/*'; const made: MyClass = new MyClass(); is<number>()(made.n); is<'a'>()(A);
import type { MyClass as Typed } from './dir/m*'; is<number>()((null! as Typed).n);
import list from './dir/{a,404}'; is<1>()(list[1].id);
import './dir/a*';
import * as Bare from './bare'; is<'c'>()(Bare.C);
import * as Deep from './dir/**'; is<'bb'>()(Deep.Sub.B);
import * as Flat from './dir/**?shape=flat&case=camel'; is<'bb'>()(Flat.subB);
import * as Name from './dir/**?shape=name'; is<'bb'>()(Name.B);
import * as Path from './dir/**?shape=path'; is<'bb'>()(Path['./dir/sub/b.ts']);
import * as Merged from './parts/*?shape=merge'; const shape: Merged.Shape = { n: Merged.one };
import * as Index from './dir/**?mergeIndex'; is<'entry'>()(Index.Sub()); is<'bb'>()(Index.Sub.B);
import * as Whole from './dir/*?import=*'; is<1>()(Whole.A.id);
import * as Ids from './dir/*?import=id'; is<4>()(Ids['404']);
import * as Lazy from './dir/*?load=lazy'; is<'a'>()(Lazy.A);
import * as Later from './dir/*?load=async'; is<Promise<'a'>>()(Later.A());
import * as Texts from './icons/*.svg?load=text'; is<string>()(Texts.Up);
import * as Icons from './icons/*.svg'; is<{ svg: true }>()(Icons.Up);
import * as Raw from './icons/*.svg?raw'; is<'raw'>()(Raw.Up);
import * as Aliased from '@/dir/*'; is<'a'>()(Aliased.A);
import * as AliasedDeep from '@/dir/**'; is<'bb'>()(AliasedDeep.Sub.B);
import aliasedList from '@/bare/*'; is<'c'>()(aliasedList[0].default);
// @ts-expect-error
AliasedDeep['404'].nope;
import * as Rooted from '/src/bare/*'; is<'c'>()(Rooted.C);
import * as Far from '../../outside/*'; is<'far'>()(Far.Far);
import { A as Starred, All } from './barrel.js'; is<'a'>()(Starred); is<'c'>()(All.C);
import('./bare/*').then((loaded) => is<'c'>()(loaded.C));
import look from './dir/look.css'; is<{ css: true }>()(look);
import aliasedLook from '@/dir/look.css'; is<{ css: true }>()(aliasedLook);
import up from './icons/up.svg'; is<{ svg: true }>()(up);
// @ts-expect-error
import typo from './dir/typo.js';
`;
const APP = {
  'src/main.ts': EVERY_FORM,
  'src/barrel.ts': `export * from './dir/*'; export * from './bare/{c,d}'; export * from '@/icons/*.svg'; export * as All from './bare/c*';`,
};

const types = (root, ...flags) => cli(root, 'types', ...flags);
const tsc = (root, compiler = 'typescript-5', config = 'tsconfig.json') =>
  node(root, [bin(`${compiler}/bin/tsc`), '-p', config]);
const listing = (root) => fs.readdirSync(path.join(root, '.wildcard'), { recursive: true });
const CLEAN = { code: 0, output: '' };

/** Runs the command as it runs on Windows, as far as the names that it may give its files go. */
const typesOnWindows = (root) =>
  node(root, [
    '-e',
    `Object.defineProperty(process, 'platform', { value: 'win32' }); process.argv = [0, 0, 'types']; require(${JSON.stringify(CLI)});`,
  ]);

describe.each(COMPILERS)('%s', (compiler) => {
  test.each([
    ['bundler', {}, {}],
    ['nodenext, in CommonJS', { module: 'nodenext' }, {}],
    [
      'nodenext, in ES modules',
      { module: 'nodenext' },
      { 'package.json': { type: 'module' }, '../outside/package.json': { type: 'module' } },
    ],
  ])('every form has its exact type under %s', async (_, options, extra) => {
    const root = project(FILES, APP, tsconfig(options), extra);
    expect(await types(root)).toEqual({ code: 0, output: expect.stringMatching(/^\d+ wildcards: updated/) });
    expect(await tsc(root, compiler)).toEqual(CLEAN);
  });

  test('every form has its exact type with names that Windows allows', async () => {
    const root = project(FILES, APP, tsconfig());
    await typesOnWindows(root);
    expect(listing(root).filter((name) => /[*?"<>|:]/.test(name))).toEqual([]);
    expect(await tsc(root, compiler)).toEqual(CLEAN);
  });

  test('checkJs sees imports, require and JSON', async () => {
    const root = project(FILES, tsconfig({ checkJs: true }, 'jsconfig.json'), {
      'src/cjs/f.js': 'module.exports = (/** @type {number} */ n) => n;',
      'src/main.js': `import * as X from './dir/*'; import { De } from './data/*.json';\nX.A.toFixed();\nDe.hi.toFixed();\nX.A.trim(); De.hi.trim();`,
      'src/old.js': `const X = require('./cjs/*');\nX.F('text');\nX.F(1);`,
    });
    await types(root);
    expect((await tsc(root, compiler, 'jsconfig.json')).output.match(/^\S+\(\d+/gm)).toEqual([
      'src/main.js(2',
      'src/main.js(3',
      'src/old.js(2',
    ]);
  });
});

describe('one specifier in two folders', () => {
  const use = (name, specifier = './parts/*') => ({
    [`src/${name}/parts/it.ts`]: value(name),
    [`src/${name}/use.ts`]: `import * as X from '${specifier}'; is<'${name}'>()(X.It);`,
  });

  test('has two types', async () => {
    const root = project(FILES, tsconfig(), use('x'), use('y'));
    await types(root);
    expect(await tsc(root)).toEqual(CLEAN);
  });

  test('on Windows, has the members of both', async () => {
    const root = project(FILES, tsconfig(), {
      ...use('x'),
      ...use('y'),
      'src/x/use.ts': `import * as X from './parts/*'; const it: 'x' = X.It; X.Extra.length;\n// @ts-expect-error\nX.Nope;`,
      'src/x/parts/extra.ts': value('extra'),
      'src/y/use.ts': `import { It } from './parts/*'; const it: 'y' = It;`,
    });
    expect(await typesOnWindows(root)).toEqual({ code: 0, output: expect.stringContaining('members of another use') });
    expect(await tsc(root)).toEqual(CLEAN);
  });

  test('where it cannot, the command gives a spelling that can', async () => {
    const root = project(FILES, tsconfig(), use('x'), use('y'));
    const { code, output } = await typesOnWindows(root);
    const spellings = [...output.matchAll(/Write '(.*)'/g)].map((match) => match[1]);
    expect([code, spellings, (await tsc(root)).code]).toEqual([0, ['/src/x/parts/*', '/src/y/parts/*'], 2]);
    expect((await typesOnWindows(write(root, use('x', spellings[0]), use('y', spellings[1])))).code).toBe(0);
    expect(await tsc(root)).toEqual(CLEAN);
  });
});

test('it says where a member would be any', async () => {
  const root = project(FILES, tsconfig(), {
    'src/pics/a.png': '',
    'src/js/a.js': '',
    'src/parts/one.ts': 'export const first = 1;',
    'src/main.ts': `import * as P from './pics/*.png'; import * as J from './js/*'; import * as N from './parts/*'; const R = require('./dir/*');`,
  });
  expect((await types(root)).output).toMatch(
    /declare module '\*\.png'[^]*allowJs[^]*one\.ts has no export "default"[^]*import X = require/,
  );
});

test.each([types, typesOnWindows])(
  'the language service completes members and goes to their files (%#)',
  async (generate) => {
    const ts = nodeRequire(__filename, 'typescript-5');
    const source = `import * as X from './dir/**'; import * as L from './dir/*?load=async'; X.A; X.Sub.B; L.MyClass;`;
    const root = project(FILES, tsconfig(), { 'src/main.ts': source });
    await generate(root);
    const main = path.join(root, 'src/main.ts');
    const config = ts.parseJsonConfigFileContent(JSON.parse(read(root, 'tsconfig.json')), ts.sys, root);
    const service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCompilationSettings: () => config.options,
      getScriptFileNames: () => config.fileNames,
      getScriptVersion: () => '1',
      getScriptSnapshot: (file) =>
        ts.sys.fileExists(file) ? ts.ScriptSnapshot.fromString(ts.sys.readFile(file)) : undefined,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
    });
    // An editor follows a declaration's source map in the same way.
    const definitionOf = (text) => {
      const [{ fileName, textSpan }] = service.getDefinitionAtPosition(main, source.indexOf(text) + text.length - 1);
      return path.relative(
        root,
        service.getSourceMapper().tryGetSourcePosition({ fileName, pos: textSpan.start })?.fileName ?? fileName,
      );
    };
    expect(
      service
        .getCompletionsAtPosition(main, source.indexOf('X.A') + 2)
        .entries.map((entry) => entry.name)
        .sort(),
    ).toEqual(['A', 'MyClass', 'Sub']);
    expect(['X.A', 'X.Sub.B', 'L.MyClass'].map(definitionOf)).toEqual([
      'src/dir/a.ts',
      'src/dir/sub/b.ts',
      'src/dir/my-class.ts',
    ]);
  },
);

describe('members that export by name', () => {
  const NAMED = {
    'src/n/themed-text.ts': 'export class ThemedText { n = 1; }',
    'src/n/point.ts': 'export type Point = { x: number }; export const point = 3 as const;',
    'src/n/props.ts': 'export interface Props { n: 1 } export type Size = 2;',
    'src/n/utils.ts': 'export const join = 1 as const;',
    'src/barrel.ts': `export * from './n/*';`,
    'src/main.ts': `import { ThemedText, Point, type Props } from './n/*'; import type { Size } from './barrel';
      const text: ThemedText = new ThemedText(); const at: Point = { x: Point }; is<3>()(Point); is<2>()(null! as Size); is<1>()((null! as Props).n);
      // @ts-expect-error
      import { Utils } from './n/*';
      import { join, type Size as Merged } from './n/*?shape=merge'; is<1>()(join); is<2>()(null! as Merged);`,
  };
  test.each(COMPILERS)('have their own types under %s', async (compiler) => {
    const root = project(FILES, tsconfig(), NAMED);
    expect((await types(root)).output).toMatch(/utils\.ts has no export/);
    expect(await tsc(root, compiler)).toEqual(CLEAN);
  });
});

test('a wildcard in __tests__ has types, and Jest finds no suite among them', async () => {
  const root = project(FILES, tsconfig(), {
    'src/__tests__/fixtures/a.json': { n: 1 },
    'src/__tests__/it.ts': `import { A } from './fixtures/*.json'; is<number>()(A.n);`,
  });
  await types(root);
  expect(await tsc(root)).toEqual(CLEAN);
  const { output } = await node(root, [bin('jest/bin/jest.js'), '--no-watchman', '--listTests']);
  expect(output.trim()).toBe(path.join(root, 'src/__tests__/it.ts'));
});

test("an Expo app has types for Metro's members alone", async () => {
  const root = project(tsconfig(), {
    'package.json': { dependencies: { expo: '*' } },
    'src/d/map.ts': value('plain'),
    'src/d/map.ios.ts': value('ios'),
    'src/main.ts': `import * as X from './d/*';\nX.Map;\n// @ts-expect-error\nX.MapIos;`,
  });
  await types(root);
  expect(await tsc(root)).toEqual(CLEAN);
});

describe('the command', () => {
  const main = (...specifiers) => ({
    'src/main.ts': specifiers.map((it, at) => `import * as X${at} from ${JSON.stringify(it)};`).join('\n'),
  });

  test('rewrites only what changed, removes what is left over, and --check writes nothing', async () => {
    const root = project(FILES, tsconfig(), main('./dir/*', './bare', './parts/*?import=*'));
    expect([(await types(root, '--check')).code, fs.existsSync(path.join(root, '.wildcard'))]).toEqual([1, false]);
    await types(root);
    expect([(await types(root, '--check')).code, read(root, '.wildcard/.gitignore')]).toEqual([0, '*\n']);
    const inode = () => fs.statSync(path.join(root, '.wildcard/types/src/bare/index.d.ts')).ino;
    const before = inode();
    write(root, { 'src/dir/new.ts': value('new') }, main('./dir/*', './bare'));
    expect((await types(root, '--check')).code).toBe(1);
    await types(root);
    expect([inode(), listing(root).join()]).toEqual([before, expect.not.stringContaining('parts')]);
    expect(read(root, '.wildcard/types/src/dir/*/index.d.ts')).toContain('New');
  });

  test('writes and removes nothing outside .wildcard', async () => {
    const odd = [
      './dir/*?exclude=../../../../x',
      '../../outside/*',
      `./dir/*?exclude=${'x'.repeat(300)}`,
      './dir/*?exclude="\'`\n*/',
    ];
    const root = project(FILES, tsconfig(), main(...odd, './bare'), { '.wildcard/types/src': { link: '../../src' } });
    const everything = () =>
      fs
        .readdirSync(path.join(root, 'src'), { recursive: true })
        .map((name) => [name, fs.statSync(path.join(root, 'src', name)).isFile() && read(root, `src/${name}`)])
        .concat(fs.readdirSync(path.join(root, '..')), fs.readdirSync(root));
    const before = everything();
    expect((await types(root)).code).toBe(0);
    expect(everything()).toEqual(before);
    expect(await tsc(root)).toEqual(CLEAN);
  });

  test("leaves the user's own files in .wildcard, even one that stands where a declaration would", async () => {
    const mine = {
      '.wildcard/types/notes.txt': 'mine',
      '.wildcard/types/src/dir/*/index.d.ts.bak': 'mine',
      '.wildcard/modules/x/y.txt': 'mine',
      '.wildcard/.gitignore': '*\n!notes.txt\n',
      '.wildcard/types/src/bare/index.d.ts': 'export {};',
    };
    const root = project(FILES, main('./dir/*', './bare'), mine);
    expect((await types(root)).code).toBe(0);
    await types(write(root, main()));
    expect(Object.fromEntries(Object.keys(mine).map((name) => [name, read(root, name)]))).toEqual(mine);
  });

  test('matches .gitignore with its case, as git does', async () => {
    const root = project(FILES, { '.gitignore': 'logs', 'src/Logs/a.ts': `import * as X from '../bare';` });
    expect((await types(root)).output).toMatch(/^1 wildcard/m);
  });

  test('names UTF-16 as the cause', async () => {
    const root = project(FILES, { 'src/main.ts': Buffer.from(`\ufeffimport * as X from './dir/*';`, 'utf16le') });
    expect(await types(root)).toEqual({ code: 1, output: expect.stringMatching(/main\.ts is in UTF-16/) });
  });

  test('refuses a .wildcard that is a link', async () => {
    const root = project(FILES, main('./bare'), { 'mine/types/notes.txt': 'mine', '.wildcard': { link: 'mine' } });
    expect(await types(root)).toEqual({ code: 1, output: expect.stringContaining('is a file or a link') });
    expect(fs.readdirSync(path.join(root, 'mine'), { recursive: true })).toEqual(['types', 'types/notes.txt']);
  });

  test('reads .vue files, and skips what git ignores', async () => {
    const root = project(FILES, tsconfig(), {
      '.gitignore': '\ufeffbuilt/\r\n*.gen.ts\r\n',
      'src/.gitignore': '!kept.gen.ts',
      'built/a.js': `import './nowhere/*';`,
      'src/a.gen.ts': `import './nowhere/*';`,
      'src/kept.gen.ts': `import * as X from './bare';`,
      'src/App.vue': `<template><p>it's</p></template>\n<script setup lang="ts" generic="T extends Array<1>">import * as X from './dir/*'; let n: number;</script>`,
    });
    expect(await types(root)).toEqual({ code: 0, output: expect.stringMatching(/^2 wildcards/) });
  });

  test('reports bad input with code frames, does the rest, and exits 1', async () => {
    const root = project(FILES, tsconfig(), main('./bare', './missing/*'), {
      'src/broken.ts': `import * as X from './dir/*';\nlet = = 1;`,
    });
    const { code, output } = await types(root);
    expect([code, output]).toEqual([
      1,
      expect.stringMatching(/broken\.ts[^]*> 2 \| let = = 1[^]*main\.ts:2: No folder found[^]*> 2 \| import/),
    ]);
    expect(listing(root)).toContain('types/src/bare/index.d.ts');
  });

  test.each([
    ['.babelrc', '{ bad', /other[\\/]\.babelrc: Error while parsing/],
    ['package.json', '{ bad', /other[\\/]package\.json: Error while parsing/],
    ['.babelrc.mjs', `await 0; throw new Error('Too late');`, /Too late/],
    ['.babelrc', { presets: ['nope'] }, /babel-preset-nope/],
    ['.babelrc', { plugins: [['wildcard', { cse: 'camel' }]] }, /Did you mean "case"/],
  ])('names a broken %s once, and goes on', async (name, content, cause) => {
    const source = `import '../src/dir/*';`;
    const root = project(FILES, main('./bare'), {
      'other/a.ts': source,
      'other/b.ts': source,
      [`other/${name}`]: content,
    });
    // Babel names the config in the error's stack, which Jest's own process rewrites.
    const { code, output } = await node(root, [CLI, 'types']);
    expect([code, output.match(/^Skipped .*/gm)]).toEqual([1, [expect.stringContaining('other/a.ts and 1 more')]]);
    expect(output).toMatch(cause);
    expect(listing(root)).toContain('types/src/bare/index.d.ts');
  });

  test('keeps the declarations while the config fails for every importer', async () => {
    const root = project(FILES, main('./bare'));
    await types(root);
    expect((await types(write(root, { '.babelrc': '{ bad' }))).code).toBe(1);
    expect(listing(root)).toContain('types/src/bare/index.d.ts');
  });

  test('prints the lines that tsconfig.json lacks', async () => {
    const root = project(FILES, main('./bare'), {
      'tsconfig.json': '\ufeff// mine\r\n{ "compilerOptions": { "noEmit": true }, "include": ["src"], }',
    });
    expect((await types(root)).output).toContain(
      `"rootDirs": [".", ".wildcard/types"] },\n  "include": ["src", ".wildcard/**/*"]`,
    );
    remove(root, 'tsconfig.json');
    expect((await types(root)).output).toContain('a new tsconfig.json');
  });
});
