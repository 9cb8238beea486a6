// `init` only ever puts a command before a script's own, and nothing of ours where a production install would load it.
const fs = require('node:fs');
const path = require('node:path');
const { read, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { CLI, node, project, start } = require('../support/project');
const { CHECK, CHECKS, dev, init, listTop, manifest, scriptsOf, VITE, WILDCARD } = require('./support');

describe('the check of synced lists', () => {
  const STALE = ['src/a.js', { 'src/index.js': `// @wildcard export * from './*'\n` }];

  test.each([
    [{ lint: 'eslint .', test: 'jest' }, { lint: `${CHECK} && eslint .` }],
    [{ test: 'jest' }, { test: `${CHECK} && jest` }],
    [{ lint: 'eslint . || echo no', test: 'jest' }, { test: `${CHECK} && jest` }],
    [{ lint: 'eslint .; prettier .' }, {}],
    [{ build: 'npm run lint && vite build', lint: 'eslint .', test: 'jest' }, { test: `${CHECK} && jest` }],
    [{ build: 'babel-wildcard sync && tsc', pretest: 'npm run build', test: 'jest' }, {}],
    [{ prepare: 'npm test', test: 'jest' }, {}],
    [{ test: 'echo "Error: no test specified" && exit 1' }, {}],
    [{ ci: CHECK, test: 'jest' }, {}],
  ])('in %j, it changes %j', async (before, changed) => {
    const root = project(manifest(before), STALE);
    await init(root, '--yes');
    expect(scriptsOf(root)).toEqual({ ...before, ...changed });
  });

  test('fails the tests of a stale commit, and mends nothing', async () => {
    const root = project(manifest({ test: 'echo passed' }), STALE, {
      'node_modules/.bin/babel-wildcard': { link: CLI },
    });
    await init(root, '--yes');
    const test = () => start(root, ['-c', 'npm test --silent'], { program: '/bin/sh' }).done;
    expect([(await test()).code, read(root, 'src/index.js')]).toEqual([1, STALE[1]['src/index.js']]);
    await cli(root, 'sync');
    expect(await test()).toEqual({ code: 0, output: expect.stringContaining('passed') });
  });

  test.each([
    [{}, true],
    [{ '.yarnrc.yml': 'nodeLinker: node-modules\n' }, false],
    [{ 'yarn.lock': '__metadata:\n  version: 8\n' }, false],
  ])('in a workspace with %j, a package has our command in reach: %s', async (files, isInReach) => {
    const scripts = { build: 'tsc --noEmit && vite build', lint: 'eslint .' };
    const root = project({ 'package.json': { workspaces: ['app'] }, 'app/package.json': { scripts } }, files);
    const app = write(path.join(root, 'app'), CHECKS, VITE, STALE, 'src/main.ts');
    await init(app, '--yes');
    expect(scriptsOf(app)).toEqual(
      isInReach ? { build: `babel-wildcard types && ${scripts.build}`, lint: `${CHECK} && eslint .` } : scripts,
    );
  });
});

const TYPES = 'babel-wildcard types';
test.each([
  [{ build: 'tsc -b && vite build' }, { build: `${TYPES} && tsc -b && vite build` }],
  [{ check: 'svelte-kit sync && svelte-check' }, { check: `svelte-kit sync && ${TYPES} && svelte-check` }],
  [{ check: 'a || vue-tsc' }, { check: `${TYPES} && a || vue-tsc` }],
  [{ check: 'concurrently "a && tsc" b' }, { check: `${TYPES} && concurrently "a && tsc" b` }],
  [{ build: 'tsc && vite build', prepare: 'npm run build' }, { build: `${TYPES} && tsc && vite build` }],
  [{ build: 'tsc-alias && node tsc.js' }, {}],
  [{ start: 'run-s "check:*"', 'check:types': 'tsc' }, {}],
  [{ precheck: TYPES, check: 'tsc' }, {}],
])('for the types, in %j it changes %j', async (before, changed) => {
  const root = project(manifest(before), VITE, CHECKS, WILDCARD);
  await init(root, '--yes');
  expect(scriptsOf(root)).toEqual({ ...before, ...changed });
  expect((await init(root, '--yes')).output).toContain('nothing to change');
});

test('a build that a production install runs gets no command of ours', async () => {
  const scripts = { build: 'next build', postinstall: 'npm run build' };
  const root = project(manifest(scripts, { dependencies: { next: '*' } }), CHECKS, WILDCARD);
  await init(root, '--yes');
  expect(scriptsOf(root)).toEqual(scripts);
});

test("Node's hook is printed and not written, and counts once it is there", async () => {
  const scripts = { dev: 'node src/main.ts' };
  const root = project(manifest(scripts, { type: 'module' }), WILDCARD);
  const [hook] = /node --import .*/.exec((await init(root, '--yes')).output);
  expect([scriptsOf(root), (await init(root, '--check')).code]).toEqual([scripts, 1]);
  write(root, manifest({ dev: `${hook} src/main.ts` }, { type: 'module' }));
  expect((await init(root, '--check')).code).toBe(0);
});

test.each([[[]], [WILDCARD]])('Bun gets no preload where start would load it (%#)', async (files) => {
  const [started, tested] = [{ start: 'bun src/main.ts' }, { test: 'bun test' }].map((scripts) =>
    project(manifest(scripts, dev('@types/bun')), 'src/main.ts', files),
  );
  for (const root of [started, tested]) await init(root, '--yes');
  expect([started, tested].map((root) => listTop(root).includes('bunfig.toml'))).toEqual([false, true]);
});

test.each([
  [{ start: 'npm run serve', serve: 'vite preview' }, 'vite', 'vite.config.js', 'export default {};'],
  [{ start: 'node server.js' }, 'vite', 'vite.config.js', 'export default {};'],
  [{ start: './node_modules/.bin/babel-node main.js' }, '@babel/node', '.babelrc', '{}'],
  [{ start: 'node server.js' }, '@babel/register', '.babelrc', '{}'],
])('under %j, with %s in a production install, %s stays as it is', async (scripts, name, file, text) => {
  const root = project(manifest(scripts, { dependencies: { [name]: '*' } }), WILDCARD, { [file]: text });
  expect([(await init(root, '--yes')).output, read(root, file)]).toEqual([
    expect.stringContaining('to "dependencies"'),
    text,
  ]);
});

test('a config that a production install loads never needs a package that it lacks', async () => {
  const vite = project(manifest({ start: 'vite preview' }, { dependencies: { vite: '*' } }), {
    'vite.config.js': 'export default {};',
  });
  expect([(await init(vite, '--yes')).output, read(vite, 'vite.config.js')]).toEqual([
    expect.stringContaining('to "dependencies"'),
    'export default {};',
  ]);

  const next = project(manifest({ start: 'node server.js' }, { dependencies: { next: '*' } }), {
    'next.config.mjs': 'export default { basePath: "/a" };',
  });
  await init(next, '--yes');
  const keys = async () =>
    (
      await node(next, [
        '-e',
        `import('./next.config.mjs').then((it) => it.default()).then((it) => console.log(Object.keys(it).join()))`,
      ])
    ).output;
  expect([await keys(), (await init(next, '--check')).code]).toEqual(['basePath,turbopack,webpack\n', 0]);
  fs.rmSync(path.join(next, 'node_modules/babel-plugin-wildcard'));
  expect(await keys()).toBe('basePath\n');
});
