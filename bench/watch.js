// `babel-wildcard watch` on the project of sync.js at ten times the size: 50,000 files, and 2,000 barrels.
const assert = require('node:assert');
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const { race, range, report, write } = require('./support');
const { cli, form, generateSynced } = require('./sync');

const FEATURES = 2000;
// It tells how long the watcher's event loop has been busy, so work that it puts off counts too.
const PROBE = `process.on('message', () => process.send(performance.eventLoopUtilization().active));`;

module.exports = async () => {
  const cwd = write(generateSynced(FEATURES, form('')), { 'probe.cjs': PROBE });
  const args = ['-r', './probe.cjs', path.join(__dirname, '../dist/cli.js'), 'watch'];
  const watcher = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'inherit', 'ipc'] });
  process.on('exit', () => watcher.kill());
  let output = '';
  watcher.stdout.on('data', (chunk) => (output += chunk));
  const readBusyMs = () => new Promise((resolve) => watcher.once('message', resolve).send('?'));

  /** Waits for a line, and then until the watcher has been all but idle for a second. */
  async function settle(line) {
    for (const end = Date.now() + 600_000; !output.includes(line); await pause(50)) assert(Date.now() < end, output);
    for (let last = -Infinity; ; await pause(1000)) {
      const busyMs = await readBusyMs();
      if (busyMs - last < 20) return busyMs;
      last = busyMs;
    }
  }

  let round = 0;
  const after = (edits) => async () => {
    const before = await readBusyMs();
    for (const at of range(edits))
      fs.appendFileSync(
        path.join(cwd, `src/f${at % FEATURES}/parts/part-${Math.floor(at / FEATURES)}.ts`),
        '// edited\n',
      );
    write(cwd, { [`src/f7/parts/new-${++round}.ts`]: 'export default 1;\n' });
    return (await settle(`added ./parts/new-${round}.ts`)) - before;
  };

  await settle('Watching');
  const sync = () => assert.equal(cli(cwd, 'sync'), `${FEATURES} lists: no change.\n`);
  const ms = await race({ one: after(0), tenth: after(5000), sync }, { rounds: 3, warmUp: 0 });
  watcher.kill();
  report('watch, one new file', ms.one, ms.sync, 'a full sync', 0.2);
  report('watch, a tenth of the files edited', ms.tenth, ms.sync, 'a full sync', 2);
};
