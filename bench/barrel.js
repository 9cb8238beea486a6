// Jest in a new process: 10 test files that each use two names from a folder of 500 TypeScript files.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folder, installIn, race, range, report, write } = require('./support');

const MODULES = path.join(__dirname, '../test/hosts/node_modules');
const member = (at) =>
  `export interface Props${at} { id: number; tags: string[] }\nexport function part${at}({ id, tags }: Props${at}): number {\n  return id + tags.length + ${at};\n}\n`;
const fromBarrel = (a, b) => `import { part${a}, part${b} } from './ui';`;

const CONTENDERS = {
  ours: {
    imports: (a, b) => `import { part${a}, part${b} } from './ui/*?shape=merge';`,
    plugins: ['wildcard'],
    isWrapped: true,
  },
  byHand: {
    imports: (a, b) => `import { part${a} } from './ui/part-${a}'; import { part${b} } from './ui/part-${b}';`,
  },
  barrel: { imports: fromBarrel },
  transformBarrels: {
    imports: fromBarrel,
    plugins: [[require.resolve('babel-plugin-transform-barrels'), { executorName: 'jest' }]],
  },
};

function runner({ imports, plugins = [], isWrapped }, isCold) {
  const parent = folder({ 'app/node_modules/.keep': '' });
  const test = (a, b) =>
    `${imports(a, b)}\ntest('adds', () => expect(part${a}({ id: 0, tags: [] }) + part${b}({ id: 0, tags: [] })).toBe(${a + b}));`;
  const cwd = write(path.join(parent, 'app'), {
    'package.json': {},
    'babel.config.json': {
      // preset-env takes so long to load that it would hide our own fixed cost.
      presets: ['@babel/preset-typescript'],
      plugins: [...plugins, '@babel/plugin-transform-modules-commonjs'],
    },
    'jest.config.js': `module.exports = ${isWrapped ? `require('babel-plugin-wildcard/jest').withWildcard` : ''}({ cacheDirectory: '../cache' });`,
    ...Object.fromEntries(range(500).map((at) => [`src/ui/part-${at}.ts`, member(at)])),
    ...Object.fromEntries(range(10).map((at) => [`src/${at}.test.ts`, test(at * 50, at * 50 + 25)])),
    ...(imports === fromBarrel && {
      'src/ui/index.ts': range(500)
        .map((at) => `export * from './part-${at}';`)
        .join('\n'),
    }),
  });
  fs.symlinkSync(MODULES, path.join(parent, 'node_modules'), 'junction');
  installIn(cwd);
  return () => {
    for (const cache of isCold ? ['../cache', 'node_modules/.cache'] : [])
      fs.rmSync(path.join(cwd, cache), { recursive: true, force: true });
    const start = performance.now();
    const { stderr } = spawnSync(process.execPath, [path.join(MODULES, 'jest/bin/jest.js'), '--no-watchman', '-i'], {
      cwd,
      encoding: 'utf8',
    });
    assert.match(stderr, /Tests: +10 passed, 10 total/, stderr);
    return performance.now() - start;
  };
}

module.exports = async () => {
  for (const state of ['cold', 'warm']) {
    const runners = Object.entries(CONTENDERS).map(([name, it]) => [name, runner(it, state === 'cold')]);
    const ms = await race(Object.fromEntries(runners), { rounds: 7, warmUp: 1 });
    report(`shape=merge under Jest, ${state}`, ms.ours, ms.byHand, 'imports by hand', 1.25);
    report('', ms.ours, ms.barrel, 'a barrel by hand', 1);
    if (state === 'cold') report('', ms.ours, ms.transformBarrels, 'transform-barrels', 1);
  }
};
