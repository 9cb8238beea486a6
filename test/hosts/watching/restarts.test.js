// Watchers that know only the files of their last run: those of tsup and of Node.
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout } = require('node:timers/promises');
const { programOf } = require('../../../scripts/programs');
const { remove, rename, write } = require('../../support/tree');
const { HOSTS } = require('../support/hosts');
const { bin, node, PRINT, project, start } = require('../support/project');

const appWith = (rest = '') => [
  'src/d/a.js',
  {
    'package.json': { type: 'module' },
    'src/texts/t.txt': 'one',
    'src/use.js': `import * as X from './d/**?shape=flat'; import * as T from './texts/*.txt?load=text'; export default [...Object.keys(X), T.T].join();`,
    'src/main.js': `import keys from './use.js'; ${PRINT} print(keys); ${rest}`,
  },
];

const STEPS = [
  [(root) => write(root, 'src/d/b.js'), '"A,B,one"'],
  [(root) => write(root, 'src/d/sub/c.js'), '"A,B,SubC,one"'],
  [(root) => write(root, 'src/d/sub/e.js'), '"A,B,SubC,SubE,one"'],
  [(root) => rename(root, 'src/d/b.js', 'src/d/f.js'), '"A,F,SubC,SubE,one"'],
  [(root) => remove(root, 'src/d/sub'), '"A,F,one"'],
  [(root) => write(root, { 'src/texts/t.txt': 'two' }), '"A,F,two"'],
  [(root) => remove(root, 'src/d'), 'No folder found'],
  [(root) => write(root, 'src/d/g.js'), '"G,two"'],
  [(root) => write(root, 'src/d/h.js'), '"G,H,two"'],
];
const EDIT = [(root) => write(root, { 'src/d/h.js': `console.log('Edited'); export default 1;` }), /^Edited/m];

describe('tsup', () => {
  const TSUP = bin('tsup/dist/cli-default.js');
  const config = (extra) => ({
    'tsup.config.mjs': HOSTS.tsup().files['tsup.config.mjs'].replace(
      'entry:',
      `format: ['esm', 'cjs'], ${extra} entry:`,
    ),
  });

  /** tsup's watcher would follow a link into this whole repository, so the link goes above the project. */
  function open(...items) {
    const root = path.join(project(), 'lib');
    return write(root, ...items);
  }

  test.each([
    ['--watch', ['--watch'], ''],
    ['watch: true', [], 'watch: true,'],
  ])('with %s, each change shows by itself', async (_, flags, extra) => {
    const root = open(...appWith(), config(extra));
    const tsup = start(root, [TSUP, ...flags, '--onSuccess', 'node dist/main.js']);
    await tsup.until('"A,one"');
    // It doesn't say when its watcher is ready, so a member is edited until it answers.
    const editing = setInterval(() => write(root, 'src/d/a.js'), 1000);
    await tsup.until('Change detected').finally(() => clearInterval(editing));
    await tsup.until('"A,one"');
    for (const [change, expected] of [...STEPS, EDIT]) {
      change(root);
      await tsup.until(expected);
    }
    expect(tsup.output()).not.toContain('babel-plugin-wildcard: ');
  });

  test('a single build ends, and touches nothing, though a file is added meanwhile', async () => {
    const add = `async onSuccess() { (await import('node:fs')).writeFileSync('src/d/b.js', ''); await new Promise((done) => setTimeout(done, 500)); },`;
    const root = open(...appWith(), config(add));
    const times = () => ['src/main.js', 'src/use.js'].map((file) => fs.statSync(path.join(root, file)).mtimeMs);
    const before = times();
    expect([(await node(root, [TSUP])).code, times()]).toEqual([0, before]);
  });
});

describe.each([
  ['this Node', process.execPath],
  ['Node 22', programOf('NODE_22')],
  ['Node 24', programOf('NODE_24')],
])('node --watch, on %s', (_, program) => {
  const watch = (root) =>
    start(root, ['--watch', '--import', 'babel-plugin-wildcard/node', 'src/main.js'], { program });

  test.each([
    ['has exited', '', 'Completed running'],
    ['keeps running', `setInterval(() => {}, 1000); console.log('Serving');`, 'Serving'],
  ])('each change restarts a program that %s', async (_, rest, ready) => {
    const root = project(...appWith(rest));
    const app = watch(root);
    await app.until(ready);
    for (const [change, expected] of STEPS) {
      // Node's parent learns of the program's files a little after we see its output.
      await setTimeout(300);
      change(root);
      await app.until(expected);
      await app.until(expected === 'No folder found' ? 'Failed running' : ready);
    }
    expect(app.output()).not.toContain('babel-plugin-wildcard: ');
  });

  test("the program's own log, among the members, doesn't restart it", async () => {
    const log = `import fs from 'node:fs'; setTimeout(() => fs.appendFileSync('src/d/app.log', '.'), 100); setTimeout(() => {}, 800);`;
    const app = watch(project(...appWith(log)));
    await app.until('Completed running');
    expect(app.output()).not.toContain('Restarting');
  });

  test('a file that comes while the program is busy restarts it', async () => {
    const busy = `import fs from 'node:fs'; fs.writeFileSync('src/d/b.js', 'export default 1;'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500); process.exit();`;
    const app = watch(project(...appWith(busy)));
    await app.until('"A,B,one"');
    expect(app.output()).toContain('"A,one"');
  });
});
