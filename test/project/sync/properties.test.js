const fc = require('fast-check');
const { run } = require('../../support/compile');
const { synced } = require('./support');

const STEMS = ['a', 'B', 'my-file', 'x2', 'x10', 'über', 'sub/index'];
const subset = fc.shuffledSubarray(STEMS);
const filesOf = (stems) =>
  Object.fromEntries(
    stems.map((stem) => [`d/${stem}.js`, `export default '${stem}'; export const n${STEMS.indexOf(stem)} = 1;`]),
  );

test('a second run changes nothing, and no statement or comment is lost but the dead lines', async () => {
  const extras = fc.array(
    fc.constantFrom('', '// note', '/* a\n b */', 'export const own = 1', `import 'kit'`, ';[1].map(String)'),
    { minLength: 7, maxLength: 7 },
  );
  await fc.assert(
    fc.asyncProperty(
      subset,
      subset,
      extras,
      fc.constantFrom('\n', '\r\n'),
      fc.constantFrom(';', ''),
      async (present, listed, between, lineEnd, stop) => {
        const line = (stem) => `export * from './d/${stem}'${stop}`;
        const others = [...new Set(between)];
        const lines = [
          `// @wildcard export * from './d/*?shape=merge'`,
          ...listed.flatMap((stem, at) => [line(stem), others[at] ?? '']),
        ];
        const { text, error } = await synced(
          `${lines.join('\n')}\n`.replaceAll('\n', lineEnd),
          [filesOf(present), { 'd/': '' }],
          'index.js',
        );
        const added = present.filter((stem) => !listed.includes(stem));
        const isAdded = (it) => added.some((stem) => it.startsWith(`export * from './d/${stem.replace('/index', '')}`));
        const after = text.split(lineEnd).filter(Boolean);
        const dead = listed.filter((stem) => !present.includes(stem)).map(line);
        expect(error).toBeUndefined();
        expect(after.filter((it) => !isAdded(it))).toEqual(
          lines
            .join('\n')
            .split('\n')
            .filter((it) => it && !dead.includes(it)),
        );
        expect(after.filter(isAdded)).toHaveLength(added.length);
      },
    ),
    { seed: 19, numRuns: 100 },
  );
});

test.each(['', '?shape=merge', '?import=*&case=camel'])(
  'a barrel synced from nothing exports what ./d/*%s does, less its tests',
  async (query) => {
    await fc.assert(
      fc.asyncProperty(subset, async (present) => {
        const files = [filesOf(present), { 'd/': '', 'package.json': { type: 'module' } }];
        const wildcard = `export * from './d/*${query}'`;
        const { text } = await synced(`// @wildcard ${wildcard}\n`, [...files, 'd/a.test.js'], 'barrel.js');
        const exported = (barrel) =>
          run(`import * as X from './barrel.js'; export default Object.entries(X);`, {
            format: 'esm',
            files: [...files, { 'barrel.js': barrel }],
          }).result;
        expect(exported(text)).toEqual(exported(wildcard));
      }),
      { seed: 19, numRuns: 3 },
    );
  },
);
