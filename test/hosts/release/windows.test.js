// Windows' own Node, under Wine. It can make no link, so each project has real copies of its packages.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { isOnPath, lack, programOf } = require('../../../scripts/programs');
const { read, tree, write } = require('../../support/tree');
const { appOf, RESULT } = require('../support/app');
const { HOSTS } = require('../support/hosts');
const { run, tarball } = require('../support/package');
const { PACKAGE, PRINT, resultOf } = require('../support/project');

const NODE = isOnPath('wine') ? programOf('NODE_EXE') : lack('there is no wine on PATH.');
const env = {
  ...process.env,
  NODE_ENV: undefined,
  JEST_WORKER_ID: undefined,
  WINEPREFIX: path.join(PACKAGE, '.cache/wine'),
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
};
let parent;

/** Node can't use Wine's pipes as its standard streams, so they are files. */
function wine(cwd, ...args) {
  write(parent, { in: '' });
  const [input, output] = [fs.openSync(path.join(parent, 'in')), fs.openSync(path.join(parent, 'out'), 'w')];
  const { status } = spawnSync('wine', args, { cwd, env, stdio: [input, output, output], timeout: 280_000 });
  [input, output].forEach((it) => fs.closeSync(it));
  return { code: status, output: read(parent, 'out').replaceAll('\r', '') };
}

const project = (...items) => write(fs.mkdtempSync(path.join(parent, 'app')), { 'package.json': {} }, ...items);
const node = (root, script, ...args) => wine(root, NODE, script, ...args);
const CLI = '../node_modules/babel-plugin-wildcard/dist/cli.js';

(NODE ? describe : describe.skip)('on Windows', () => {
  beforeAll(() => {
    parent = tree({ 'package.json': {} });
    // Jest 30's resolver is a native addon.
    const tools = [
      '@babel/core@7',
      '@babel/preset-env@7',
      '@babel/preset-typescript@7',
      'babel-loader@10',
      'jest@29',
      'typescript@5.9',
      'webpack@5',
    ];
    run(
      parent,
      'npm',
      'install',
      '--prefer-offline',
      '--no-audit',
      '--no-fund',
      '--before=2026-12-23',
      tarball(),
      ...tools,
    );
    fs.mkdirSync(env.WINEPREFIX, { recursive: true });
    wine(parent, 'wineboot', '-i');
    wine(parent, 'winecfg', '-v', 'win10');
  }, 600_000);

  const JEST = ['../node_modules/jest/bin/jest.js', '--no-watchman', '-i'];
  const WEBPACK = {
    'build.js': `require('webpack')({ ...require('./webpack.config.js'), cache: { type: 'filesystem' } }, (error, stats) => stats.hasErrors() ? console.log(String(stats)) : require('./dist/main.js'));`,
  };

  test.each([
    ['webpack', ['build.js']],
    ['webpack, by customize', ['build.js']],
    ['webpack, with no adapter', ['build.js']],
    ['Jest', JEST],
    ['Jest, with no adapter', JEST],
  ])(
    '%s runs the app, and sees a new file from a warm cache',
    (name, args) => {
      const root = project(appOf(), HOSTS[name]().files, WEBPACK);
      expect(resultOf(node(root, ...args))).toEqual(RESULT);
      expect(resultOf(node(write(root, 'src/views/shop.js'), ...args)).keys).toEqual([...RESULT.keys, 'Shop']);
    },
    600_000,
  );

  test('init and types satisfy tsc, with one specifier in two folders', () => {
    const use = (name) => ({
      [`src/${name}/d/${name}.ts`]: 'export default 1;',
      [`src/${name}/use.ts`]: `import * as X from './d/*'; export const n: number = X.${name.toUpperCase()};`,
    });
    const root = project(appOf('./app'), use('x'), use('y'), {
      'src/wrong.ts': `import * as X from './views/*';\nX.Nope;`,
    });
    write(root, { 'tsconfig.json': read(root, 'tsconfig.json').replace(/"compilerOptions": ?\{/, '$&"noEmit":true,') });
    expect(node(root, CLI, 'init', '--yes')).toEqual({
      code: 0,
      output: expect.stringContaining('members of another use'),
    });
    expect(node(root, '../node_modules/typescript/bin/tsc', '--noEmit').output.match(/^\S+\(\d+/gm)).toEqual([
      'src/wrong.ts(2',
    ]);
  }, 600_000);

  test('an import of a folder with Index.js is ordinary, and expand writes slashes', () => {
    const root = project('d/sub/a.js', {
      'ui/Index.js': 'export const x = 1;',
      'main.js': `import { x } from './ui';\r\nimport './d/**';\r\n${PRINT}`,
    });
    expect(node(root, CLI, 'explain', 'main.js')).toEqual({
      code: 0,
      output: expect.stringContaining('Not a wildcard'),
    });
    expect(node(root, CLI, 'expand', 'main.js', '--write').code).toBe(0);
    expect(read(root, 'main.js')).toBe(`import { x } from './ui';\r\nimport './d/sub/a';\r\n${PRINT}`);
  }, 600_000);
});
