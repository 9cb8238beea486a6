// The transform, which writes wildcards out in a source's own text.
const path = require('node:path');
const { originalPositionFor, TraceMap } = require('@jridgewell/trace-mapping');
const { flattenDependencies } = require('../../src/core/fs/dependencies');
const { Service } = require('../../src/service');
const { babel, run } = require('../support/compile');
const { tree, write } = require('../support/tree');

const FILES = ['d/a.js', 'd/b.js', 'd/s/c.js', { 't/x.txt': 'one\ntwo' }];
const open = (source, { root = tree(FILES), at = 'main.js', ...input } = {}) =>
  new Service().transform({
    source,
    filename: path.join(root, at),
    babel,
    hostContext: { overrides: { importExt: at === 'main.js' ? 'js' : 'auto', dialects: ['webpack', 'vite'] } },
    ...input,
  });
const written = (source, input) => open(source, input).write().code;

const SOURCES = [
  `import * as X from './d/**'\nexport default X`,
  `import {\n  A, // first\n  B\n} from './d/*';\nexport default [A, B];`,
  `const early = () => X.A\nconst all = Object.keys(X)\nimport * as X from './d/*'\nexport default [early(), all]`,
  `'use strict'\nrequire('./d/*').A // a;\nrequire('./d/*').B\nexport default 1`,
  `let n = 1\nimport {} from './d/z*'\n(n++)\nexport default n`,
  `import * as X from './d/**'; export default [X.A, X\n  .S\n  .C];`,
  `let n = 1\nrequire('./d/*').A\nconst f = () => require('./d/z*')\nexport default [n, f(), require('./d/*?import=default')]`,
  `export default import(\n'./d/*'\n).then(Object.keys);`,
  `import './d/b.js'\nexport default [require.context('./d', false, /js$/).keys(), import.meta.glob('./d/s/*', { eager: true, import: 'id' })]`,
  `import * as T from './t/*.txt?load=text'; import list from './d/*'; export * from './d/**'; export default [T, list.length]; // end`,
];

describe.each([false, true])('for a reader: %s', (isForReader) => {
  test.each(SOURCES)('%j runs with no plugin as it does with one', (source) => {
    const wanted = run(source, { files: FILES, options: { dialects: ['webpack', 'vite'] } });
    expect(run(written(source, { isForReader }), { files: FILES, without: true })).toEqual(wanted);
  });
});

test.each(SOURCES)('no line of %j moves, and the map points at it', (source) => {
  const { code, map } = open(`${source}\nmark();`).write();
  const line = source.split('\n').length + 1;
  expect(code.split('\n')[line - 1]).toBe('mark();');
  expect(originalPositionFor(new TraceMap(map().toString()), { line, column: 0 })).toMatchObject({ line, column: 0 });
});

test('types, JSX, decorators and directives are left as they are', () => {
  const rest = `\n@sealed export class P<T> { m = <A   x={1 as T} />; }\n`;
  expect(written(`'use client';\nimport { A } from './d/*';${rest}`, { at: 'main.tsx' })).toBe(
    `'use client';\nimport A from './d/a';    ${rest}`,
  );
});

test("a reader gets the file's own quotes, semicolons, line ends and comments", () => {
  const source = `\ufeff// top\r\nimport { A, /* why */ B } from "./d/*" // side\r\n\r\nuse( A,B )\r\n`;
  expect(written(source, { isForReader: true, at: 'main.ts' })).toBe(
    `\ufeff// top\r\n/* why */\r\nimport A from "./d/a"\r\nimport B from "./d/b" // side\r\n\r\nuse( A,B )\r\n`,
  );
});

test("a component's markup is left alone, and can reach the object", () => {
  const source = `<p>{X.B}</p>\n<script lang="ts">\nimport * as X from './d/*';\nX.A;\n</script>\n<style></style>`;
  expect(written(source, { at: 'App.svelte', isWholeFile: true })).toMatch(
    /^<p>\{X\.B\}<\/p>\n<script lang="ts">\n.*const X = \{.*\nX\.A;\n<\/script>\n<style>/,
  );
});

test('an error has its place, and what was read is known first', () => {
  const { found, write: finish } = open(`\nimport { Nope } from './d/*';`);
  expect(flattenDependencies(found.dependencies).folders.size).toBeGreaterThan(0);
  expect(finish).toThrow(
    expect.objectContaining({
      loc: expect.objectContaining({ line: 2, column: 9 }),
      message: expect.stringMatching(/main\.js: .*"Nope"[^]* 2 \|/),
    }),
  );
});

test("the digest follows a member's exports, and not its body", () => {
  const root = tree({ 'ui/a.js': 'export const A = () => 1, x = 1;', 'ui/b.js': 'export const B = 1;' });
  const digest = (files = {}) =>
    open(`import { A } from './ui/*'; import { x } from './ui/*?shape=merge';`, { root: write(root, files) }).found
      .digest;
  const first = digest();
  expect(digest({ 'ui/a.js': 'export const A = () => 22, x = 1;' })).toBe(first);
  const renamed = digest({ 'ui/a.js': 'export const a = 1, x = 1;' });
  const moved = digest({ 'ui/a.js': 'export const a = 1;', 'ui/b.js': 'export const x = 1;' });
  expect(new Set([first, renamed, moved]).size).toBe(3);
});

test('the digest follows the order of loading', () => {
  const root = tree('d/a10.js', 'd/a2.js');
  const digest = (sortBy) =>
    open(`import { A2, A10 } from './d/*';`, { root, hostContext: { overrides: { sortBy } } }).found.digest;
  expect(digest('natural')).not.toBe(digest('path'));
});
