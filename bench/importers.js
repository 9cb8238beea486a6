// Many importers of one large folder. Each uses two members, and lies in a folder of its own.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folder, installIn, median, race, range, report, write } = require('./support');

const MODULES = path.join(__dirname, '../test/hosts/node_modules');
const FORMS = {
  merge: (a, b) => `import { Part${a}, Part${b} } from '../../ui/*?shape=merge';`,
  named: (a, b) => `import { Part${a}, Part${b} } from '../../ui/*';`,
  byHand: (a, b) =>
    `import { Part${a} } from '../../ui/part-${a}.js';\nimport { Part${b} } from '../../ui/part-${b}.js';`,
};

/** Gives a function that runs the script in a new process, and returns the time that the script passes to `done`. */
function project(size, form, script, { members = size, files } = {}) {
  const parent = folder({
    'app/package.json': {},
    'app/run.cjs': `const fs = require('fs'), size = ${size}, isAdapted = ${form !== 'byHand'};
      const done = (ms) => (console.log(JSON.stringify({ ms, peak: process.resourceUsage().maxRSS / 1024 })), process.exit());
      const node = (...args) => {
        const start = performance.now(), { stdout, stderr } = require('child_process').spawnSync(process.execPath, args, { encoding: 'utf8' });
        return { output: stdout + stderr, ms: performance.now() - start };
      };
      (async () => { ${script} })();`,
    'app/src/main.js': range(size)
      .map((at) => `export * from './users/${at}/user.js';`)
      .join('\n'),
    ...Object.fromEntries([
      ...range(members).map((at) => [
        `app/src/ui/part-${at}.js`,
        `export function Part${at}() {\n  return ${at};\n}\n`,
      ]),
      ...range(size).map((at) => {
        const [a, b] = [at % members, (at + members / 2) % members];
        return [
          `app/src/users/${at}/user.js`,
          `${FORMS[form](a, b)}\nexport const sum${at} = Part${a}() + Part${b}();\n`,
        ];
      }),
    ]),
  });
  const cwd = write(path.join(parent, 'app'), files ?? {});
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
    const { code } = babel.transformFileSync('src/users/' + at + '/user.js', { plugins, configFile: false, babelrc: false });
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

const JEST = `const { output, ms } = node('${path.join(MODULES, 'jest/bin/jest.js').replaceAll('\\', '/')}', '--no-watchman', 'one.test.js');
  require('assert').match(output, /Tests: +1 passed, 1 total/);
  done(ms);`;
const EDIT = `fs.appendFileSync('src/ui/part-0.js', '// edited\\n');`;

const jestFiles = (form) => ({
  'babel.config.json': {
    plugins: [...(form === 'byHand' ? [] : ['wildcard']), '@babel/plugin-transform-modules-commonjs'],
  },
  'jest.config.js': `module.exports = ${form === 'byHand' ? '' : `require('babel-plugin-wildcard/jest').withWildcard`}({ cacheDirectory: '../cache' });`,
  'one.test.js': `import { sum0 } from './src/users/0/user.js'; test('adds', () => expect(sum0).toBe(250));`,
});

const HOOK = `const { output, ms } = node('--import', 'babel-plugin-wildcard/node', '-p', "import('./src/main.js').then((all) => console.log('NAMES', String(Object.keys(all).length)))");
  require('assert').match(output, new RegExp('NAMES ' + size));
  done(ms);`;

const ESLINT = `const start = performance.now(), rules = { 'import/no-unresolved': 2, 'import/named': 2, 'import/namespace': 2, 'import/default': 2 };
  const config = { plugins: { import: require('eslint-plugin-import') }, rules, settings: { 'import/resolver': { 'babel-plugin-wildcard/eslint': {}, node: {} } },
    languageOptions: { parserOptions: { ecmaVersion: 2022, sourceType: 'module' } } };
  const results = await new (require('eslint').ESLint)({ overrideConfigFile: true, overrideConfig: config }).lintFiles(['src/users']);
  require('assert').deepEqual(results.flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId)), ['import/named']);
  done(performance.now() - start);`;

const ROUNDS = { rounds: 5, warmUp: 1 };
const under = (size, script, ...forms) => Object.fromEntries(forms.map((form) => [form, project(size, form, script)]));
const reportPeak = (run, allowed) =>
  console.log(`  Node's peak memory: ${Math.round(median(run.peaks))} MiB, of ${allowed} allowed`);

async function scale(host, script, files) {
  for (const form of ['merge', 'named']) {
    const sizes = { large: project(1000, form, script, { files }), small: project(250, form, script, { files }) };
    const { large, small } = await race(sizes, { rounds: 3, warmUp: 0 });
    report(`${host}, 1,000 × 1,000, ${form}`, large, small, 'ours at 250 × 250', 4);
  }
}

const HOSTS = {
  async babel() {
    const ms = await race(under(2000, BABEL, 'merge', 'named', 'byHand'), ROUNDS);
    report('Babel, 2,000 × 2,000, shape=merge', ms.merge, ms.byHand, 'imports by hand', 2);
    report('Babel, 2,000 × 2,000, by name', ms.named, ms.byHand, 'imports by hand', 2);
  },
  async esbuild() {
    for (const form of ['merge', 'named']) {
      const sizes = { large: project(2000, form, ESBUILD), small: project(200, form, ESBUILD) };
      const { large, small } = await race(sizes, ROUNDS);
      report(`esbuild, 2,000 × 2,000, ${form}`, large, small, 'ours at 200 × 200', 10);
      reportPeak(sizes.large, 500);
    }
  },
  async vite() {
    const ms = await race(under(200, VITE, 'merge', 'byHand'), { rounds: 3, warmUp: 0 });
    report("Vite's dev server, one save", ms.merge, ms.byHand, 'imports by hand', 1.5);
  },
  async jest() {
    for (const [work, script] of [
      ['Jest, one test', JEST],
      ['  after an edit', EDIT + JEST],
    ]) {
      const contenders = Object.keys(FORMS).map((form) => [
        form,
        project(2000, form, script, { members: 500, files: jestFiles(form) }),
      ]);
      const ms = await race(Object.fromEntries(contenders), { rounds: 11, warmUp: 1 });
      for (const form of ['merge', 'named'])
        report(`${work}, 500 × 2,000, ${form}`, ms[form], ms.byHand, 'imports by hand', 1.5);
    }
  },
  node: () => scale("Node's hook", HOOK, { 'package.json': { type: 'module' } }),
  async eslint() {
    const files = { 'src/users/wrong.js': `import { Absent } from '../ui/*';` };
    await scale('ESLint', ESLINT, files);
    const large = project(2000, 'named', ESLINT, { files });
    console.log(`ESLint, 2,000 × 2,000: ${(large() / 1000).toFixed(1)} s`);
    reportPeak(large, 1024);
  },
};

module.exports = async (only) => {
  for (const host of only ? [only] : Object.keys(HOSTS)) await HOSTS[host]();
};
