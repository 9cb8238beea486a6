// A workspace's packages, as its package manager lists them.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { listPackages } = require('../../src/project/packages');
const { tree } = require('../support/tree');

const FOLDERS = ['packages/a', 'packages/a/node_modules/x', 'packages/b', 'packages/b/c', 'packages/ignored'];
const nameOf = (folder) => path.basename(folder);
const workspace = (files) =>
  tree(
    FOLDERS.map((folder) => ({ [`${folder}/package.json`]: { name: nameOf(folder) } })),
    { '.gitignore': 'ignored', 'packages/empty/': '' },
    files,
  );

test.each([
  [['packages/*'], ['a', 'b', 'ignored']],
  [['/packages/*'], ['a', 'b', 'ignored']],
  [{ packages: ['./packages/b/'] }, ['b']],
  [
    ['packages/**', '!packages/b'],
    ['a', 'c', 'ignored'],
  ],
  [
    ['packages/**', '!packages/b/**'],
    ['a', 'ignored'],
  ],
  [
    ['packages/*', '!packages/b', 'packages/b'],
    ['a', 'b', 'ignored'],
  ],
  [
    ['packages/**', '!packages/b/**', 'packages/b/c'],
    ['a', 'b', 'c', 'ignored'],
  ],
])('the workspaces %j are %j, as for npm', (workspaces, names) => {
  const root = workspace({ 'package.json': { workspaces } });
  const byNpm = execFileSync('npm', ['pkg', 'get', 'name', '--workspaces', '--json'], { cwd: root, encoding: 'utf8' });
  expect(Object.keys(JSON.parse(byNpm)).sort()).toEqual(names);
  expect(listPackages(root).map(nameOf)).toEqual(names);
});

test.each([
  [
    ['packages/*', '!packages/b', 'packages/b'],
    ['a', 'ignored'],
  ],
  [
    ['.', '**'],
    ['a', 'b', 'c', 'ignored'],
  ],
])("pnpm's packages %j are %j", (packages, names) => {
  const root = workspace({ 'package.json': { workspaces: ['packages/a'] }, 'pnpm-workspace.yaml': { packages } });
  expect(listPackages(root).map(nameOf)).toEqual(names);
});
