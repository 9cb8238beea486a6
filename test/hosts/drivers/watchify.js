// Bundles src/main.js with watchify and babelify, and runs each bundle.
const browserify = require('browserify');
const evaluate = require('./evaluate');

const bundler = browserify('src/main.js', { cache: {}, packageCache: {}, plugin: [require('watchify')] });
// Watchify starts a changed file's watcher again during the build, and misses a save until that is ready.
const reportLater = (error) => setTimeout(() => console.log(`FAILED ${error.message}`), 300);
const bundle = () => bundler.bundle((error, code) => (error ? reportLater(error) : evaluate(String(code))));
bundler.transform(require('babelify'), { global: true }).on('update', bundle);
bundle();
