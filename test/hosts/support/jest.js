// What the adapter does by way of Jest's own classes, and so must be shown to do under each version of Jest.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { remove, write } = require('../../support/tree');
const { begin, CHANGES, commit, FILES, git, pickedIn } = require('./changes');
const { bin, node, projectWith, start } = require('./project');

const BABEL = { 'babel.config.json': { presets: [[bin('@babel/preset-env'), { targets: { node: 'current' } }]] } };
const config = (text = '{}') => ({
  'jest.config.js': `module.exports = require('babel-plugin-wildcard/jest').withWildcard(${text});`,
});
const USE = { 'use.js': `import * as X from './dir/*'; export default X;` };
const PRINT_KEYS = `require('fs').writeSync(1, '\\nKEYS ' + Object.keys(require('./use.js').default) + '.\\n');`;
const KEYS = { 'use.test.js': `test('keys', () => { ${PRINT_KEYS} });` };

/** Runs what follows as a user who owns none of the project's files. */
const AS_OTHER_USER = ['--require', './other-user.js'];
const testAsRoot = process.getuid() === 0 ? test : test.skip;

function shareWithOtherUser(root) {
  write(root, { 'other-user.js': 'process.setuid(65534);' });
  execFileSync('chmod', ['-R', 'a+rwX', path.dirname(root)]);
  return root;
}

function followsTheFolder(tools) {
  const JEST = [path.join(tools, 'jest/bin/jest.js'), '--no-watchman'];
  const project = (...items) => projectWith(tools, BABEL, config(), ...items);
  const picked = async (root, ...flags) => pickedIn(await node(root, [...JEST, '--listTests', ...flags]));

  describe('picking tests', () => {
    test.each(CHANGES)('--onlyChanged, from a cold cache, when %s', async (_, change, importers) => {
      const root = begin(project(...FILES));
      change(root);
      expect(await picked(root, '--onlyChanged')).toEqual(importers);
    });

    test('each way to name the commits, from a warm cache', async () => {
      const root = begin(project(...FILES));
      expect(await picked(root, '--onlyChanged')).toEqual([]);
      git(root, 'mv', 'dir/b.js', 'b.js');
      remove(root, 'pages/b.js');
      commit(root);
      for (const flag of ['--changedSince=start', '--lastCommit', '--changedFilesWithAncestor'])
        expect([flag, await picked(root, flag)]).toEqual([flag, ['all', 'glob']]);
      expect(await picked(root, '--onlyChanged')).toEqual([]);
      expect(await picked(root, '--findRelatedTests', 'dir/b.js')).toEqual(['all']);
    });

    test('--watch, when a member is deleted', async () => {
      const root = begin(project(USE, KEYS, 'dir/a.js', 'dir/b.js'));
      const watcher = start(root, [...JEST, '--watch']);
      await watcher.until('No tests found');
      remove(root, 'dir/b.js');
      await watcher.until('KEYS A.');
      expect(watcher.output()).not.toContain('FAIL');
    });
  });

  describe('a user who does not own the sources', () => {
    testAsRoot('finds the tests of a new member', async () => {
      const root = shareWithOtherUser(project(USE, KEYS, 'dir/a.js'));
      const related = async (file) =>
        (await node(root, [...AS_OTHER_USER, ...JEST, '--listTests', '--findRelatedTests', file])).output.trim();
      const expected = path.join(root, 'use.test.js');
      expect(await related('dir/a.js')).toBe(expected);
      write(root, 'dir/b.js');
      expect([await related('dir/b.js'), await related('dir/b.js')]).toEqual([expected, expected]);
    });

    testAsRoot('sees a new member in watch mode', async () => {
      const root = shareWithOtherUser(project(USE, KEYS, 'dir/a.js'));
      const watcher = start(root, [...AS_OTHER_USER, ...JEST, '--watchAll', '-i']);
      await watcher.until('Ran all test suites');
      write(root, 'dir/b.js');
      await watcher.until('KEYS A,B.');
      expect(watcher.output()).not.toContain('FAIL');
    });

    testAsRoot('has the tests of a new member picked by --watch, even once it is committed', async () => {
      const root = begin(shareWithOtherUser(project(USE, KEYS, 'dir/a.js')));
      // Git refuses another user's repository unless it is told to trust it.
      const home = write(path.join(root, '../tmp'), { '.gitconfig': `[safe]\ndirectory = ${root}\n` });
      const watcher = start(root, [...AS_OTHER_USER, ...JEST, '--watch', '-i'], { HOME: home });
      await watcher.until('No tests found');
      write(root, 'dir/b.js');
      await watcher.until("Can't mark");
      write(commit(root), { 'dir/b.js': `require('fs').writeSync(1, 'EDITED'); export default 1;` });
      await watcher.until('EDITED');
      expect(watcher.output()).not.toContain('FAIL');
    });
  });

  describe('within one process', () => {
    const ADD = `fs.writeFileSync('dir/' + path.basename(__filename, '.test.js') + '.js', 'export default 1;');`;
    // Another worker may add a file at any moment, so a test expects only those that were there before it asked.
    const CHECK = `const names = fs.readdirSync('dir').map((name) => name[0].toUpperCase());
      expect(Object.keys(require('./use.js').default)).toEqual(expect.arrayContaining(names));`;

    test.each([
      ['an earlier test file wrote', '--runInBand', CHECK + ADD],
      ['an earlier test file wrote', '--maxWorkers=2', CHECK + ADD],
      ['it has just written', '--runInBand', ADD + CHECK],
    ])('a test sees the member that %s, with %s', async (_, flag, body) => {
      const source = `const fs = require('fs'); const path = require('path'); test('keys', () => { ${body} });`;
      const tests = ['b', 'c', 'd', 'e'].map((name) => ({ [`${name}.test.js`]: source }));
      const { output } = await node(project(USE, 'dir/a.js', tests), [...JEST, flag]);
      expect(output).toMatch(/Tests: +4 passed, 4 total/);
    });

    test('a script that starts watch mode sees a new member, and a new text', async () => {
      const root = project(KEYS, 'dir/a.js', {
        'use.js': `import * as X from './dir/*'; import * as T from './texts/*.txt?load=text'; export default { ...X, ...T };`,
        'texts/s.txt': 's',
        'watch.js': `require('jest').run(['--watchAll', '-i', '--no-watchman']);`,
      });
      const watcher = start(root, ['watch.js']);
      await watcher.until('Ran all test suites');
      write(root, 'dir/b.js');
      await watcher.until('KEYS A,B,S.');
      write(root, { 'texts/t.txt': 't' });
      await watcher.until('KEYS A,B,S,T.');
      expect(watcher.output()).not.toContain('FAIL');
    });
  });

  test('with no transformer, an error keeps its line under coverage', async () => {
    const root = projectWith(tools, config('{ transform: {} }'), {
      'dir/a.js': 'module.exports = 1;',
      'plain.js': `\n\nthrow new Error('plain');`,
      'wild.js': `const X = require('./dir/*');\n\nthrow new Error('wild ' + Object.keys(X));`,
      'use.test.js': `test.each(['./plain.js', './wild.js'])('%s', (file) => void require(file));`,
    });
    const { output } = await node(root, [...JEST, '--coverage']);
    for (const text of ['(plain.js:3:7)', 'wild A', '(wild.js:3:7)']) expect(output).toContain(text);
  });
}

module.exports = { followsTheFolder };
