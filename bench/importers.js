// Many importers of one large folder. Each uses two members.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folder, installIn, median, race, range, report } = require('./support');

const MODULES = path.join(__dirname, '../test/hosts/node_modules');
const FORMS = {
  merge: (a, b) => `import { Part${a}, Part${b} } from '../ui/*?shape=merge';`,
  named: (a, b) => `import { Part${a}, Part${b} } from '../ui/*';`,
  byHand: (a, b) => `import { Part${a} } from '../ui/part-${a}.js';\nimport { Part${b} } from '../ui/part-${b}.js';`,
};

function project(size, form, script) {
  const parent = folder({
    'app/package.json': {},
    'app/run.cjs': `const fs = require('fs'), size = ${size}, isAdapted = ${form !== 'byHand'};
      const done = (ms) => (console.log(JSON.stringify({ ms, peak: process.resourceUsage().maxRSS / 1024 })), process.exit());
      (async () => { ${script} })();`,
    'app/src/main.js': range(size)
      .map((at) => `export * from './users/user-${at}.js';`)
      .join('\n'),
    ...Object.fromEntries(
      range(size).flatMap((at) => {
        const [a, b] = [at, (at + size / 2) % size];
        return [
          [`app/src/ui/part-${at}.js`, `export function Part${at}() {\n  return ${at};\n}\n`],
          [`app/src/users/user-${at}.js`, `${FORMS[form](a, b)}\nexport const sum${at} = Part${a}() + Part${b}();\n`],
        ];
      }),
    ),
  });
  const cwd = path.join(parent, 'app');
  fs.symlinkSync(MODULES, path.join(parent, 'node_modules'), 'junction');
  installIn(cwd);
  const run = () => {
    const { stdout, stderr, status } = spawnSync(process.execPath, ['run.cjs'], { cwd, encoding: 'utf8' });
    assert.equal(status, 0, stdout + stderr);
    const { ms, peak } = JSON.parse(stdout);
    run.peaks.push(peak);
    return ms;
  };
  return Object.assign(run, { peaks: [] });
}

const BABEL = `const babel = require('@babel/core'), plugins = isAdapted ? [require('babel-plugin-wildcard')] : [];
  const start = performance.now();
  for (let at = 0; at < size; at++) {
    const { code } = babel.transformFileSync('src/users/user-' + at + '.js', { plugins, configFile: false, babelrc: false });
    require('assert')(code.includes('/part-' + at));
  }
  done(performance.now() - start);`;

const ESBUILD = `const start = performance.now();
  const { outputFiles } = await require('esbuild').build({ entryPoints: ['src/main.js'], bundle: true, write: false, plugins: [require('babel-plugin-wildcard/esbuild')()] });
  require('assert')(outputFiles[0].text.includes('function Part' + (size - 1)));
  done(performance.now() - start);`;

// The time runs from the save until the app has run again with the new value.
const VITE = `const vite = await import('vite'), file = 'src/ui/part-0.js', text = fs.readFileSync(file, 'utf8');
  const server = await vite.createServer({ configFile: false, logLevel: 'error', server: { middlewareMode: true, ws: false }, plugins: isAdapted ? [require('babel-plugin-wildcard/vite')()] : [] });
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  await server.ssrLoadModule('/src/main.js');
  const times = [];
  for (let value = 1; value <= 9; value++) {
    await pause(300);
    const seen = new Promise((resolve) => server.watcher.once('change', resolve));
    const before = performance.eventLoopUtilization();
    fs.writeFileSync(file, text.replace('return 0', 'return ' + value));
    await seen;
    while ((await server.ssrLoadModule('/src/main.js')).sum0 !== value + size / 2) await pause(1);
    // Work that our watcher puts off counts too, so this takes the time that the process is busy.
    await pause(100);
    times.push(performance.eventLoopUtilization(before).active);
  }
  fs.writeFileSync(file, text);
  done(times.sort((a, b) => a - b)[4]);`;

module.exports = async () => {
  const rounds = { rounds: 3, warmUp: 0 };
  const under = (size, script, ...forms) =>
    Object.fromEntries(forms.map((form) => [form, project(size, form, script)]));
  const babel = await race(under(2000, BABEL, 'merge', 'named', 'byHand'), rounds);
  report('Babel, 2,000 × 2,000, shape=merge', babel.merge, babel.byHand, 'imports by hand', 3);
  report('Babel, 2,000 × 2,000, by name', babel.named, babel.byHand, 'imports by hand', 3);
  for (const form of ['merge', 'named']) {
    const sizes = { large: project(2000, form, ESBUILD), small: project(200, form, ESBUILD) };
    const { large, small } = await race(sizes, rounds);
    report(`esbuild, 2,000 × 2,000, ${form}`, large, small, 'ours at 200 × 200', 10);
    console.log(`  Node's peak memory: ${Math.round(median(sizes.large.peaks))} MiB, of 500 allowed`);
  }
  const vite = await race(under(200, VITE, 'merge', 'byHand'), rounds);
  report("Vite's dev server, one save", vite.merge, vite.byHand, 'imports by hand', 1.5);
};
