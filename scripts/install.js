// Runs `npm ci` in each given folder whose node_modules is missing, or was installed from another lockfile.
const { execSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

function install(folder) {
  const cwd = path.resolve(__dirname, '..', folder);
  const stamp = path.join(cwd, 'node_modules/.installed-from');
  const lock = createHash('sha1')
    .update(fs.readFileSync(path.join(cwd, 'package-lock.json')))
    .digest('hex');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === lock) return;
  console.log(`Installing the packages of ${path.join(folder, 'package.json')}`);
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error', { cwd, stdio: 'inherit' });
  fs.writeFileSync(stamp, lock);
}

if (require.main === module) process.argv.slice(2).forEach(install);
module.exports = { install };
