// A list that leaves out a file by its name is a person's choice, so sync asks before a file joins it.
const { execFileSync } = require('node:child_process');
const { listLacking, saveExclusions } = require('../../../src/project/lists/answers');
const { read, tree } = require('../../support/tree');
const { expectSynced, MERGE, named, PLAIN, syncAll, synced, YES } = require('./support');

const FILES = named('a.ts', 'own.ts', 'fresh.ts');
const LINE = `export * from './a';\n`;
const withQuery = (query) => `// @wildcard './*?${query}'\n`;

test.each([
  `${PLAIN}// @wildcard exclude own\n`,
  `${PLAIN}// @wildcard exclude ./own.ts\n`,
  `${MERGE}// @wildcard exclude own\n`,
  withQuery('exclude=own'),
  withQuery('exclude={own,o*}'),
  `${PLAIN}// export * from './own';\n`,
  `${MERGE}// export * from './own';\n`,
])('%j asks, and a yes writes the entry', async (head) => {
  expect(await synced(head + LINE, FILES)).toMatchObject({
    text: head + LINE,
    questions: ['./fresh.ts'],
    warnings: [],
  });
  await expectSynced(`${head}${LINE}«export * from './fresh';\n»`, FILES, 'index.ts', YES);
});

test.each([withQuery('exclude=ow*'), withQuery('exclude=ow?'), `${PLAIN}// @wildcard exclude [o-p]wn\n`])(
  "%j is a rule, and doesn't ask",
  (head) => expectSynced(`${head}${LINE}«export * from './fresh';\n»`, FILES),
);

test("the name of a file that is gone doesn't count, and is reported", async () => {
  const { text, warnings } = await synced(`${PLAIN}// @wildcard exclude old\n${LINE}`, named('a.ts', 'b.ts'));
  expect([text, warnings]).toEqual([expect.stringContaining('./b'), [expect.stringContaining('excludes old')]]);
});

test.each([`${PLAIN}// @wildcard exclude own\n`, `${PLAIN}// export * from './own';\n`])(
  'under %j, the one file that is left out is asked about once it is renamed',
  async (head) => {
    const root = tree({ 'package.json': {}, 'index.ts': head + LINE }, named('a.ts', 'own.ts'));
    for (const command of ['init', 'add .', 'commit -m start', 'mv own.ts mine.ts'])
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...command.split(' ')], {
        cwd: root,
        stdio: 'pipe',
      });
    expect([(await syncAll(root))[0].questions.length, read(root, 'index.ts')]).toEqual([1, head + LINE]);
  },
);

test('a dead line goes, and a renamed file is followed, with no question', () =>
  expectSynced(
    `${PLAIN}// @wildcard exclude own\n${LINE}‹export * from './b';\n›export { open } from './‹door›«gate»';\n`,
    [named('a.ts', 'own.ts'), { 'gate.ts': 'export const open = 1;' }],
  ));

test('a dead entry that runs keeps its place for the file that is asked about', async () => {
  const marked = `${PLAIN}// @wildcard exclude own\nexport default [require('./c'), require('./‹b›«fresh»'), require('./a')];\n`;
  const before = marked.replace(/«[^»]*»|[‹›]/g, '');
  expect(await synced(before, [FILES, named('c.ts')])).toMatchObject({ text: before, questions: ['./fresh.ts'] });
  await expectSynced(marked, [FILES, named('c.ts')], 'index.ts', YES);
});

test.each([
  ['starts a line', `${PLAIN}«// @wildcard exclude fresh own\n»${LINE}`, FILES],
  ['adds to the last line', `${PLAIN}// @wildcard exclude own« fresh»\n${LINE}`, FILES],
  ['keeps CRLF', `${PLAIN}«// @wildcard exclude fresh own\n»${LINE}`.replaceAll('\n', '\r\n'), FILES],
  [
    'escapes a name, and serves each comment',
    `${PLAIN}«// @wildcard exclude "\\[id\\] x"\n»${LINE}// @wildcard './d/*'\n«// @wildcard exclude b\n»`,
    [named('a.ts', 'd/b.ts'), '[id] x.ts'],
  ],
  [
    'spares a member of the same name',
    `// @wildcard './**'\n«// @wildcard exclude ./d/a.ts\n»${LINE}`,
    ['a.ts', 'd/a.ts'],
  ],
])('a no %s', async (_, marked, files) => {
  const root = tree({ 'package.json': {}, 'index.ts': marked.replace(/«[^»]*»/g, '') }, files);
  saveExclusions(listLacking(await syncAll(root, { writes: false })));
  expect(read(root, 'index.ts')).toBe(marked.replace(/[«»]/g, ''));
  expect((await syncAll(root)).map(({ change, error, questions }) => ({ change, error, questions }))).toEqual([
    { questions: [] },
  ]);
});
