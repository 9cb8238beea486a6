const fs = require('node:fs');
const path = require('node:path');
const { compile, execute } = require('../support/compile');
const { read, tree, write } = require('../support/tree');

const root = path.dirname(require.resolve('lodash-es'));

test('every file of lodash-es comes out as without the plugin', () => {
  const names = fs.readdirSync(root).filter((name) => name.endsWith('.js'));
  const differs = (at) =>
    compile(read(root, at), { root, at }) !== compile(read(root, at), { root, at, without: true });
  expect([names.length > 600, names.filter(differs)]).toEqual([true, []]);
});

test("a wildcard over lodash-es gives the package's own functions", () => {
  const app = tree({ 'package.json': { type: 'module' }, 'node_modules/lodash-es': { link: root } });
  const source = `import * as _ from 'lodash-es/*.js?case=none&exclude=_*'; import * as own from 'lodash-es/string.js';
    const names = Object.keys(own).filter((name) => name !== 'default');
    export default [names.length > 30, names.filter((name) => _[name] !== own[name]), _.kebabCase('oneTwo')];`;
  write(app, { 'main.js': compile(source, { root: app }) });
  expect(execute(path.join(app, 'main.js')).result).toEqual([true, [], 'one-two']);
});
