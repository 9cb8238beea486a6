// What `shape=merge` loads, keeps and warns of.
const fc = require('fast-check');
const { compile, errorOf, run, runBoth, warningsOf } = require('../../support/compile');

const noted = (name, code) => ({ [name]: `(globalThis.loaded ??= []).push(${JSON.stringify(name)}); ${code}` });

test("a folder's name doesn't choose the file that a name is taken from", () => {
  const names = fc.uniqueArray(fc.constantFrom('aa', 'button', 'in', 'indexes', 'table', 'zz', 'Z', '_'), {
    minLength: 3,
    maxLength: 3,
  });
  const folders = fc.array(
    fc.record({ depth: fc.integer({ min: 1, max: 3 }), inner: fc.boolean(), outer: fc.boolean(), skips: fc.boolean() }),
    {
      minLength: 3,
      maxLength: 3,
    },
  );
  const passOn = (isStar, name, from) => `export ${isStar ? '*' : `{ ${name} }`} from '${from}';`;
  fc.assert(
    fc.property(names, folders, (spelt, shapes) => {
      const files = { 'ui/index.js': '' };
      for (const [at, { depth, inner, outer, skips }] of shapes.entries()) {
        const definition = `${spelt[at]}/${'in/'.repeat(depth - 1)}impl.js`;
        files[`ui/${definition}`] = `export const n${at} = ${at};`;
        for (let level = 0; level < depth; level++)
          files[`ui/${spelt[at]}/${'in/'.repeat(level)}index.js`] = passOn(
            inner,
            `n${at}`,
            level === depth - 1 ? './impl.js' : './in/index.js',
          );
        files['ui/index.js'] += passOn(outer, `n${at}`, `./${skips ? definition : `${spelt[at]}/index.js`}`);
      }
      const code = compile(`import { n0, n1, n2 } from './ui/*?shape=merge';`, { files: [files] });
      for (const [at, name] of spelt.entries()) expect(code).toContain(`import { n${at} } from "./ui/${name}/index";`);
    }),
    { seed: 17, numRuns: 30 },
  );
});

test('a subfolder that sorts after "index" loads alone', () => {
  const files = [
    {
      'ui/index.js': `export * from './button.js'; export * from './table/index.js';`,
      'ui/table/index.js': `export * from './table.js';`,
    },
    noted('ui/button.js', 'export const button = 1;'),
    noted('ui/table/table.js', 'export const table = 2;'),
  ];
  expect(run(`import { table } from './ui/*?shape=merge'; export default table;`, { files })).toEqual({
    result: 2,
    loaded: ['ui/table/table.js'],
  });
});

describe('a member that reads its barrel', () => {
  const warn = (price, barrel = `export * from './*?shape=merge';`, at = 'lib/price.js') =>
    warningsOf(barrel, {
      at: 'lib/index.js',
      files: [
        {
          'lib/index.js': barrel,
          'lib/base.js': 'export const base = 1;',
          'lib/vat.js': 'export const vat = 2;',
          [at]: price,
        },
      ],
    });

  test.each([
    `import { vat } from './index.js'; export const price = vat * 2;`,
    `import * as lib from '.'; export const price = lib.vat * 2;`,
    `import { vat as v } from '../lib'; export class Price { static all = v; }`,
    `import { vat } from './index'; export const price = (() => vat)();`,
  ])('is warned of in %j', (price) => {
    expect(warn(price)).toEqual([expect.stringMatching(/\.\/price\.js reads "vat" .* Import it from \.\/vat\.js/)]);
  });

  test("isn't told to import an object from a file that has no such export", () => {
    expect(warn(`import { Lib } from '.'; export default Lib.Base;`, `export * as Lib from './*?import=*';`)).toEqual([
      expect.stringMatching(/reads "Lib" .* built only after all of its files .* Import the file that it needs/),
    ]);
  });

  test('is warned of by its key too', () => {
    expect(warn(`import { Vat } from '.'; export default Vat;`, `export * from './*';`)).toEqual([
      expect.stringContaining('reads "Vat"'),
    ]);
  });

  test.each([
    `import { vat } from './index.js'; export const price = () => vat; export class P { v = vat; m() { return vat; } }`,
    `import { base } from './index.js'; export const price = base;`,
    `import { vat } from './vat.js'; export const price = vat;`,
    `import { vat } from './index.js'; export const price = { vat: 1 }.vat;`,
  ])('is not in %j', (price) => expect(warn(price)).toEqual([]));
});

describe('plain reads of a merged object', () => {
  const files = [noted('fn/add.js', 'export const add = () => 1;'), noted('fn/sub.js', 'export const sub = () => 2;')];
  const source = (use) => `import * as Fn from './fn/*?shape=merge'; export default ${use};`;

  test('build no object, and still load every file', () => {
    expect(compile(source('Fn.sub()'), { files })).not.toContain('pool');
    expect(runBoth(source('Fn.sub()'), { files })).toEqual({ result: 2, loaded: ['fn/add.js', 'fn/sub.js'] });
  });

  test('are an error where no file exports the name, unless one may', () => {
    expect(errorOf(source('Fn.ad'), { files })).toContain('no member "ad". Did you mean "add"?');
    expect(warningsOf(source('Fn.ad?.()'), { files })).toEqual([]);
    expect(warningsOf(source('Fn.ad'), { files: [...files, { 'fn/old.cjs': 'module.exports = make();' }] })).toEqual(
      [],
    );
  });
});
