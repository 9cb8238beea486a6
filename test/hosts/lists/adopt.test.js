// The command `adopt`.
const fs = require('node:fs');
const path = require('node:path');
const { read, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { CLI, node, project } = require('../support/project');

const lines = (folder, names) =>
  names.map((name) => `export { default as ${name} } from '${folder}/${name}.js';\n`).join('');
const LIST = lines('.', ['a', 'b', 'c']);
const folder = (name, ...more) => [
  ['a', 'b', 'c', ...more].map((own) => `${name}/${own}.js`),
  { [`${name}/index.js`]: LIST },
];

test('it shows each comment and the files that may be forgotten, and saves only with --yes', async () => {
  const root = project({ 'package.json': { type: 'module' } }, folder('x', 'forgotten', 'd', 'e', 'helper'), {
    'x/a.js': `import './helper.js'; export default 1;`,
    'x/forgotten.test.js': `import './forgotten.js';`,
    'x/more.js': lines('.', ['a', 'b', 'c', 'd', 'e']) + `export * from './index.js';\n`,
    'y/index.js': `${LIST}export {`,
  });
  for (const flags of [[], ['--dry-run'], ['--yes', '--dry-run']]) {
    const { code, output } = await cli(root, 'adopt', ...flags);
    expect([code, read(root, 'x/index.js')]).toEqual([0, LIST]);
    expect(output).toContain(
      `x/index.js\n  // @wildcard './*'\n  // @wildcard exclude d e forgotten helper more\n    sync will ask before`,
    );
    expect(output).toMatch(
      /forgotten\?\n {2}x\/d.js\n {2}x\/e.js\n {2}x\/forgotten.js\n\n[^]*y\/index.js: Unexpected token[^]*Nothing was changed/,
    );
  }
  expect((await cli(root, 'adopt', '--yes')).code).toBe(0);
  expect((await cli(root, 'sync', '--check')).code).toBe(0);
  expect((await cli(root, 'adopt', '--yes')).output).toContain('Found no list');

  await cli(write(root, 'x/f.js'), 'sync', '--add');
  const keys = await node(root, ['-e', `import('./x/index.js').then((all) => console.log(Object.keys(all).join()))`]);
  expect(keys.output).toBe('a,b,c,f\n');
});

test('it says what sync will do with each list', async () => {
  const calls = (...names) => names.map((name) => `use(require('./${name}.js'));\n`).join('');
  const root = project(folder('x'), folder('y'), { 'y/index.js': `${calls('a', 'b')}use(guard);\n${calls('c')}` });
  expect((await cli(root, 'adopt')).output).toMatch(
    /x\/index\.js\n.*\n +sync will write new entries[^]*y\/index\.js\n.*\n +sync will only check it, as line 3 stands among/,
  );
});

test('it looks only where it is told to', async () => {
  const root = project(folder('x'), folder('y'));
  await cli(path.join(root, 'x'), 'adopt', '--yes', '.');
  expect([read(root, 'x/index.js'), read(root, 'y/index.js')]).toEqual([`// @wildcard './*'\n${LIST}`, LIST]);
  expect(await cli(root, 'adopt', 'z')).toEqual({ code: 1, output: expect.stringContaining('no file or folder at') });
});

test('it saves every file or none', async () => {
  const root = project(folder('x'), folder('y'));
  fs.chmodSync(path.join(root, 'y/index.js'), 0o444);
  expect([await cli(root, 'adopt', '--yes'), read(root, 'x/index.js')]).toEqual([
    { code: 1, output: expect.stringContaining('every file is as it was') },
    LIST,
  ]);
});

test.each([
  ['y', true],
  ['n', false],
])('on a terminal it asks once, and takes %s', (answer, isChanged) => {
  const root = project(folder('x'), folder('y'));
  const script = `process.stdin.isTTY = process.stdout.isTTY = true; process.argv = [0, 0, 'adopt']; require(${JSON.stringify(CLI)});`;
  const options = { cwd: root, input: `${answer}\n`, encoding: 'utf8' };
  const { stdout } = require('node:child_process').spawnSync(process.execPath, ['-e', script], options);
  expect([stdout.match(/Make these changes/g).length, read(root, 'y/index.js') !== LIST]).toEqual([1, isChanged]);
});
