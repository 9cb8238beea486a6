// A snapshot holds in a later process for as long as its analysis would come out the same.
const fs = require('node:fs');
const path = require('node:path');
const { Disk } = require('../../src/core/fs');
const { Service, SnapshotStore } = require('../../src/service');
const { babel } = require('../support/compile');
const { remove, rename, tree, write } = require('../support/tree');

const FILES = {
  'package.json': {},
  'ui/a.js': 'export const a = 1;',
  'ui/b.js': 'export const b = 1;',
  'ui/deep/index.js': `export * from '../../lib/outside';`,
  'lib/outside/index.js': 'export const c = 1;',
  'texts/a.txt': 'one',
};
const MERGE = `import { a } from './ui/*?shape=merge';`;

const afterFirstFact = (bytes) => bytes.indexOf('],[') + 1;

function cutLog(folder, findEnd) {
  const log = path.join(folder, fs.readdirSync(folder)[0]);
  fs.truncateSync(log, findEnd(fs.readFileSync(log)));
}

/** Takes a snapshot of each source, makes a change, and says which of them a new store finds valid. */
function validAfter(change, sources, overrides) {
  const [root, folder, service] = [tree(FILES), tree(), new Service()];
  const store = new SnapshotStore(folder, service.cache);
  const snapshots = sources.map((source) => {
    const disk = new Disk(service.cache);
    const input = { source, filename: path.join(root, 'main.js'), babel, hostContext: { overrides }, disk };
    return store.take(service.analyze(input), disk);
  });
  change(root, folder);
  const validate = new SnapshotStore(folder, new Service().cache).createValidator();
  return snapshots.map((snapshot) => snapshot && validate(JSON.parse(JSON.stringify(snapshot))) !== undefined);
}

test.each([
  ['nothing changes', () => {}, true],
  ["a member's body changes", (root) => write(root, { 'ui/a.js': 'export const a = 2; // two' }), true],
  ['a file appears elsewhere', (root) => write(root, 'texts/other.js'), true],
  ['a re-export leads to a new file', (root) => write(root, { 'lib/outside.js': 'export const a = 1;' }), false],
  ['a member gains an export', (root) => write(root, { 'ui/b.js': 'export const b = 1, a = 1;' }), false],
  [
    'a re-exported file gains one',
    (root) => write(root, { 'lib/outside/index.js': 'export const c = 1, a = 1;' }),
    false,
  ],
  ['a member appears', (root) => write(root, 'ui/new.js'), false],
  ['a member is renamed', (root) => rename(root, 'ui/b.js', 'ui/z.js'), false],
  ['the base goes', (root) => remove(root, 'ui'), false],
  ['the options change', (root) => write(root, { 'package.json': { wildcard: { exclude: 'a' } } }), false],
  ['its log is deleted', (_, folder) => remove(folder, fs.readdirSync(folder)[0]), false],
  ['its log is damaged', (_, folder) => write(folder, { [fs.readdirSync(folder)[0]]: '["fil' }), false],
  ['its log is emptied', (_, folder) => cutLog(folder, () => 0), false],
  ['its log is cut between two facts', (_, folder) => cutLog(folder, afterFirstFact), false],
])('when %s', (_, change, isValid) => {
  expect(validAfter(change, [MERGE])).toEqual([isValid]);
});

test('a file that only a later importer read counts too', () => {
  const sources = [`import { A } from './ui/*';`, `import { B } from './ui/*';`];
  expect(validAfter((root) => write(root, { 'ui/b.js': 'export default 1;' }), sources)[1]).toBe(false);
});

test("a text that is written into the importer counts, and another folder's importer is left alone", () => {
  const sources = [`import { A } from './texts/*.txt?load=text';`, MERGE];
  expect(validAfter((root) => write(root, { 'texts/a.txt': 'two' }), sources)).toEqual([false, true]);
});

test('a tsconfig that appears counts, where an alias was looked up', () => {
  const tsconfig = { compilerOptions: { paths: { 'ui/*': ['./texts/*'] } } };
  expect(validAfter((root) => write(root, { 'tsconfig.json': tsconfig }), [`import { A } from 'ui/*';`])).toEqual([
    false,
  ]);
});

test.each([
  ['removed', (folder) => remove(folder, fs.readdirSync(folder)[0])],
  ['cut', (folder) => cutLog(folder, afterFirstFact)],
])('a log that another process %s is written anew', (_, damage) => {
  const [root, folder, service] = [tree(FILES), tree(), new Service()];
  const store = new SnapshotStore(folder, service.cache);
  const disk = new Disk(service.cache);
  const found = service.analyze({ source: MERGE, filename: path.join(root, 'main.js'), babel, hostContext: {}, disk });
  store.take(found, disk);
  damage(folder);
  const snapshot = store.take(found, disk);
  expect(store.createValidator()(snapshot)).toBeDefined();
  write(root, { 'ui/b.js': 'export const a = 1;' });
  expect(store.createValidator()(snapshot)).toBeUndefined();
});

test('there is none after an error', () => {
  expect(validAfter(() => {}, [`import { Absent } from './ui/*';`, `${MERGE} f(;`])).toEqual([undefined, undefined]);
});

test('there is none where a function chooses the members', () => {
  expect(validAfter(() => {}, [MERGE], { exclude: [() => false] })).toEqual([undefined]);
});
