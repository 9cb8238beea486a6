// Runs `babel --watch` over src/ and ../outside/, and runs the output after each round.
const { spawn, spawnSync } = require('node:child_process');

const cli = require('./tool').resolve('@babel/cli/package.json').replace('package.json', 'bin/babel.js');
const run = () => spawnSync(process.execPath, ['../out/app/src/main.js'], { stdio: 'inherit' });

for (const [folder, out] of [
  ['src', '../out/app/src'],
  ['../outside', '../out/outside'],
]) {
  const args = [cli, folder, '--out-dir', out, '--watch'];
  spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] }).stdout.on('data', run);
}
