// Each __fixtures__/<group>/<case>/ has an input.js, the files that it imports, its result.json, and maybe options.json.
const fs = require('node:fs');
const path = require('node:path');
const { compile, run, tool } = require('./support/compile');
const { read } = require('./support/tree');

const FIXTURES = path.join(__dirname, '../__fixtures__');
const cases = fs
  .readdirSync(FIXTURES)
  .flatMap((group) => fs.readdirSync(path.join(FIXTURES, group)).map((name) => `${group}/${name}`));

test.each(cases)('%s compiles to its snapshot, and runs', (name) => {
  const root = path.join(FIXTURES, name);
  const names = fs.readdirSync(root, { recursive: true }).filter((file) => fs.statSync(path.join(root, file)).isFile());
  const files = Object.fromEntries(names.map((file) => [file, read(root, file)]));
  const setup = { at: 'input.js', options: JSON.parse(files['options.json'] ?? '{}') };
  expect(compile(files['input.js'], { ...setup, root })).toMatchSnapshot();
  const presets = [[tool('@babel/preset-env'), { targets: { node: '20' }, modules: 'commonjs' }]];
  expect(run(files['input.js'], { ...setup, files: [files], presets, asWritten: true }).result).toEqual(
    JSON.parse(files['result.json']),
  );
});
