// A user's project, with the built package and the real tools installed, and the processes that run in it.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { tree, write } = require('../../support/tree');

const PACKAGE = path.join(__dirname, '../../..');
const MODULES = path.join(__dirname, '../node_modules');

/** `from` is the folder whose tools it has. */
function projectWith(from, ...items) {
  const parent = tree({ node_modules: { link: from }, 'tmp/': '' });
  return write(
    path.join(parent, 'app'),
    { 'package.json': {}, 'node_modules/babel-plugin-wildcard': { link: PACKAGE } },
    ...items,
  );
}

const project = (...items) => projectWith(MODULES, ...items);
const toolsIn = (name) => path.join(PACKAGE, 'test/tools', name, 'node_modules');

/** A copy of one of examples/. */
function example(name) {
  const root = project();
  const filter = (file) => !/^(node_modules|dist|\.wildcard)$/.test(path.basename(file));
  fs.cpSync(path.join(PACKAGE, 'examples', name), root, { recursive: true, filter });
  return root;
}

const running = new Set();
afterEach(() => Promise.all([...running].map((child) => child.stop())));

/** Starts Node in a project, or the `program` of `env`. `until` waits for output that comes after what was last waited for. */
function start(root, args, { program = process.execPath, ...env } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(JEST_|NODE_ENV$|CI$|FORCE_COLOR$)/.test(name));
  const child = spawn(program, args, {
    cwd: root,
    detached: true,
    env: {
      ...Object.fromEntries(inherited),
      TMPDIR: path.join(root, '../tmp'),
      NO_COLOR: '1',
      PATH: path.dirname(program) + path.delimiter + process.env.PATH,
      ...env,
    },
  });
  let [output, seen, wake, ended] = ['', 0, () => {}, false];
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += stripVTControlCharacters(String(chunk));
      wake();
    });
  }
  const done = new Promise((resolve) =>
    child.on('close', (code) => {
      ended = true;
      running.delete(handle);
      wake();
      resolve({ code, output });
    }),
  );
  const handle = {
    done,
    output: () => output,
    answer: (text) => child.stdin.end(text),
    type: (text) => child.stdin.write(text),
    until: (text) =>
      new Promise((resolve, reject) => {
        const fail = () =>
          reject(new Error(`Never saw ${text} in:\n${output.slice(Math.max(seen - 500, 0)).slice(-3000)}`));
        const timer = setTimeout(fail, 30_000);
        wake = () => {
          const at = typeof text === 'string' ? output.indexOf(text, seen) - seen : output.slice(seen).search(text);
          if (at < 0 && !ended) return;
          clearTimeout(timer);
          wake = () => {};
          if (at < 0) return fail();
          seen += at + 1;
          resolve();
        };
        wake();
      }),
    stop() {
      process.kill(-child.pid, 'SIGKILL');
      return done;
    },
  };
  running.add(handle);
  return handle;
}

const node = (root, args, env) => start(root, args, env).done;
const bin = (name) => path.join(MODULES, name);
const driver = (name) => path.join(__dirname, '../drivers', `${name}.js`);
const CLI = path.join(PACKAGE, 'dist/cli.js');

/** The value of the last `RESULT` line. */
function resultOf({ output }) {
  const line = output.match(/^RESULT .*/gm)?.at(-1);
  if (!line) throw new Error(`No result in:\n${output}`);
  return JSON.parse(line.slice(7));
}

const PRINT = `const print = (value) => console.log('RESULT ' + JSON.stringify(value));`;

module.exports = { bin, CLI, driver, example, node, PACKAGE, PRINT, project, projectWith, resultOf, start, toolsIn };
