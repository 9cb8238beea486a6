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
