// Expo and Parcel themselves, which choose Babel's caller and their cache keys in ways of their own.
const fs = require('node:fs');
const path = require('node:path');
const { programOf } = require('../../../scripts/programs');
const { read, remove, tree, write } = require('../../support/tree');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { HOSTS } = require('../support/hosts');
const { run, tarball } = require('../support/package');
const { CLI, driver, node, PRINT, projectWith, resultOf, toolsIn } = require('../support/project');
const { expectTwins } = require('../support/twins');

const tools = toolsIn('apps');
const NODE = programOf('NODE_22');
const ENV = { program: NODE, EXPO_NO_TELEMETRY: '1', EXPO_OFFLINE: '1' };

(NODE ? describe : describe.skip)('Expo', () => {
  const METRO = `module.exports = require('babel-plugin-wildcard/metro').withWildcard(require('expo/metro-config').getDefaultConfig(__dirname));`;
  const PRESET = `require.resolve('babel-preset-expo', { paths: [require.resolve('expo/package.json')] })`;
  const LOG = `() => ({ pre: ({ opts }) => require('fs').appendFileSync(__dirname + '/../compiled.log', opts.filename + '\\n') })`;

  /** Metro sees nothing behind a link that leaves the project, so each checkout has its own packages. */
  function checkout() {
    const root = write(path.join(tree({ 'compiled.log': '' }), 'app'), 'src/d/home.js', {
      'package.json': { main: 'index.js', dependencies: { expo: '*', 'react-native': '*' } },
      'app.json': { expo: { name: 'app', slug: 'app' } },
      'metro.config.js': METRO,
      'babel.config.js': `module.exports = (api) => ({ presets: [${PRESET}],
        plugins: [${LOG}, ['wildcard', { exclude: api.caller((it) => it?.isDev) ? [] : ['dev*'] }]] });`,
      'index.js': `import * as X from './src/d/*'; console.log(X);`,
    });
    run(root, 'sh', '-c', 'cp -Rl "$0" . 2>/dev/null || cp -R "$0" .', tools);
    run(root, 'tar', 'xzf', tarball());
    fs.renameSync(path.join(root, 'package'), path.join(root, 'node_modules/babel-plugin-wildcard'));
    return root;
  }

  async function bundled(root, cache, ...flags) {
    const args = [
      'node_modules/expo/bin/cli',
      'export',
      '-p',
      'ios',
      '--no-bytecode',
      '--no-minify',
      '--max-workers=1',
      ...flags,
    ];
    const { code, output } = await node(root, args, { ...ENV, TMPDIR: cache });
    expect(code === 0 && !output.includes('babel-plugin-wildcard:') ? '' : output).toBe('');
    const folder = 'dist/_expo/static/js/ios';
    const bundle = read(root, `${folder}/${fs.readdirSync(path.join(root, folder)).find((it) => it.endsWith('.js'))}`);
    return [...new Set(bundle.match(/(?<=push\("src\/d\/)\w+/g))];
  }

  test("the configs that init writes build, though npm has left Expo's preset out of the project's reach", async () => {
    const root = checkout();
    ['babel.config.js', 'metro.config.js'].forEach((name) => remove(root, name));
    expect(fs.existsSync(path.join(root, 'node_modules/babel-preset-expo'))).toBe(false);
    await node(root, [CLI, 'init', '--yes']);
    expect(await bundled(root, tree())).toEqual(['home']);
  }, 600_000);

  test('options that depend on isDev stay fresh', async () => {
    const [root, cache] = [checkout(), tree()];
    expect(await bundled(root, cache, '--dev')).toEqual(['home']);
    expect(await bundled(write(root, 'src/d/dev.js'), cache, '--dev')).toEqual(['dev', 'home']);
  }, 600_000);

  test('two checkouts share a cache', async () => {
    const [one, two, cache] = [checkout(), checkout(), tree()];
    expect([await bundled(one, cache), await bundled(two, cache)]).toEqual([['home'], ['home']]);
    expect([one, two].map((root) => read(root, '../compiled.log').includes(`${root}/index.js`))).toEqual([true, false]);
  }, 600_000);

  test.each(['with', 'without'])("jest-expo tests Metro's members, %s the adapter", (adapter) =>
    expectTwins({
      tools,
      env: ENV,
      host: HOSTS.Jest(`preset: 'jest-expo'`),
      files: [
        ...['map.tsx', 'map.ios.tsx', 'toast.android.tsx'].map((name) => `src/d/${name}`),
        adapter === 'with' ? {} : { 'jest.config.js': `module.exports = { preset: 'jest-expo' };` },
        { 'babel.config.json': {}, '.babelrc.js': `module.exports = { presets: [${PRESET}], plugins: ['wildcard'] };` },
      ],
      wild: './d/*',
      hand: { Map: './d/map' },
      then: ['src/d/pin.tsx', { Pin: './d/pin' }],
    }),
  );
});

describe('Parcel', () => {
  const PARCEL = path.join(tools, 'parcel/lib/bin.js');
  const env = { PARCEL_WORKERS: '0' };
  const OPTIONS = ['src/main.js', '--dist-dir', 'dist', '--no-source-maps'];
  const transformers = { '*.{js,mjs,cjs,jsx,ts,tsx}': ['./node_modules/babel-plugin-wildcard/parcel.js', '...'] };
  const PARCELRC = { '.parcelrc': { extends: '@parcel/config-default', transformers } };

  test('with no adapter it stops, and the line that it gives works', async () => {
    const root = projectWith(tools, 'src/d/a.js', {
      'package-lock.json': {},
      '.babelrc': { plugins: ['wildcard'] },
      'src/main.js': `import * as X from './d/*'; ${PRINT} print(Object.keys(X));`,
    });
    const { code, output } = await node(root, [PARCEL, 'build', ...OPTIONS], env);
    const [line] = /"transformers": .*? \}/.exec(output.replace(/\s+/g, ' '));
    expect([code, JSON.parse(`{${line}}`)]).toEqual([1, { transformers }]);
    await node(write(root, PARCELRC), [PARCEL, 'build', ...OPTIONS], env);
    expect(resultOf(await node(root, ['dist/main.js']))).toEqual(['A']);
  });

  // Parcel's root is where the lockfile is, and it sees no change outside that.
  const files = () => [babelConfig(), PARCELRC, { '../package-lock.json': {}, '../package.json': {} }];
  keepsThePromise({
    tools,
    env,
    standalone: true,
    files,
    build: () => [driver('parcel')],
    watch: (root, _, start) => start(root, [driver('parcel'), 'watch']),
  });
});
