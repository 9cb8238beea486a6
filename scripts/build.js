// Compiles each source file to one readable CommonJS file, with the types of the entry points beside them.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { exports: entries } = require('../package.json');
const { install } = require('./install');

const root = path.join(__dirname, '..');
const dist = path.join(root, 'dist');
const read = (file) => fs.readFileSync(path.resolve(root, file), 'utf8');

// As in `npm pack` on a fresh clone.
if (!fs.existsSync(path.join(root, 'node_modules'))) install('.');

/** change-case is published only as an ES module, which Jest can't require. So it is copied in, as CommonJS. */
function copyChangeCase() {
  // The package names its licence and its author, but ships no copy of the text.
  const { author, license } = JSON.parse(read('node_modules/change-case/package.json'));
  if (license !== 'MIT')
    throw new Error(`change-case is now under ${license}: update the notice that the build writes.`);
  const notice = read('LICENSE').replace(/^Copyright .*/m, `Copyright (c) ${author.name} (${author.email})`);
  const { code } = require('esbuild').transformSync(read('node_modules/change-case/dist/index.js'), { format: 'cjs' });
  fs.writeFileSync(path.join(dist, 'change-case.js'), `${code}\n/*! change-case\n\n${notice}*/\n`);
  fs.writeFileSync(
    path.join(dist, 'lazy.js'),
    read('dist/lazy.js').replace("require('change-case')", "require('./change-case')"),
  );
}

function dropPrivateTypes() {
  const kept = new Set(Object.values(entries).map((entry) => path.join(root, entry.replace(/\.js$/, '.d.ts'))));
  kept.delete(path.join(root, 'package.json'));
  for (const file of kept) {
    for (const [, specifier] of read(file).matchAll(/(?:from |import\()['"](\.[^'"]*)/g))
      kept.add(path.resolve(file, '..', `${specifier}.d.ts`));
  }
  for (const name of fs.readdirSync(dist, { recursive: true })) {
    if (name.endsWith('.d.ts') && !kept.has(path.join(dist, name))) fs.rmSync(path.join(dist, name));
  }
}

fs.rmSync(dist, { recursive: true, force: true });
const flags = ['--noEmit', 'false', '--noCheck', '--declaration', '--outDir', 'dist'];
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags], { cwd: root, stdio: 'inherit' });
fs.chmodSync(path.join(dist, 'cli.js'), 0o755);
copyChangeCase();
dropPrivateTypes();
