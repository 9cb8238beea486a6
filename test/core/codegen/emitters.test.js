// The Babel plugin and the text emitter give the same program. `run` compares them for every case in the core tests.
const fs = require('node:fs');
const path = require('node:path');
const { babel, run } = require('../../support/compile');
const { read } = require('../../support/tree');

const FIXTURES = path.join(__dirname, '../../../__fixtures__');
const cases = fs
  .readdirSync(FIXTURES)
  .flatMap((group) => fs.readdirSync(path.join(FIXTURES, group)).map((name) => `${group}/${name}`));

/** The source as TypeScript, with a line break inside each call and member access, and a cast right after it. */
function spread(source) {
  const edits = [];
  const callees = new Set();
  babel.types.traverseFast(babel.parseSync(source, { configFile: false, babelrc: false }), (node) => {
    if (node.callee ?? node.left) callees.add(node.callee ?? node.left);
    const isCall = node.type === 'CallExpression' || node.type === 'ImportExpression';
    if (node.type === 'ImportDeclaration') edits.push([node.source.start, '\r\n']);
    if (callees.has(node) || (!isCall && node.type !== 'MemberExpression')) return;
    edits.push([node.start, '('], [isCall ? node.end - 1 : node.property.start, '\n'], [node.end, ' as any)']);
  });
  return edits
    .sort(([a], [b]) => b - a)
    .reduce((text, [at, piece]) => text.slice(0, at) + piece + text.slice(at), source);
}

test.each(cases)('%s gives its result as TypeScript that is spread over lines', (name) => {
  const root = path.join(FIXTURES, name);
  const names = fs.readdirSync(root, { recursive: true }).filter((file) => fs.statSync(path.join(root, file)).isFile());
  const { 'input.js': input, ...files } = Object.fromEntries(names.map((file) => [file, read(root, file)]));
  const setup = { at: 'input.ts', files: [files], options: JSON.parse(files['options.json'] ?? '{}') };
  const presets = [
    [require('../../support/compile').tool('@babel/preset-env'), { targets: { node: '20' }, modules: 'commonjs' }],
  ];
  expect(run(spread(input), { ...setup, presets, asWritten: true }).result).toEqual(JSON.parse(files['result.json']));
});

test.each([
  [`export default (import(\n'./d/*'\n) as Promise<any>).then(Object.keys);`, ['A']],
  [`export default (async () => { return await import(\n'./d/*'\n) satisfies object })().then(Object.keys);`, ['A']],
  [`const all = import.meta.glob(\n'./d/*'\n) as object; export default Object.keys(all);`, ['./d/a.js']],
  [`import * as X from './d/*'; const f = () => { return X\n.A! }\nX\n.A as string\nexport default f();`, 'd/a.js'],
])('%j runs', (source, result) => {
  expect(
    run(source, { at: 'main.ts', files: ['d/a.js'], format: 'esm', options: { dialects: ['vite'] } }).result,
  ).toEqual(result);
});
