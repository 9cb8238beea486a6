// Runs a command of the built package in this process, which spares a test of its text the start of Node and Babel.
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { PACKAGE } = require('./project');

// Jest gives each test a copy of `process`, but the package is loaded outside its sandbox, and sees the real one.
const real = nodeRequire(__filename, 'node:process');
const { run } = nodeRequire(__filename, path.join(PACKAGE, 'dist/cli/main.js'));

async function runIn(root, args) {
  const [cwd, { NODE_ENV }] = [real.cwd(), real.env];
  const streams = [real.stdout, real.stderr].map((stream) => [stream, { write: stream.write, isTTY: stream.isTTY }]);
  let output = '';
  const write = (chunk) => Boolean((output += chunk));
  for (const [stream] of streams) Object.assign(stream, { write, isTTY: false });
  delete real.env.NODE_ENV;
  real.chdir(root);
  try {
    const code = await run(args);
    return { code, output: stripVTControlCharacters(output) };
  } finally {
    real.chdir(cwd);
    real.env.NODE_ENV = NODE_ENV;
    for (const [stream, own] of streams) Object.assign(stream, own);
  }
}

let last = Promise.resolve();

/** Gives the exit code and all that was printed. Commands take turns, since they share the working folder. */
function cli(root, ...args) {
  const outcome = last.then(() => runIn(root, args));
  last = outcome.catch(() => {});
  return outcome;
}

module.exports = { cli };
