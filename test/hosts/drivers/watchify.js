// Bundles src/main.js with watchify and babelify, and runs each bundle.
const browserify = require('browserify');
const evaluate = require('./evaluate');

// watchify can lose a change that comes while it bundles, so it waits until `babel-wildcard watch` has touched the importers.
const plugin = [[require('watchify'), { delay: 600 }]];
const bundler = browserify('src/main.js', { cache: {}, packageCache: {}, plugin });
const bundle = () =>
  bundler.bundle((error, code) => (error ? console.log(`FAILED ${error.message}`) : evaluate(String(code))));
bundler.transform(require('babelify'), { global: true }).on('update', bundle);
bundle();
