// Runs the long tests, once the tools and the other Nodes that they need are there.
const { execFileSync } = require('node:child_process');
const { install } = require('./install');
const { programOf, PROGRAMS } = require('./programs');

for (const folder of [
  'test/tools/oldest',
  'test/tools/newest',
  'test/tools/apps',
  'test/tools/libraries',
  'test/tools/starters',
  'test/compat/babel-8',
])
  install(folder);
Object.keys(PROGRAMS).forEach(programOf);
execFileSync(
  process.execPath,
  [require.resolve('jest/bin/jest'), '--selectProjects', 'slow', ...process.argv.slice(2)],
  { stdio: 'inherit' },
);
