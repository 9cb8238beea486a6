// Jest's automock of a file that exports a wildcard's object.
const { HOSTS } = require('../support/hosts');
const { node, PRINT, project, resultOf } = require('../support/project');

const FILES = {
  'src/api/send.js': `export default () => 'sent';`,
  'src/api/sub/deep.js': `export const deep = () => 'deep';`,
  'src/cjs/send.js': `module.exports = () => 'sent';`,
  'src/cjs/store.js': `module.exports = new (class { read() { return 'read'; } })();`,
  'src/cjs/cycle.js': `const all = require('../required.js'); module.exports = () => all;`,
  'src/reexported.js': `export * as Api from './api/**';`,
  'src/imported.js': `import * as Api from './api/**?shape=merge'; export default Api;`,
  'src/assigned.js': `import * as Api from './api/*'; module.exports = Api;`,
  'src/required.js': `module.exports = require('./cjs/*');`,
  'src/main.js': `${PRINT}
    const [{ Api }, { default: Merged }, Required] = ['reexported', 'imported', 'required'].map((name) => jest.createMockFromModule('./' + name));
    const mocks = [Api.Send, Api.Sub.Deep, Merged.deep, Required.Send, Required.Store.read].map(jest.isMockFunction);
    const real = [Object.keys(require('./reexported').Api), require('./cjs/cycle')().__esModule ?? require('./assigned').__esModule ?? 'unmarked'];
    jest.resetModules();
    require('./cjs/cycle');
    print({ mocks, real, afterCycle: typeof require('./required').Cycle });`,
};

test.each(['Jest', 'Jest, with no adapter', '@swc/jest'])('under %s, its members are mock functions', async (name) => {
  const { files, args } = HOSTS[name]();
  const root = project(files, FILES);
  expect(resultOf(await node(root, args(root)))).toEqual({
    mocks: Array(5).fill(true),
    real: [['Send', 'Sub'], 'unmarked'],
    afterCycle: 'function',
  });
});
