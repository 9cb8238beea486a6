// node webpack.js <webpack | @rspack/core> [watch]: builds the project's webpack.config.js, and runs the bundle.
const fs = require('node:fs');
const path = require('node:path');
const evaluate = require('./evaluate');

const [, , name, watch] = process.argv;
const bundler = require('./tool')(name);
const compiler = (bundler.rspack ?? bundler)(require(path.resolve('webpack.config.js')));

function report(error, stats) {
  if (!error && !stats.hasErrors()) return evaluate(fs.readFileSync('dist/main.js', 'utf8'));
  console.log(`FAILED ${error?.stack ?? stats.toString('errors-only')}`);
  process.exitCode = 1;
}

if (watch) compiler.watch({}, report);
else
  compiler.run((error, stats) => (compiler.close ? compiler.close(() => report(error, stats)) : report(error, stats)));
