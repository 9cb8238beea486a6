// A save keeps each file's owner and group, whoever runs it.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { read, tree } = require('../support/tree');

const USER = 4001;
const OTHER_USER = 4002;
const TEAM = 4003;

/** Saves as USER, whose own group has the same number. It gives what the process printed as errors. */
function saveAsUser(root, groups, changes) {
  // The user may not be able to read this repository, so the code is loaded first.
  const script = `const { saveAll } = require('../../src/project/save');
    process.chdir(${JSON.stringify(root)});
    process.setgroups(${JSON.stringify(groups)});
    process.setgid(${USER});
    process.setuid(${USER});
    saveAll(new Map(Object.entries(${JSON.stringify(changes)})));`;
  return spawnSync(process.execPath, ['-r', 'esbuild-register', '-e', script], { cwd: __dirname, encoding: 'utf8' })
    .stderr;
}

function teamProject(owner) {
  const root = tree({ 'a.js': 'old', 'locked/b.js': 'old' });
  fs.chownSync(root, USER, USER);
  for (const name of ['a.js', 'locked/b.js']) {
    fs.chownSync(path.join(root, name), owner, TEAM);
    fs.chmodSync(path.join(root, name), 0o664);
  }
  return root;
}

function stateOf(root) {
  const { uid, gid, mode } = fs.statSync(path.join(root, 'a.js'));
  return { text: read(root, 'a.js'), uid, gid, mode: mode & 0o777, names: fs.readdirSync(root) };
}

// Only root can become another user.
(process.getuid() === 0 ? describe : describe.skip)("a team's file keeps its owner and group", () => {
  const KEPT = { gid: TEAM, mode: 0o664, names: ['a.js', 'locked'] };

  test.each([
    ['its owner, who is outside the team', USER, []],
    ['its owner, who is in the team', USER, [TEAM]],
    ['another of the team', OTHER_USER, [TEAM]],
  ])('in a save by %s', (_, owner, groups) => {
    const root = teamProject(owner);
    expect(saveAsUser(root, groups, { 'a.js': { before: 'old', after: 'new' } })).toBe('');
    expect(stateOf(root)).toEqual({ ...KEPT, uid: owner, text: 'new' });
  });

  test('when its removal is undone', () => {
    const root = teamProject(USER);
    const removals = { 'a.js': { before: 'old' }, 'locked/b.js': { before: 'old' } };
    expect(saveAsUser(root, [TEAM], removals)).toContain('every file is as it was: EACCES');
    expect(stateOf(root)).toEqual({ ...KEPT, uid: USER, text: 'old' });
  });
});
