// Vite's dev server in a git project of 20,000 files with one wildcard: the CPU time of a start and twenty saves.
const assert = require('node:assert');
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folder, installIn, laps, median, paired, range, report, write } = require('./support');

const FOLDERS = 1000;
const FILES = 20;
const SAVES = 20;

const SERVER = `
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as pause } from 'node:timers/promises';
import { createServer } from 'vite';

/** Waits until every thread has been all but idle for a moment, so that work which is put off counts too. */
async function settle() {
  for (let busy = Infinity; busy > 10_000; ) {
    const before = process.cpuUsage();
    await pause(200);
    const { user, system } = process.cpuUsage(before);
    busy = user + system;
  }
}

const side = process.argv[2];
const plugins = side === 'wildcard' ? createRequire(import.meta.url)('babel-plugin-wildcard/vite')() : [];
const server = await createServer({ configFile: false, logLevel: 'error', plugins, server: { middlewareMode: true, ws: false } });
const { code } = await server.transformRequest('/src/' + side + '.js');
await settle();
for (let save = 0; save < ${SAVES}; save++) {
  const file = '/src/f' + (save % 2) + '/part' + save + '.js';
  const seen = new Promise((resolve) => server.watcher.once('change', resolve));
  fs.appendFileSync('.' + file, '// saved\\n');
  await seen;
  await server.transformRequest(file);
  await settle();
}
await server.close();
console.log(code);
`;

function generate() {
  const root = folder({
    'package.json': { type: 'module' },
    '.gitignore': 'node_modules\n',
    'server.js': SERVER,
    'src/wildcard.js': `import * as Parts from './f0/*';\nconsole.log(Parts);\n`,
    'src/hand.js': [
      ...range(FILES).map((at) => `import Part${at} from './f0/part${at}.js';`),
      `console.log({ ${range(FILES).map((at) => `Part${at}`)} });\n`,
    ].join('\n'),
  });
  for (const feature of range(FOLDERS))
    write(
      root,
      Object.fromEntries(range(FILES).map((at) => [`src/f${feature}/part${at}.js`, `export default ${at};\n`])),
    );
  installIn(root);
  fs.mkdirSync(path.join(root, 'node_modules/@babel'), { recursive: true });
  for (const name of ['vite', '@babel/core'])
    fs.symlinkSync(path.join(__dirname, '../node_modules', name), path.join(root, 'node_modules', name), 'junction');
  execFileSync('git', ['init', '-q'], { cwd: root });
  execFileSync('git', ['add', '.'], { cwd: root });
  return root;
}

/** The shell's `times` ends with the user and system time of all that it ran, git included: "0m2.51s 0m0.80s". */
function measure(cwd, side) {
  const args = ['-c', '"$0" server.js "$1" && times', process.execPath, side];
  const { stdout, stderr } = spawnSync('sh', args, { cwd, encoding: 'utf8' });
  assert.equal(stderr, '');
  assert.match(stdout, /f0\/part19\.js/);
  const [user, system] = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2).map(([, m, s]) => m * 60 + Number(s));
  return (user + system) * 1000;
}

module.exports = async (rounds = 5) => {
  const cwd = generate();
  const sides = { wildcard: () => measure(cwd, 'wildcard'), hand: () => measure(cwd, 'hand') };
  const { wildcard, hand } = await laps(sides, { rounds: Number(rounds), warmUp: 1 });
  report(
    'Vite, a start and 20 saves (CPU)',
    median(wildcard),
    median(hand),
    'no adapter',
    1.25,
    paired(wildcard, hand),
  );
};
