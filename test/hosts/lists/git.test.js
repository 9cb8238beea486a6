// `watch` leaves synced lists alone between git's steps.
const path = require('node:path');
const { programOf } = require('../../../scripts/programs');
const { repository } = require('../../support/git');
const { read, write } = require('../../support/tree');
const { CLI, project, start } = require('../support/project');

const GIT = programOf('GIT_REFTABLE');
const RESTING = 'wait until git has finished';
const listOf = (...names) =>
  `// @wildcard './*'\n${names.map((name) => `export { default as ${name} } from './${name}';\n`).join('')}`;
const FILES = ['ui/a.js', { 'ui/index.js': listOf('a'), '.gitignore': 'node_modules\n' }];

test.each([
  ["the project's repository", '.'],
  ['a repository inside the project', 'ui'],
])('watch rests through a bisect of %s, and then catches up', async (_, folder) => {
  const root = project(...FILES);
  const { git, commit } = repository(path.join(root, folder));
  commit();
  // This commit forgets its line, so that a watcher has something to write when the bisect stops there.
  write(root, 'ui/b.js');
  commit();
  write(root, { 'ui/index.js': listOf('a', 'b') });
  commit();
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('Watching');
  git('bisect', 'start', 'HEAD', 'HEAD~2');
  await watcher.until(RESTING);
  write(root, 'ui/c.js');
  await watcher.until(RESTING);
  expect(read(root, 'ui/index.js')).toBe(listOf('a'));
  expect(git('bisect', 'reset')).toBe(0);
  await watcher.until('added ./c.js');
  expect(read(root, 'ui/index.js')).toBe(listOf('a', 'b', 'c'));
});

(GIT ? describe : describe.skip)('in a reftable repository', () => {
  async function watched() {
    const root = project(...FILES);
    const { git, commit } = repository(root, { program: GIT, flags: ['--ref-format=reftable'] });
    for (const text of '1234') commit({ 'notes.txt': text });
    const watcher = start(root, [CLI, 'watch'], { PATH: path.dirname(GIT) });
    await watcher.until('Watching');
    return { root, git, watcher };
  }

  test.each(['cherry-pick', 'revert'])('watch rests while a %s is stopped', async (command) => {
    const { root, git, watcher } = await watched();
    expect(git(command, 'HEAD~2')).toBe(1);
    write(root, 'ui/b.js');
    await watcher.until(RESTING);
    expect(read(root, 'ui/index.js')).toBe(listOf('a'));
    git(command, '--abort');
    await watcher.until('added ./b.js');
  });

  test('watch goes on after a cherry-pick that was to make no commit', async () => {
    const { root, git, watcher } = await watched();
    git('cherry-pick', '--no-commit', 'HEAD~2');
    write(root, 'ui/b.js');
    await watcher.until('added ./b.js');
  });
});
