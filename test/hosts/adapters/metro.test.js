const { read, tree, write } = require('../../support/tree');
const { metroConfig } = require('../support/configs');
const { APP, babelConfig, FIRST, keepsThePromise, value } = require('../support/freshness');
const { driver, node, PRINT, project, resultOf } = require('../support/project');

const PRESETS = ['module:@react-native/babel-preset'];
const build = (root, platform = 'ios') => node(root, [driver('metro'), platform]);

keepsThePromise({
  files: () => [babelConfig(PRESETS), metroConfig()],
  build: () => [driver('metro'), 'ios'],
  watch: (root, _, start) => start(root, [driver('metro'), 'ios', 'watch']),
});

test('with no adapter, it stops at the first wildcard with the line to add, unless allowStale is set', async () => {
  const root = project(metroConfig({ adapted: false }), 'src/d/a.js', {
    'babel.config.json': { presets: PRESETS, plugins: ['wildcard'] },
    'src/main.js': `\nimport * as X from './d/*'; ${PRINT} print(Object.keys(X));`,
  });
  expect(await build(root)).toEqual({
    code: 1,
    output: expect.stringMatching(/require\('babel-plugin-wildcard\/metro'\)[^]*> 2 \|/),
  });
  expect(resultOf(await build(write(root, { 'package.json': { wildcard: { allowStale: true } } })))).toEqual(['A']);
});

test('two checkouts at different paths share one store, through workers, and each gets its own matches', async () => {
  const config = metroConfig({ store: JSON.stringify(tree()), workers: 2 });
  const [one, two] = [1, 2].map(() => project(APP, babelConfig(PRESETS), config, { '../compiled.log': '' }));
  await build(one);
  expect(resultOf(await build(two))).toEqual({ ...FIRST, tick: 0 });
  expect(read(two, '../compiled.log')).toBe('');
  expect(resultOf(await build(write(two, { 'src/dir/c.js': value('c') })))).toEqual({ ...FIRST, C: 'c', tick: 0 });
  expect(resultOf(await build(one))).toEqual({ ...FIRST, tick: 0 });
});

test("JSON, scaled images and platform files work with React Native's preset and module-resolver", async () => {
  const png = Buffer.from(
    'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
    'base64',
  );
  const root = project(
    metroConfig(),
    ['src/ui/Map.ios.js', 'src/ui/Map.android.js', 'src/ui/Toast.android.js', 'src/ui/a b#%.js'],
    {
      'babel.config.json': {
        presets: PRESETS,
        plugins: [['module-resolver', { root: ['./src'], alias: { '@': './src' } }], 'wildcard'],
      },
      'overrides/de.json': { hi: 'Hallo' },
      'src/img/pin.png': png,
      'src/img/pin@2x.png': png,
      'src/registry.js': 'exports.registerAsset = (asset) => asset.scales;',
      'src/main.js': `import * as overrides from '../overrides/*.json'; import * as images from './img/*.png'; import * as ui from '@/ui/*';
      ${PRINT} print({ ...overrides, ...images, ...ui });`,
    },
  );
  const common = { De: { hi: 'Hallo' }, Pin: [1, 2], AB: 'src/ui/a b#%.js' };
  expect(resultOf(await build(root))).toEqual({ ...common, Map: 'src/ui/Map.ios.js' });
  expect(resultOf(await build(root, 'android'))).toEqual({
    ...common,
    Map: 'src/ui/Map.android.js',
    Toast: 'src/ui/Toast.android.js',
  });
});
