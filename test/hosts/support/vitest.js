const { execSync } = require('node:child_process');
const { write } = require('../../support/tree');
const { viteConfig } = require('./configs');
const { tool } = require('./hosts');
const { node, projectWith } = require('./project');

/** Once a text changes, whether `vitest --changed` runs the test with a wildcard, the one with `?raw`, and another. */
async function pickedByChangedText(tools, env) {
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
  return { wild, hand, other };
}

module.exports = { pickedByChangedText };
