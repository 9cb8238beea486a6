// The package as npm packs it.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { read, tree } = require('../../support/tree');
const { PACKAGE } = require('./project');

const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|npm_config_(local_prefix|ignore_scripts))$/.test(name)),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

/** Other tests are using dist/, so a copy is packed rather than rebuilding it. */
function tarball() {
  const copy = tree({ 'package.json': { ...JSON.parse(read(PACKAGE, 'package.json')), scripts: {} } });
  for (const name of ['dist', 'loader.js', 'parcel.js', 'CHANGELOG.md'])
    fs.cpSync(path.join(PACKAGE, name), path.join(copy, name), { recursive: true });
  return path.join(copy, run(copy, 'npm', 'pack', '--silent').trim());
}

module.exports = { run, tarball };
