// Compiles a small project with the real Babel, and runs it in a real Node. BABEL_FROM picks another Babel's folder.
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const plugin = require('../../src');
const { Service } = require('../../src/service');
const { filesOf, read, tree, write } = require('./tree');

const from = path.resolve(process.env.BABEL_FROM ?? '.', 'package.json');
const tool = (id) => {
  const loaded = nodeRequire(from, id);
  return loaded.default ?? loaded;
};
const babel = nodeRequire(from, '@babel/core');
const SCRIPT = /(?<!\.d)\.(jsx?|tsx?|es6?)$/;

const NO_CONFIG = { babelrc: false, configFile: false, browserslistConfigFile: false, sourceType: 'unambiguous' };

const commonJs = () => tool('@babel/plugin-transform-modules-commonjs');
const syntax = babel.version.startsWith('7.22') ? [tool('@babel/plugin-syntax-import-attributes')] : [];

function babelOptions(root, { at = 'main.js', options, before = [], after = [], presets = [], without, babel: extra }) {
  const typescript = /\.[cm]?tsx?$/.test(at)
    ? [[tool('@babel/preset-typescript'), { onlyRemoveTypeImports: false }]]
    : [];
  return {
    filename: path.join(root, at),
    cwd: root,
    babelrc: false,
    configFile: false,
    highlightCode: false,
    plugins: [
      ...syntax,
      ...before,
      ...(without ? [] : [[plugin, { quiet: true, allowStale: true, ...options }]]),
      ...after,
    ],
    presets: [...typescript, ...presets],
    ...extra,
  };
}

const rootOf = (setup) => setup.root ?? tree({ 'package.json': setup.pkg ?? {} }, setup.files ?? []);
const transform = (source, setup = {}) => babel.transformSync(source, babelOptions(rootOf(setup), setup));
const compile = (source, setup) => transform(source, setup).code;

const PROBE = `import(require('url').pathToFileURL(process.argv[1])).then(async (m) => {
  const result = await (m.default?.__esModule ? m.default.default : m.default);
  console.log(JSON.stringify({ result, loaded: globalThis.loaded ?? [] }));
})`;

function execute(file) {
  const child = spawnSync(process.execPath, ['-e', PROBE, file], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (child.status !== 0) throw new Error(`The output failed to run:\n${child.stderr}`);
  return JSON.parse(child.stdout);
}

const service = new Service();

/** Compiles as under an adapter: the text emitter writes the wildcards out, and then Babel runs without the plugin. */
function compileAsText(source, setup) {
  const options = babelOptions(setup.root, setup);
  const input = { source, filename: options.filename, babel, hostContext: { babelOptions: options } };
  return compile(service.transform(input).write()?.code ?? source, { ...setup, without: true });
}

/** Code as the same text whatever its quotes, comments and layout. */
function normalized(code) {
  const ast = babel.parseSync(code, { ...NO_CONFIG, plugins: syntax, parserOpts: { errorRecovery: true } });
  babel.types.traverseFast(ast, (node) => delete node.extra);
  return babel.transformFromAstSync(ast, '', { ...NO_CONFIG, cloneInputAst: false, compact: true, comments: false })
    .code;
}

/**
 * Gives the source's default export as `result`, and the standard modules that ran as `loaded`. The source goes through
 * both emitters, which must give the same code, or else the same outcome.
 */
function run(source, setup = {}) {
  const { format = 'cjs', at = 'main.js', entry = at } = setup;
  const pkg = { type: format === 'esm' ? 'module' : 'commonjs', ...setup.pkg };
  const files = filesOf({ 'package.json': pkg }, setup.files ?? [], { [at]: source });
  const [root, out] = [tree(files), tree()];
  const after = [...(setup.after ?? []), ...(format === 'cjs' && !setup.asWritten ? [commonJs()] : [])];
  for (const [name, content] of Object.entries(files)) {
    if (typeof content !== 'string' || !SCRIPT.test(name)) write(out, { [name]: content });
    else write(out, { [name.replace(SCRIPT, '.js')]: compile(content, { ...setup, root, at: name, after }) });
  }
  const outcome = execute(path.join(out, entry.replace(SCRIPT, '.js')));
  if (setup.without || setup.pluginOnly) return outcome;
  let differs = false;
  for (const [name, content] of Object.entries(files)) {
    if (typeof content !== 'string' || !SCRIPT.test(name) || (name !== at && !content.includes('*'))) continue;
    const [built, code] = [name.replace(SCRIPT, '.js'), compileAsText(content, { ...setup, root, at: name, after })];
    differs ||= normalized(code) !== normalized(read(out, built));
    write(out, { [built]: code });
  }
  if (differs)
    expect(JSON.stringify(execute(path.join(out, entry.replace(SCRIPT, '.js'))))).toBe(JSON.stringify(outcome));
  return outcome;
}

/** Runs a source as CommonJS and as a native ES module, which must agree. */
function runBoth(source, setup) {
  const seen = run(source, { ...setup, format: 'cjs' });
  const told = ({ result, loaded }) => JSON.stringify([source.includes('export default') && result, loaded]);
  expect(told(run(source, { ...setup, format: 'esm' }))).toBe(told(seen));
  return seen;
}

/** What a specifier's object holds, with each file's path in place of its export. No file loads. */
function members(specifier, setup) {
  const code = compile(`import * as X from ${JSON.stringify(specifier)}; return X;`, {
    ...setup,
    options: { load: 'path', ...setup.options },
    babel: { parserOpts: { allowReturnOutsideFunction: true }, ...setup.babel },
  });
  return new Function(code)();
}

const keys = (specifier, setup) => Object.keys(members(specifier, setup));

/** The specifiers that a wildcard turns into. */
function specifiers(specifier, setup) {
  const { ast } = transform(`import ${JSON.stringify(specifier)};`, { ...setup, babel: { ast: true, ...setup.babel } });
  return ast.program.body.flatMap((node) => node.source?.value ?? []);
}

function errorOf(source, setup) {
  try {
    compile(source, setup);
  } catch (error) {
    return error.message;
  }
  throw new Error('It compiled, but an error was expected.');
}

/** What the plugin says while it compiles a source. */
function warningsOf(source, setup = {}) {
  const spy = jest.spyOn(console, 'warn').mockImplementation(() => {});
  try {
    compile(source, { ...setup, options: { quiet: false, ...setup.options } });
    return spy.mock.calls.map(([message]) => message);
  } finally {
    spy.mockRestore();
  }
}

module.exports = {
  warningsOf,
  babel,
  babelOptions,
  commonJs,
  compile,
  errorOf,
  execute,
  keys,
  members,
  plugin,
  run,
  runBoth,
  specifiers,
  tool,
  transform,
};
