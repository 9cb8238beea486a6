const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const micromatch = require('micromatch');
const { natural } = require('../../src/core/resolve/files/order');
const { parseGlob } = require('../../src/core/resolve/glob/parse');
const { Budget, matcher } = require('../../src/core/resolve/glob/match');
const { babel, compile, members, run } = require('../support/compile');
const { tree, write } = require('../support/tree');

const PIECES = [
  'a',
  'B',
  'index',
  'class',
  '1',
  '-',
  '_',
  '.',
  ' ',
  '$',
  "'",
  '"',
  '`',
  '#',
  '%',
  '?',
  '(',
  '[',
  '{',
  '\n',
  'é',
  '日',
  '😀',
  '__proto__',
];
const name = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''));
const folder = name.map((text) => `${text}~`);
const file = fc
  .tuple(fc.array(folder, { maxLength: 2 }), name, fc.constantFrom('.js', '.ts', '.css', '.d.ts'))
  .map(([folders, stem, ext]) => ['dir', ...folders, stem + ext].join('/'));
// With no script at all, the pattern would be an error.
const trees = fc
  .uniqueArray(file, { minLength: 1, maxLength: 8, selector: (it) => it.replace(/\.\w+$/, '') })
  .map((files) => [...files, 'dir/z.js']);

function naiveWalk(root, below = 'dir') {
  return fs.readdirSync(path.join(root, below), { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory()) return entry.name.startsWith('.') ? [] : naiveWalk(root, `${below}/${entry.name}`);
    return /\.[jt]s$/.test(entry.name) && !/\.d\.ts$|^\.[_#]/.test(entry.name) ? [`${below}/${entry.name}`] : [];
  });
}

test('the members are those that a naive walk finds, and each is its own file', () => {
  const property = fc.property(trees, fc.constantFrom('cjs', 'esm'), (files, format) => {
    const expected = naiveWalk(tree(files)).sort(natural);
    const source = `import * as X from './dir/**?shape=path'; export default Object.entries(X);`;
    expect(run(source, { files, format })).toEqual({ result: expected.map((it) => [`./${it}`, it]), loaded: expected });
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
});

test('the output always parses', () => {
  const form = fc.constantFrom(
    `import * as X from '#'; use(X);`,
    `export * from '#';`,
    `import l from '#';`,
    `require('#');`,
    `import('#');`,
  );
  const query = fc.subarray(['case=none', 'shape=flat', 'extInKey', 'mergeIndex', 'load=async', 'import=*']);
  let parsed = 0;
  const property = fc.property(trees, form, query, (files, source, parameters) => {
    let code;
    try {
      code = compile(source.replace('#', `./dir/**?${parameters.join('&')}`), { files });
    } catch (error) {
      return expect(error.message).toMatch(/both give the key/);
    }
    parsed += babel.parseSync(code, { babelrc: false, configFile: false }).errors.length === 0;
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
  expect(parsed).toBeGreaterThan(150);
});

test('a key never changes when a neighbour is added', () => {
  const keyPaths = (value, keys = []) =>
    typeof value === 'string'
      ? [[value, keys]]
      : Object.entries(value).flatMap(([key, it]) => keyPaths(it, [...keys, key]));
  const query = fc.constantFrom('', 'case=camel', 'shape=flat', 'shape=name&extInKey');
  const property = fc.property(trees, file, query, (files, neighbour, parameters) => {
    const root = tree(files);
    const now = () => {
      try {
        return keyPaths(members(`./dir/**?${parameters}`, { root }));
      } catch (error) {
        expect(error.message).toMatch(/both give the key/);
        return fc.pre(false);
      }
    };
    const before = now();
    write(root, neighbour);
    expect(now()).toEqual(expect.arrayContaining(before));
  });
  fc.assert(property, { seed: 4, numRuns: 100 });
});

test('names match as they do under micromatch', () => {
  const token = fc.constantFrom('a', 'b', 'ab', '*', '[ab]', '[!a]', '@(a|bb)', '+(a|b)', '?(c)', '*(ab)');
  const pattern = fc.array(token, { minLength: 1, maxLength: 5 }).map((tokens) => `x${tokens.join('-')}`);
  const text = fc
    .array(fc.stringMatching(/^[abc]{0,2}$/), { minLength: 1, maxLength: 5 })
    .map((parts) => `x${parts.join('-')}`);
  const property = fc.property(pattern, fc.array(text, { minLength: 30, maxLength: 30 }), (glob, names) => {
    expect(names.filter(matcher(parseGlob(glob), new Budget()))).toEqual(
      names.filter((it) => micromatch.isMatch(it, glob, { posix: true })),
    );
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test('any specifier gives an ordinary import, an expansion or one of our errors', () => {
  const root = tree('dir/a.js', 'dir/sub/b.js', 'node_modules/kit/c.js', {
    'package.json': { imports: { '#d/*': './dir/*' } },
    'tsconfig.json': { compilerOptions: { paths: { '~/*': ['./dir/*'] } } },
  });
  const at = 'x/y/z/main.js';
  const start = fc.constantFrom('/', '/dir/', '../../../dir/', '@/', '~/', '#d/', 'kit/', '');
  const piece = fc.constantFrom(
    ...'*{},()|!+@?[]^-\\/.&=%$#:\0\n\ud800a',
    '**',
    '{1..3}',
    '[z-a]',
    '[[:x:]]',
    'exclude=',
    'exts=',
    'load=text',
    'import=',
    'recursive',
  );
  const property = fc.property(start, fc.array(piece, { maxLength: 12 }), (prefix, pieces) => {
    const specifier = prefix + pieces.join('');
    // It must stay inside the throwaway folder.
    fc.pre(!specifier.includes('../..', prefix.length) && !/^(\/|@\/|~\/|#d\/).*\.\./s.test(specifier));
    try {
      compile(`import list from ${JSON.stringify(specifier.toWellFormed())};`, {
        root,
        at,
        options: { alias: { '@': './dir' } },
      });
    } catch (error) {
      // Only our own errors come with a code frame.
      expect(error.message).toMatch(/^> 1 \| /m);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 3000 });
});
