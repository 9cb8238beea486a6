// A project in git whose files come and go, for the test runners that pick tests by what has changed.
const { execFileSync } = require('node:child_process');
const { remove, write } = require('../../support/tree');

const git = (root, ...args) =>
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.test', ...args], {
    cwd: root,
    stdio: 'pipe',
  });

function commit(root) {
  git(root, 'add', '.');
  git(root, 'commit', '-m', 'change');
  return root;
}

/** Commits a project, and tags that commit `start`. */
function begin(root) {
  git(write(root, { '.gitignore': 'node_modules' }), 'init');
  git(commit(root), 'tag', 'start');
  return root;
}

const IMPORTERS = {
  all: `import * as X from './dir/*'; export default X;`,
  named: `export { A as default } from './dir/*';`,
  deep: `import * as X from './tree/**'; export default X;`,
  bare: `import * as X from './lone'; export default X;`,
  paths: `import * as X from './icons/*.svg?load=path'; export default X;`,
  glob: `export default import.meta.glob('./pages/*.js');`,
};

const FILES = [
  ['dir/a.js', 'dir/b.js', 'tree/a.js', 'tree/sub/b.js', 'lone/a.js', 'pages/a.js', 'pages/b.js'],
  { 'dir/notes.md': 'notes', 'icons/a.svg': '<a/>', 'package.json': { wildcard: { dialects: ['vite'] } } },
  ...Object.entries(IMPORTERS).map(([name, source]) => ({
    [`${name}.js`]: source,
    [`${name}.test.js`]: `import './${name}.js'; test('loads', () => {});`,
  })),
];

/** Each change, and the importers that would have been edited with it if their imports were written by hand. */
const CHANGES = [
  ['a member is deleted', (root) => remove(root, 'dir/b.js'), ['all']],
  ['a member that is named is deleted', (root) => remove(root, 'dir/a.js'), ['all', 'named']],
  ['a member is moved out', (root) => git(root, 'mv', 'dir/b.js', 'b.js'), ['all']],
  ['a folder of members is deleted', (root) => remove(root, 'tree/sub'), ['deep']],
  ['the whole folder is deleted', (root) => remove(root, 'dir'), ['all', 'named']],
  ['a bare folder is deleted', (root) => remove(root, 'lone'), ['bare']],
  ['a member that is no module is added', (root) => write(root, { 'icons/b.svg': '<b/>' }), ['paths']],
  ['a file that is no member is deleted', (root) => remove(root, 'dir/notes.md'), []],
];

/** The importers whose tests an output names. */
const pickedIn = ({ output }) => Object.keys(IMPORTERS).filter((name) => output.includes(`${name}.test.js`));

module.exports = { begin, CHANGES, commit, FILES, git, pickedIn };
