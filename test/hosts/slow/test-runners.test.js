const { execSync } = require('node:child_process');
const { programOf } = require('../../../scripts/programs');
const { write } = require('../../support/tree');
const { viteConfig } = require('../support/configs');
const { HOSTS, tool } = require('../support/hosts');
const { bin, node, PRINT, project, projectWith, resultOf, toolsIn } = require('../support/project');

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

test.each([
  ['4', bin(''), {}],
  ['5', toolsIn('newest'), { program: programOf('NODE_24') }],
])('Vitest %s picks the tests of a changed text as it does for ?raw', async (version, tools, env) => {
  const spec = (line) => `${line} import { test } from 'vitest'; test('loads', () => {});`;
  const root = projectWith(tools, viteConfig(), {
    '.gitignore': 'node_modules',
    'texts/a.txt': 'one',
    'wild.test.js': spec(`import * as T from './texts/*.txt?load=text';`),
    'hand.test.js': spec(`import a from './texts/a.txt?raw';`),
    'other.test.js': spec(''),
  });
  execSync('git init -q && git add . && git -c user.name=a -c user.email=a@example.com commit -qm a', { cwd: root });
  const { output } = await node(
    write(root, { 'texts/a.txt': 'two' }),
    [tool(root, 'vitest/vitest.mjs'), 'run', '--changed', '--reporter=verbose'],
    env,
  );
  const [wild, hand, other] = ['wild', 'hand', 'other'].map((name) => output.includes(`${name}.test.js`));
  expect({ wild, other }).toEqual({ wild: hand || version === '5', other: false });
});
