// Runs each row of docs/migrating.md, as it is written there.
const fs = require('node:fs');
const path = require('node:path');
const { write } = require('../../support/tree');
const { TO_COMMONJS } = require('../support/configs');
const { bin, driver, node, PACKAGE, project, resultOf } = require('../support/project');

const page = fs.readFileSync(path.join(PACKAGE, 'docs/migrating.md'), 'utf8');
const rows = page
  .split(/^### /m)
  .slice(1)
  .flatMap((section) =>
    [...section.matchAll(/^\| (.+?) +\| `(.+)` +\|\r?$/gm)].map(([, before, after]) => [
      section.split(/\r?\n/)[0],
      before.replace(/^`|`$/g, ''),
      after,
    ]),
  );

const noting = (name, code = `module.exports = ${JSON.stringify(name)};`) => ({
  [name]: `(globalThis.loaded ??= []).push(${JSON.stringify(name)}); ${code}`,
});
const FILES = [
  ...['lib/a.js', 'lib/b-c.js', 'lib/_own.js', 'lib/sub/d.js', 'lib/sub/index.js'].map((name) => noting(name)),
  ...[
    'esm/one.js',
    'esm/two-words.js',
    'esm/deep/three.js',
    'holes/door/part.js',
    't/home.view.js',
    'parts/x.js',
    'parts/y.js',
    'node_modules/kit/up.js',
    'node_modules/kit/in/down.js',
  ].map((name) => ({
    [name]: `export default ${JSON.stringify(name)};`,
  })),
  {
    'node_modules/kit/package.json': { name: 'kit', main: 'up.js' },
    'lib/data.json': { n: 1 },
    'models/user.js': 'module.exports = class User { kind = "user"; };',
    'models/post.js': 'module.exports = class Post { kind = "post"; };',
    'app/a-controller.js': '// ~> Controller\nmodule.exports = (app) => app.name + " controller";',
    'app/shop/z-model.js': '// ~> Model\nmodule.exports = (app) => app.name + " model";',
    'routes/home.js': 'module.exports = { path: "/" };',
    'routes/shop.js': 'module.exports = [{ path: "/a" }, { path: "/b" }];',
    'actions/todos.js': 'exports.list = function list() {};',
    'styles/a.css': 'a{}',
    'styles/b.css': 'b{}',
    'css.js': 'module.exports = (css) => `(globalThis.loaded ??= []).push(${JSON.stringify(css)});`;',
    'show.js': `module.exports = (X) => Promise.resolve(X).then((value) =>
      console.log('RESULT ' + JSON.stringify(value === undefined ? loaded : value, (_, it) => (typeof it === 'function' ? 'function ' + it.name : it))));`,
  },
];

const PRELUDES = {
  'require-all': `const requireAll = require('require-all');`,
  requireindex: `const requireindex = require('requireindex');`,
  'require-directory': `const requireDirectory = require('require-directory');`,
  'require-dir': `const requireDir = require('require-dir');`,
  require_all: `const require_all = require('require_all');`,
  ekso: `const ekso = require('ekso');`,
  'my-loader': `function myLoader(routes) { const loader = require('my-loader')(__dirname); loader.configure({ routes }); return loader.load('routes'); }`,
  crave: `let done; const finished = new Promise((resolve) => (done = (error, files, values) => resolve(values)));
    const crave = { directory: (...args) => (require('crave').directory(...args), finished) };`,
  'fs-walker': `const walk = require('fs-walker');`,
  requiring: `const requiring = require('requiring');`,
};
const FIXED = {
  "wranch's `requireFiles": { home: { path: '/' }, shop: [{ path: '/a' }, { path: '/b' }] },
  "wranch's `dirContents": { a: 'a{}', b: 'b{}' },
  "wranch's `listModules": ['post', 'user'],
  'require-quick, by bare name at any depth': 'lib/sub/d.js',
  "'todos#list'`, to a controller's action": 'function list',
};

function program(code, prelude = '') {
  const head = `const app = { name: 'app' }; ${prelude}\n`;
  if (!/^(import |\/\/)/.test(code)) return `${head}require('./show.js')(${code});`;
  return `${head}${code.replace(/ \/\/ .*/, '')}${code.startsWith('//') ? '' : ';'}\nrequire('./show.js')(${/ X /.test(code) ? 'X' : ''});`;
}

function bundled(root, source, loader) {
  const config = `module.exports = { mode: 'development', devtool: false, target: 'node', entry: './main.js',
    module: { rules: [{ test: /\\.css$/, loader: require.resolve('./css.js') }, { test: /main\\.js$/, use: [${loader}] }] },
    plugins: [new (require('webpack').optimize.LimitChunkCountPlugin)({ maxChunks: 1 })] };`;
  return node(write(root, { 'main.js': source, 'webpack.config.js': config }), [driver('webpack'), 'webpack']);
}

const babelLoader = (plugin) => `{ loader: 'babel-loader', options: ${JSON.stringify({ plugins: [plugin] })} }`;
// Since its version 2, the loader defines no variable without a banner.
const ARRAY = `ignoreNodeModules: false, banner: (paths, name) => 'var ' + name + ' = [' + paths.map((it) => it.module) + '];'`;
const BANNER = `banner: (paths, name) => 'var ' + name + ' = {' + paths.map((it) => JSON.stringify(require('path').parse(it.path).name) + ':' + it.module) + '};'`;

async function before(tool, code) {
  const root = project(FILES);
  if (PRELUDES[tool]) return node(write(root, { 'main.js': program(code, PRELUDES[tool]) }), ['main.js']);
  if (tool === 'babel-plugin-import-glob') return bundled(root, program(code), babelLoader('import-glob'));
  if (code.startsWith('@')) {
    write(root, { 'all.pcss': code });
    const imported = `require('!!./css.js!required-loader!./all.pcss') && loaded[0].match(/styles.\\w+\\.css/g)`;
    return bundled(root, program(`(${imported}).map((file) => file.replace(/.*(\\w).css/, '$1{}'))`), '');
  }
  if (tool !== 'folder-module')
    return bundled(
      root,
      program(code),
      `{ loader: '${tool}', options: { ${tool === 'required-loader' ? '' : code.includes('banner') ? BANNER : ARRAY} } }`,
    );
  await node(root, [bin('folder-module/index.js'), ...code.split(' ').slice(1)]);
  return bundled(root, program(`import * as X from './parts.js'`), '');
}

function after(tool, code) {
  const plugin = ['wildcard', { case: 'none', quiet: true }];
  const root = project(FILES);
  if (tool.includes('loader') && !PRELUDES[tool]) return bundled(root, program(code), babelLoader(plugin));
  const source = code.startsWith('export')
    ? { 'barrel.js': code, 'main.js': program(`import * as X from './barrel.js'`) }
    : { 'main.js': program(code) };
  const presets = [[TO_COMMONJS[0][0], { ...TO_COMMONJS[0][1], modules: 'commonjs' }]];
  return node(write(root, source, { '.babelrc': { presets, plugins: [plugin] } }), [
    '-r',
    '@babel/register',
    'main.js',
  ]);
}

test('the page has a row for each tool', () =>
  expect([rows.length, new Set(rows.map(([tool]) => tool)).size]).toEqual([38, 15]));

test.each(rows)('%s: %s', async (tool, old, ours) => {
  const [expected, actual] = await Promise.all([
    FIXED[old] ?? before(tool, old).then(resultOf),
    after(tool, ours).then(resultOf),
  ]);
  expect(actual).toEqual(expected);
});
