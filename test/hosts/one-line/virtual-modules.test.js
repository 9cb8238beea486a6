// babel-loader with no adapter, where a wildcard goes through a virtual module. It must be as under our loader.
const fs = require('node:fs');
const path = require('node:path');
const { read, write } = require('../../support/tree');
const { RULE } = require('../support/hosts');
const { bin, node, PACKAGE, PRINT, project, resultOf } = require('../support/project');

const TYPESCRIPT = '@babel/preset-typescript';
const JSX = ['@babel/preset-react', { pragma: 'h', runtime: 'classic' }];
const BABEL = {
  presets: [TYPESCRIPT, JSX],
  plugins: [['wildcard', { dialects: ['vite', 'globify'] }], 'inline-import'],
};

/** Builds each entry as a bundle of its own, and runs it. */
const BUILD = `const fs = require('fs'); const lib = require(process.argv[2]); const config = require('./webpack.config.js');
  const entries = fs.readdirSync('src').filter((name) => name.startsWith('case'));
  const configs = entries.map((name) => ({ ...config, entry: './src/' + name, output: { path: __dirname + '/dist/' + name } }));
  (lib.rspack ?? lib)(configs, (error, all) => {
    if (error) throw error;
    const results = all.stats.map((stats, at) => {
      const { errors, warnings, assets } = stats.toJson({ all: false, errors: true, warnings: true, assets: true, cachedAssets: true });
      const run = require('child_process').spawnSync(process.execPath, ['dist/' + entries[at] + '/main.js'], { encoding: 'utf8' });
      const said = [...errors, ...warnings].map((it) => it.message);
      return [entries[at], { said, output: errors.length ? '' : run.stdout + run.stderr, files: assets.map((it) => it.name.replace(/^\\d+/, 'N')).sort(), size: assets.reduce((sum, it) => sum + it.size, 0) }];
    });
    ${PRINT} print(Object.fromEntries(results));
  });`;

function configOf({ mode = 'production', isAdapted, rules = '', options = '', extra = '' }) {
  return {
    'build.js': BUILD,
    'webpack.config.js': `module.exports = { mode: '${mode}', devtool: false, target: 'node', resolve: { extensions: ['.js', '.ts', '.tsx'] },
      module: { rules: [${isAdapted ? `${RULE.replace('[jt]s', 'c?[jt]sx?')},` : ''} ${rules} { test: /\\.[cm]?[jt]sx?$/, loader: 'babel-loader', options: { ${options} } }] }, ${extra} };`,
  };
}
const build = async (root, bundler = 'webpack') => resultOf(await node(root, ['build.js', bundler]));

const noted = (name, code = `export default function member() { return '${name}' + (this?.tag ?? ''); }`) => ({
  [`src/${name}`]: `(globalThis.loaded ??= []).push('${name}'); ${code}`,
});
const FILES = [
  [
    'd/a.js',
    'd/b.js',
    'd/my-file.js',
    'd/use-count.js',
    'd/sub/c.js',
    'd/sub/deep/e.js',
    'setup/one.js',
    'setup/two.js',
  ].map((name) => noted(name)),
  noted('d/live.js', `export let live = 1; export const bump = () => live++;`),
  noted('d/store.js', `export default { tag: '!', get() { return this.tag; } };`),
  noted('typed/card.ts', `export class Card {} export type Size = 1;`),
  noted('typed/list.ts', `export class List {}`),
  noted('ui/card.js', `export const Card = 'card', gap = 4;`),
  noted('ui/chart.js', `export const Chart = 'chart';`),
  noted('cycle/base.js', `export class Base {}`),
  noted('cycle/card.js', `import { Base } from './index.js'; export class Card extends Base {}`),
  noted('named-cycle/base.js', `export class Base {}`),
  noted('named-cycle/card.js', `import { Base } from '../named-cycle.js'; export class Card extends Base {}`),
  noted('merged-cycle/a.js', `export class Base {}`),
  noted('merged-cycle/b.js', `import { Base } from './index.js'; export class Card extends Base {}`),
  noted('waits/a.js', `export default await 'waited';`),
  {
    'src/typed/props.ts': 'export interface Props {}',
    'src/icons/up.js': `export default function up() { return 'shape up'; }`,
    'src/icons/down.js': `export default function down() { return 'shape down'; }`,
    'src/icons/round/dot.js': `export default function dot() { return 'shape dot'; }`,
    'src/icons/round/ring.js': `export default function ring() { return 'shape ring'; }`,
    'src/old/a.js': `Object.defineProperty(exports, '__esModule', { value: true }); exports.default = 'marked';`,
    'src/raw/note.raw': 'inlined',
    'src/logo+(1).js': `export default 'logo';`,
    'src/star.js': `export * from './d/*'; export const B = 'own';`,
    'src/passed.ts': `export { Card, Props } from './typed/*'; export * as icons from './icons/*'; export { A as default } from './d/*';`,
    'src/cycle/index.js': `export * from './*';`,
    'src/named-cycle.js': `import { Base, Card } from './named-cycle/*'; export { Base, Card };`,
    'src/merged-cycle/index.js': `export * from './*?shape=merge';`,
    'src/waits/index.js': `export * from './*';`,
    'src/merged.js': `export * from './ui/*?shape=merge';`,
    'src/strict/package.json': { type: 'module' },
    'src/strict/use.js': `import * as X from '../old/*'; export default { ...X };`,
  },
];
const SHOW = `console.log(JSON.stringify([OUT, globalThis.loaded]));`;

/** Each is a source, and the value to show. These must be no larger. */
const DECLARATIONS = {
  'whole.js': [
    `import * as X from './d/**';`,
    `[Object.keys(X), Object.keys(X.Sub), Object.getPrototypeOf(X) === Object.prototype]`,
  ],
  'reads.js': [`import * as X from './icons/*';`, `X.Up()`],
  'nested-reads.js': [`import * as X from './icons/**';`, `X.Round.Dot()`],
  'deep-reads.js': [`import * as X from './d/**';`, `[X.Sub.Deep.E.call(null), X.Store.get(), X.A.length]`],
  'odd-keys.js': [`import * as X from './d/**?case=kebab';`, `[X['my-file'](), X.hasOwnProperty('a')]`],
  'optional.js': [`import * as X from './d/*';`, `[X.None?.(), typeof X.Other, X.A()]`],
  'named.js': [`import { B, A as first } from './d/*';`, `[B(), first()]`],
  'named-folder.js': [`import { Round } from './icons/**';`, `Round.Ring()`],
  'live.js': [`import * as X from './d/*'; import { bump } from './d/live.js'; bump();`, `X.Live`],
  'array.js': [`import list from './setup/*';`, `list.map((it) => it.default())`],
  'effects.js': [`import './d/a.js'; import './setup/*'; import './d/b.js';`, `0`],
  'bare.js': [`import * as X from './setup';`, `Object.keys(X)`],
  'star.js': [`import { A, B } from './star.js';`, `[A(), B]`],
  'passed.js': [`import first, { Card, icons } from './passed';`, `[first(), typeof Card, Object.keys(icons)]`],
  'merge.js': [`import { gap } from './ui/*?shape=merge';`, `gap`],
  'merge-reads.js': [`import * as X from './ui/*?shape=merge';`, `X.Chart`],
  'merge-star.js': [`import { Card } from './merged.js';`, `Card`],
  'async.js': [`import * as X from /* webpackChunkName: "page-[request]" */ './setup/*?load=async';`, `Object.keys(X)`],
  'lazy.js': [`import * as X from './setup/*?load=lazy'; globalThis.later = () => X.One;`, `X.Two()`],
  'text.js': [`import { Note } from './raw/*.raw?load=text';`, `Note`],
  'other-plugin.js': [`import { Note } from './raw/*.raw';`, `Note`],
  'types.ts': [`import { Card, List, Props, type Size } from './typed/*'; let a: List, b: Props;`, `typeof Card`],
  'only-types.ts': [`import * as X from './typed/*'; let a: X.Card;`, `0`],
  'jsx.tsx': [`import * as X from './d/**'; const h = (type) => type.length;`, `[<X.A>a</X.A>, <X.Sub.C />]`],
  'cycle.js': [`import { Base, Card } from './cycle';`, `new Card() instanceof Base`],
  'named-cycle.js': [`import { Base, Card } from './named-cycle.js';`, `new Card() instanceof Base`],
  'merged-cycle.js': [`import { Base, Card } from './merged-cycle';`, `new Card() instanceof Base`],
  'strict.js': [`import X from './strict/use.js';`, `X`],
  'ordinary.js': [`import logo from './logo+(1).js';`, `logo`],
};
/** A bundler can't join these with their importer, so each costs one small module more. */
const CALLS = {
  'await.js': [`import { A } from './waits';`, `A`],
  'require.js': [`const X = require('./setup/*');`, `X.One.default.call(null)`],
  'require-written.js': [`const X = require('./setup/*'); X.One = 1;`, `[X.One, require('./setup/*').One === 1]`],
  'require.cjs': [`const { Two } = require('./setup/*');`, `Object.keys(Two)`],
  'import-equals.ts': [`import X = require('./setup/*');`, `Object.keys(X)`],
  'dynamic.js': [
    `import(/* webpackChunkName: "[request]" */ './setup/*').then((X) => console.log(Object.keys(X)));`,
    `0`,
  ],
  'dead-branch.js': [`if (process.env.NODE_ENV === 'never') { require('./d/*'); import('./setup/*'); }`, `0`],
  'vite.js': [`const X = import.meta.glob('./setup/*', { eager: true, import: 'default' });`, `Object.keys(X)`],
  'vite-keys.js': [``, `Object.keys(import.meta.glob('./setup/*'))`],
  'globify.js': [``, `Object.keys(require('./setup/*.js', { mode: 'hash' }))`],
};
const ONE_MODULE = 400;
/** A minifier may keep `let x=…;` for an object that it would have put in its one place of use. */
const ONE_VARIABLE = { 'named-folder.js': 8, 'bare.js': 8, 'strict.js': 8 };
const casesOf = (cases) =>
  Object.entries(cases).map(([name, [code, shown]]) => ({
    [`src/case-${name}`]: `${code}\n${SHOW.replace('OUT', shown)} ${name.endsWith('.cjs') ? '' : 'export {};'}`,
  }));

const WITH_EFFECTS = ['./src/setup/*', './src/d/**'];

describe.each([
  ['webpack', 'production', {}],
  ['webpack', 'production', { sideEffects: WITH_EFFECTS }],
  ['webpack', 'development', {}],
  ['webpack', 'development', { sideEffects: [...WITH_EFFECTS, './src/star.js', './src/passed.ts'] }],
  ['@rspack/core', 'development', {}],
  ['@rspack/core', 'development', { sideEffects: [...WITH_EFFECTS, './src/star.js', './src/passed.ts'] }],
  ['@rspack/core', 'production', { sideEffects: WITH_EFFECTS }],
])('%s in %s, with %j', (bundler, mode, manifest) => {
  let ours, adapted;
  test('builds', async () => {
    const files = [
      ...FILES,
      ...casesOf({ ...DECLARATIONS, ...CALLS }),
      { 'package.json': manifest, 'babel.config.json': BABEL },
    ];
    [ours, adapted] = await Promise.all(
      [false, true].map((isAdapted) => build(project(...files, configOf({ mode, isAdapted })), bundler)),
    );
    expect(Object.values(adapted).flatMap((it) => (it.output.startsWith('[') ? it.said : [it]))).toEqual([]);
  });

  // Rspack lets no loader make its module a strict one.
  const names = Object.keys({ ...DECLARATIONS, ...CALLS }).filter((it) => bundler === 'webpack' || it !== 'strict.js');
  test.each(names)('%s is as under the loader', (name) => {
    const { size, ...rest } = ours[`case-${name}`];
    expect(adapted[`case-${name}`]).toMatchObject(rest);
    const extra = name in CALLS && name !== 'dead-branch.js' ? ONE_MODULE : (ONE_VARIABLE[name] ?? 0);
    if (mode === 'production') expect(size).toBeLessThanOrEqual(adapted[`case-${name}`].size + extra);
  });
});

const PLAIN = { 'babel.config.json': { plugins: ['wildcard'] } };
const KEYS = { 'src/case.js': `import * as X from './d/*'; console.log(Object.keys(X).join());` };

test.each(['webpack', '@rspack/core'])(
  "under %s, errors and warnings point at the importer's line, once",
  async (bundler) => {
    const root = project(PLAIN, configOf({}), 'src/d/home.js', 'src/e/home.js', {
      'src/case-name.js': `import './e/*';\n\nimport { Hoem } from './d/*';`,
      'src/case-folder.js': `\nrequire('./none/*');`,
      'src/case-clash.js': `export * from './d/*';\nexport * from './e/*';`,
      'src/rival.js': 'export const Home = 1;',
      'src/same.js': `export { default as Home } from './d/home.js';`,
      'src/case-rival.js': `export * from './d/*';\nexport * from './rival.js';`,
      'src/case-same.js': `export * from './d/*';\nexport * from './same.js';`,
      'src/case-key.js': `import './e/*'; import * as X from './d/*'; console.log(X.Hoem);`,
    });
    const results = await build(root, bundler);
    const said = (name) => results[`case-${name}.js`].said;
    expect(said('name')[0]).toMatch(/Did you mean "Home"[^]*> 3 \| import \{ Hoem/);
    expect(said('folder')).toEqual([expect.stringMatching(/No folder found[^]*> 2 \| require/)]);
    expect(said('clash')[0]).toMatch(/both give the export "Home"[^]*> 2 \|/);
    expect([said('rival'), said('same')]).toEqual([[expect.stringMatching(/both export "Home"[^]*> 2 \|/)], []]);
    expect(said('key')).toEqual([expect.stringContaining('has no member "Hoem"')]);
  },
);

describe.each(['webpack', '@rspack/core'])('under %s', (bundler) => {
  const BARREL = [...FILES, ...casesOf({ 'cycle.js': DECLARATIONS['cycle.js'] }), PLAIN];
  const CYCLE = { said: [], output: '[true,["cycle/base.js","cycle/card.js"]]\n' };

  test.each([
    ['production, with no modules joined', { extra: 'optimization: { concatenateModules: false }' }],
    ['a rule that sets sideEffects', { mode: 'development', rules: `{ test: /index\\.js$/, sideEffects: false },` }],
    [
      'a resolveLoader without node_modules',
      { mode: 'development', extra: `resolveLoader: { modules: [${JSON.stringify(bin(''))}] }` },
    ],
  ])('a barrel whose members import it works with %s', async (_, config) => {
    expect((await build(project(...BARREL, configOf(config)), bundler))['case-cycle.js']).toMatchObject(CYCLE);
  });

  test("a barrel's names follow inline options, and are known to the bundler", async () => {
    const files = {
      'src/barrel.js': `export * from './d/*';`,
      'src/case.js': `import * as all from './barrel.js'; console.log(Object.keys(all).join(), all.nope);`,
    };
    for (const exclude of ['/skip/', `'skip'`]) {
      const options = `plugins: [['wildcard', { case: 'camel', exclude: ${exclude} }]]`;
      const root = project(configOf({ mode: 'development', options }), files, 'src/d/my-a.js', 'src/d/skip.js');
      expect((await build(root, bundler))['case.js'].said).toEqual([
        expect.stringMatching(/'nope'[^]*exports: .*myA\)/),
      ]);
    }
  });

  test("the source map keeps the importer's own text", async () => {
    const root = project(configOf({ extra: `devtool: 'source-map'` }), PLAIN, KEYS, 'src/d/a.js');
    await build(root, bundler);
    const { sources, sourcesContent } = JSON.parse(read(root, 'dist/case.js/main.js.map'));
    expect(sourcesContent[sources.findIndex((name) => name.endsWith('/src/case.js'))]).toBe(KEYS['src/case.js']);
  });
});

test('babel-loader is known under another name, as Docusaurus gives it', async () => {
  const root = project(
    configOf({ options: `cacheDirectory: true, caller: { name: 'client' }` }),
    PLAIN,
    KEYS,
    'src/d/a.js',
  );
  await build(root);
  expect((await build(write(root, 'src/d/b.js')))['case.js'].output).toBe('A,B\n');
});

test("coverage is the importer's own", async () => {
  const root = project(configOf({ options: `plugins: ['wildcard', 'istanbul']` }), 'src/d/a.js', {
    'src/case.js': `function mine() {} require('./d/*');
      console.log(Object.values(__coverage__).flatMap((file) => Object.values(file.fnMap)).map((it) => it.name).join());`,
  });
  expect((await build(root))['case.js'].output).toBe('mine,(anonymous_1),(anonymous_2)\n');
});

test("the options of an import() may be the importer's variable", async () => {
  const root = project(configOf({}), PLAIN, 'src/d/a.js', {
    'src/case.js': `const options = {}; import('./d/*', options).then((X) => console.log(X.A));`,
  });
  expect((await build(root))['case.js'].output).toBe('src/d/a.js\n');
});

test('an importer that was cached before package.json made its members lazy is an error', async () => {
  const root = project(configOf({ options: 'cacheDirectory: true' }), PLAIN, 'src/d/a.js', {
    'src/case.js': `import * as X from './d/*'; console.log(X.A);`,
  });
  await build(root);
  write(root, { 'package.json': { wildcard: { load: 'lazy' } } });
  expect((await build(root))['case.js'].said).toEqual([expect.stringContaining('clear-cache')]);
});

test('an issuer rule applies to the members, and sideEffects holds where Babel makes CommonJS', async () => {
  const rules = `{ test: /\\.txt$/, issuer: /\\.tsx$/, type: 'asset/source' },`;
  const root = project(configOf({ rules }), noted('setup/one.js'), {
    'package.json': { sideEffects: ['./src/setup/*'] },
    'babel.config.json': { presets: [TYPESCRIPT], plugins: ['wildcard', '@babel/plugin-transform-modules-commonjs'] },
    'src/t/note.txt': 'text',
    'src/case.tsx': `import './setup/*'; import { Note } from './t/*.txt'; console.log(Note, loaded[0]);`,
  });
  expect((await build(root))['case.tsx']).toMatchObject({ said: [], output: 'text setup/one.js\n' });
});

test("a member whose import another plugin removes, as Next.js does with a server's, isn't loaded", async () => {
  const root = project(configOf({}), noted('d/a.js'), noted('d/secret.js'), {
    'babel.config.json': { plugins: ['wildcard', './strip.js'] },
    'strip.js': `module.exports = () => ({ visitor: { Program: { exit(path) {
      if (!path.scope.hasBinding('onServer')) return;
      path.scope.getBinding('onServer').path.remove(); path.scope.crawl();
      for (const binding of Object.values(path.scope.bindings)) if (!binding.referenced) binding.path.remove();
    } } } });`,
    'src/case-reads.js': `import * as X from './d/*'; function onServer() { X.Secret(); } console.log(typeof X.A, loaded.join());`,
    'src/case-named.js': `import { A, Secret } from './d/*'; function onServer() { Secret(); } console.log(typeof A, loaded.join());`,
  });
  expect(Object.values(await build(root)).map((it) => it.output)).toEqual(Array(2).fill('function d/a.js\n'));
});

test.each([
  [`{ case: 'snake' }`, 'my_a,my_b'],
  [`{ exclude: /b/, rename: (key) => key + '!' }`, 'MyA!'],
])('the inline options %s are used', async (options, keys) => {
  const root = project(
    configOf({ options: `cacheDirectory: true, plugins: [['wildcard', ${options}]]` }),
    KEYS,
    'src/d/my-a.js',
    'src/d/my-b.js',
  );
  expect((await build(root))['case.js']).toMatchObject({ said: [], output: `${keys}\n` });
});

test('a function that a wrapper of babel-loader hides is an error, which says where to put it', async () => {
  const root = project(configOf({ options: `customize: __dirname + '/hide.js'` }), KEYS, 'src/d/a.js', {
    'hide.js': `module.exports = () => ({ config: ({ options }) => ({ ...options, plugins: [['wildcard', { rename: (key) => key }]] }) });`,
  });
  expect((await build(root))['case.js'].said[0]).toMatch(/"rename".*Put it in a Babel config file/);
});

test("the importer's output depends on its text alone, and has no absolute path; allowStale writes the imports in place", () => {
  const babel = nodeRequire(bin('x.js'), '@babel/core');
  const compile = (files, options) => {
    const root = project(files);
    const plugins = [[PACKAGE, { alias: { '@': path.join(root, 'src') }, ...options }]];
    const filename = path.join(root, 'src/main.js');
    return babel.transformSync(`import * as X from '@/d/*'; X.A();`, {
      filename,
      cwd: root,
      plugins,
      caller: { name: 'babel-loader' },
    }).code;
  };
  expect(compile([])).toBe(compile(['src/d/a.js', 'src/d/b.js']));
  expect(compile([])).toMatch(
    /"\.\/main\.wildcard\.js!=!\.\.\/node_modules\/babel-plugin-wildcard\/loader\.js\?wildcard=[\w-]+!\.\/main\.js"/,
  );
  expect(compile(['src/d/a.js'], { allowStale: true })).toBe('import _a from "./d/a.js";\n_a();');
});

test("our loader is found from a package that can't reach ours, as under pnpm", async () => {
  const root = project(configOf({ options: `plugins: [require.resolve('babel-plugin-wildcard')]` }), '../kit/d/a.js', {
    '../kit/index.js': KEYS['src/case.js'],
    'src/case.js': `import '../../kit/index.js';`,
  });
  expect(fs.existsSync(path.join(root, '../node_modules/babel-plugin-wildcard'))).toBe(false);
  expect((await build(root))['case.js']).toMatchObject({ said: [], output: 'A\n' });
  expect(read(root, 'dist/case.js/main.js')).not.toContain(PACKAGE);
});
