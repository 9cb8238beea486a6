const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { TO_COMMONJS } = require('../support/configs');
const { read, write } = require('../../support/tree');
const { cli } = require('../support/cli');
const { bin, CLI, node, PACKAGE, PRINT, project, resultOf } = require('../support/project');

const expand = (root, ...args) => cli(root, 'expand', ...args);
const tsc = (root, ...args) => node(root, [bin('typescript-5/bin/tsc'), ...args]);
const CLEAN = { code: 0, output: '' };

test('each fixture, once expanded, runs with no plugin and gives the same result', async () => {
  const root = project({
    'babel.config.json': {
      presets: [[TO_COMMONJS[0][0], { ...TO_COMMONJS[0][1], modules: 'commonjs' }], '@babel/preset-typescript'],
    },
  });
  fs.cpSync(path.join(PACKAGE, '__fixtures__'), path.join(root, 'f'), { recursive: true });
  const names = fs
    .readdirSync(path.join(root, 'f'), { recursive: true })
    .filter((file) => file.endsWith('/input.js'))
    .map((file) => `f/${path.dirname(file)}`);
  for (const name of names) {
    const options = fs.existsSync(path.join(root, name, 'options.json'))
      ? JSON.parse(read(root, `${name}/options.json`))
      : {};
    write(root, { [`${name}/package.json`]: { wildcard: options } });
  }
  expect((await expand(root, 'f', '--write')).code).toBe(0);
  const script = `require('@babel/register')({ cache: false, extensions: ['.js', '.ts'] }); ${PRINT}
    Promise.all(${JSON.stringify(names)}.map((name) => require('./' + name + '/input.js').default)).then(print);`;
  expect(resultOf(await node(root, ['-e', script]))).toEqual(
    names.map((name) => JSON.parse(read(root, `${name}/result.json`))),
  );
  expect(names.length).toBeGreaterThan(10);
});

test('it prints a file, and --write keeps every other byte, the mode and a link', async () => {
  const text = (line) => `\ufeff// top\r\n${line} // é\r\n\tuse( A )`;
  const root = project('d/a.js', {
    'real.js': text(`import { A } from "./d/*"`),
    'main.js': { link: 'real.js' },
    'plain.js': 'plain( )',
  });
  fs.chmodSync(path.join(root, 'real.js'), 0o755);
  expect(await expand(root, 'main.js')).toEqual({ code: 0, output: text(`import A from "./d/a"`) });
  expect(await expand(root, 'plain.js')).toEqual({ code: 0, output: 'plain( )' });
  await expand(root, 'main.js', '--write');
  expect([
    read(root, 'real.js'),
    fs.statSync(path.join(root, 'real.js')).mode & 0o777,
    fs.lstatSync(path.join(root, 'main.js')).isSymbolicLink(),
  ]).toEqual([text(`import A from "./d/a"`), 0o755, true]);
});

test.each([
  [`import './gone/*';`, /No folder found/],
  [`import './d/*'; let = = 1;`, /> 1 \|/],
  [Buffer.from(`import './d/*'; // caf\xe9`, 'latin1'), /isn't valid UTF-8/],
])('with an error in one file, none is written (%#)', async (bad, message) => {
  const root = project('d/a.js', { 'a.js': `import './d/*';`, 'z.js': bad });
  expect(await expand(root, '.', '--write')).toEqual({ code: 1, output: expect.stringMatching(message) });
  expect(read(root, 'a.js')).toBe(`import './d/*';`);
});

test('it reports and leaves a wildcard whose members differ by platform', async () => {
  const root = project(['same/map.js', 'same/map.ios.js', 'other/toast.android.js'], {
    'package.json': { dependencies: { 'react-native': '*' } },
    'main.js': `import './same/*';\nimport './other/*';`,
  });
  expect((await expand(root, 'main.js', '--write')).output).toMatch(/main\.js:2: .*differ by platform/);
  expect(read(root, 'main.js')).toBe(`import './same/map';\nimport './other/*';`);
});

const LIBRARY = {
  'package.json': { type: 'module' },
  '.gitignore': 'dist\n*.d.ts',
  'src/ui/card.ts': 'export class Card { n = 1; }',
  'src/ui/home.ts': 'export default 2 as const;',
  'src/ui/point.ts': 'export type Point = { x: number }; export const point = 3 as const;',
  'src/ui/props.ts': 'export interface Props { title: string }',
};
const options = (extra) => ({
  compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [], ...extra },
});

test('TypeScript checks what it writes, with no generated types', async () => {
  const root = project(LIBRARY, {
    'tsconfig.json': options({ verbatimModuleSyntax: true, noUnusedLocals: true, rootDir: 'src', outDir: 'dist' }),
    'src/barrel.ts': `export * from './ui/*'; export type { Card as C } from './ui/*'; export type * as T from './ui/*';`,
    'src/main.ts': `import * as X from './ui/*'; import type * as T from './ui/**'; import { type Props, Home } from './ui/*'; import type { Point } from './ui/*';
      import type { Props as P, C } from './barrel.js'; import * as Whole from './ui/h*';
      const card: X.Card & T.Card & C = new X.Card(), props: Props & X.Props & P = { title: '' }, at: Point & X.Point = { x: X.Point };
      const key: keyof typeof Whole = 'Home', two: typeof import('./ui/*').Home = Home, other: import('./ui/*').Card = card;
      ${PRINT.replace('value)', 'value: unknown)')} print([other, props, at, key, two]);`,
  });
  await expand(root, 'src', '--write');
  expect([await tsc(root), read(root, 'src/main.ts')]).toEqual([CLEAN, expect.not.stringMatching(/ui\/\w*\*/)]);
  expect(resultOf(await node(root, ['dist/main.js']))).toEqual([{ n: 1 }, { title: '' }, { x: 3 }, 'Home', 2]);
});

test("it mends a library's declarations, in a folder that git ignores", async () => {
  const root = project(LIBRARY, {
    'tsconfig.json': {
      ...options({
        declaration: true,
        emitDeclarationOnly: true,
        rootDir: 'src',
        outDir: 'dist',
        rootDirs: ['.', '.wildcard/types'],
      }),
      include: ['src', '.wildcard/**/*'],
    },
    'src/index.ts': `export * from './ui/*'; export * as All from './ui/**'; export { point } from './ui/*?shape=merge'; import list from './ui/h*'; export { list };`,
    'use.ts': `import { Card, Home, All, point, list, type Props } from './dist/index.js';
      const card: All.Card = new Card(), two: 2 = Home, again: 2 = list[0].default, three: 3 = point, props: Props = { title: '' };
      // @ts-expect-error
      All.Nope;`,
  });
  const check = () => tsc(root, 'use.ts', '--noEmit', '--strict', '--module', 'nodenext', '--typeRoots', 'none');
  await cli(root, 'types');
  expect(await tsc(root)).toEqual(CLEAN);
  expect((await check()).output).toContain('no exported member');
  await expand(root, 'dist', '--write');
  expect(await check()).toEqual(CLEAN);
});

test('on a terminal, long work shows its progress', () => {
  const slow = `module.exports = (api) => { api.cache.never(); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400); return {}; };`;
  const root = project(
    'd/a.js',
    { 'babel.config.js': slow },
    ['a', 'b', 'c'].map((name) => ({ [`src/${name}.js`]: `import '../d/*';` })),
  );
  const script = `process.stderr.isTTY = true; process.argv = [0, 0, 'expand', 'src', '--write']; require(${JSON.stringify(CLI)});`;
  expect(spawnSync(process.execPath, ['-e', script], { cwd: root, encoding: 'utf8' }).stderr).toContain('2 of 3 files');
});
