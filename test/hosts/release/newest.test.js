// The hosts that need Node 22 or later.
const fs = require('node:fs');
const path = require('node:path');
const { programOf } = require('../../../scripts/programs');
const { write } = require('../../support/tree');
const { appOf, RESULT } = require('../support/app');
const { metroConfig, viteConfig } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { HOSTS } = require('../support/hosts');
const { bin, CLI, driver, node, PACKAGE, PRINT, projectWith, resultOf, start, toolsIn } = require('../support/project');
const { expectTwins } = require('../support/twins');
const { pickedByChangedText } = require('../support/vitest');

const tools = toolsIn('newest');
const project = (...items) => projectWith(tools, ...items);
const [NODE_22, NODE_24] = ['NODE_22', 'NODE_24'].map((name) => ({ program: programOf(name) }));
const HOOK = ['--import', 'babel-plugin-wildcard/node'];
const ESM = { 'package.json': { type: 'module' } };
const KEYS = ['src/d/a.js', { 'src/main.js': `import * as X from './d/*'; ${PRINT} print(Object.keys(X));` }];

/** A copy of the package, whose @babel/core is that of another folder, or none. */
function withBabel(root, modules) {
  const copy = path.join(root, 'node_modules/babel-plugin-wildcard');
  fs.rmSync(copy);
  fs.rmSync(path.join(root, '../node_modules'));
  for (const name of ['dist', 'package.json'])
    fs.cpSync(path.join(PACKAGE, name), path.join(copy, name), { recursive: true });
  const link = (from, name) => ({ [`node_modules/${name}`]: { link: path.join(PACKAGE, from, name) } });
  return write(
    root,
    Object.keys(require('../../../package.json').dependencies).map((name) => link('node_modules', name)),
    modules ? link(modules, '@babel/core') : [],
  );
}

(NODE_22.program && NODE_24.program ? describe : describe.skip)('with a newer Node', () => {
  describe.each([
    ['22', NODE_22],
    ['24', NODE_24],
  ])('Node %s', (_, env) => {
    test('runs the app, its types stripped', async () => {
      expect(resultOf(await node(project(appOf(), ESM), [...HOOK, 'src/main.js'], env))).toEqual(RESULT);
    });

    test('runs CommonJS', async () => {
      const root = project({
        'd/a.js': 'module.exports = 1;',
        'd/b.cts': 'module.exports = 2 as number;',
        'main.js': `${PRINT} print(require('./d/*'));`,
      });
      expect(resultOf(await node(root, [...HOOK, 'main.js'], env))).toEqual({ A: 1, B: 2 });
    });

    test('runs the app with Babel 8, and says what to install with none', async () => {
      const under = (modules) => node(withBabel(project(appOf(), ESM), modules), [...HOOK, 'src/main.js'], env);
      expect(resultOf(await under('test/compat/babel-8/node_modules'))).toEqual(RESULT);
      expect((await under()).output).toContain('npm install --save-dev @babel/core');
    });
  });

  test.each(['tsup', 'Vitest'])('the newest %s runs the app', async (name) => {
    const { files, args } = HOSTS[name]();
    const root = project(appOf(), files);
    const command =
      name === 'tsup'
        ? path.join(tools, 'tsup', Object.values(require(`${tools}/tsup/package.json`).bin)[0])
        : undefined;
    const outcome = await node(root, command ? [command] : args(root), NODE_22);
    const built = command && fs.readdirSync(path.join(root, 'dist'))[0];
    expect(resultOf(built ? await node(root, [`dist/${built}`], NODE_22) : outcome)).toEqual(RESULT);
  });

  test('tsup --watch sees a new file', async () => {
    // Its watcher would follow a link into this whole repository.
    const root = withBabel(project(KEYS, HOSTS.tsup().files, { '.gitignore': 'dist' }), 'node_modules');
    const tsup = start(root, [bin('tsup/dist/cli-default.js'), '--watch', '--onSuccess', 'node dist/main.js']);
    await tsup.until('["A"]');
    // It doesn't say when its watcher is ready, so a member is edited until it answers.
    const editing = setInterval(() => write(root, 'src/d/a.js'), 1000);
    await tsup.until('Change detected').finally(() => clearInterval(editing));
    await tsup.until('["A"]');
    write(root, 'src/d/b.js');
    await tsup.until('["A","B"]');
    expect(tsup.output()).toContain('main.js');
  });

  test('Vitest 5 picks the tests of a changed text', async () => {
    expect(await pickedByChangedText(tools, NODE_24)).toMatchObject({ wild: true, other: false });
  });

  describe("Metro 0.88's dev server", () => {
    keepsThePromise({
      tools,
      standalone: true,
      files: () => [babelConfig(['module:@react-native/babel-preset']), metroConfig({ tools })],
      watch: (root) => start(root, [driver('metro'), 'ios', 'watch'], NODE_22),
    });
  });

  test("clear-cache removes Vitest 5's cache", async () => {
    const { files, args } = HOSTS.Vitest();
    const root = project(KEYS, files, viteConfig({ extra: 'test: { fsModuleCache: true }' }));
    await node(root, args(root), NODE_22);
    expect((await node(root, [CLI, 'clear-cache'])).output).toMatch(/\.vitest-cache \(Vitest\)/);
  });

  test("React Native's own presets test the members that Metro builds", () =>
    expectTwins({
      tools,
      env: NODE_22,
      host: HOSTS.Jest(`preset: '@react-native/jest-preset'`),
      files: [
        ...['map.tsx', 'map.ios.tsx', 'map.web.tsx', 'toast.android.tsx'].map((name) => `src/d/${name}`),
        {
          'src/d/pin.png': '',
          'src/d/pin@2x.png': '',
          'babel.config.json': { presets: ['module:@react-native/babel-preset'], plugins: ['wildcard'] },
        },
      ],
      wild: `import * as all from './d/*.{tsx,png}'; const X = [Object.keys(all), all.Map];`,
      hand: `import map from './d/map'; import './d/pin.png'; const X = [['Map', 'Pin'], map];`,
    }));

  test('next/jest runs the app, with no Babel config', async () => {
    const { files, args } = HOSTS['@swc/jest']();
    const config = `module.exports = require('babel-plugin-wildcard/jest').withWildcard(require('next/jest')({ dir: __dirname })({}));`;
    const root = project(appOf(), files, { 'jest.config.js': config, 'app/': '' });
    expect(resultOf(await node(root, args(root), NODE_22))).toEqual(RESULT);
  });
});

describe('Bun', () => {
  const [folder] = fs.readdirSync(path.join(tools, '@oven')).sort();
  const BUN = { program: path.join(tools, '@oven', folder, 'bin/bun'), DO_NOT_TRACK: '1' };
  const PRELOAD = {
    'preload.js': `import wildcard from 'babel-plugin-wildcard/esbuild'; Bun.plugin(wildcard());`,
    'bunfig.toml': 'preload = ["./preload.js"]',
  };

  test('builds the app', async () => {
    const build = `import wildcard from 'babel-plugin-wildcard/esbuild'; await Bun.build({ entrypoints: ['src/main.js'], outdir: 'dist', plugins: [wildcard()] }); await import('./dist/main.js');`;
    expect(resultOf(await node(project(appOf(), { 'build.js': build }), ['build.js'], BUN))).toEqual(RESULT);
  });

  test('runs the app with a preload, and CommonJS beside it', async () => {
    expect(resultOf(await node(project(appOf(), PRELOAD), ['src/main.js'], BUN))).toEqual(RESULT);
    const root = project(PRELOAD, {
      'd/a.js': 'module.exports = 1;',
      'd/b.cjs': 'exports.n = 2;',
      'main.js': `import * as X from './d/*'; ${PRINT} print(X);`,
    });
    expect(resultOf(await node(root, ['main.js'], BUN))).toEqual({ A: 1, B: { n: 2 } });
  });

  test('bun --watch sees a new file, and edits to the importer and to a member', async () => {
    const source = (call) => ({ 'src/use.js': `import * as X from './d/*'; ${PRINT} print(Object.${call}(X));` });
    const root = project(PRELOAD, 'src/d/a.js', source('keys'), { 'src/main.js': `import './use.js';` });
    const app = start(root, ['--watch', 'src/main.js'], BUN);
    await app.until('["A"]');
    write(root, 'src/d/b.js');
    await app.until('["A","B"]');
    write(root, source('values'));
    await app.until('["src/d/a.js","src/d/b.js"]');
    write(root, { 'src/d/b.js': 'export default 2;' });
    await app.until('["src/d/a.js",2]');
    expect(app.output()).not.toContain('error');
  });
});
