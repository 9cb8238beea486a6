// node rollup.js [watch]: builds the project's rollup.config.js, with the cache of the last build, and runs the bundle.
const fs = require('node:fs');
const path = require('node:path');
const rollup = require('rollup');
const evaluate = require('./evaluate');

const config = {
  input: 'src/main.js',
  output: { file: 'dist/main.js', format: 'iife' },
  ...require(path.resolve('rollup.config.js')),
};
const run = () => evaluate(fs.readFileSync('dist/main.js', 'utf8'));

function fail(error) {
  console.log(`FAILED ${error.message}`);
  process.exitCode = 1;
}

async function build() {
  const cache = fs.existsSync('cache.json') ? JSON.parse(fs.readFileSync('cache.json', 'utf8')) : undefined;
  const bundle = await rollup.rollup({ ...config, cache });
  await bundle.write(config.output);
  fs.writeFileSync('cache.json', JSON.stringify(bundle.cache));
  run();
}

if (!process.argv[2]) build().catch(fail);
else
  rollup
    .watch(config)
    .on('event', (event) => (event.code === 'ERROR' ? fail(event.error) : event.code === 'BUNDLE_END' && run()));
