// node parcel.js [watch]: builds src/main.js with the project's .parcelrc and its cache, and runs the bundle.
const fs = require('node:fs');
const evaluate = require('./evaluate');

const { Parcel } = require('./tool')('@parcel/core');
const parcel = new Parcel({
  entries: 'src/main.js',
  config: `${process.cwd()}/.parcelrc`,
  defaultTargetOptions: { distDir: `${process.cwd()}/dist`, sourceMaps: false },
});

const run = () => evaluate(fs.readFileSync('dist/main.js', 'utf8'));

function fail({ diagnostics = [], message = diagnostics.map((it) => it.message) }) {
  console.log(`FAILED ${message}`);
  process.exitCode = 1;
}

if (!process.argv[2]) parcel.run().then(run, fail);
else parcel.watch((error, event) => (error || event.type === 'buildFailure' ? fail(error ?? event) : run()));
