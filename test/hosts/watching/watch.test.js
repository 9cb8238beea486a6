// `watch` leaves a project as `sync` would, whatever the system's watchers do.
const { setTimeout: pause } = require('node:timers/promises');
const { read, remove, rename, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { CLI, project, start } = require('../support/project');

const TSCONFIG = {
  compilerOptions: { noEmit: true, rootDirs: ['.', '.wildcard/types'] },
  include: ['src', '.wildcard/**/*'],
};
const BARREL = ['d/a.js', { 'd/index.js': `// @wildcard export * from './*'\n` }];

test("at a workspace's root, it keeps each package's types", async () => {
  const packageOf = (name) => ({
    [`packages/${name}/package.json`]: {},
    [`packages/${name}/tsconfig.json`]: TSCONFIG,
    [`packages/${name}/src/main.ts`]: `import * as X from './d/*';`,
    [`packages/${name}/src/d/a.ts`]: 'export default 1;',
  });
  const root = project(packageOf('one'), { 'package.json': { workspaces: ['packages/*'] } });
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('Watching');
  write(root, 'packages/one/src/d/b.ts');
  await watcher.until('in packages/one/.wildcard/');
  expect(read(root, 'packages/one/.wildcard/types/src/d/*/index.d.ts')).toContain('as B }');
  rename(
    write(root, Object.fromEntries(Object.entries(packageOf('two')).map(([name, it]) => [`../${name}`, it]))),
    '../packages/two',
    'packages/two',
  );
  await watcher.until('in packages/two/.wildcard/');
  expect((await cli(root, 'sync', '--check')).code).toBe(0);
});

test.each([
  ['tsconfig.app.json', TSCONFIG],
  [
    'src/tsconfig.json',
    { compilerOptions: { noEmit: true, rootDirs: ['..', '../.wildcard/types'] }, include: ['.', '../.wildcard/**/*'] },
  ],
])("at a workspace's root, sync and watch find a package whose only config is %s", async (name, config) => {
  const root = project('p/a/src/d/a.ts', {
    'package.json': { workspaces: ['p/*'] },
    'p/a/package.json': {},
    [`p/a/${name}`]: config,
    'p/a/src/main.ts': `import * as X from './d/*';`,
  });
  expect((await cli(root, 'sync')).output).not.toContain('For TypeScript');
  expect(read(root, 'p/a/.wildcard/types/src/d/*/index.d.ts')).toContain('as A }');
  remove(root, 'p/a/.wildcard');
  await start(root, [CLI, 'watch']).until('in p/a/.wildcard/');
});

test('a folder that is swapped in has its files read again, though their names are the same', async () => {
  const version = (folder, index, pattern) => ({
    [`${folder}/deep/index.ts`]: index,
    [`${folder}/deep/a.ts`]: 'export default 1;',
    [`${folder}/deep/use.ts`]: `import * as X from '../../${pattern}';`,
  });
  const root = project(
    ['src/one/a.ts', 'src/two/a.ts'],
    { 'tsconfig.json': TSCONFIG },
    version('src/app', '', 'one/*'),
  );
  write(root, version('../next', `// @wildcard export * from './a*'\n`, 'two/*'));
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('Watching');
  rename(root, 'src/app', '../last');
  rename(root, '../next', 'src/app');
  await watcher.until('added ./a.ts');
  await watcher.until('Updated');
  expect(read(root, '.wildcard/types/src/two/*/index.d.ts')).toContain('as A }');
  expect((await cli(root, 'sync', '--check')).code).toBe(0);
});

test("a change to one barrel reaches those around it, and leaves the others' problems standing", async () => {
  const root = project({
    'index.js': `// @wildcard export * from './ui/**?shape=merge'\n`,
    'ui/forms/index.js': '',
    'ui/forms/a.js': 'export const a = 1;',
    'one/index.js': `// @wildcard export * from '../two/index*?shape=merge'\n`,
    'two/index.js': 'export const two = 2;\n',
    'broken/index.js': `// @wildcard export * from './missing/*'\n`,
  });
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('Watching');
  write(root, { 'ui/forms/index.js': `// @wildcard export * from './*?shape=merge'\n` });
  await watcher.until('Synced ui/forms/index.js');
  write(root, { 'two/index.js': `// @wildcard export * from '../one/index*?shape=merge'\nexport const two = 2;\n` });
  await watcher.until('match each other');
  write(root, { 'two/index.js': 'export const two = 2;\n', 'broken/missing/b.js': 'export default 1;' });
  await watcher.until('added ./missing/b.js');
  expect(watcher.output().match(/No folder found/g)).toHaveLength(1);
  expect(await cli(root, 'sync', '--check')).toMatchObject({ code: 0 });
});

// Linux's watchers can't be made to fail as those of macOS and Windows do, so real ones are given those events.
test.each([
  ['emit EMFILE', `setImmediate(() => watcher.emit('error', Object.assign(new Error('full'), { code: 'EMFILE' })));`],
  ['throw ENOSPC', `watcher.close(); throw Object.assign(new Error('full'), { code: 'ENOSPC' });`],
  ['throw ENOSYS', `watcher.close(); throw Object.assign(new Error('none'), { code: 'ENOSYS' });`],
  ['name their own folder', String.raw`setImmediate(() => watcher.emit('change', 'rename', '\\\\?\\C:\\app'));`],
])('where watchers %s, it warns once, and polls', async (_, failure) => {
  const root = project(BARREL, {
    '../fail.cjs': `const fs = require('fs'), { watch } = fs;
      fs.watch = (...args) => { const watcher = watch(...args); console.log('WATCH'); ${failure} return watcher; };`,
  });
  const watcher = start(root, ['-r', '../fail.cjs', CLI, 'watch']);
  await watcher.until('Watching');
  await pause(1000);
  write(root, 'd/b.js');
  await watcher.until('added ./b.js');
  remove(root, 'd/a.js');
  await watcher.until('removed ./a');
  expect([watcher.output().match(/are polled/g), watcher.output().match(/WATCH/g)]).toEqual([
    ['are polled'],
    ['WATCH', 'WATCH'],
  ]);
});
