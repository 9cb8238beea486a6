// The promise that every host must keep, as one story of changes.
const fs = require('node:fs');
const path = require('node:path');
const { read, remove, rename, write } = require('../../support/tree');
const { bin, node, projectWith, resultOf, start } = require('./project');

const value = (text) => `export default ${JSON.stringify(text)};`;

const APP = {
  'src/main.js': `import tick from './tick.js'; import './unrelated.js'; import dir from './dir.use.js'; import text from './text.use.js';
    import views from './views.use.js'; import outside from './outside.use.js'; import bare from './use-bare.js'; import named from './named.use.js';
    console.log('RESULT ' + JSON.stringify({ ...dir, ...text, ...views, ...outside, ...bare, ...named, tick }));`,
  'src/dir.use.js': `import * as X from './dir/**?shape=flat'; export default X;`,
  'src/text.use.js': `import * as X from './texts/en/*.txt?load=text'; export default X;`,
  'src/views.use.js': `import * as X from '@/views/*'; export default X;`,
  'src/outside.use.js': `import * as X from '../../outside/*'; export default X;`,
  'src/use-bare.js': `import * as X from './bare'; export default { Bare: X.Only };`,
  'src/named.use.js': `import { Card } from './named/*'; import { tone } from './named/*?shape=merge'; export default { Card, tone };`,
  'src/named/card.js': `export const Card = 'card', tone = 'warm';`,
  'src/named/more.js': `export const More = 'more';`,
  'src/unrelated.js': `import * as X from './still/*'; globalThis.still = X;`,
  'src/still/s.js': value('s'),
  'src/tick.js': value(0),
  'src/dir/a.js': value('a'),
  'src/dir/b.js': value('b'),
  'src/texts/en/note.txt': 'one',
  'src/views/home.js': value('home'),
  'src/bare/index.js': `export const Only = 'index';`,
  'src/bare/only.js': value('only'),
  '../outside/far.js': value('far'),
  // Notes each file that Babel really compiles.
  'log.js': `module.exports = () => ({ post(file) { require('fs').appendFileSync(__dirname + '/../compiled.log', file.opts.filename + '\\n'); }, visitor: {} });`,
};
const FIRST = { A: 'a', B: 'b', Note: 'one', Home: 'home', Far: 'far', Bare: 'index', Card: 'card', tone: 'warm' };

/** Metro's watcher can miss a file that is written while it is starting on a new folder, wildcard or not. */
function moveIn(root, name, files) {
  write(path.join(root, '../tmp/new'), files);
  rename(root, '../tmp/new', name);
}

/** Each change, and what it does to the result. A cache that misses one of these still builds. */
const QUIET = [
  ['add a file', (root) => write(root, { 'src/dir/c.js': value('c') }), { C: 'c' }],
  ['add a subfolder', (root) => moveIn(root, 'src/dir/sub', { 'd.js': value('d') }), { SubD: 'd' }],
  ['add to that subfolder', (root) => write(root, { 'src/dir/sub/e.js': value('e') }), { SubE: 'e' }],
  ['edit a text', (root) => write(root, { 'src/texts/en/note.txt': 'two' }), { Note: 'two' }],
  ['add under an alias', (root) => write(root, { 'src/views/shop.js': value('shop') }), { Shop: 'shop' }],
  ['add outside the root', (root) => write(root, { '../outside/near.js': value('near') }), { Near: 'near' }],
];
/** A cache that misses one of these fails to build. */
const LOUD = [
  ['remove a file', (root) => remove(root, 'src/dir/a.js'), { A: undefined }],
  ['rename a file', (root) => rename(root, 'src/dir/b.js', 'src/dir/z.js'), { B: undefined, Z: 'b' }],
  ["remove a folder's index", (root) => remove(root, 'src/bare/index.js'), { Bare: 'only' }],
];
/** An ordinary import goes through no virtual module, so one that becomes a wildcard waits for an edit to its importer. */
const BARE_BY_EDIT = [
  [
    "remove a folder's index, and edit its importer",
    (root) => {
      remove(root, 'src/bare/index.js');
      write(root, { 'src/use-bare.js': `${APP['src/use-bare.js']}\n` });
    },
    { Bare: 'only' },
  ],
];
const INDEX = [
  [
    'give a folder an index',
    (root) => write(root, { 'src/bare/index.js': APP['src/bare/index.js'] }),
    { Bare: 'index' },
  ],
];
const EXPORTS = [
  [
    'rename an export',
    (root) => write(root, { 'src/named/card.js': `export const card = 'renamed', tone = 'warm';` }),
    { Card: 'renamed' },
  ],
  [
    'move an export',
    (root) =>
      write(root, {
        'src/named/card.js': `export const card = 'renamed';`,
        'src/named/more.js': `export const More = 'more', tone = 'moved';`,
      }),
    { tone: 'moved' },
  ],
];
const OPTIONS = [
  [
    "change package.json's options",
    (root) => {
      const manifest = JSON.parse(read(root, 'package.json'));
      write(root, { 'package.json': { ...manifest, wildcard: { ...manifest.wildcard, exclude: 'shop' } } });
    },
    { Shop: undefined },
  ],
];
/** Like the options, a .gitignore bears on every wildcard. */
const IGNORING = [
  ['have git ignore a member', (root) => write(root, { '.gitignore': 'c.js\n' }), /Git ignores/],
  ['have git ignore another file instead', (root) => write(root, { '.gitignore': 'other.js\n' }), {}],
];
const RECOVERY = [
  ['remove the base', (root) => remove(root, 'src/texts'), /No folder found/],
  ['create the missing base', (root) => moveIn(root, 'src/texts', { 'en/note.txt': 'three' }), { Note: 'three' }],
];

const babelConfig = (presets = []) => ({
  'babel.config.json': { presets, plugins: [['wildcard', { alias: { '@': './src' } }], './log.js'] },
});

async function reach(watcher, expected) {
  for (;;) {
    await watcher.until(/^RESULT .*\n/m);
    const { tick, ...seen } = resultOf({ output: watcher.output().replace(/[^\n]*$/, '') });
    if (expected({ tick, seen })) return seen;
  }
}

const sorted = (object) => JSON.stringify(Object.entries(JSON.parse(JSON.stringify(object))).sort());

/** Edits a plain file until the host answers. Hosts don't say when their watchers are ready, and this shows it. */
async function roundTrip(root, watcher) {
  const base = Date.now();
  const edit = () => write(root, { 'src/tick.js': value(Date.now()) });
  const again = setInterval(edit, 4000);
  edit();
  return reach(watcher, ({ tick }) => tick >= base).finally(() => clearInterval(again));
}

/**
 * `files(adapted)` gives the host's config. `build` and `watch` give Node's arguments; a host may lack either.
 * `oneLine` is the way in which the host is fresh with no adapter, and runs the story that way too, or only so.
 * `standalone` is for a host that runs no Babel. `recompiles` is for one that keeps nothing between builds.
 */
function keepsThePromise({ oneLine, hasAdapter = true, ...host }) {
  if (hasAdapter) tellStory(host, undefined);
  if (oneLine) describe('with no adapter', () => tellStory(host, oneLine));
}

function tellStory(
  { files, build, watch, recompiles = false, warmUps = 0, standalone = false, tools = bin(''), env, install },
  oneLine,
) {
  const adapted = !oneLine;
  function open() {
    const root = projectWith(tools, APP, { '../compiled.log': '' }, files(adapted));
    install?.(root);
    return root;
  }
  const compiled = (root) => read(root, '../compiled.log');
  const forget = (root) => fs.writeFileSync(path.join(root, '../compiled.log'), '');
  const built = (root) => node(root, build(adapted), env);
  const loud = oneLine === 'virtual module' ? [...LOUD.slice(0, -1), ...BARE_BY_EDIT] : LOUD;
  const steps = [...QUIET, ...EXPORTS, ...loud, ...(oneLine ? INDEX : []), ...RECOVERY, ...OPTIONS, ...IGNORING];

  if (build) {
    test('from a warm cache, each change shows in the next build', async () => {
      const root = open();
      const first = await built(root);
      expect(resultOf(first)).toEqual({ ...FIRST, tick: 0 });
      expect(first.output).not.toContain('babel-plugin-wildcard:');
      if (!standalone) expect(compiled(root)).toContain('unrelated.js');
      for (let run = 0; run < warmUps; run++) await built(root);
      forget(root);
      await built(root);
      expect(compiled(root)).toBe('');

      let expected = { ...FIRST, tick: 0 };
      for (const [step, change, effect] of steps) {
        if (step === OPTIONS[0][0] && oneLine !== 'generation') expect(compiled(root)).not.toContain('unrelated.js');
        change(root);
        const outcome = await built(root);
        if (effect instanceof RegExp) expect(outcome.output).toMatch(effect);
        else expect({ step, ...resultOf(outcome) }).toEqual({ step, ...(expected = { ...expected, ...effect }) });
      }
    });
  }

  if (watch) {
    test('in watch mode, each change shows by itself', async () => {
      const root = open();
      const watcher = await watch(root, adapted, (cwd, args) => start(cwd, args, env));
      expect(await reach(watcher, () => true)).toEqual(FIRST);
      await roundTrip(root, watcher);
      forget(root);
      let expected = FIRST;
      for (const [step, change, effect] of steps) {
        change(root);
        const named = (error) => Promise.reject(new Error(`${step}: ${error.message}`));
        if (effect instanceof RegExp) await watcher.until(effect).catch(named);
        else {
          expected = { ...expected, ...effect };
          await reach(watcher, ({ seen }) => sorted(seen) === sorted(expected)).catch(named);
          await roundTrip(root, watcher).catch(named);
        }
        // Some hosts start afresh after a failed build.
        if (!recompiles && step === loud.at(-1)[0]) expect(compiled(root)).not.toContain('unrelated.js');
      }
    });
  }
}

const HOME = {
  'package.json': { type: 'module', wildcard: { alias: { '@': './src' } } },
  '../outside/package.json': { type: 'module' },
};

module.exports = { APP, babelConfig, HOME, FIRST, keepsThePromise, value };
