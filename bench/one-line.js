// A build with only "wildcard" in the Babel config, against imports by hand and no plugin. Each is a new process.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folder, installIn, laps, median, paired, range, report, write } = require('./support');

const HOSTS = path.join(__dirname, '../test/hosts');
const MODULES = path.join(HOSTS, 'node_modules');
const RULE = `{ test: /\\.js$/, enforce: 'pre', loader: 'babel-plugin-wildcard/loader' },`;
const plugins = (way, ...others) => ({
  'babel.config.json': { plugins: [...(way === 'by hand' ? [] : ['wildcard']), ...others] },
});

const SETUPS = {
  Jest: (way) => ({
    args: [path.join(MODULES, 'jest/bin/jest.js'), '--no-watchman'],
    files: {
      ...plugins(way, '@babel/plugin-transform-modules-commonjs'),
      'jest.config.js': `module.exports = ${way === 'adapter' ? `require('babel-plugin-wildcard/jest').withWildcard` : ''}({ cacheDirectory: '../cache' });`,
      'main.test.js': `test('loads', () => void require('./src/main.js'));`,
    },
  }),
  'babel-loader': (way) => ({
    args: [path.join(HOSTS, 'drivers/webpack.js'), 'webpack'],
    files: {
      ...plugins(way),
      'webpack.config.js': `module.exports = { mode: 'development', devtool: false, entry: './src/main.js',
        module: { rules: [${way === 'adapter' ? RULE : ''} { test: /\\.js$/, loader: 'babel-loader', options: { cacheDirectory: true } }] } };`,
    },
  }),
};

const member = (name, value = 1) =>
  `import { sum } from '../kit';
${range(12)
  .map((it) => `function step${it}(list) {\n  return list.map((item) => item + ${it});\n}`)
  .join('\n')}
export const steps = [${range(12).map((it) => `step${it}`)}];
export const ${name} = sum([${value}, 1]);`;

/** `members` gives each folder's files. `importer` gives one importer, whose `count` must come to more than nothing. */
const APPS = {
  // Each importer takes a folder of its own whole, so a new member changes its result.
  '30 importers': {
    importers: 30,
    members: range(570).map((at) => [`area${at % 30}`, at]),
    importer(at, way, members) {
      const own = members.filter(([area]) => area === `area${at}`).map(([, id]) => id);
      const byHand = `${own.map((id) => `import { Part${id} } from '../area${at}/part${id}';`).join('\n')}
const X = { ${own.map((id) => `Part${id}`)} };`;
      return `${way === 'by hand' ? byHand : `import * as X from '../area${at}/*';`}\nexport const count = Object.values(X).length;`;
    },
  },
  // Each importer takes two members by name, so a new member changes no result.
  '2,000 importers': {
    importers: 2000,
    members: range(500).map((at) => ['area0', at]),
    importer(at, way) {
      const ids = [at % 500, (at + 250) % 500];
      const byHand = ids.map((id) => `import { Part${id} } from '../area0/part${id}';`).join('\n');
      const wildcard = `import { ${ids.map((id) => `Part${id}`)} } from '../area0/*';`;
      return `${way === 'by hand' ? byHand : wildcard}\nexport const count = Part${ids[0]} + Part${ids[1]};`;
    },
  },
};

function builder({ args, files }, app, way) {
  const members = [...app.members];
  const importerAt = (at) => ({ [`src/use${at % 30}/use${at}.js`]: app.importer(at, way, members) });
  const all = range(app.importers);
  const parent = folder({ 'app/node_modules/.keep': '' });
  const cwd = write(path.join(parent, 'app'), {
    'package.json': {},
    ...files,
    ...Object.fromEntries(members.map(([area, id]) => [`src/${area}/part${id}.js`, member(`Part${id}`)])),
    ...Object.assign({}, ...all.map(importerAt)),
    'src/kit.js': 'export const sum = (list) => list.reduce((a, b) => a + b);',
    'src/main.js': `${all.map((at) => `import { count as c${at} } from './use${at % 30}/use${at}';`).join('\n')}
      console.log('RESULT', [${all.map((at) => `c${at}`)}].every((count) => count > 0));`,
  });
  fs.symlinkSync(MODULES, path.join(parent, 'node_modules'), 'junction');
  installIn(cwd);
  let edits = 1;
  const CHANGES = {
    warm() {},
    'a member edited': () => write(cwd, { 'src/area0/part0.js': member('Part0', ++edits) }),
    'a member added'() {
      const id = members.push(['area0', members.length]) - 1;
      write(cwd, { [`src/area0/part${id}.js`]: member(`Part${id}`) });
      if (way === 'by hand') write(cwd, importerAt(0));
    },
  };
  return Object.entries(CHANGES).map(([name, change]) => [
    name,
    () => {
      change();
      const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
      assert.match(stdout, /RESULT true/, stdout + stderr);
    },
  ]);
}

module.exports = async (only = '', seconds = 30) => {
  for (const [size, app] of Object.entries(APPS)) {
    for (const [host, setup] of Object.entries(SETUPS)) {
      const ways = ['by hand', 'one line', 'adapter'];
      const builds = ways.map((way) => Object.fromEntries(builder(setup(way), app, way)));
      for (const change of Object.keys(builds[0])) {
        const work = `${host}, ${size}, ${change}`;
        if (!new RegExp(only).test(work)) continue;
        const contenders = Object.fromEntries(ways.map((way, at) => [way, builds[at][change]]));
        const times = await laps(contenders, { rounds: 7, warmUp: 2, seconds: Number(seconds) });
        const hand = times['by hand'];
        const target = app.importers === 30 && change === 'warm' ? 1.15 : Infinity;
        report(work, median(times['one line']), median(hand), 'by hand', target, paired(times['one line'], hand));
        report(
          '  with the adapter',
          median(times.adapter),
          median(hand),
          'by hand',
          Infinity,
          paired(times.adapter, hand),
        );
      }
    }
  }
};
