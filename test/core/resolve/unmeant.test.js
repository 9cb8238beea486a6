// Tests, stories, mocks and dot files are members only where something asks for them.
const { compile, errorOf, keys, run, warningsOf } = require('../../support/compile');

/** The matched files, less their folder and `.js`. */
const found = (specifier, files, setup) =>
  keys(specifier, { files, options: { shape: 'path' }, ...setup })
    .map((file) => file.replace(/^.*\/|\.js$/g, ''))
    .join(' ');

const SUFFIXES = ['bench', 'cy', 'e2e-spec', 'spec', 'stories', 'story', 'test', 'test-d'];
const kinds = (folder) => [`${folder}/a.js`, ...SUFFIXES.map((suffix) => `${folder}/a.${suffix}.js`)];
const TESTS = 'a.bench a.cy a.e2e-spec a a.spec a.test-d a.test';

test.each([
  ['./d/*', 'a'],
  ['./d/**', 'a'],
  ['./d/*.js', 'a'],
  ['./d/*.*', 'a'],
  ['./d/!(*.test)', 'a'],
  ['./d/*.spec', 'a.spec'],
  ['./d/*.test.*', 'a.test'],
  ['./d/{*,*.test}', 'a a.test'],
  ['./d/{*,b.test,spec}', 'a'],
  ['./d/*.{spec,stories}.js', 'a.spec a.stories'],
  ['./d/*.@(spec|test)', 'a.spec a.test'],
  ['./d/*.stor{y,ies}', 'a.stories a.story index'],
  ['./d/**/*.test', 'c.test a.test'],
  ['./d/**/__tests__/*', 'b c.test'],
  ['./d/__mocks__/*', 'index'],
  ['./d/{a,__mocks__}', 'index a'],
])('%s takes %s', (specifier, members) => {
  const others = ['d/__tests__/b.js', 'd/__tests__/c.test.js', 'd/__mocks__/index.js', 'd/e.stories/index.js'];
  expect(found(specifier, [...kinds('d'), ...others])).toBe(members);
});

test.each([
  ['stories', 'a a.stories a.story'],
  ['benchmarks', 'a.bench a'],
  ['tests', TESTS],
  ['__tests__', TESTS],
  ['src/spec/unit/deep', TESTS],
  ['stories/forms', 'a'],
  ['latest', 'a'],
  ['specs', 'a a.spec'],
])('a base at %s takes %s', (folder, members) => {
  expect(found(`./${folder}/*`, [...kinds(folder), `${folder}/__mocks__/index.js`])).toBe(members);
});

test("what the package's own folder is called, or one above it, makes no difference", () => {
  const files = [{ 'test/tests/package.json': {} }, ...kinds('test/tests'), ...kinds('test/tests/d')];
  const setup = { at: 'test/tests/main.js' };
  expect([found('./*', files, setup), found('./d/*', files, setup)]).toEqual(['a', 'a']);
});

test("data isn't a test, but a component's story is a story", () => {
  const files = ['api.spec.json', 'about.cy.mdx', 'a.stories.mdx', 'a.story.vue', '__tests__/b.json', 'test.js'];
  expect(
    found(
      './d/**/*.*',
      files.map((name) => `d/${name}`),
    ),
  ).toBe('about.cy.mdx api.spec.json test');
});

test.each([
  ['./d/*', ['d/a.test.js', 'd/b.spec.js']],
  ['./d/*.js?case=camel', ['d/a.test.js']],
  ['./d', ['d/a.stories.js']],
  ['./d/a*', ['d/a.test.js']],
  ['./d/**', ['d/x/__tests__/a.js']],
])('%s is an error over %j, and what that says to write loads them', (specifier, files) => {
  const [, advised] = /write ('.*')/.exec(errorOf(`import '${specifier}';`, { files }));
  expect(run(`import ${advised};`, { files }).loaded).toEqual(files);
});

describe('a file that is named like a test, and may be none', () => {
  const whole = (specifier) => `import * as X from ${specifier}; export default Object.keys(X);`;

  test.each([
    [['d/config.production.js', 'd/config.test.js'], 'ConfigProduction', 'ConfigTest'],
    [['d/messages.cy.ts', 'd/messages.en.ts'], 'MessagesEn', 'MessagesCy'],
    [[{ 'd/m.en.js': 'export const MEn = 1, all = 1;', 'd/m.cy.js': 'export const MCy = 1, all = 1;' }], 'MEn', 'MCy'],
    [['d/db.dev.js', { 'd/db.test.js': 'module.exports = { port: 1 };' }], 'DbDev', 'DbTest'],
  ])('%j stops the build, and each way out works', (members, plain, doubtful) => {
    const files = [...members, 'd/real.test.js', 'd/real.cy.js', 'd/real.test.web.js'];
    const message = errorOf(whole(`'./d/*'`), { files });
    const [taking, leaving] = [...message.matchAll(/write ('.*?')/g)].map(([, advised]) => whole(advised));
    expect(run(taking, { files }).result.toSorted()).toEqual([plain, doubtful].toSorted());
    expect(run(leaving, { files }).result).toEqual([plain]);
  });

  test.each([
    [whole(`'./d/*'`), ['d/user.service.js', { 'd/user.test.js': `export const made = 1; test('a', () => {});` }]],
    [whole(`'./d/*'`), ['d/card.styles.js', 'd/user.js', 'd/user.test.js']],
    [whole(`'./d/*'`), ['d/user.service.js', 'd/user.stories.js']],
    [`import { ConfigDev } from './d/*';`, ['d/config.dev.js', 'd/config.test.js']],
    [`import * as X from './d/*'; use(X.ConfigDev);`, ['d/config.dev.js', 'd/config.test.js']],
  ])('%s is sure of %j', (source, files) => {
    expect([warningsOf(source, { files }), compile(source, { files })]).toEqual([
      [],
      expect.not.stringMatching(/\.test|stories/),
    ]);
  });
});

test.each([
  ['./d/*', '.foo a'],
  ['./d/*.*', '.foo a'],
  ['./d/.*rc', '.eslintrc'],
  ['./d/.env.*', '.env .env.local'],
  ['./d/{*,.*}.md', '.note.md'],
])('of dot files, %s takes %s', (specifier, members) => {
  const names = [
    '.foo.js',
    '.eslintrc.js',
    '.lint.config.mjs',
    '.env.js',
    '.env.local',
    '.pnp.cjs',
    '.note.md',
    'a.js',
  ];
  expect(
    found(
      specifier,
      names.map((name) => `d/${name}`),
    ),
  ).toBe(members);
});
