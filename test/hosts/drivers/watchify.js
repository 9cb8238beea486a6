// Bundles src/main.js with watchify and babelify, and runs each bundle.
const browserify = require('browserify');
const evaluate = require('./evaluate');

const bundler = browserify('src/main.js', { cache: {}, packageCache: {}, plugin: [require('watchify')] });
const bundle = () =>
  bundler.bundle((error, code) => (error ? console.log(`FAILED ${error.message}`) : evaluate(String(code))));
bundler.transform(require('babelify'), { global: true }).on('update', bundle);
bundle();
