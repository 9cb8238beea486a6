// Each host's own ways of resolving, against imports by hand.
const { TO_COMMONJS, viteConfig } = require('../support/configs');
const { HOSTS, PACKERS } = require('../support/hosts');
const { bin, driver } = require('../support/project');
const { expectTwins } = require('../support/twins');

const UI = ['src/ui/a.js', 'src/ui/b.js', 'stub.js'];
const ALIASED = { wild: '@/ui/*', hand: { A: '@/ui/a', B: '@/ui/b' }, files: UI };
const TSCONFIG = { 'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } } };
/** tsconfig.json says src/, and this build says theme/, which has other members. */
const THEMED = {
  wild: '@/ui/*',
  hand: { A: '@/ui/a', C: '@/ui/c' },
  files: [...UI, 'theme/ui/a.js', 'theme/ui/c.js', TSCONFIG],
  then: ['theme/ui/d.js', { D: '@/ui/d' }],
};
const FAR = {
  wild: 'far/*',
  hand: { A: 'far/a.js' },
  files: ['lib/far/a.js'],
  then: ['lib/far/b.js', { B: 'far/b.js' }],
};
const BESIDE_A_PACKAGE = {
  wild: 'far/*',
  hand: { A: 'far/a.js', Z: 'far/z.js' },
  files: [
    'lib/far/a.js',
    { 'node_modules/far/a.js': `module.exports = 1;`, 'node_modules/far/z.js': `module.exports = 2;` },
  ],
};
const conditional = (name, manifest) => ({
  wild: '#impl/*',
  hand: { A: '#impl/a.js', B: '#impl/b.js' },
  files: [
    ...['special/a.js', 'special/b.js', 'usual/a.js', 'usual/c.js'],
    { 'package.json': { ...manifest, imports: { '#impl/*': { [name]: './special/*', default: './usual/*' } } } },
  ],
});

const edited = ({ files, args }, name, from, to) => ({
  args,
  files: { ...files, [name]: files[name].replace(from, to) },
});
const rollupPlugin = (name, options = '') => `import('@rollup/plugin-${name}').then((it) => it.default(${options}))`;
const rollupWith = (name, options) => HOSTS.Rollup(rollupPlugin(name, options));
const metroWith = (resolver, platform = 'ios') => ({
  ...edited(HOSTS.Metro(), 'metro.config.js', '] },\n', `], ${resolver} },\n`),
  args: () => [driver('metro'), platform],
});
const viteWith = (hook, extra) => ({
  files: viteConfig({ plugins: `wildcard(), { name: 'mine', enforce: 'pre', ${hook} }`, extra }),
  args: HOSTS.Vite().args,
});
const TO_THEME = `resolveId(id, from) { return id.startsWith('@/') ? this.resolve(import.meta.dirname + '/theme' + id.slice(1), from) : null; }`;
const TO_SRC = `alias: { '@': __dirname + '/src' }`;

const packers = PACKERS.flatMap((name) => {
  const host = (resolve, extra = '') => HOSTS[name](`resolve: { ${resolve} }, ${extra}`);
  const rule = `rules: [{ test: /main/, resolve: { alias: { '@': __dirname + '/theme' } } },`;
  const rooted = { files: [...UI, 'ui/z.js'], wild: '/ui/*', hand: { A: '/ui/a', B: '/ui/b' } };
  return Object.entries({
    'a folder with one of the mainFiles': {
      host: host(`mainFiles: ['index', 'main']`),
      files: ['src/ui/main.js', 'src/ui/other.js'],
      wild: `import * as X from './ui';`,
      hand: `import * as X from './ui/main.js';`,
    },
    'members by mainFiles': {
      host: host(`mainFiles: ['main']`),
      files: ['src/d/a/main.js'],
      wild: './d/*',
      hand: { A: './d/a' },
    },
    roots: { host: host(`roots: [__dirname + '/src']`), ...rooted },
    byDependency: { host: host(`byDependency: { esm: { alias: { '@': __dirname + '/theme' } } }`), ...THEMED },
    conditionNames: { host: host(`conditionNames: ['mine', '...']`), ...conditional('mine') },
    'modules before node_modules': { host: host(`modules: [__dirname + '/lib', 'node_modules']`), ...BESIDE_A_PACKAGE },
    'an external member': { host: host(TO_SRC, `externals: { '@/ui/b': 'var "outside"' }`), ...ALIASED },
    // Rspack has no `roots` by default, and hides a rule's `resolve` from loaders.
    ...(!name.startsWith('Rspack') && {
      'a context': { host: host('', `context: __dirname + '/src', entry: './main.js'`), ...rooted },
      'an alias of one rule': { host: edited(host(TO_SRC), 'webpack.config.js', 'rules: [', rule), ...THEMED },
    }),
  }).map(([what, twins]) => [`${name}: ${what}`, twins]);
});

test.each([
  ...packers,
  ['Vite: a plugin that resolves', { host: viteWith(TO_THEME), ...THEMED }],
  [
    "Vite's server: a plugin that resolves",
    { host: viteWith(TO_THEME), ...THEMED, args: () => [driver('vite'), 'load'] },
  ],
  [
    'Vite: a plugin that stands in for one member',
    {
      host: viteWith(
        `resolveId(id, from) { return id === '@/ui/b' ? '\\0b' : id.startsWith('@/') ? this.resolve('/src' + id.slice(1), from) : null; }, load: (id) => (id === '\\0b' ? 'export default 1' : null)`,
      ),
      ...ALIASED,
      files: [...UI, TSCONFIG],
    },
  ],
  [
    'Vite: an alias that starts with a slash',
    {
      host: HOSTS.Vite(`resolve: { alias: { '/@': '/src' } }`),
      files: UI,
      wild: '/@/ui/*',
      hand: { A: '/@/ui/a', B: '/@/ui/b' },
    },
  ],
  ['Vite: the production condition', { host: HOSTS.Vite(), ...conditional('production') }],
  ["Vite's server: the development condition", { host: HOSTS["Vite's dev server"](), ...conditional('development') }],
  [
    'Vitest: test.alias',
    {
      host: HOSTS.Vitest(`test: { disableConsoleIntercept: true, alias: { '@/ui/b': '/stub.js', '@': '/src' } }`),
      ...ALIASED,
    },
  ],
  [
    'Rollup: an alias against tsconfig.json',
    { host: rollupWith('alias', `{ entries: { '@': __dirname + '/theme' } }`), ...THEMED },
  ],
  [
    "Rollup: an alias for one member, into a folder of stubs that aren't members",
    {
      host: rollupWith('alias', `{ entries: { '@/ui/b': __dirname + '/stubs/b.js', '@': __dirname + '/src' } }`),
      ...ALIASED,
      files: [...UI, 'stubs/a.js', 'stubs/b.js', 'stubs/z.js'],
    },
  ],
  [
    'Rollup: members with wildcards over each other, beside the CommonJS plugin, which loads what it resolves',
    {
      host: HOSTS.Rollup(
        `${rollupPlugin('alias', `{ entries: { '@': __dirname + '/src' } }`)}, ${rollupPlugin('commonjs')}`,
      ),
      ...ALIASED,
      files: ['a', 'b'].map((name) => ({ [`src/ui/${name}.js`]: `import '@/ui/*'; export default '${name}';` })),
    },
  ],
  [
    'Rollup: conditions by the kind of import',
    {
      host: rollupWith('node-resolve'),
      ...conditional('import'),
    },
  ],
  [
    'webpack: module-resolver in babel-loader, against a package of that name',
    {
      host: edited(
        HOSTS.webpack(),
        'webpack.config.js',
        'rules: [',
        `rules: [{ test: /\\.js$/, loader: 'babel-loader' },`,
      ),
      ...FAR,
      files: [
        'lib/far/a.js',
        'node_modules/far/a.js',
        { '.babelrc': { plugins: [['module-resolver', { alias: { far: './lib/far' } }]] } },
      ],
    },
  ],
  [
    'Rollup: exportConditions',
    { host: rollupWith('node-resolve', `{ exportConditions: ['mine'] }`), ...conditional('mine') },
  ],
  [
    'Rollup: a library that takes every bare name for an external one',
    {
      host: edited(
        HOSTS.Rollup(),
        'rollup.config.js',
        '{ plugins',
        `{ external: (id) => !/^([./]|src)/.test(id), plugins`,
      ),
      files: [...UI, TSCONFIG],
      wild: '@/ui/*',
      hand: { A: './ui/a.js', B: './ui/b.js' },
    },
  ],
  [
    'esbuild: tsconfigRaw',
    {
      host: HOSTS.esbuild(`tsconfigRaw: { compilerOptions: { baseUrl: '.', paths: { '@/*': ['./theme/*'] } } }`),
      ...THEMED,
    },
  ],
  [
    'esbuild: a plugin that resolves',
    {
      host: edited(
        HOSTS.esbuild(),
        'esbuild.config.cjs',
        '()]',
        `(), { name: 'mine', setup: (build) => build.onResolve({ filter: /^@\\// }, ({ path, kind }) => build.resolve('./theme' + path.slice(1), { kind, resolveDir: __dirname })) }]`,
      ),
      ...THEMED,
    },
  ],
  [
    'Jest: a resolver',
    {
      host: HOSTS.Jest(`resolver: './resolver.js'`),
      ...THEMED,
      files: [
        ...THEMED.files,
        {
          'resolver.js': `module.exports = (id, options) => options.defaultResolver(id.replace(/^@\\//, __dirname + '/theme/'), options);`,
        },
      ],
    },
  ],
  [
    'Jest: a mapping for a relative path',
    {
      host: HOSTS.Jest(`moduleNameMapper: { '/ui/b$': '<rootDir>/stub.js' }`),
      files: UI,
      wild: './ui/*',
      hand: { A: './ui/a', B: './ui/b' },
    },
  ],
  [
    'Jest: moduleDirectories before node_modules',
    {
      host: HOSTS.Jest(`moduleDirectories: ['lib', 'node_modules']`),
      ...BESIDE_A_PACKAGE,
      files: [...BESIDE_A_PACKAGE.files.slice(1), 'src/lib/far/a.js'],
    },
  ],
  ['Jest: NODE_PATH', { host: HOSTS.Jest(), ...FAR, env: { NODE_PATH: 'lib' } }],
  [
    'Jest: module-resolver, which comes before a mapping',
    {
      host: HOSTS.Jest(`moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1' }`),
      ...THEMED,
      files: [
        ...THEMED.files,
        {
          'babel.config.json': {
            presets: TO_COMMONJS,
            plugins: [['module-resolver', { alias: { '@': './theme' } }], 'wildcard'],
          },
        },
      ],
    },
  ],
  ['Metro: extraNodeModules', { host: metroWith(`extraNodeModules: { far: __dirname + '/lib/far' }`), ...FAR }],
  [
    'Metro: nodeModulesPaths',
    { host: metroWith(`nodeModulesPaths: [__dirname + '/lib', ${JSON.stringify(bin(''))}]`), ...FAR },
  ],
  ['Metro: conditions', { host: metroWith(`unstable_conditionNames: ['mine']`), ...conditional('mine') }],
  ...['windows', 'ios'].map((platform) => [
    `Metro: a platform of its config, building for ${platform}`,
    {
      host: metroWith(`platforms: ['ios', 'windows']`, platform),
      files: ['src/d/a.js', 'src/d/a.windows.js'],
      wild: './d/*',
      hand: { A: './d/a' },
    },
  ]),
  [
    'Node: --conditions',
    {
      host: { files: {}, args: () => ['--conditions=mine', '--import', 'babel-plugin-wildcard/node', 'src/main.js'] },
      ...conditional('mine', { type: 'module' }),
    },
  ],
  ['@babel/register: NODE_PATH', { host: HOSTS['@babel/register'](), ...FAR, env: { NODE_PATH: 'lib' } }],
  ['@babel/register: the require condition', { host: HOSTS['@babel/register'](), ...conditional('require') }],
  [
    '@babel/register: -C',
    { host: HOSTS['@babel/register'](), ...conditional('mine'), env: { NODE_OPTIONS: '-C mine' } },
  ],
])('%s', (_, twins) => expectTwins(twins));

test.each([
  ['webpack', HOSTS.webpack(`resolve: { extensions: ['.web.js', '.js'] }`)],
  ['Vite', HOSTS.Vite(`resolve: { extensions: ['.web.js', '.js'] }`)],
  ['esbuild', HOSTS.esbuild(`resolveExtensions: ['.web.js', '.js'], logLevel: 'warning'`)],
  ['Jest', HOSTS.Jest(`moduleFileExtensions: ['web.js', 'js']`)],
])("where %s's extensions prefer a.web.js, that is the member", (_, host) =>
  expectTwins({
    host,
    files: ['src/d/a.js', { 'src/d/a.web.js': `export const A = 'web';` }, 'src/d/b.web.js', 'src/d/c.js'],
    wild: './d/*',
    hand: `import { A } from './d/a'; import B from './d/b'; import C from './d/c'; const X = { A, B, C };`,
  }),
);

test('a suffix that the host tries after the plain file loses to it', () =>
  expectTwins({
    host: HOSTS['webpack, with no adapter'](`resolve: { extensions: ['.js', '.web.js', '.d.ts'] }`),
    files: ['src/d/a.js', 'src/d/a.web.js', 'src/d/b.web.js', { 'src/d/c.d.ts': '' }],
    wild: './d/*',
    hand: { A: './d/a', B: './d/b' },
  }));

describe('./cave, with cave/cave.js and no index', () => {
  const files = ['src/cave/cave.js', 'src/cave/exit.js'];
  const wild = `import * as all from './cave'; const X = Object.keys(all).sort();`;
  const PLUGIN = `resolve: { plugins: [{ apply: (resolver) => resolver.getHook('described-resolve').tapAsync('named', (request, context, done) =>
    request.request === './cave' ? resolver.doResolve(resolver.ensureHook('resolve'), { ...request, request: './cave/cave.js' }, null, context, done) : done()) }] }`;
  const RESOLVER = {
    'named.js': `module.exports = (id, options) => options.defaultResolver(id.replace(/^..cave$/, './cave/cave.js'), options);`,
  };

  test.each(['webpack', 'webpack, with no adapter', 'Vite', 'esbuild', 'Jest'])('is a wildcard under %s', (name) =>
    expectTwins({ host: HOSTS[name](), files, wild, hand: `const X = ['Cave', 'Exit'];` }),
  );

  test.each([
    ...PACKERS.filter((name) => name.startsWith('webpack')).map((name) => [name, PLUGIN]),
    ['Jest', `resolver: './named.js'`],
  ])('is that file where the resolver of %s loads it', (name, config) =>
    expectTwins({
      host: HOSTS[name](config),
      files: [files, RESOLVER],
      wild,
      hand: wild.replace('cave', 'cave/cave.js'),
    }),
  );
});
