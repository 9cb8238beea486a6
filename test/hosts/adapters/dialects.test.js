// One source and one tree go through the real tool and through us. Keys, order and values must agree.
const fc = require('fast-check');
const { write } = require('../../support/tree');
const { TO_COMMONJS } = require('../support/configs');
const { driver, node, project, resultOf } = require('../support/project');

const SHOW = `function show(value) {
  if (typeof value === 'function' && value.keys) {
    return Promise.all(value.keys().map((key) => Promise.all([key, / lazy /.test(value.id) || value.resolve(key), show(value(key)), value(key) instanceof Promise])))
      .then((rows) => Promise.resolve().then(() => value('./nope')).catch((error) => [rows, error.code, error.message]));
  }
  if (typeof value === 'function') return value().then(show).then((shown) => ['function', shown]);
  if (value instanceof Promise) return value.then(show);
  if (typeof value !== 'object') return value;
  return Promise.all(Object.keys(value).map((key) => Promise.all([key, show(value[key])])));
}`;
const sourceOf = (calls) =>
  `${SHOW}\nglobalThis.pending = Promise.all([${calls.map((call) => `show(${call})`).join(',\n')}]).then((all) => console.log('RESULT ' + JSON.stringify(all)));`;
const commonJs = (names) =>
  Object.fromEntries(
    names.map((name) => [name, name.endsWith('.json') ? { name } : `module.exports = ${JSON.stringify(name)};`]),
  );

async function compare(dialect, files, calls, real) {
  const root = project(files, {
    'src/main.js': sourceOf(calls),
    'babel.config.json': { presets: TO_COMMONJS, plugins: [['wildcard', { dialects: [dialect], quiet: true }]] },
    'webpack.config.js': `module.exports = { mode: 'development', devtool: false, target: 'node', entry: './src/main.js', module: { parser: { javascript: { dynamicImportMode: 'eager' } } },
      plugins: [new (require('webpack').optimize.LimitChunkCountPlugin)({ maxChunks: 1 })] };`,
    'one-line.js': `const config = { ...require('./webpack.config.js'), mode: 'production', optimization: { minimize: false }, resolve: { alias: { '@': __dirname + '/src/d' } },
        output: { filename: 'one-line.js' }, module: { rules: [{ test: /main/, loader: 'babel-loader', options: { configFile: false, plugins: [['wildcard', { dialects: ['${dialect}'], quiet: true }]] } }] } };
      require('webpack')(config, (error, stats) => (stats.hasErrors() ? console.log(String(stats)) : require('./dist/one-line.js')));`,
    'globify.js': `require('browserify')('src/main.js').transform('require-globify').bundle((error, code) => { if (error) throw error; (0, eval)(String(code)); });`,
    'ours.js': `require('babel-plugin-wildcard/register')({ only: [() => true], ignore: [/tmp.*node_modules.(?!p.)|hosts|dist/], cache: false }); require('./src/main.js');`,
  });
  const [theirs, ours] = (await Promise.all([node(root, real), node(root, ['ours.js'])])).map(resultOf);
  const labelled = (results) => calls.map((call, at) => [call, JSON.stringify(results[at])]);
  expect(labelled(ours)).toEqual(labelled(theirs));
  // webpack has its own dialect, and gives a URL, or a file that is no script, only by a rule.
  const isPlain = dialect !== 'webpack' && !calls.some((call) => /\?url|'\.\/t\/\*', \{ eager/.test(call));
  if (isPlain) expect(labelled(resultOf(await node(root, ['one-line.js'])))).toEqual(labelled(theirs));
  return theirs;
}

const segment = fc.constantFrom('a', 'b', 'ab', 'B', '.dot', '(group)', 'x-y', 'index');
const randomTree = (seed) => {
  const file = fc.tuple(
    fc.constantFrom('src/d', 'src/d', 'lib'),
    fc.array(segment, { maxLength: 2 }),
    segment,
    fc.constantFrom('.js', '.js', '.json'),
  );
  return [
    ...new Set(
      fc
        .sample(file, { seed, numRuns: 40 })
        .map(([top, folders, name, ext]) => [top, ...folders, name + ext].join('/')),
    ),
  ];
};
const globSegment = fc.constantFrom('*', '*', '**', 'a', 'a*', '{a,b}', '[aB]', '?', '.*', '.dot');
const glob = fc
  .tuple(
    fc.constantFrom('./d', '../lib'),
    fc.array(globSegment, { maxLength: 2 }),
    fc.constantFrom('*', '*.js', 'a*', '{a,index}.js', '*.{js,json}', '.*'),
  )
  .map(([base, middle, last]) => [base, ...middle, last].join('/'));
const json = JSON.stringify;
const hasMatches = (results) =>
  expect(results.filter((result) => json(result).includes('.js')).length).toBeGreaterThan(results.length / 5);

describe('vite', () => {
  const VITE = [driver('vite'), 'load'];
  const files = [
    'src/d/a.js',
    'src/d/B.js',
    'src/d/.dot.js',
    'src/d/.in/x.js',
    'src/d/(group)/p.js',
    'src/d/sub/c.js',
    'src/d/node_modules/p/m.js',
    'lib/l.js',
    'lib/skip.js',
  ];

  test('where the dev server and the build differ, we agree with the build', async () => {
    const calls = [`'./d/(group)/*.js'`, `'./d/{a.js,**/B.js}'`].map(
      (it) => `import.meta.glob(${it}, { eager: true, import: 'id' })`,
    );
    expect((await compare('vite', files, calls, [driver('vite'), 'build'])).map((it) => it.length)).toEqual([1, 2]);
  });

  test('chosen cases agree', async () => {
    const calls = [
      `'./d/*.js'`,
      `'./d/**/*.js', { eager: true }`,
      `'./d/**/*.js', { exhaustive: true, import: 'id' }`,
      '`./d/*.js`, { eager: true, import: `default` }',
      `['./d/**', '!**/sub/**', '!./d/a.js']`,
      `['../lib/*.js', '!../lib/skip.js']`,
      `['./d/a.js', '../lib/l.js']`,
      `['./d/**', '!./d/sub']`,
      `'/lib/*.js'`,
      `['/lib/l.js', './d/a.js']`,
      `'../src/d/*.js'`,
      `'./*.js'`,
      `'./d/*/p.js'`,
      `'./d/\\\\(group\\\\)/*.js'`,
      `'./d/b*', { caseSensitive: false }`,
      `'./*.js', { base: './d' }`,
      `'./*.js', { base: '/lib' }`,
      `'/lib/*.js', { base: './d' }`,
      `'@/sub/*.js'`,
      `'./t/*', { query: '?raw', import: 'default', eager: true }`,
      `'./t/*', { query: '?raw' }`,
      `'./t/*', { as: 'raw' }`,
      `'./t/*', { query: '?url', import: 'default' }`,
      `'./nothing/*.js'`,
    ].map((args) => `import.meta.glob(${args})`);
    const extra = {
      'src/t/a.txt': 'é\r\n`',
      'vite.config.mjs': `export default { resolve: { alias: { '@': import.meta.dirname + '/src/d' } } };`,
      'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/d/*'] } } },
    };
    hasMatches(
      await compare(
        'vite',
        [...files, extra],
        [...calls, `Object.keys(import.meta.glob('./t/*', { eager: true }))`],
        VITE,
      ),
    );
  });

  test.each([1, 2])('random trees and patterns agree (seed %i)', async (seed) => {
    const call = fc.tuple(
      fc.array(glob, { minLength: 1, maxLength: 2 }),
      fc.array(glob, { maxLength: 1 }),
      fc.boolean(),
      fc.boolean(),
    );
    const calls = fc
      .sample(call, { seed, numRuns: 80 })
      .map(
        ([wanted, unwanted, eager, exhaustive]) =>
          `import.meta.glob(${json([...wanted, ...unwanted.map((it) => `!${it}`)])}, ${json({ eager, exhaustive, import: 'default' })})`,
      );
    hasMatches(
      await compare(
        'vite',
        randomTree(seed).map((name) => (name.endsWith('.json') ? { [name]: { name } } : name)),
        calls,
        VITE,
      ),
    );
  });
});

describe('webpack', () => {
  const WEBPACK = [driver('webpack'), 'webpack'];

  test('chosen cases agree', async () => {
    const files = commonJs([
      'src/d/a.js',
      'src/d/a.json',
      'src/d/B.js',
      'src/d/.dot.js',
      'src/d/index.js',
      'src/d/(group)/p.js',
      'src/d/sub.js',
      'src/d/sub/index.js',
      'lib/l.js',
    ]);
    const calls = [
      ...[
        `'./d'`,
        `'./d/', false`,
        '`./d`, true, /\\.js$/',
        `'../lib'`,
        `'./d/(group)'`,
        `'./d', true, /nothing/`,
        `'./d', true, /\\.js$/g`,
        `'./d', true, /b\\.JS/i`,
      ].map((args) => `require.context(${args})`),
      ...['sync', 'eager', 'lazy', 'lazy-once', 'weak', 'async-weak'].map(
        (mode) => `require.context('./d', false, /js$/, '${mode}')`,
      ),
    ];
    hasMatches(await compare('webpack', files, calls, WEBPACK));
  });

  test('a test for the function takes the same branch', async () => {
    const tests = (name) => [
      `${name} ? ${name}('./d') : 'second'`,
      `!${name} ? 'first' : 'second'`,
      `${name} && ${name}('./d')`,
      `(() => { if (1 && (${name})) return 'first'; return 'second'; })()`,
      `${name} !== undefined ? 'first' : 'second'`,
      `(${name} || 7) === 7`,
      `!${name} || 9`,
      `typeof ${name}`,
      `typeof ${name} === 'function' ? 'first' : 'second'`,
    ];
    const calls = ['import.meta.webpackContext', 'require.context'].flatMap(tests);
    calls.push(`import.meta['webpackContext'] ? 'first' : 'second'`);
    const [first] = await compare('webpack', commonJs(['src/d/a.js']), calls, WEBPACK);
    expect(json(first)).toContain('./a.js');
  });

  test('import.meta.webpackContext agrees', async () => {
    const options = [
      '',
      `, { recursive: false, regExp: /js$/ }`,
      `, { include: /sub/, chunkName: 'x' }`,
      `, { exclude: /sub|json/, mode: 'eager' }`,
    ];
    const files = commonJs(['src/d/a.js', 'src/d/b.json', 'src/d/sub/c.js']);
    hasMatches(
      await compare(
        'webpack',
        files,
        options.map((it) => `import.meta.webpackContext('./d'${it})`),
        WEBPACK,
      ),
    );
  });

  test.each([1, 2])('random trees and patterns agree (seed %i)', async (seed) => {
    const call = fc.tuple(
      fc.constantFrom('./d', '../lib', './d/'),
      fc.boolean(),
      fc.constantFrom('/.*/', '/\\.js$/', '/^\\.\\/[ab]+$/', '/\\/$/', '/index/', '/b/i', '/group/'),
    );
    const calls = fc
      .sample(call, { seed, numRuns: 30 })
      .map(([folder, recursive, regExp]) => `require.context('${folder}', ${recursive}, ${regExp})`);
    hasMatches(await compare('webpack', commonJs(randomTree(seed)), calls, WEBPACK));
  });
});

describe('globify', () => {
  const files = commonJs([
    'src/d/pre-a.x.js',
    'src/d/pre-b.x.js',
    'src/d/pre-b.x.json',
    'src/d/.dot.js',
    'src/d/(group)/p.js',
    'src/d/sub/c.js',
    'lib/l.js',
  ]);

  test('chosen cases agree', async () => {
    const resolvers = [
      'path',
      'path-reduce',
      'strip-ext',
      'reduce-prefix',
      'reduce-postfix',
      'reduce',
      ['path', 'strip-ext'],
    ];
    const calls = [
      ...resolvers.flatMap((resolve) =>
        ['./d/pre*.js', '../lib/*'].map((pattern) => [pattern, { mode: 'hash', resolve }]),
      ),
      ['./d/**/*', { mode: 'hash' }],
      ['./d/**/*.js', { mode: 'list' }],
      ['./d/(group)/*', { mode: 'list' }],
      ['./d/!(pre-a*).js', { mode: 'list' }],
      ['./d/*.js', { mode: 'list', options: { dot: true } }],
      ...['./d/sub/**', ['./d/pre-a*', '**/p.js'], 'd/pre-a*', './**/c.js'].map((ignore) => [
        './d/**/*.js',
        { mode: 'hash', options: { ignore } },
      ]),
      ['./d/*.js', { hash: true }],
      ['./d/*.js', { hash: true, ext: true }],
      ['./d/*.js', { hash: 'path' }],
      ['./d/*.js', { hash: 'path', ext: true }],
      ['./nothing/*', { mode: 'hash' }],
      ['./nothing/*', { mode: 'list' }],
    ];
    hasMatches(
      await compare(
        'globify',
        files,
        calls.map(([pattern, options]) => `require(${json(pattern)}, ${json(options)})`),
        ['globify.js'],
      ),
    );
  });

  test('expand loads the files in order', async () => {
    const noting = Object.fromEntries(
      ['b', 'a', 'B'].map((name) => [`src/d/${name}.js`, `globalThis.seen = (globalThis.seen || '') + '${name}';`]),
    );
    const calls = [`{ mode: 'expand' }`, `{ glob: true }`].map(
      (options) => `(function () { require('./d/*.js', ${options}); return seen; })()`,
    );
    expect(await compare('globify', noting, calls, ['globify.js'])).toEqual(['Bab', 'Bab']);
  });

  test.each([1, 2])('random trees and patterns agree (seed %i)', async (seed) => {
    const call = fc.tuple(glob, fc.constantFrom('hash', 'list'), fc.array(glob, { maxLength: 1 }));
    const calls = fc
      .sample(call, { seed, numRuns: 80 })
      .map(([pattern, mode, ignore]) => `require(${json(pattern)}, ${json({ mode, options: { ignore } })})`);
    hasMatches(await compare('globify', commonJs(randomTree(seed)), calls, ['globify.js']));
  });
});

test('a dialect stays fresh', async () => {
  const root = project('src/d/a.js', {
    'babel.config.json': {
      presets: TO_COMMONJS,
      plugins: [['wildcard', { dialects: ['vite', 'webpack', 'globify'] }]],
    },
    'src/vite.js': `module.exports = Object.keys(import.meta.glob('./d/*'));`,
    'src/webpack.js': `module.exports = require.context('./d', true, /js$/).keys();`,
    'src/globify.js': `module.exports = Object.keys(require('./d/*', { mode: 'hash' }));`,
    'run.js': `require('babel-plugin-wildcard/register'); console.log('RESULT ' + JSON.stringify(['vite', 'webpack', 'globify'].map((it) => require('./src/' + it).length)));`,
  });
  for (let run = 0; run < 4; run++) expect(resultOf(await node(root, ['run.js']))).toEqual([1, 1, 1]);
  expect(resultOf(await node(write(root, 'src/d/b.js'), ['run.js']))).toEqual([2, 2, 2]);
});
