// The hosts that need another Node run this same app in release/newest.test.js and release/next.test.js.
const { appOf, RESULT } = require('./support/app');
const { HOSTS } = require('./support/hosts');
const { driver, node, PRINT, project, resultOf } = require('./support/project');

test.each(Object.keys(HOSTS))('one app gives the same under %s', async (name) => {
  const { files, args } = HOSTS[name]();
  const root = project(appOf(/cli|ts-jest/.test(name) ? './app' : undefined), files);
  const outcome = await node(root, args(root));
  expect([resultOf(outcome), outcome.code]).toEqual([RESULT, 0]);
  expect(outcome.output).not.toContain('babel-plugin-wildcard:');
});

const HOOK = ['--import', 'babel-plugin-wildcard/node'];
const ESM = { 'package.json': { type: 'module' } };

test('plain Node runs ES modules, with JSON, odd names and options, and its stacks have the right lines', async () => {
  const root = project(ESM, 'd/a b#.js', {
    'd/de.json': '1',
    'main.js': `import * as X from './d/*.*';\n${PRINT} print([X, new Error().stack.match(/main.js:\\d+/)[0]]);`,
    'hook.js': `import wildcard from 'babel-plugin-wildcard/node'; wildcard({ case: 'snake' });`,
  });
  expect(resultOf(await node(root, [...HOOK, 'main.js']))).toEqual([{ AB: 'd/a b#.js', De: 1 }, 'main.js:2']);
  expect(resultOf(await node(root, ['--import', './hook.js', 'main.js']))[0]).toEqual({ a_b: 'd/a b#.js', de: 1 });
});

test.each(['webpack', 'Rspack', 'Vite', 'esbuild', 'Jest', 'Node'])('%s shows our error at its place', async (name) => {
  const { files, args } = HOSTS[name]?.() ?? { files: ESM, args: () => [...HOOK, 'src/main.js'] };
  const root = project(files, 'src/d/home.js', { 'src/main.js': `\n\nimport { Hoem } from './d/*';` });
  const { code, output } = await node(root, args(root));
  expect([code, output]).toEqual([1, expect.stringContaining('Did you mean "Home"?')]);
  expect(output).toMatch(/> 3 \||main\.js:3/);
});

test("esbuild's filter narrows the files that we see, and node_modules is left out", async () => {
  const config = (options) => ({
    'esbuild.config.cjs': `module.exports = { plugins: [require('babel-plugin-wildcard/esbuild')(${options})] };`,
  });
  const files = [
    'src/node_m/d/a.js',
    'node_modules/kit/d/a.js',
    { 'src/node_m/it.js': `import './d/*';`, 'node_modules/kit/index.js': `import './d/*';` },
  ];
  const failures = async (options) => {
    const { output } = await node(
      project(files, config(options), { 'src/main.js': `import './node_m/it.js'; import 'kit';` }),
      [driver('esbuild')],
    );
    return output.match(/\w+(?=\.js:1 Could not resolve)/g);
  };
  expect([await failures(''), await failures('{ filter: /index\\.js$/ }')]).toEqual([['index'], ['it']]);
});

test.each(['Vite', 'Rollup', 'esbuild', 'webpack', '@swc/jest'])(
  '%s loads our resolver only for a source that needs it',
  async (name) => {
    const { files, args } = HOSTS[name]();
    const report = `process.on('exit', () => console.log('LOADED', Object.keys(require.cache).some((it) => it.endsWith('shared/core.js'))));`;
    const loads = async (specifier) => {
      const root = project(files, 'src/d/a.js', {
        'report.cjs': report,
        'src/main.js': `export * from '${specifier}';`,
      });
      return /LOADED (\w+)/.exec((await node(root, ['-r', './report.cjs', ...args(root)])).output)[1];
    };
    expect(await Promise.all([loads('./d/a.js'), loads('./d/*')])).toEqual(['false', 'true']);
  },
);
