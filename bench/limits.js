// Input at and past each limit. Each compiles in a new process with a 1 GiB heap, and must end as expected in 60 s.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const { cases, grow } = require('../test/support/limits');
const { folder } = require('./support');

const CHILD = `const [root, source] = process.argv.slice(1); let outcome;
  try {
    const options = { filename: root + '/main.js', babelrc: false, configFile: false, compact: false, plugins: [${JSON.stringify(require.resolve('..'))}] };
    outcome = require(${JSON.stringify(require.resolve('@babel/core'))}).transformSync(source, options).metadata.wildcard[0].files.length;
  } catch (error) { outcome = error.message.slice(0, 2000); }
  console.log(JSON.stringify({ outcome, megabytes: process.resourceUsage().maxRSS / 1024 }));`;

const LARGE = [
  [
    '100,000 files in 100 folders',
    './d/**',
    (root) => grow.files(root, 100_000, (at) => `export const Icon${at} = ${at};`),
    100_000,
  ],
  ['100,001 files', './d/**', (root) => grow.files(root, 100_001), /100,000 files/],
];

module.exports = () => {
  for (const [name, specifier, plant, expected] of [...LARGE, ...cases]) {
    const root = folder({});
    plant(root);
    const start = performance.now();
    const args = [
      '--max-old-space-size=1024',
      '-e',
      CHILD,
      root,
      `import * as X from ${JSON.stringify(specifier)}; use(X);`,
    ];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 60_000 });
    assert(stdout, `${name} did not end in time, or ran out of memory: ${stderr.slice(0, 500)}`);
    const { outcome, megabytes } = JSON.parse(stdout);
    if (expected instanceof RegExp) assert.match(String(outcome), expected);
    else assert.equal(outcome, expected);
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    console.log(
      `${name.padEnd(57)} ${seconds.padStart(5)} s ${megabytes.toFixed(0).padStart(5)} MiB  ${expected instanceof RegExp ? 'error' : 'compiles'}`,
    );
  }
};
