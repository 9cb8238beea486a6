// The pieces of the projects that `init` is tried on.
const fs = require('node:fs');
const { read } = require('../../support/tree');
const { cli } = require('../support/cli');

const init = (root, ...flags) => cli(root, 'init', ...flags);
const scriptsOf = (root) => JSON.parse(read(root, 'package.json')).scripts;
const manifest = (scripts, extra) => ({ 'package.json': { scripts, ...extra } });
const listTop = (root) => fs.readdirSync(root).sort();
const dev = (...names) => ({ devDependencies: Object.fromEntries(names.map((name) => [name, '*'])) });
const CHECK = 'babel-wildcard sync --check';
const VITE = { 'vite.config.js': 'export default {};' };
const CHECKS = { 'tsconfig.json': { compilerOptions: { noEmit: true, types: [] }, include: ['src'] } };
const WILDCARD = ['src/d/a.ts', { 'src/main.ts': `import * as X from './d/*'; X.A;` }];

module.exports = { CHECK, CHECKS, dev, init, listTop, manifest, scriptsOf, VITE, WILDCARD };
