// Runs a bundle in a fresh context, with our console.
const vm = require('node:vm');

module.exports = function evaluate(code) {
  try {
    vm.runInNewContext(code, { console, process, setTimeout, URL });
  } catch (error) {
    console.log(`FAILED ${error.message}`);
    process.exitCode = 1;
  }
};
