// A file that git ignores loads only if it is named, or if all the others are ignored too.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const fc = require('fast-check');
const { Disk } = require('../../../src/core/fs');
const { GitIgnore } = require('../../../src/core/fs/gitignore');
const { Service } = require('../../../src/service');
const { babel, compile, errorOf, run } = require('../../support/compile');
const { remove, tree, write } = require('../../support/tree');

const WHOLE = `import * as X from './d/*'; export default Object.keys(X);`;
const files = ['d/app.js', 'd/local.js', { '.gitignore': 'local.*\n' }];

test.each([
  WHOLE,
  `import * as X from './d'; X.App;`,
  `import './d/*';`,
  `import list from './d/*';`,
  `export * from './d/*';`,
  `export * from './d/*?shape=merge';`,
  `require('./d/*').App;`,
  `import('./d/*');`,
  `import * as X from './d/*?load=text'; X.App;`,
  `import * as X from './d/*?load=async'; use(X);`,
  `import { D } from './**'; use(D);`,
])('%s stops', (source) => {
  expect(errorOf(source, { files })).toMatch(
    /Git ignores \.\/d\/local\.js.*exclude=\.\/(d\/)?local\.js.*includeIgnored/,
  );
});

test.each([
  `import { Local } from './d/*'; export default Local;`,
  `import * as X from './d/*'; export default X.Local;`,
  `import * as X from './d/*'; const { Local } = X; export default Local;`,
  `import list from './d/{app,local}'; export default list[1].id;`,
  `import list from './d/l*'; export default list[0].id;`,
])('%s asks for it', (source) => expect(run(source, { files }).result).toBe('d/local.js'));

test.each([
  ['./d/*/index.js', []],
  ['./d/**/index', []],
  ['./d/*', [{ 'd/private/.git/': '' }]],
])('an ignored folder stops %s, with %j', (pattern, more) => {
  const setup = { files: ['d/pub/index.js', 'd/private/index.js', { '.gitignore': 'd/private/' }, ...more] };
  expect(errorOf(`import '${pattern}';`, setup)).toContain('Git ignores ./d/private/index.js');
});

test.each(['local.js', 'q&a.js', '{a,b}.js', "it's (1).js"])(
  'the way to leave %s out leaves its namesakes in',
  (name) => {
    const setup = { files: [`d/${name}`, `d/sub/${name}`, { '.gitignore': '/d/*.js' }] };
    const [, advised] = /write ('.*?')/.exec(errorOf(`import './d/**';`, setup));
    expect(run(`import ${advised};`, setup).loaded).toEqual([`d/sub/${name}`]);
  },
);

test('each way out works', () => {
  const advised = [...errorOf(WHOLE, { files }).matchAll(/write ('.*?')/g)].map(([, it]) => WHOLE.replace(/'.*'/, it));
  expect(advised.map((source) => run(source, { files }).result)).toEqual([['App'], ['App', 'Local']]);
  expect(run(WHOLE, { files, pkg: { wildcard: { includeIgnored: true } } }).result).toEqual(['App', 'Local']);
});

test("an image that isn't read isn't in the build", () => {
  const setup = { files: ['d/up.svg', 'd/local.svg', { '.gitignore': 'local.*' }] };
  expect(compile(`import * as X from './d/*.svg'; X.Up;`, setup)).not.toContain('local');
  expect(errorOf(`import * as X from './d/*.svg'; X.Up; X.Down?.();`, setup)).toContain('Git ignores');
});

describe('in app/', () => {
  const app = (...more) => ({
    at: 'app/main.js',
    files: ['app/d/app.js', 'app/d/local.js', { 'app/package.json': {} }, ...more],
  });
  const REPOSITORY = { '.git/': '' };

  test.each([
    ['a rule of the repository', [REPOSITORY, { '.gitignore': '/app/d/local.js' }]],
    ['a worktree', [{ '.git': 'gitdir: elsewhere', '.gitignore': 'local.js' }]],
    ["the folder's own rule", [{ 'app/d/.gitignore': '/local.js' }]],
    ['a file from Windows', [{ 'app/.gitignore': '\ufefflocal.js\r\nother\r\n' }]],
    ['a comment in an old code page', [{ 'app/.gitignore': Buffer.from('# café\nlocal.js\n', 'latin1') }]],
    ['a project that its repository ignores', [REPOSITORY, { '.gitignore': '*', 'app/.gitignore': 'local.js' }]],
  ])('%s counts', (_, more) => expect(errorOf(WHOLE, app(more))).toContain('Git ignores ./d/local.js'));

  test.each([
    ['a rule above the package, with no repository', [{ '.gitignore': 'local.js' }]],
    ['a rule above its own repository', [REPOSITORY, { 'app/.git/': '', '.gitignore': 'local.js' }]],
    ['a rule in another case', [{ 'app/.gitignore': 'Local.js' }]],
    ['a rule that a deeper one undoes', [{ 'app/.gitignore': 'local.js', 'app/d/.gitignore': '!local.js' }]],
  ])("%s doesn't", (_, more) => expect(compile(WHOLE, app(more))).toContain('./d/local'));
});

test("the importer isn't one of the others", () => {
  const setup = { at: 'd/index.js', files: ['d/index.js', 'd/de.js', { 'd/.gitignore': '*\n!index.js' }] };
  expect(compile(`export * from './*';`, setup)).toContain('./de');
});

test('the .gitignore files are dependencies, and change the digest', () => {
  const root = tree('d/app.js', 'd/local.js', { 'package.json': {} });
  const service = new Service();
  const analyze = () =>
    service.analyze({ source: WHOLE, filename: path.join(root, 'main.js'), babel, hostContext: {} });
  const before = analyze();
  const [index] = before.dependencies.shared;
  expect(index.dependencies.existence).toContain(path.join(root, '.gitignore'));
  write(root, { '.gitignore': 'local.js' });
  expect(analyze().digest).not.toBe(before.digest);
  write(root, { '.gitignore': 'other.js' });
  expect(analyze().digest).toBe(before.digest);
  remove(root, '.gitignore');
  expect(analyze().digest).toBe(before.digest);
});

test('the rules mean what they do to git', () => {
  const folders = ['', 'a/', 'a/b/', '[id]/', '[id]/b/', 'a/b/a/'];
  const paths = folders.flatMap((folder) => [`${folder}x.js`, `${folder}y.ts`]);
  const patterns = [
    'a',
    'b/',
    '/b',
    'a/b',
    '*.js',
    '/x.js',
    'b/*.ts',
    '**/b/y.ts',
    'b/**',
    '*',
    '*/',
    '# x.js',
    'x.js ',
  ];
  const rule = fc.tuple(fc.constantFrom('', '', '!'), fc.constantFrom(...patterns)).map((parts) => parts.join(''));
  const rules = fc.dictionary(
    fc.constantFrom(...folders.map((folder) => `${folder}.gitignore`)),
    fc.array(rule, { maxLength: 3 }).map((lines) => lines.join('\n')),
  );
  const property = fc.property(rules, (gitignores) => {
    const root = tree(paths, { ...gitignores });
    const git = (...args) =>
      execFileSync('git', ['-c', 'core.excludesFile=', ...args], { cwd: root, encoding: 'utf8' });
    git('init', '-q', '--template=');
    const kept = git('ls-files', '--others', '--exclude-standard').split('\n');
    const ours = new GitIgnore(root, new Disk());
    expect(paths.filter((file) => !ours.ignores(path.join(root, file)))).toEqual(
      paths.filter((file) => kept.includes(file)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
