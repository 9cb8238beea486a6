const { babel, babelOptions, commonJs, compile, run, tool } = require('../support/compile');
const { remove, tree, write } = require('../support/tree');

const files = ['dir/a.js', 'dir/b.js'];
const ab = { A: 'dir/a.js', B: 'dir/b.js' };
const source = `import * as X from './dir/*'; import * as Y from './dir/*'; import list, { A } from './dir/*'; export * from './dir/*';
  import * as Lazy from './dir/*?load=lazy'; export default [X, Y.B, A, list.length, Lazy.A, require('./dir/*').B.id];`;
const expected = [ab, ab.B, ab.A, 2, ab.A, ab.B];

test.each([
  ['before the CommonJS transform', { after: [commonJs()] }],
  ['after the CommonJS transform', { before: [commonJs()] }],
  [
    'with preset-env, down to ES5',
    { presets: [[tool('@babel/preset-env'), { targets: 'ie 11', modules: 'commonjs' }]] },
  ],
  ['with preset-typescript', { at: 'main.ts', after: [commonJs()] }],
  ['with preset-flow', { presets: [tool('@babel/preset-flow')], after: [commonJs()] }],
  ['with module-resolver', { before: [[tool('babel-plugin-module-resolver'), { root: ['.'] }], commonJs()] }],
])('it works %s', (_, setup) => expect(run(source, { files, asWritten: true, ...setup }).result).toEqual(expected));

test("Flow's type imports load nothing", () => {
  const typed = `// @flow\nimport { type T, typeof U, A } from './dir/*'; import typeof V from './dir/*'; export default (A: T | U | V);`;
  expect(run(typed, { files, presets: [tool('@babel/preset-flow')] })).toEqual({ result: ab.A, loaded: [ab.A] });
});

test('transformAsync and transformFromAst agree with transformSync', async () => {
  const options = babelOptions(tree(files), {});
  const { code } = babel.transformSync(source, options);
  expect((await babel.transformAsync(source, options)).code).toBe(code);
  const ast = babel.parseSync(source, options);
  for (const text of [source, undefined]) expect(babel.transformFromAstSync(ast, text, options).code).toBe(code);
});

test('a second pass changes nothing, even where names look like patterns', () => {
  const root = tree(files, 'dir/c+(1).ts', 'dir/{x,y}.js', 'dir/s*r.js', 'dir/*.js');
  const once = compile(source, { root });
  expect(compile(once, { root })).toBe(once);
});

test('one process sees folders change', () => {
  const root = tree(files);
  const now = () => compile(`import './dir';`, { root });
  expect(now()).toBe('import "./dir/a";\nimport "./dir/b";');
  remove(write(root, 'dir/c.js'), 'dir/a.js');
  expect(now()).toBe('import "./dir/b";\nimport "./dir/c";');
  write(root, 'dir/index.js');
  expect(now()).toBe("import './dir';");
});

test('later plugins find every binding and use, and no node twice', () => {
  const summary = (program) =>
    Object.entries(program.scope.bindings)
      .map(([name, binding]) => [
        name,
        binding.kind,
        binding.referencePaths.filter((use) => use.node.name === name).length,
        binding.references,
      ])
      .sort();
  let seen;
  const probe = () => ({
    visitor: {
      Program(program) {
        const nodes = [];
        babel.types.traverseFast(program.node, (node) => void nodes.push(node));
        const kept = summary(program);
        program.scope.crawl();
        seen = { kept, crawled: summary(program), nodes };
      },
    },
  });
  compile(`${source} export * as All from './dir/*';`, { files, after: [probe] });
  expect(seen.kept).toEqual(seen.crawled);
  expect(new Set(seen.nodes).size).toBe(seen.nodes.length);
});

test("a later plugin can rewrite a generated import's uses", () => {
  const inline = ({ types }) => ({
    visitor: {
      ImportDefaultSpecifier(specifier) {
        for (const use of specifier.scope.getBinding(specifier.node.local.name).referencePaths)
          use.replaceWith(types.numericLiteral(7));
        specifier.parentPath.remove();
      },
    },
  });
  expect(run(`import * as X from './dir/*'; export default X;`, { files, after: [inline] }).result).toEqual({
    A: 7,
    B: 7,
  });
});

test('the TypeScript preset, which reads every use, keeps the imports of 2,000 members', () => {
  const many = Array.from({ length: 2000 }, (_, at) => ({ [`dir/icon-${at}.ts`]: 'export default 1;' }));
  const code = compile(`import * as X from './dir/*'; use(X);`, { files: many, at: 'main.ts' });
  expect(code.match(/^import _icon/gm)).toHaveLength(2000);
});

test.each([
  ['by name', `import { B, A as a } from './dir/*';`],
  ['beside an object', `import { B, A as a } from './dir/*'; import * as X from './dir/*'; use(X);`],
])('a later plugin finds where each name now comes from, %s', (_, imports) => {
  let seen;
  const probe = () => ({
    pre({ scope }) {
      seen = ['a', 'B'].map((name) => {
        const { path, references } = scope.getBinding(name);
        const { container, key, node } = path.parentPath;
        return {
          from: node.source.value,
          isInPlace: container === scope.block.body && container[key] === node,
          references,
        };
      });
    },
  });
  compile(`${imports} use(a, B);`, { files, after: [probe] });
  expect(seen).toEqual(['./dir/a', './dir/b'].map((from) => ({ from, isInPlace: true, references: 1 })));
});
