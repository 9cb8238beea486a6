// A real repository in a throwaway folder.
const { spawnSync } = require('node:child_process');
const { write } = require('./tree');

function repository(root, { program = 'git', flags = [] } = {}) {
  /** Gives the exit code, since a command that stops on a conflict fails. */
  const git = (...args) =>
    spawnSync(program, ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], { cwd: root }).status;
  function commit(...files) {
    write(root, ...files);
    git('add', '.');
    expect(git('commit', '-m', 'Change')).toBe(0);
  }
  expect(git('init', ...flags)).toBe(0);
  return { git, commit };
}

module.exports = { repository };
