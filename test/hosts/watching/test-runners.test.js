const { remove } = require('../../support/tree');
const { begin, CHANGES, commit, FILES, git, pickedIn } = require('../support/changes');
const { viteConfig } = require('../support/configs');
const { HOSTS } = require('../support/hosts');
const { bin, node, PRINT, project, resultOf } = require('../support/project');
const { pickedByChangedText } = require('../support/vitest');

test.each([
  ['a plain read', '({ a: mockFakes.A })'],
  ['a whole use', '({ a: { ...mockFakes }.A })'],
  ['a shorthand property', '({ a: { mockFakes }.mockFakes.A })'],
])('%s of an object works in a jest.mock factory that runs while the imports load', async (_, body) => {
  const host = HOSTS.Jest();
  const root = project(host.files, 'src/fakes/a.js', 'src/real.js', {
    'src/main.js': `import * as mockFakes from './fakes/*'; import { a } from './real.js';
      jest.mock('./real.js', () => ${body}); ${PRINT} print([a, Object.keys(mockFakes)]);`,
  });
  expect(resultOf(await node(root, host.args(root)))).toEqual(['src/fakes/a.js', ['A']]);
});

test('Vitest 4 picks the tests of a changed text as it does for ?raw', async () => {
  const { wild, hand, other } = await pickedByChangedText(bin(''));
  expect({ wild, other }).toEqual({ wild: hand, other: false });
});

describe('Vitest picks the tests of an importer', () => {
  const vitestProject = () => begin(project(...FILES, viteConfig({ extra: 'test: { globals: true }' })));
  const vitest = (root, ...args) => node(root, [bin('vitest/vitest.mjs'), ...args, '--run', '--reporter=verbose']);

  // Vitest compiles every importer in order to pick, so one that the change breaks stops it with an error.
  const breaks = ([name]) => /named|whole|bare/.test(name);

  test.each(CHANGES.filter((row) => !breaks(row)))('with --changed, when %s', async (_, change, importers) => {
    const root = vitestProject();
    change(root);
    expect(pickedIn(await vitest(root, '--changed'))).toEqual(importers);
  });

  test.each(CHANGES.filter(breaks))('or fails, when %s', async (_, change) => {
    const root = vitestProject();
    change(root);
    expect(await vitest(root, '--changed')).toMatchObject({ code: 1, output: expect.stringMatching(/\.\/(dir|lone)/) });
  });

  test('since a commit, and by the name of a deleted member', async () => {
    const root = vitestProject();
    git(root, 'mv', 'dir/b.js', 'b.js');
    remove(root, 'tree/sub');
    commit(root);
    expect(pickedIn(await vitest(root, '--changed=start'))).toEqual(['all', 'deep']);
    expect(pickedIn(await vitest(root, 'related', 'dir/b.js'))).toEqual(['all']);
  });
});
