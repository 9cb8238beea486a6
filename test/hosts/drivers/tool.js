// Loads a tool as the project would.
module.exports = require('node:module').createRequire(`${process.cwd()}/`);
