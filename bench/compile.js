// The plugin against its peers, in one process.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { GCProfiler } = require('node:v8');
const babel = require('@babel/core');
const wildcard = require('..');
const { folder, median, race, range, report } = require('./support');

const peer = (name) => require(name).default ?? require(name);
const [old, importGlob, metaGlob] = [
  'wildcard-7',
  'babel-plugin-import-glob',
  'babel-plugin-transform-vite-meta-glob',
].map(peer);
/** A hundred rules, of the kinds and about the number that a Node project's template has. */
const GITIGNORE = range(25)
  .flatMap((at) => [`*.log${at}`, `cache${at}/`, `/out${at}`, `.tool${at}/**/tmp`])
  .join('\n');
const PROJECT = { 'package.json': {}, '.gitignore': GITIGNORE };
const icons = (count) =>
  folder({
    ...PROJECT,
    ...Object.fromEntries(range(count).map((at) => [`dir/icon-${at}.js`, `export default ${at};`])),
  });

/** A contender, once it has shown that its output names this many files. */
function compiler(root, source, plugin, files) {
  const options = {
    filename: path.join(root, 'main.js'),
    cwd: root,
    babelrc: false,
    configFile: false,
    compact: false,
    plugins: plugin ? [plugin] : [],
  };
  const run = () => babel.transformSync(source, options).code;
  assert.equal(new Set(run().match(/dir\/icon-\d+/g)).size, files, `${source.slice(0, 60)} was not expanded`);
  return run;
}

/** A contender that leaves the garbage collector's pauses out of its time. */
const lessCollection = (run) => () => {
  const profiler = new GCProfiler();
  profiler.start();
  const start = performance.now();
  run();
  const ms = performance.now() - start;
  return profiler.stop().statistics.reduce((left, { cost }) => left - cost / 1000, ms);
};

async function wildcards() {
  const root = icons(1000);
  const whole = `import * as X from './dir/*'; use(X);`;
  const ours = compiler(root, whole, wildcard, 1000);
  let ms = await race(
    {
      ours,
      explicit: compiler(root, `import * as X from './dir/*?import=default'; use(X);`, wildcard, 1000),
      old: compiler(root, `import * as X from './dir'; use(X);`, old, 1000),
      byHand: compiler(root, ours(), undefined, 1000),
      importGlob: compiler(root, `import * as X from './dir/*.js'; use(X);`, importGlob, 1000),
    },
    { rounds: 151 },
  );
  report('import * as X, passed on whole', ms.ours, ms.old, 'version 7', 0.33);
  report('', ms.ours, ms.byHand, 'the same by hand', 0.8);
  report('', ms.ours, ms.importGlob, 'import-glob', 1.5);
  report('  with import=default', ms.explicit, ms.importGlob, 'import-glob', 1);
  const unread = compiler(root, `import * as X from './dir/*?includeIgnored'; use(X);`, wildcard, 1000);
  ms = await race({ ours, unread }, { rounds: 151 });
  report('  with a .gitignore', ms.ours, ms.unread, 'not reading it', 1.1);

  const named = `import { Icon1, Icon2 } from './dir/*'; use(Icon1, Icon2);`;
  ms = await race(
    {
      ours: compiler(root, named, wildcard, 2),
      old: compiler(root, named, old, 2),
      importGlob: compiler(root, `import { icon1, icon2 } from './dir/*.js'; use(icon1, icon2);`, importGlob, 2),
    },
    { rounds: 151 },
  );
  report(
    'Two named imports',
    ms.ours,
    Math.min(ms.old, ms.importGlob),
    ms.old < ms.importGlob ? 'version 7' : 'import-glob',
    0.8,
  );

  const glob = `const X = import.meta.glob('./dir/*.js', { eager: true }); use(X);`;
  ms = await race(
    {
      ours: compiler(root, glob, [wildcard, { dialects: ['vite'] }], 1000),
      metaGlob: compiler(root, glob, metaGlob, 1000),
    },
    { rounds: 151 },
  );
  report('Eager import.meta.glob', ms.ours, ms.metaGlob, 'vite-meta-glob', 1);

  const large = compiler(icons(10_000), whole, wildcard, 10_000);
  ms = await race({ small: ours, large }, { rounds: 61 });
  report('10,000 files', ms.large, ms.small, 'ours for 1,000', 12);
  ms = await race({ small: lessCollection(ours), large: lessCollection(large) }, { rounds: 31 });
  report('  less garbage collection', ms.large, ms.small, 'ours for 1,000', 12);
}

/** In a new process, beside the time that Babel takes to compile the members themselves. */
async function firstTime() {
  const body = (at) =>
    `import { h } from '../h'; interface Props { size?: number }\nexport const Icon${at} = ({ size = ${at} }: Props) => h('svg', { size });\n`;
  const root = folder({ ...PROJECT, ...Object.fromEntries(range(1000).map((at) => [`dir/icon-${at}.ts`, body(at)])) });
  const timed = (code) => () => {
    const script = `const babel = require(${JSON.stringify(require.resolve('@babel/core'))}), fs = require('fs');
      const options = { babelrc: false, configFile: false, presets: [${JSON.stringify(require.resolve('@babel/preset-typescript'))}], plugins: [${JSON.stringify(require.resolve('..'))}] };
      const compile = (filename, source) => babel.transformSync(source, { ...options, filename }).code;
      compile('warm.ts', 'let a: 1'); const start = performance.now(); ${code}; performance.now() - start`;
    return Number(execFileSync(process.execPath, ['-p', script], { cwd: root }));
  };
  const whole = (query) =>
    timed(`require('assert').match(compile('main.ts', "import * as X from './dir/*${query}'; use(X);"), /Icon999 as/)`);
  const ms = await race(
    {
      ours: whole(''),
      unread: whole('?includeIgnored'),
      members: timed(`for (const name of fs.readdirSync('dir')) compile(name, fs.readFileSync('dir/' + name, 'utf8'))`),
    },
    { rounds: 21, warmUp: 1 },
  );
  report('Named exports, the first time', ms.ours, ms.members, 'compiling the files', 1);
  report('  with a .gitignore', ms.ours, ms.unread, 'not reading it', 1.1);
}

function noWildcards() {
  const root = path.dirname(require.resolve('lodash-es'));
  const sources = fs
    .readdirSync(root)
    .filter((name) => name.endsWith('.js'))
    .map((name) => [path.join(root, name), fs.readFileSync(path.join(root, name), 'utf8')]);
  let inside = 0;
  const timed = (step) =>
    function (...args) {
      const start = performance.now();
      step.apply(this, args);
      inside += performance.now() - start;
    };
  function watched(...args) {
    const { pre, visitor, ...rest } = wildcard(...args);
    return {
      ...rest,
      pre: timed(pre),
      visitor: Object.fromEntries(Object.entries(visitor).map(([type, step]) => [type, timed(step)])),
    };
  }
  const options = { babelrc: false, configFile: false, plugins: [watched] };
  const builds = range(9).map(() => {
    inside = 0;
    const start = performance.now();
    for (const [filename, source] of sources) babel.transformSync(source, { ...options, filename });
    return [inside, performance.now() - start];
  });
  report(
    'lodash-es, time inside the plugin',
    median(builds.map((it) => it[0])),
    median(builds.map((it) => it[1])),
    'the build',
    0.02,
  );
}

async function loading() {
  const cold = (name) => () =>
    Number(
      execFileSync(process.execPath, [
        '-p',
        `const start = performance.now(); require(${JSON.stringify(require.resolve(name))}); performance.now() - start`,
      ]),
    );
  const ms = await race(
    { ours: cold('..'), whole: cold('../dist/babel/plugin'), importGlob: cold('babel-plugin-import-glob') },
    { rounds: 31 },
  );
  report('require(), in a new process', ms.ours, ms.importGlob, 'import-glob', 0.25);
  report('  with all that Babel then loads', ms.whole, ms.importGlob, 'import-glob', 0.25);
}

module.exports = async () => {
  // First, so that it doesn't pay to collect the garbage of the others.
  noWildcards();
  await wildcards();
  await firstTime();
  await loading();
};
