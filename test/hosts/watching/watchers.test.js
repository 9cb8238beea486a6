// Hosts that keep running, and have no adapter.
const fs = require('node:fs');
const path = require('node:path');
const { read, remove, write } = require('../../support/tree');
const { TO_COMMONJS } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { bin, driver, node, PRINT, project, start } = require('../support/project');

describe.each(['watchify', 'babel-cli'])('%s', (name) => {
  keepsThePromise({
    oneLine: 'watch',
    hasAdapter: false,
    files: () => babelConfig(TO_COMMONJS),
    watch: (root) => start(root, [driver(name)]),
  });
});

const APP = [
  'src/d/a.js',
  {
    'src/main.js': `import * as X from './d/*'; ${PRINT} print(Object.keys(X));`,
    '.babelrc': { presets: TO_COMMONJS, plugins: ['wildcard'] },
  },
];

test('one run of @babel/cli writes the imports in place, and stores nothing', async () => {
  const root = project(APP);
  expect((await node(root, [bin('@babel/cli/bin/babel.js'), 'src', '-d', 'lib'])).code).toBe(0);
  expect(read(root, 'lib/main.js')).toContain('require("./d/a")');
  expect(fs.readdirSync(path.join(root, 'node_modules'))).toEqual(['babel-plugin-wildcard']);
});

test('babel --watch follows a file that comes and goes as fast as it compiles', async () => {
  const root = project(APP);
  const babel = start(root, [bin('@babel/cli/bin/babel.js'), 'src', '-d', 'lib', '--watch', '--verbose']);
  await babel.until('The watcher is ready');
  for (const isThere of [true, false, true, false, true]) {
    if (isThere) write(root, 'src/d/b.js');
    else remove(root, 'src/d/b.js');
    while (read(root, 'lib/main.js').includes('./d/b') !== isThere) await babel.until('src/main.js -> lib/main.js');
  }
  expect(read(root, 'src/main.js')).toBe(APP[1]['src/main.js']);
});

test('under nodemon and @babel/register, a new file shows', async () => {
  const root = project(APP);
  const app = start(root, [bin('nodemon/bin/nodemon.js'), '--verbose', '-r', '@babel/register', 'src/main.js']);
  await app.until('RESULT ["A"]');
  write(root, 'src/d/b.js');
  await app.until('RESULT ["A","B"]');
  expect(app.output()).toContain('restarting');
});
