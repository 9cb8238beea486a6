const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'wildcard-bench-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

function write(root, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), typeof text === 'string' ? text : JSON.stringify(text));
  }
  return root;
}

const folder = (files) => write(fs.mkdtempSync(path.join(scratch, 'p')), files);
/** Installs a copy of the package. Through a link, it would load a Babel of its own beside the project's. */
function installIn(cwd) {
  const from = (name) => path.join(__dirname, '..', name);
  const copy = path.join(cwd, 'node_modules/babel-plugin-wildcard');
  for (const name of ['dist', 'loader.js', 'parcel.js', 'package.json'])
    fs.cpSync(from(name), path.join(copy, name), { recursive: true });
  for (const name of Object.keys(require('../package.json').dependencies)) {
    fs.mkdirSync(path.dirname(path.join(copy, 'node_modules', name)), { recursive: true });
    fs.symlinkSync(from(`node_modules/${name}`), path.join(copy, 'node_modules', name), 'junction');
  }
}

const range = (length) => Array.from({ length }, (_, at) => at);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Runs the contenders turn about, each round starting with the next one, and gives each one's times in ms.
 * It goes on past `rounds` until `seconds` are up. A contender that returns a number has timed itself.
 */
async function laps(contenders, { rounds, warmUp = Math.ceil(rounds / 4), seconds = 0 }) {
  const entries = Object.entries(contenders);
  const times = Object.fromEntries(entries.map(([name]) => [name, []]));
  const end = performance.now() + seconds * 1000;
  for (let round = -warmUp; round < rounds || performance.now() < end; round++) {
    for (const at of range(entries.length)) {
      const [name, run] = entries[(at + round + warmUp) % entries.length];
      const start = performance.now();
      const own = await run();
      if (round >= 0) times[name].push(typeof own === 'number' ? own : performance.now() - start);
    }
  }
  return times;
}

/** The same, with each one's median. */
async function race(contenders, options) {
  const times = Object.entries(await laps(contenders, options));
  return Object.fromEntries(times.map(([name, all]) => [name, median(all)]));
}

/**
 * The median of the rounds' own ratios, which cancels the machine's drift, and its 95% interval by the sign test.
 */
function paired(ours, theirs) {
  const ratios = ours.map((ms, round) => ms / theirs[round]).toSorted((a, b) => a - b);
  const out = Math.max(0, Math.floor((ratios.length - 1.96 * Math.sqrt(ratios.length)) / 2) - 1);
  return { ratio: median(ratios), interval: [ratios[out], ratios.at(-1 - out)] };
}

function report(work, ours, theirs, against, target, { ratio = ours / theirs, interval } = {}) {
  const cells = [
    work.padEnd(34),
    against.padEnd(22),
    `${ours.toFixed(1)} / ${theirs.toFixed(1)} ms`.padStart(22),
    ratio.toFixed(3).padStart(7),
    ...(interval ? [`(${interval.map((it) => it.toFixed(3)).join(' to ')})`] : []),
  ];
  const verdict = target === Infinity ? '' : `${ratio <= target ? 'within' : 'OVER  '} ${target}`;
  console.log(`${cells.join(' ')}  ${verdict}`);
}

module.exports = { folder, installIn, laps, median, paired, race, range, report, write };
