const { read, write } = require('../../support/tree');
const { LOG, viteConfig } = require('../support/configs');
const { babelConfig, keepsThePromise } = require('../support/freshness');
const { bin, driver, node, PRINT, project, resultOf } = require('../support/project');

const files = (extra) => () => [babelConfig(), viteConfig({ plugins: ['wildcard()', LOG], extra })];

describe('the dev server', () => {
  keepsThePromise({
    files: files(`server: { fs: { strict: false } }`),
    watch: (root, _, start) => start(root, [driver('vite'), 'serve']),
  });
});

describe('vite build --watch', () => {
  // Rolldown keeps nothing between builds.
  keepsThePromise({
    files: files(),
    watch: (root, _, start) => start(root, [driver('vite'), 'watch']),
    recompiles: true,
  });
});

describe('Vitest', () => {
  const test = { 'src/main.test.js': `import './main.js'; import { test } from 'vitest'; test('loads', () => {});` };
  const extra = `test: { disableConsoleIntercept: true, experimental: { fsModuleCache: true } }, server: { fs: { strict: false } }`;
  keepsThePromise({
    files: (adapted) => [...files(extra)(adapted), test],
    build: () => [bin('vitest/vitest.mjs'), 'run'],
    watch: (root, _, start) => start(root, [bin('vitest/vitest.mjs'), 'watch']),
  });
});

describe.each(['build', 'load'])('under %s', (mode) => {
  const outcome = (root) => node(root, [driver('vite'), mode]);

  test.each([
    ['./ui/', 'src/ui.js'],
    ['./ui/.', 'src/ui.js'],
    ['./ui', 'src/ui.test.js'],
  ])('%s is a bare folder beside %s', async (specifier, other) => {
    const root = project(viteConfig(), 'src/ui/a.js', other, {
      'src/main.js': `import { A } from '${specifier}'; ${PRINT} print(A);`,
    });
    expect(resultOf(await outcome(root))).toBe('src/ui/a.js');
  });

  test("Vite's own aliases, TypeScript and the adapter's options work with no Babel config", async () => {
    const alias = `[{ find: '@', replacement: '/src' }, { find: /^~(.*)/, replacement: import.meta.dirname + '/src/$1' }]`;
    const root = project(
      viteConfig({ plugins: `wildcard({ case: 'camel' })`, extra: `resolve: { alias: ${alias} }` }),
      'src/views/home.ts',
      {
        'src/use.ts': `import * as A from '@/views/*'; import { home, type T } from '~views/*'; export default [A, home as T];`,
        'src/main.js': `import used from './use.ts'; ${PRINT} print(used);`,
      },
    );
    expect(resultOf(await outcome(root))).toEqual([{ home: 'src/views/home.ts' }, 'src/views/home.ts']);
  });

  test('a wildcard works in a Vue component', async () => {
    const root = project(viteConfig({ head: `import vue from '@vitejs/plugin-vue';`, plugins: 'wildcard(), vue()' }), {
      'src/App.vue': `<script>import * as components from './ui/*.vue'; export default { components };</script>`,
      'src/Typed.vue': `<script lang="ts">import { Card } from './ui/*.vue'; export default { name: Card.name as string };</script>`,
      'src/ui/card.vue': `<script>export default { name: 'card' };</script>`,
      'src/main.js': `import App from './App.vue'; import Typed from './Typed.vue'; ${PRINT} print([App.components.Card.name, Typed.name]);`,
    });
    expect(resultOf(await outcome(root))).toEqual(['card', 'card']);
  });

  test('stylesheets and awkward names load, or give our error', async () => {
    const names = ['src/d/50%.js', 'src/d/a b.js'];
    const root = project(viteConfig(), names, {
      'src/css/a 1.css': '.a { color: red }',
      'src/main.js': `import './css/*.css'; import './d/*'; ${PRINT} print(loaded);`,
    });
    expect(resultOf(await outcome(root))).toEqual(names);
    const withHash = await outcome(write(root, 'src/d/c#.js'));
    if (mode === 'load') return expect(withHash.output).toMatch(/dev server has no way to import .*c#\.js/);
    expect([resultOf(withHash), read(root, 'dist/main.css')]).toEqual([
      [...names, 'src/d/c#.js'],
      expect.stringContaining('.a'),
    ]);
  });
});

describe('a single build, which finds bare folders once the resolver has failed', () => {
  const FILES = [
    viteConfig({ extra: `resolve: { alias: { '@': import.meta.dirname + '/src' } }` }),
    'src/d/a.js',
    'src/d/b.js',
    'src/d/404.js',
    'src/e/c.js',
  ];
  const build = (files) => node(project(...FILES, files), [driver('vite'), 'build']);

  test('loads only the files that are named', async () => {
    const outcome = await build({
      'src/main.js': `import { B, '404' as lost } from './d'; import './e'; import { A } from './typed.ts';
        console.log('RESULT ' + JSON.stringify([A, B, lost, globalThis.loaded.toSorted()]));`,
      'src/typed.ts': `import { Shape, B } from './d'; export const A: Shape = B;`,
      'src/d/shape.ts': 'export type Shape = string;',
    });
    expect(resultOf(outcome)).toEqual([
      'src/d/b.js',
      'src/d/b.js',
      'src/d/404.js',
      ['src/d/404.js', 'src/d/b.js', 'src/e/c.js'],
    ]);
  });

  test('gives a code frame for a name that is no member', async () => {
    expect((await build({ 'src/main.js': `\nimport { Nope } from './d'; Nope();` })).output).toMatch(
      /gives the member "Nope"[^]*> 2 \|/,
    );
  });
});

test("the dev server's memory doesn't grow with the number of edits", async () => {
  const root = project(viteConfig(), {
    'src/main.js': `import { a } from './ui/*?shape=merge'; export default a;`,
    'src/ui/a.js': 'export const a = 1;',
    'edit.mjs': `import fs from 'node:fs'; import { createServer } from 'vite';
      const server = await createServer({ logLevel: 'silent', server: { middlewareMode: true, ws: false } });
      await server.ssrLoadModule('/src/main.js');
      const heap = [];
      for (let at = 0; at < 60; at++) {
        fs.writeFileSync('src/ui/n' + at + '.js', 'export const n' + at + ' = 1; //' + ' '.repeat(2 ** 20));
        fs.rmSync('src/ui/n' + (at - 1) + '.js', { force: true });
        await new Promise((resolve) => setTimeout(resolve, 80));
        if (at === 9 || at === 59) { gc(); heap.push(process.memoryUsage().heapUsed + process.memoryUsage().external); }
      }
      console.log('RESULT ' + (heap[1] - heap[0]) / 2 ** 20);
      await server.close();`,
  });
  // Each of the 50 files that came and went was a mebibyte.
  expect(resultOf(await node(root, ['--expose-gc', 'edit.mjs']))).toBeLessThan(10);
});
