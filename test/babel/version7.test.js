// The npm package that this one succeeds, side by side. docs/migrating.md lists the differences.
const { compile, errorOf, run } = require('../support/compile');

const old = nodeRequire(__filename, 'wildcard-7').default;
const both = (source, files, options = {}) => [
  run(source, { files, without: true, before: [[old, options]] }),
  run(source, { files, options }),
];
const files = [
  'dir/a.js',
  'dir/a.view.js',
  'dir/my-file.js',
  'dir/.hidden.js',
  'dir/XMLParser.js',
  'dir/sec_1_column.js',
];
const namespace = `import * as X from './dir'; export default X;`;

describe('where version 7 works, the result is the same', () => {
  test.each([
    [namespace, {}],
    [namespace, { useCamelCase: true }],
    [namespace, { noModifyCase: true }],
    [namespace, { nostrip: true, exts: ['js'] }],
    [`import { A, MyFile as M } from './dir/*'; export default [A, M];`, {}],
    [`import { AView } from './dir/*.view'; export default AView;`, {}],
    [`import './dir/*';`, {}],
  ])('%s with %j', (source, options) => {
    const [before, now] = both(source, [...files, 'dir/dir.js'], options);
    expect([now.result, now.loaded.toSorted()]).toEqual([before.result, before.loaded.toSorted()]);
    expect(now.loaded).not.toEqual([]);
  });
});

describe('the deliberate differences', () => {
  const results = (...args) => both(...args).map((seen) => seen.result);

  test('files load in order, not in reverse', () => {
    expect(both(`import './dir/*';`, ['dir/a.js', 'dir/b.js']).map((seen) => seen.loaded.join())).toEqual([
      'dir/b.js,dir/a.js',
      'dir/a.js,dir/b.js',
    ]);
  });

  test('a namespace of a pattern is defined', () => {
    expect(results(`import * as X from './dir/*'; export default typeof X;`, ['dir/a.js'])).toEqual([
      'undefined',
      'object',
    ]);
  });

  test('an extension is stripped, and an unknown name is an error', () => {
    const [setup, before] = [{ files: ['dir/a.js'] }, { without: true, before: [old] }];
    expect([compile(`import './dir/*';`, { ...setup, ...before }), compile(`import './dir/*';`, setup)]).toEqual([
      expect.stringContaining('a.js"'),
      'import "./dir/a";',
    ]);
    expect(compile(`import { Nope } from './dir/*';`, { ...setup, ...before })).toBe('');
    expect(errorOf(`import { Nope } from './dir/*';`, setup)).toContain('"Nope"');
  });

  test('letters of any script are kept', () => {
    expect(results(namespace, ['dir/über.js']).map(Object.keys)).toEqual([['Ber'], ['Über']]);
  });

  test('patterns are anchored', () => {
    expect(both(`import './dir/a*';`, ['dir/ba.js']).map((seen) => seen.loaded)).toEqual([['dir/ba.js'], []]);
  });

  test('more extensions are tried', () => expect(results(namespace, ['dir/a.ts'])).toEqual([{}, { A: 'dir/a.ts' }]));

  test('tests and configs are left out', () => {
    expect(results(namespace, ['dir/a.js', 'dir/a.spec.js', 'dir/.eslintrc.js']).map(Object.keys)).toEqual([
      ['ASpec', 'A', 'Eslintrc'],
      ['A'],
    ]);
  });

  test('a folder that holds index.ts is left alone', () => {
    const setup = { files: ['dir/a.js', 'dir/index.ts'] };
    expect(compile(namespace, { ...setup, without: true, before: [old] })).toContain('./dir/a.js');
    expect(compile(namespace, setup)).toContain("from './dir';");
  });
});
