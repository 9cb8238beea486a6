// Gives tests Node's own `require`, so that the real tools load outside Jest's sandbox, ES modules among them.
const { createRequire } = require('node:module');
const { TestEnvironment } = require('jest-environment-node');

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.nodeRequire = (from, id) => createRequire(from)(id);
  }
};
