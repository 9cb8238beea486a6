// Lists that are large or odd. Ten times the input may take twelve times as long, in a heap of 1 GiB.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { folder, race, range, report, write } = require('./support');

const CLI = path.join(__dirname, '../dist/cli.js');
const lines = (size, line) =>
  range(size)
    .map((at) => `${line(at)}\n`)
    .join('');
const parts = (size, text = (at) => `export default ${at};\n`) =>
  Object.fromEntries(range(size).map((at) => [`parts/part${at}.js`, text(at)]));
const imports = (size) => lines(size, (at) => `import part${at} from './parts/part${at}';`);
const COMMENT = `// @wildcard './parts/*'\n`;

/** A list of three calls, which is to gain a fourth, with some other code below it. */
const withCode = (code, inside = '') => ({
  files: parts(4),
  list: COMMENT + imports(3) + lines(3, (at) => `use({${inside}\n  page: part${at},\n});`) + code,
});

const FUNCTION = (at) =>
  `function helper${at}(items, limit) {\n  return items.filter((item) => item.size < limit + ${at});\n}`;

/** Each has a size, and gives a project of that size or a tenth of it. */
const CASES = [
  [
    '3,000 that extend their barrel',
    3000,
    (size) => ({
      files: parts(size + 1, (at) =>
        at % 2 === 0
          ? `export class Part${at} {}\n`
          : `import { Part${at - 1} } from '..';\nexport class Part${at} extends Part${at - 1} {}\n`,
      ),
      list: COMMENT + lines(size, (at) => `export * from './parts/part${at}';`),
    }),
  ],
  [
    'adopt, an array of 10,000',
    10_000,
    (size) => ({
      files: parts(size),
      list: `${imports(size)}export default [\n${lines(size, (at) => `  part${at},`)}];\n`,
      args: ['adopt', '--dry-run'],
      expected: /Found 1 list/,
    }),
  ],
  [
    'An array of 10,000 gains one',
    10_000,
    (size) => ({
      files: parts(size + 1),
      list: `${COMMENT}${imports(size)}export default [\n${lines(size, (at) => `  part${at},`)}];\n`,
    }),
  ],
  [
    '@w, and 1 MB of slashes',
    1e6,
    (size) => ({ ...withCode(''), files: { ...parts(4), 'other.js': `// @w\n${'/'.repeat(size)}\n` } }),
  ],
  ['800 slashes inside each entry', 800, (size) => withCode('', `\n  ${'/'.repeat(size)}`)],
  ['A list in 2 MB of code', 21_000, (size) => withCode(lines(size, FUNCTION))],
  ['In 5 MB, refused', 55_000, (size) => ({ ...withCode(lines(size, FUNCTION)), expected: /1 changed|than 2 MiB/ })],
  ['Beside a chain of 490 calls', 490, (size) => withCode(`app${'.use(x)'.repeat(size)};`)],
  [
    '1,000 calls, refused',
    1000,
    (size) => ({ ...withCode(`app${'.use(x)'.repeat(size)};`), expected: /1 changed|1,000 levels/ }),
  ],
  [
    '3,000 terms, refused',
    3000,
    (size) => ({ ...withCode(`x = 1${' + 1'.repeat(size)};`), expected: /1 changed|1,000 levels/ }),
  ],
];

function timed({ files, list, args = ['sync'], expected = /1 changed/ }) {
  const cwd = folder({ 'package.json': {}, ...files });
  return () => {
    write(cwd, { 'index.js': list });
    const options = { cwd, encoding: 'utf8', maxBuffer: Infinity };
    const { stdout, stderr } = spawnSync(process.execPath, ['--max-old-space-size=1024', CLI, ...args], options);
    assert.match(stdout + stderr, expected);
  };
}

module.exports = async () => {
  for (const [name, size, make] of CASES) {
    const { large, small } = await race(
      { large: timed(make(size)), small: timed(make(size / 10)) },
      { rounds: 3, warmUp: 0 },
    );
    report(name, large, small, 'a tenth of it', 12);
  }
};
