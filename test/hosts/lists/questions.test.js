// The question that `sync` asks about a new file, in a terminal and without one.
const fs = require('node:fs');
const path = require('node:path');
const { read, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { CLI, project, start } = require('../support/project');

const line = (name) => `export { default as ${name} } from './${name}';\n`;
const list = (excluded, ...names) =>
  `// @wildcard './*'\n// @wildcard exclude ${excluded}\n${names.map(line).join('')}`;
const library = (...more) =>
  project(
    ['a', 'own', ...more].map((name) => `src/${name}.js`),
    { 'src/index.js': list('own', 'a') },
  );

/** `script` gives a command a terminal of its own. */
const inTerminal = (root, ...args) =>
  start(root, ['-qefc', [process.execPath, CLI, ...args].map((arg) => `'${arg}'`).join(' '), '/dev/null'], {
    program: 'script',
  });

test('in a terminal, a yes adds the entry, a no excludes the file, and anything else is asked again', async () => {
  const root = library('b', 'c');
  const terminal = inTerminal(root, 'sync');
  for (const [name, answer] of [
    ['b', ''],
    ['b', 'y'],
    ['c', 'No'],
  ]) {
    await terminal.until(`src/index.js doesn't list src/${name}.js, and leaves out 1 other file. Add it? [y/n]`);
    terminal.type(`${answer}\r`);
  }
  expect(await terminal.done).toEqual({
    code: 0,
    output: expect.stringMatching(/now excludes src\/c\.js[^]*1 list: 1 changed/),
  });
  expect(read(root, 'src/index.js')).toBe(list('own c', 'a', 'b'));
});

test('Ctrl-C keeps the answers so far, and a save during the question is kept too', async () => {
  const root = library('b', 'c');
  const terminal = inTerminal(root, 'sync');
  await terminal.until('src/b.js');
  write(root, { 'src/index.js': `// Mine\n${list('own', 'a')}` });
  terminal.type('n\r');
  await terminal.until('src/c.js');
  terminal.type('\x03');
  expect(await terminal.done).toEqual({ code: 1, output: expect.stringContaining('sync --add src/c.js') });
  expect(read(root, 'src/index.js')).toBe(`// Mine\n${list('own b', 'a')}`);
});

test('with no terminal, and under --check, it fails and gives both answers', async () => {
  const root = library('b');
  const both = { code: 1, output: expect.stringMatching(/sync --add src\/b\.js\s[^]*sync --exclude src\/b\.js\s/) };
  expect([await cli(root, 'sync'), await inTerminal(root, 'sync', '--check').done]).toEqual([both, both]);
  expect(read(root, 'src/index.js')).toBe(list('own', 'a'));
});

test.each([
  ['--add', 0, list('own', 'a', 'b', 'c')],
  ['--add src', 0, list('own', 'a', 'b', 'c')],
  ['--add src/b.js', 1, list('own', 'a', 'b')],
  ['--add src/b.js --exclude src/c.js', 0, list('own c', 'a', 'b')],
  ['--exclude src/b.js --add', 0, list('own b', 'a', 'c')],
  ['--exclude src/b.js src/c.js src/own.js', 0, list('own b c', 'a')],
])('sync %s', async (args, code, text) => {
  const root = library('b', 'c');
  expect([(await cli(root, 'sync', ...args.split(' '))).code, read(root, 'src/index.js')]).toEqual([code, text]);
});

test.each([
  ['--add src/nope.js', 1, /no file at/],
  ['--add src/own.js', 1, /is excluded/],
  ['--add package.json', 1, /fits no list/],
  ['--exclude src/b.js src/a.js', 1, /a\.js is listed/],
  ['--add src/b.js --exclude src/b.js', 1, /both added and excluded/],
  ['--exclude', 2, /takes the files/],
  ['--check --add', 2, /takes no answer/],
])('sync %s changes nothing', async (args, code, message) => {
  const root = library('b');
  expect(await cli(root, 'sync', ...args.split(' '))).toEqual({ code, output: expect.stringMatching(message) });
  expect(read(root, 'src/index.js')).toBe(list('own', 'a'));
});

test('the command that a message offers can be pasted, whatever the name holds', async () => {
  const root = library("it's $(touch made) [id]");
  const [, args] = /babel-wildcard (sync --exclude .*)/.exec((await cli(root, 'sync')).output);
  const pasted = await start(root, ['-c', `"${process.execPath}" "${CLI}" ${args}`], { program: 'sh' }).done;
  expect([pasted.code, fs.existsSync(path.join(root, 'made'))]).toEqual([0, false]);
});

test('a watcher only reports, and takes up the answer', async () => {
  const root = library();
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('Watching');
  write(root, 'src/b.js');
  await watcher.until('sync --exclude src/b.js');
  expect(read(root, 'src/index.js')).toBe(list('own', 'a'));
  await cli(root, 'sync', '--add', 'src/b.js');
  write(root, 'src/c.js');
  await watcher.until('sync --exclude src/c.js');
  expect(read(root, 'src/index.js')).toBe(list('own', 'a', 'b'));
});

test('a watcher leaves the line of a script that becomes a page', async () => {
  const root = library();
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('Watching');
  fs.renameSync(path.join(root, 'src/a.js'), path.join(root, 'src/a.mdx'));
  await watcher.until('may mean src/a.mdx');
  expect(read(root, 'src/index.js')).toBe(list('own', 'a'));
});

test("--check fails on a source that it can't read, and names what it took for build output", async () => {
  const root = write(library(), { 'dist/index.js': list('own', 'a') });
  expect(await cli(root, 'sync', '--check')).toEqual({
    code: 0,
    output: expect.stringContaining("compiler's output: dist/index.js"),
  });
  fs.chmodSync(path.join(root, 'src/index.js'), 0);
  // Root may read any file, unless it gives that right up.
  const drop = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];
  const { code, output } = await start(root, [...drop, process.execPath, CLI, 'sync', '--check'], { program: 'env' })
    .done;
  expect([code, output]).toEqual([1, expect.stringContaining("src/index.js: It can't be read")]);
});

test('a repository that git refuses is an error, and no file is published', async () => {
  const root = write(project('src/a.js', 'src/secret.js'), { 'src/index.js': `// @wildcard './*'\n${line('a')}` });
  await start(root, ['init'], { program: 'git' }).done;
  write(root, { '.git/info/exclude': 'secret.js\n' });
  const { code, output } = await start(root, [CLI, 'sync'], { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' }).done;
  expect([code, output]).toEqual([1, expect.stringContaining('dubious ownership')]);
  expect(read(root, 'src/index.js')).not.toContain('secret');
});
