// What the real git says of a project.
const path = require('node:path');
const { Disk } = require('../../src/core/fs');
const { Git, isGitAtWork } = require('../../src/project/git');
const { listSources } = require('../../src/project/sources');
const { repository } = require('../support/git');
const { read, tree, write } = require('../support/tree');
const { MERGE, named, syncAll } = require('./sync/support');

const setEnv = (variables) => jest.replaceProperty(process, 'env', { ...process.env, ...variables });
afterEach(() => jest.restoreAllMocks());

const sourcesOf = (root) => listSources(root, new Disk()).files.map((file) => path.relative(root, file));

describe('a repository that git refuses', () => {
  const NEWER = '[core]\nrepositoryformatversion = 1\n[extensions]\nunheardof = true\n';
  const GERMAN = { LC_ALL: 'C.UTF-8', LANGUAGE: 'de' };
  // The machine's own config may trust every folder.
  const FOREIGN = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_NOSYSTEM: '1', GIT_CONFIG_GLOBAL: '/dev/null' };

  test.each([
    ['has another owner', {}, FOREIGN, /"git status".*dubious ownership.*--add safe\.directory/s],
    ['has a broken index', { '.git/index': 'junk' }, {}, /index file/],
    ['has a broken config', { '.git/config': '[' }, {}, /bad config/],
    ['has an unknown extension', { '.git/config': NEWER }, {}, /unheardof/],
  ])('is an error if it %s, though its sources are still listed', (_, files, env, message) => {
    const root = tree(['app/ui/a.js', 'app/ui/b.js'], { '.gitignore': 'b.js' });
    repository(root);
    write(root, files);
    setEnv(env);
    const error = expect.objectContaining({ name: 'WildcardError', message: expect.stringMatching(message) });
    for (const start of [root, path.join(root, 'app')])
      expect(() => new Git(start).assertAnswers(path.join(root, 'app/ui'))).toThrow(error);
    expect(sourcesOf(root)).toEqual(['app/ui/a.js']);
  });

  test('is no error for the repository around it', () => {
    const root = tree({ 'inner/': '', 'ui/': '' });
    repository(root);
    repository(path.join(root, 'inner'));
    write(root, { 'inner/.git/index': 'junk' });
    const git = new Git(root);
    expect(() => git.assertAnswers(path.join(root, 'inner'))).toThrow('index file');
    expect(() => git.assertAnswers(path.join(root, 'ui'))).not.toThrow();
  });

  test('is no error with no git to ask', () => {
    const root = tree();
    repository(root);
    write(root, { '.git/index': 'junk' });
    setEnv({ PATH: root });
    expect(() => new Git(root).assertAnswers(root)).not.toThrow();
  });

  test.each([
    ['no .git', {}],
    ['an empty .git', { '.git/': '' }],
    ['a .git that leads nowhere', { '.git': 'gitdir: ../gone' }],
  ])('is not the same as %s, in any language', (_, files) => {
    const root = tree(files);
    setEnv(GERMAN);
    expect(() => new Git(root).assertAnswers(root)).not.toThrow();
  });
});

test.each(['LITERAL', 'GLOB', 'NOGLOB', 'ICASE'])('GIT_%s_PATHSPECS makes no difference', async (kind) => {
  const list = `${MERGE}export * from './a';\nexport * from './made';\n`;
  const root = tree(named('a.ts'), { 'package.json': {}, 'index.ts': list });
  repository(root);
  write(root, { '.git/info/exclude': 'made.ts', '.gitattributes': 'a.ts linguist-generated' });
  setEnv({ [`GIT_${kind}_PATHSPECS`]: '1' });
  await syncAll(root);
  expect(read(root, 'index.ts')).toBe(list);
  const marked = path.join(root, 'a.ts');
  expect([...new Git(root).findMarkedGenerated([marked])]).toEqual([marked]);
});

test.each([
  ['with', repository],
  ['without', () => {}],
])('a nested .gitignore lets a folder in again, %s a repository', async (_, prepare) => {
  const root = tree(named('build/a.ts', 'pkg/build/b.ts', 'pkg/build/deep/c.ts'), {
    'package.json': {},
    '.gitignore': 'build/\n',
    'pkg/.gitignore': '!build/\n',
    'pkg/build/index.ts': `// @wildcard export * from './**?shape=merge'\n`,
  });
  prepare(root);
  expect(sourcesOf(root).sort()).toEqual(['pkg/build/b.ts', 'pkg/build/deep/c.ts', 'pkg/build/index.ts']);
  await syncAll(root);
  expect(read(root, 'pkg/build/index.ts').match(/'.*';/g)).toEqual([`'./b';`, `'./deep/c';`]);
});

test.each([
  ['a bisect', ['bisect start HEAD HEAD~3'], 'bisect reset'],
  ['a stopped cherry-pick', ['cherry-pick HEAD~2'], 'cherry-pick --abort'],
  ['a sequence of cherry-picks', ['cherry-pick HEAD~2 HEAD~1', 'commit -am Mend'], 'cherry-pick --quit'],
  ['a sequence of reverts', ['revert HEAD~2 HEAD~1', 'commit -am Mend'], 'revert --quit'],
])('git is at work during %s', (_, commands, last) => {
  const root = tree();
  const { git, commit } = repository(root);
  for (const text of '1234') commit({ 'ui/a.txt': text });
  for (const command of commands) git(...command.split(' '));
  expect(isGitAtWork(path.join(root, 'ui'))).toBe(true);
  git(...last.split(' '));
  expect(isGitAtWork(path.join(root, 'ui'))).toBe(false);
});
