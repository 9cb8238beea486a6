// node scripts/test.js <suites> [Jest's flags]: runs the longer suites, once the tools and Nodes that they need are there.
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { install } = require('./install');
const { programOf } = require('./programs');

const tools = (...names) => names.map((name) => `test/tools/${name}`);

/** `babel` is the folder whose Babel the core tests use, and `node` the Node that runs Jest. */
const SUITES = {
  slow: { project: 'slow', folders: tools('libraries', 'typescript6'), programs: ['NODE_24', 'GIT_REFTABLE'] },
  release: {
    project: 'release',
    folders: [
      ...tools('oldest', 'metro-0.76', 'newest', 'apps', 'starters', 'babel-8-hosts', 'react'),
      'test/compat/babel-8',
    ],
    programs: ['NODE_22', 'NODE_24', 'NODE_EXE'],
  },
  'babel-7.22': { project: 'core', babel: 'test/compat/babel-7.22' },
  // Babel 8 needs Node 22.
  'babel-8': { project: 'core', babel: 'test/compat/babel-8', node: 'NODE_22' },
  'node-24': { project: 'core', node: 'NODE_24' },
};

/** Says whether the suite passed, or was skipped for want of its Node. */
function runSuite(name, flags) {
  const { project, folders = [], programs = [], babel = '.', node } = SUITES[name];
  const program = node ? programOf(node) : process.execPath;
  if (!program) return true;
  for (const folder of [babel, 'test/hosts', ...folders]) install(folder);
  programs.forEach(programOf);
  console.log(`The suite "${name}", under ${program}`);
  const args = [require.resolve('jest/bin/jest'), ...flags, `--selectProjects=${project}`];
  const options = { cwd: path.join(__dirname, '..'), env: { ...process.env, BABEL_FROM: babel }, stdio: 'inherit' };
  return spawnSync(program, args, options).status === 0;
}

const args = process.argv.slice(2);
const isSuite = (arg) => Object.hasOwn(SUITES, arg);
const [names, flags] = [args.filter(isSuite), args.filter((arg) => !isSuite(arg))];
if (names.length === 0) throw new Error(`Name one or more of: ${Object.keys(SUITES).join(', ')}.`);
const failed = names.filter((name) => !runSuite(name, flags));
if (failed.length > 0) {
  console.error(`Failed: ${failed.join(', ')}`);
  process.exitCode = 1;
}
