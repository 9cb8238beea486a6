// What a dev server keeps current beside its own work, and what a save costs it.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const { read, remove, rename, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { viteConfig } = require('../support/configs');
const { HOSTS } = require('../support/hosts');
const { bin, CLI, driver, node, project, start } = require('../support/project');

const TYPES = '.wildcard/types/src/pages/*/index.d.ts';
const LIST = `// @wildcard export * from './*?shape=merge'\n`;
const APP = {
  'tsconfig.json': {
    compilerOptions: { noEmit: true, rootDirs: ['.', '.wildcard/types'] },
    include: ['src', '.wildcard/**/*'],
  },
  'src/main.js': `import * as Pages from './pages/*'; console.log('RESULT ' + Object.keys(Pages).length);`,
  'src/pages/home.js': 'export default 1;',
  'src/pages/about.js': 'export default 2;',
  'src/ui/index.js': LIST,
  'src/ui/button.js': 'export const button = 1;',
};

const exists = (root, file) => fs.existsSync(path.join(root, file));

async function until(root, file, holds) {
  const text = () => (exists(root, file) ? read(root, file) : '');
  for (const end = Date.now() + 30_000; !holds(text()); await pause(50))
    if (Date.now() > end) throw new Error(`${file} stayed as:\n${text()}`);
}

const has = (part) => (text) => text.includes(part);

describe.each([
  ['webpack', [driver('webpack'), 'webpack', 'watch']],
  ['webpack, by customize', [driver('webpack'), 'webpack', 'watch']],
  ['webpack, with no adapter', [driver('webpack'), 'webpack', 'watch']],
  ['Rspack', [driver('webpack'), '@rspack/core', 'watch']],
  ['Rsbuild', [bin('@rsbuild/core/bin/rsbuild.js'), 'dev', '--host', '127.0.0.1']],
])('under %s', (name, args) => {
  test('the watcher keeps the types current, and writes to no source', async () => {
    const root = project(APP, HOSTS[name]().files);
    start(root, args);
    await until(root, TYPES, has('as About'));
    remove(root, 'src/pages/about.js');
    await until(root, TYPES, (text) => text.includes('as Home') && !text.includes('as About'));
    write(root, { 'src/use.js': `import { Button } from './ui/b*';` });
    await until(root, '.wildcard/types/src/ui/b*/index.d.ts', has('as Button'));
    expect(read(root, 'src/ui/index.js')).toBe(LIST);
  });
});

describe.each([
  ['webpack', 'webpack'],
  ['Rspack', '@rspack/core'],
])("%s's API", (name, library) => {
  const PRELUDE = `
    const bundler = require('${library}');
    const compile = bundler.rspack ?? bundler;
    const config = require('./webpack.config.js');
    process.on('worker', (worker) => {
      console.log('STARTED');
      worker.on('exit', () => console.log('STOPPED'));
    });`;

  test('a single build starts no thread', async () => {
    const root = project(APP, HOSTS[name]().files, {
      'run.js': `${PRELUDE} compile(config).run((error, stats) => console.log(error ?? stats.hasErrors()));`,
    });
    expect(await node(root, ['run.js'])).toEqual({ code: 0, output: 'false\n' });
  });

  test('two compilers share a thread, which ends with their watcher, as the process does', async () => {
    const root = project(APP, HOSTS[name]().files, {
      'run.js': `${PRELUDE}
        const watching = compile([config, { ...config, output: { filename: 'other.js' } }]).watch({}, () => console.log('BUILT'));
        process.stdin.once('data', () => watching.close(() => {}));`,
    });
    const watcher = start(root, ['run.js']);
    await watcher.until('BUILT');
    await until(root, TYPES, has('as About'));
    watcher.type('close');
    await watcher.until('STOPPED');
    watcher.answer('');
    const { code, output } = await watcher.done;
    expect([code, output.match(/STARTED/g)]).toEqual([0, ['STARTED']]);
  });
});

test("Vite's dev server takes up a first list and first types, which are set up while it runs", async () => {
  const { 'tsconfig.json': tsconfig, ...untyped } = APP;
  const root = project(untyped, viteConfig(), { 'src/ui/index.js': '' });
  await start(root, [driver('vite'), 'serve']).until('RESULT 2');
  write(root, { 'src/ui/index.js': LIST });
  await until(root, 'src/ui/index.js', has('./button'));
  write(root, { 'tsconfig.json': tsconfig });
  await until(root, TYPES, has('as About'));
});

describe('the watcher of a git project', () => {
  async function watch(...files) {
    const root = project(APP, { '.gitignore': 'node_modules\n*.log\n*.gen.js\n', 'debug.log': '' }, ...files);
    execFileSync('git', ['init', '-q'], { cwd: root });
    await cli(root, 'sync');
    const trace = path.join(root, '../git-trace');
    const watcher = start(root, [CLI, 'watch'], { GIT_TRACE: trace });
    await watcher.until('Watching');
    return { root, watcher, readTrace: () => fs.readFileSync(trace, 'utf8') };
  }

  test('starts no git for a save, however it is made', async () => {
    const { root, readTrace } = await watch({ 'src/other.js': '' });
    const before = readTrace();
    write(root, { 'debug.log': 'more', 'src/ui/button.js~': 'export const button = 1, icon = 2;' });
    rename(root, 'src/ui/button.js~', 'src/ui/button.js');
    fs.appendFileSync(path.join(root, 'src/ui/index.js'), '// saved\n');
    write(root, { 'src/other.js': `import * as Home from './pages/h*';` });
    await until(root, '.wildcard/types/src/pages/h*/index.d.ts', has('as Home'));
    expect(readTrace()).toBe(before);
  });

  test('follows each save that bears on the types', async () => {
    const { root, watcher } = await watch();
    const steps = [
      { 'src/pages/home.js': 'export const Home = 1;' },
      { 'src/main.js': `import Pages from './pages/*';` },
      { 'src/main.js': `import * as Buttons from './ui/b*';` },
      { 'src/main.js': '' },
    ];
    for (const step of steps) {
      write(root, step);
      await watcher.until('Updated');
      expect(await cli(root, 'sync', '--check')).toMatchObject({ code: 0 });
    }
  });

  test('drops the last types of a broken importer, once it is mended and has no wildcard', async () => {
    const { root, watcher } = await watch({ 'src/other.js': '' });
    write(root, { 'src/main.js': 'const = 1;', 'src/other.js': `import * as Buttons from './ui/b*';` });
    await watcher.until('Updated');
    expect(exists(root, TYPES)).toBe(true);
    write(root, { 'src/main.js': 'const a = 1;' });
    await until(root, TYPES, (text) => text === '');
  });

  test('writes the types again once they are deleted', async () => {
    const { root } = await watch();
    remove(root, '.wildcard');
    await until(root, TYPES, has('as About'));
  });

  test('lists what comes later, at any depth, but for what git ignores', async () => {
    const { root, watcher } = await watch();
    write(root, {
      'src/ui/made.gen.js': LIST,
      'src/new/deep/index.js': LIST,
      'src/new/deep/a.js': 'export const a = 1;',
    });
    await watcher.until('added ./a.js');
    rename(root, 'src/new', 'src/moved');
    write(root, { 'src/moved/deep/b.js': 'export const b = 1;' });
    await watcher.until('added ./b.js');
    expect(read(root, 'src/ui/made.gen.js')).toBe(LIST);
    expect(await cli(root, 'sync', '--check')).toMatchObject({ code: 0 });
  });
});
