// Compiles examples/basic with @babel/cli, shows the source beside the output, and runs it.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const cwd = path.join(root, 'examples/basic');
const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
const lines = (name) => [name, '', ...fs.readFileSync(path.join(cwd, name), 'utf8').trim().split(/\r?\n/)];

// The example names the plugin as a user would, so it needs it among its packages.
const link = path.join(cwd, 'node_modules/babel-plugin-wildcard');
fs.mkdirSync(path.dirname(link), { recursive: true });
fs.rmSync(link, { force: true });
fs.symlinkSync(root, link, 'junction');
try {
  node(require.resolve('@babel/cli/bin/babel.js'), 'src', '--out-dir', 'dist', '--delete-dir-on-start');
} finally {
  fs.unlinkSync(link);
}

const [source, output] = [lines('src/main.js'), lines('dist/main.js')];
const width = Math.max(...source.map((line) => line.length));
for (let at = 0; at < Math.max(source.length, output.length); at++) {
  console.log(`${(source[at] ?? '').padEnd(width)} │ ${output[at] ?? ''}`.trimEnd());
}
console.log(`\n$ node dist/main.js\n${node('dist/main.js')}`);
