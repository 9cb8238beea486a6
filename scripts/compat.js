// Runs the core tests on the oldest Babel that we support and on the newest, and on Node 22 and 24.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { install } = require('./install');
const { programOf } = require('./programs');

function test(folder, node) {
  if (!node) return;
  install(folder);
  console.log(`The core tests, with the Babel of ${path.join(folder, 'package.json')}, under ${node}`);
  execFileSync(node, [require.resolve('jest/bin/jest'), '--selectProjects', 'core', ...process.argv.slice(2)], {
    cwd: path.join(__dirname, '..'),
    env: { ...process.env, BABEL_FROM: folder },
    stdio: 'inherit',
  });
}

test('test/compat/babel-7.22', process.execPath);
// Babel 8 needs Node 22.
test('test/compat/babel-8', programOf('NODE_22'));
test('.', programOf('NODE_24'));
