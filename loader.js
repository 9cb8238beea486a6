// webpack 4 doesn't read `exports`, and looks for the loader here.
module.exports = require('./dist/adapters/webpack/loader');
