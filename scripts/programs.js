// Other Nodes, and a newer git, for the long tests: from a variable, or else from conda-forge, into .cache/.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const PROGRAMS = {
  NODE_22: { spec: ['nodejs=22'], file: 'bin/node' },
  NODE_24: { spec: ['nodejs=24'], file: 'bin/node' },
  NODE_EXE: { spec: ['--platform', 'win-64', 'nodejs=20'], file: 'node.exe' },
  GIT_REFTABLE: { spec: ['git>=2.45'], file: 'bin/git' },
};

const isOnPath = (command) => !spawnSync(command, ['--version'], { stdio: 'ignore' }).error;

/** Says why some tests can't run. In CI, that is a failure. */
function lack(message) {
  if (process.env.CI) throw new Error(message);
  process.stderr.write(`Skipping some tests: ${message}\n`);
}

function programOf(name) {
  if (process.env[name]) return process.env[name];
  const { spec, file } = PROGRAMS[name];
  const prefix = path.join(__dirname, '../.cache', name.toLowerCase());
  const program = path.join(prefix, file);
  if (fs.existsSync(program)) return program;
  if (!isOnPath('micromamba')) return lack(`${name} is not set, and there is no micromamba to fetch it with.`);
  execFileSync(
    'micromamba',
    ['create', '--yes', '--quiet', '-p', prefix, '--override-channels', '-c', 'conda-forge', ...spec],
    { stdio: 'inherit' },
  );
  return program;
}

module.exports = { isOnPath, lack, programOf, PROGRAMS };
