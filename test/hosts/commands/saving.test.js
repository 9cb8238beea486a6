// No save loses a user's text, or leaves a file of ours for good.
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const { read, remove, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { CLI, node, project, start } = require('../support/project');

// A recursive listing follows links, and node_modules has one to this whole repository.
const listing = (folder) =>
  fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === 'node_modules') return [];
    const below = entry.isDirectory() ? listing(path.join(folder, entry.name)) : [];
    return [entry.name, ...below.map((name) => path.join(entry.name, name))];
  });
const COMMENT = `// @wildcard export * from './*'\n`;

test.each([
  ['is saved', (root) => write(root, { 'vite.config.js': `export default { base: '/mine' };` })],
  ['is removed', (root) => remove(root, 'vite.config.js')],
  ['that it would create appears', (root) => write(root, { 'jest.config.cjs': '// mine' })],
  ['that it would remove is saved', (root) => write(root, { 'jest.config.json': { bail: 1 } })],
])('init writes nothing if a file %s while it waits for an answer', async (_, change) => {
  const root = project({ 'vite.config.js': 'export default {};', 'jest.config.json': {} });
  const contents = () => fs.readdirSync(root).map((name) => [name, name === 'node_modules' || read(root, name)]);
  const script = `process.stdin.isTTY = process.stdout.isTTY = true; process.argv = [0, 0, 'init']; require(${JSON.stringify(CLI)});`;
  const init = start(root, ['-e', script]);
  await init.until('Make these changes?');
  change(root);
  const before = contents();
  init.answer('y\n');
  expect(await init.done).toEqual({ code: 1, output: expect.stringContaining('after we read it') });
  expect(contents()).toEqual(before);
});

describe('a file with a second hard link', () => {
  const padding = `// ${'x'.repeat(3000)}\n`;
  const CASES = [
    ['grows under sync', COMMENT + padding, 'sync'],
    [
      'shrinks under sync',
      `${COMMENT}export { default as A } from './a';\nexport * from './gone';\n${padding}`,
      'sync',
    ],
    ['grows under expand', `import * as X from './*'; use(X);\n${padding}`, 'expand d --write'],
  ];
  function linked(text) {
    const root = project('d/a.js', { 'd/index.js': text });
    fs.linkSync(path.join(root, 'd/index.js'), path.join(root, 'copy.txt'));
    return root;
  }

  // A limit on the size of files fails a write part of the way through, as a full disk does.
  describe.each([0, 1, 6])('with room for %i blocks', (blocks) => {
    test.each(CASES)('%s, or is as it was', async (_, text, command) => {
      const root = linked(text);
      const line = `ulimit -f ${blocks}; exec "$0" "$1" ${command}`;
      const outcome = await node(root, ['-c', line, process.execPath, CLI], { program: '/bin/sh' });
      expect(outcome).toEqual({ code: 1, output: expect.stringContaining('it is as it was') });
      expect([read(root, 'd/index.js'), listing(path.join(root, 'd'))]).toEqual([text, ['a.js', 'index.js']]);
    });
  });

  test.each(CASES)('%s as any other file does, and stays linked', async (_, text, command) => {
    const [root, plain] = [linked(text), project('d/a.js', { 'd/index.js': text })];
    for (const folder of [root, plain]) await cli(folder, ...command.split(' '));
    expect(read(root, 'copy.txt')).toBe(read(plain, 'd/index.js'));
    expect(read(root, 'copy.txt')).not.toBe(text);
  });
});

test('a declaration that has no room is an error, and is not left half written', async () => {
  const members = Array.from({ length: 50 }, (_, at) => `d/member${at}.js`);
  const root = project(members, { 'main.js': `import * as X from './d/*';` });
  const line = 'ulimit -f 1; exec "$0" "$1" types';
  const outcome = await node(root, ['-c', line, process.execPath, CLI], { program: '/bin/sh' });
  expect(outcome).toEqual({ code: 1, output: expect.stringContaining('EFBIG') });
  expect(listing(root).filter((name) => /\.(ts|tmp)$/.test(name))).toEqual([]);
});

describe('a process that is killed during a save', () => {
  const temporaries = (root) => listing(root).filter((name) => name.endsWith('.tmp'));
  async function interrupted() {
    const root = project('d/a.js', {
      '.gitignore': '*.tmp',
      'mine.tmp': 'mine',
      'd/index.js': COMMENT,
      'main.js': `import * as X from './d/*.*';`,
      'kill.cjs': `require('fs').renameSync = () => process.kill(process.pid, 'SIGKILL');`,
    });
    await cli(root, 'types');
    write(root, 'd/b.js');
    for (const command of ['sync', 'types']) await node(root, ['-r', './kill.cjs', CLI, command]);
    expect(temporaries(root)).toHaveLength(3);
    return root;
  }

  test('leaves a file that no pattern matches, and that sync removes', async () => {
    const root = await interrupted();
    expect(await cli(root, 'expand', 'main.js')).toEqual({ code: 0, output: expect.not.stringContaining('tmp') });
    await cli(root, 'sync');
    expect(temporaries(root)).toEqual(['mine.tmp']);
  });

  test('leaves a file that the next watcher removes', async () => {
    const root = await interrupted();
    await start(root, [CLI, 'watch']).until('Watching');
    expect(temporaries(root)).toEqual(['mine.tmp']);
  });

  test("leaves a file that Vite's next dev server removes", async () => {
    const root = write(await interrupted(), {
      'serve.mjs': `import { createServer } from 'vite'; import wildcard from 'babel-plugin-wildcard/vite';
        await createServer({ plugins: [wildcard()], server: { middlewareMode: true, ws: false } });`,
    });
    await start(root, ['serve.mjs']).until('Synced d/index.js');
    // The thread may still be saving the types.
    for (let tries = 0; tries < 500 && temporaries(root).length > 1; tries++) await pause(20);
    expect(temporaries(root)).toEqual(['mine.tmp']);
  });
});
