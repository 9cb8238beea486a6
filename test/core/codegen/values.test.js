const { compile, errorOf, members, run, runBoth } = require('../../support/compile');

const files = ['dir/a.js', 'dir/b.js'];

test('`import` takes the whole module, or one export, in every form', () => {
  const source = `import * as X from './dir/*?import=*'; import { B } from './dir/*?import=id'; import list from './dir/*?import=default';
    export default [{ ...X }.A.id, B, list];`;
  expect(runBoth(source, { files }).result).toEqual(['dir/a.js', 'dir/b.js', files]);
  expect(run(`export default require('./dir/*?import=default').A;`, { files }).result).toBe('dir/a.js');
});

describe('load', () => {
  test('lazy loads a member when it is read', () => {
    const source = `import * as X from './dir/*?load=lazy'; import list from './more/*?load=lazy'; export default [Object.keys(X), X.B, list.length, list[1].id];`;
    expect(run(source, { files: [...files, 'more/c.js', 'more/d.js'] })).toEqual({
      result: [['A', 'B'], 'dir/b.js', 2, 'more/d.js'],
      loaded: ['dir/b.js', 'more/d.js'],
    });
  });

  test('lazy takes a CommonJS file whole, as a default import would', () => {
    expect(
      run(`import * as X from './d/*?load=lazy'; export default X;`, { files: [{ 'd/a.js': 'module.exports = 1;' }] })
        .result,
    ).toEqual({ A: 1 });
  });

  test('lazy leaves named imports and re-exports eager', () => {
    expect(
      run(`import { A } from './dir/*?load=lazy'; export { B } from './dir/*?load=lazy';`, { files, format: 'esm' })
        .loaded,
    ).toEqual(files);
  });

  test('async gives a function for each member', () => {
    const source = `import { B } from './dir/*?load=async'; import list from './dir/*?load=async'; export default [await B(), list.length];`;
    expect(run(source, { files, format: 'esm' })).toEqual({ result: ['dir/b.js', 2], loaded: ['dir/b.js'] });
  });

  test('path loads nothing', () => {
    expect(runBoth(`import { A } from '../dir/*?load=path'; export default A;`, { files, at: 'x/main.js' })).toEqual({
      result: '../dir/a.js',
      loaded: [],
    });
  });

  test('text decodes what a file marks, and keeps the rest as data', () => {
    const text = '`${é}` "\u2028" </script>\r\n';
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
    const texts = {
      't/a.txt': text,
      't/b.txt': `\ufeff${text}`,
      't/c.txt': utf16,
      't/d.txt': Buffer.from(utf16).swap16(),
    };
    expect(Object.values(members('./t/*.txt?load=text', { files: [texts] }))).toEqual([text, text, text, text]);
  });

  test('text reads only the files that are used', () => {
    const texts = { 't/a.txt': 'a', 't/b.txt': Buffer.from([0xff]) };
    expect(compile(`import { A } from './t/*.txt?load=text';`, { files: [texts] })).toBe('const A = "a";');
  });
});

describe('mergeIndex', () => {
  const nested = [
    'dir/n/b.js',
    'dir/n/m/c.js',
    'dir/job/step.js',
    { 'dir/n/index.js': `export default () => 'n';`, 'dir/job.js': `export default () => 'job';` },
  ];

  test("a folder is its entry file's export, with its siblings attached", () => {
    const source = `import * as X from './dir/**?mergeIndex'; import { Job } from './dir/**?mergeIndex';
      export default [X.N(), { ...X.N }, X.N === X.N, Job(), Job.Step];`;
    expect(runBoth(source, { files: nested }).result).toEqual([
      'n',
      { B: 'dir/n/b.js', M: { C: 'dir/n/m/c.js' } },
      true,
      'job',
      'dir/job/step.js',
    ]);
  });

  test('a whole module takes siblings too', () => {
    const source = `import * as X from './dir/**?mergeIndex&import=*'; export default [X.N.default(), X.N.B.id];`;
    expect(runBoth(source, { files: nested }).result).toEqual(['n', 'dir/n/b.js']);
  });

  test('a string takes none', () =>
    expect(errorOf(`import * as X from './dir/**?mergeIndex&load=path';`, { files: nested })).toMatch(
      /mergeIndex=false/,
    ));
});

describe('shape=merge', () => {
  const parts = [
    {
      'd/a.js': 'export let one = 1; export const bump = () => one++; export default 0;',
      'd/b.js': 'export const two = 2;',
    },
  ];

  test("it pools the files' own exports, live", () => {
    const source = `import * as X from './d/*?shape=merge'; import { two } from './re.js'; X.bump(); export default [X, two];`;
    expect(runBoth(source, { files: [...parts, { 're.js': `export * from './d/*?shape=merge';` }] }).result).toEqual([
      { one: 2, two: 2 },
      2,
    ]);
    expect(run(`export default require('./d/*?shape=merge');`, { files: parts }).result).toEqual({ one: 1, two: 2 });
  });

  test('a name that two files export throws when it is read', () => {
    const source = `import * as X from './dir/*?shape=merge'; let said; try { X.id; } catch (error) { said = error.message; } export default said;`;
    expect(runBoth(source, { files }).result).toMatch(/dir\/a\.js and .*dir\/b\.js both export id/);
  });

  test('it must load the files, and see their own text', () => {
    expect(errorOf(`import { one } from './d/*?shape=merge&raw';`, { files: parts })).toMatch(/import \* as/);
    expect(errorOf(`import * as X from './d/*?shape=merge&load=async';`, { files: parts })).toMatch(/Drop load=async/);
  });
});
