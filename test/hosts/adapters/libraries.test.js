// Bundlers of libraries, whose users check the declarations.
const { programOf } = require('../../../scripts/programs');
const { read } = require('../../support/tree');
const { thenRun, tool } = require('../support/hosts');
const { node, PRINT, project, projectWith, resultOf, toolsIn } = require('../support/project');

const NODE_24 = { program: programOf('NODE_24') };

test('tsdown writes declarations for each form of wildcard', async () => {
  const root = projectWith(toolsIn('libraries'), {
    'package.json': { name: 'shapes', type: 'module' },
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'preserve', target: 'es2022', types: [] },
      include: ['src'],
    },
    'tsdown.config.mjs': `import wildcard from 'babel-plugin-wildcard/rollup'; export default { entry: 'src/index.ts', dts: true, plugins: [wildcard()] };`,
    'src/shapes/circle.ts': 'export class Circle { r = 1; }',
    'src/shapes/square.ts': 'export default function square(side: number): number { return side * side; }',
    'src/shapes/props.ts': 'export interface Props { a: 1 }',
    'src/index.ts': `export * as shapes from './shapes/*'; export * from './shapes/*'; export * as merged from './shapes/*?shape=merge';`,
    'use.mts': `import { shapes, merged, Square, type Props } from './dist/index.mjs';
      const circle: shapes.Circle = new merged.Circle(), area: number = Square(2) + shapes.Square(1), props: Props = { a: 1 };
      // @ts-expect-error
      shapes.Square('1');`,
  });
  expect(await node(root, [tool(root, 'tsdown/dist/run.mjs')], NODE_24)).toMatchObject({ code: 0 });
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--typeRoots', 'none'];
  expect(await node(root, [tool(root, 'typescript/bin/tsc'), 'use.mts', ...flags])).toEqual({ code: 0, output: '' });
});

test.each([
  [`import * as Fn from './fn/*?shape=merge'; ${PRINT} print(Fn.add());`],
  [`import { add } from './lib.js'; ${PRINT} print(add());`],
])('with no side effects, a bundle of %j drops the merged files that it never uses', async (main) => {
  const root = project({
    'package.json': { sideEffects: false },
    'build.js': `require('esbuild').build({ entryPoints: ['src/main.js'], bundle: true, outdir: 'dist', plugins: [require('babel-plugin-wildcard/esbuild')()] });`,
    'src/fn/add.js': `export const add = () => 'used';`,
    'src/fn/sub.js': `export const sub = () => 'spare';`,
    'src/lib.js': `export * as Fn from './fn/*?shape=merge'; export { add } from './fn/add.js';`,
    'src/main.js': main,
  });
  expect([
    resultOf(await node(root, thenRun(['build.js'], 'dist/main.js'))),
    read(root, 'dist/main.js').includes('spare'),
  ]).toEqual(['used', false]);
});
