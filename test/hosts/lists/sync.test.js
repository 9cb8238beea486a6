// Synced lists under real tools, none of which runs any code of ours.
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const { programOf } = require('../../../scripts/programs');
const { read, remove, rename, write } = require('../../support/tree');
const { viteConfig } = require('../support/configs');
const { HOSTS, tool } = require('../support/hosts');
const { cli } = require('../support/cli');
const { CLI, driver, node, project, projectWith, resultOf, start, toolsIn } = require('../support/project');

const NODE_24 = { program: programOf('NODE_24') };
const library = (...items) => projectWith(toolsIn('libraries'), ...items);
const sync = (root, ...flags) => cli(root, 'sync', ...flags);
const tsc = (root, ...flags) => node(root, [tool(root, 'typescript/bin/tsc'), ...flags]);
const CLEAN = { code: 0, output: '' };
const MERGE = `// @wildcard export * from './*?shape=merge'\n`;
const tsconfig = (compilerOptions) => ({
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      target: 'es2022',
      module: 'nodenext',
      types: [],
      rootDir: 'src',
      outDir: 'dist',
      ...compilerOptions,
    },
    include: ['src'],
  },
});
const UI = {
  'src/ui/index.ts': MERGE,
  'src/ui/button.ts': `export const button = 'button';`,
  'src/ui/card.ts': `export class Card { size = 2; }`,
  'src/ui/props.ts': 'export interface Props { title: string }',
};

/** Waits until a file's text passes a test. */
async function until(root, name, passes) {
  const text = () => (fs.existsSync(path.join(root, name)) ? read(root, name) : '');
  for (let waited = 0; waited < 20_000 && !passes(text()); waited += 50) await pause(50);
  expect([text(), passes(text())]).toEqual([expect.anything(), true]);
}

test.each(['commonjs', 'module'])('tsc builds a %s package that runs, and its output is no barrel', async (type) => {
  const root = library(UI, tsconfig({ declaration: true }), {
    'package.json': { type },
    'src/routes/index.ts': `// @wildcard export * from './*'\n`,
    'src/routes/home.ts': `export default 'home';`,
    'src/main.ts': `import * as routes from './routes/index.js'; import { button, type Props } from './ui/index.js';
      const props: Props = { title: button }; console.log('RESULT ' + JSON.stringify([{ ...routes }, props]));`,
  });
  expect(await sync(root, '--check')).toEqual({
    code: 1,
    output: expect.stringMatching(/src\/routes\/index\.ts is out of date[^]*src\/ui\/index\.ts is out of date/),
  });
  expect(read(root, 'src/ui/index.ts')).toBe(MERGE);
  expect(await sync(root)).toEqual({
    code: 0,
    output: expect.stringMatching(/added \.\/home\.ts[^]*--exclude src\/routes\/home\.ts/),
  });
  expect([await tsc(root), resultOf(await node(root, ['dist/main.js']))]).toEqual([
    CLEAN,
    [{ Home: 'home' }, { title: 'button' }],
  ]);
  expect(await sync(root, '--check')).toEqual({
    code: 0,
    output: `Not checked, as a compiler's output: dist/routes/index.js, dist/ui/index.js\n2 lists: no change.\n`,
  });
});

test("a tsdown library has both formats, and declarations that a user's tsc accepts", async () => {
  const use = (ext) =>
    `import { Card, type Props } from './dist/ui/index.${ext}'; const size: number = new Card().size, props: Props = { title: '' };`;
  const root = library(UI, tsconfig({ module: 'preserve', noEmit: true }), {
    'package.json': { name: 'ui', type: 'module' },
    'tsdown.config.mjs': `export default { entry: { 'ui/index': 'src/ui/index.ts' }, dts: true, format: ['esm', 'cjs'] };`,
    'use.mts': use('mjs'),
    'use.cts': use('cjs'),
  });
  await sync(root);
  expect(await node(root, [tool(root, 'tsdown/dist/run.mjs')], NODE_24)).toMatchObject({ code: 0 });
  expect(
    await tsc(root, 'use.mts', 'use.cts', '--noEmit', '--strict', '--module', 'nodenext', '--typeRoots', 'none'),
  ).toEqual(CLEAN);
  expect((await node(root, ['-p', `require('./dist/ui/index.cjs').button`])).output).toBe('button\n');
});

test("at a workspace's root, one command serves a package that exports its source", async () => {
  const inside = (folder, files) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
  const root = library(
    { 'package.json': { workspaces: ['packages/*'] }, 'node_modules/ui': { link: '../packages/ui' } },
    inside('packages/ui', {
      ...UI,
      ...tsconfig(),
      'package.json': { name: 'ui', type: 'module', exports: './src/ui/index.ts' },
    }),
    inside('packages/app', {
      'package.json': { type: 'module', wildcard: { case: 'camel' } },
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          module: 'preserve',
          noEmit: true,
          types: [],
          rootDirs: ['.', '.wildcard/types'],
        },
        include: ['src', '.wildcard/**/*'],
      },
      'src/pages/my-page.ts': 'export default 1;',
      'src/main.ts': `import { Card } from 'ui'; import { myPage } from './pages/*'; export const n: number = new Card().size + myPage;`,
    }),
  );
  expect((await sync(root)).code).toBe(0);
  expect(await tsc(root, '-p', 'packages/app')).toEqual(CLEAN);
});

test('knip sees which members are used', async () => {
  const root = library(UI, tsconfig({ module: 'preserve' }), {
    'package.json': { name: 'app', knip: { entry: ['src/main.ts'] } },
    'src/main.ts': `import { button, type Props } from './ui'; export const props: Props = { title: button };`,
  });
  await sync(root);
  const { output } = await node(root, [tool(root, 'knip/bin/knip.js'), '--include', 'files,exports,types'], NODE_24);
  expect([output.includes('Card'), /button|Props/.test(output)]).toEqual([true, false]);
});

test('after Prettier and an import sorter, the check still passes', async () => {
  const root = library(UI, 'src/setup/b.ts', 'src/setup/a.ts', {
    '.prettierrc': { semi: false, printWidth: 30, plugins: ['@ianvs/prettier-plugin-sort-imports'] },
    'src/all.ts': `// @wildcard export * from './setup/*'\n// @wildcard export * from './ui/c*'\nimport { Card } from './ui/card';\nimport A from './setup/a';\nexport { Card, A };\n`,
  });
  await sync(root);
  const before = read(root, 'src/all.ts');
  expect((await node(root, [tool(root, 'prettier/bin/prettier.cjs'), '--write', 'src'])).code).toBe(0);
  expect([read(root, 'src/all.ts') === before, (await sync(root, '--check')).code]).toEqual([false, 0]);
});

test('a file that is renamed through tsserver keeps its line', async () => {
  const root = library(UI, tsconfig({ module: 'preserve', noEmit: true }), {
    'rename.js': `const fs = require('fs'), at = (name) => __dirname + '/src/ui/' + name;
      const server = require('child_process').fork(require.resolve('typescript/lib/tsserver.js'), ['--useNodeIpc', '--disableAutomaticTypingAcquisition']);
      server.send({ seq: 1, type: 'request', command: 'open', arguments: { file: at('card.ts') } });
      server.send({ seq: 2, type: 'request', command: 'getEditsForFileRename', arguments: { oldFilePath: at('card.ts'), newFilePath: at('tile.ts') } });
      server.on('message', ({ request_seq, body }) => {
        if (request_seq !== 2) return;
        for (const { fileName, textChanges: [{ start, end, newText }] } of body) {
          const lines = fs.readFileSync(fileName, 'utf8').split('\\n'), line = lines[start.line - 1];
          lines[start.line - 1] = line.slice(0, start.offset - 1) + newText + line.slice(end.offset - 1);
          fs.writeFileSync(fileName, lines.join('\\n'));
        }
        fs.renameSync(at('card.ts'), at('tile.ts'));
        server.kill();
      });`,
  });
  await sync(root);
  await node(root, ['rename.js']);
  expect([read(root, 'src/ui/index.ts'), (await sync(root, '--check')).code, await tsc(root)]).toEqual([
    expect.stringContaining(`'./tile'`),
    0,
    CLEAN,
  ]);
});

test("rxjs's barrel of operators is adopted with a comment, and gets back a line that is taken out", async () => {
  const root = library();
  fs.cpSync(tool(root, 'rxjs/src'), path.join(root, 'src'), {
    recursive: true,
    filter: (file) => !/tsconfig/.test(file),
  });
  const adopt = (query) => `// @wildcard export * from '../internal/operators/*${query}'\n${original}`;
  const original = read(root, 'src/operators/index.ts');
  write(root, { 'src/operators/index.ts': adopt('?case=none') });
  const { output } = await sync(root, '--check');
  const unlisted = [...output.matchAll(/\.\.\/internal\/operators\/(\w+)\.ts/g)].map((match) => match[1]);
  expect(unlisted.filter((name) => original.includes(`/${name}'`))).toEqual([]);
  const adopted = adopt(`?case=none&exclude={${unlisted}}`);
  const line = `export { map } from '../internal/operators/map';\n`;
  write(root, { 'src/operators/index.ts': adopted.replace(line, '') });
  await sync(root, '--add');
  expect(read(root, 'src/operators/index.ts').split('\n').sort()).toEqual(adopted.split('\n').sort());
});

test('explain covers a comment', async () => {
  const root = project(UI, { 'src/ui/card.test.ts': '' });
  expect(await node(root, [CLI, 'explain', 'src/ui/index.ts'])).toEqual({
    code: 0,
    output: expect.stringMatching(
      /a synced list[^]*src\/ui\/button\.ts[^]*card\.test\.ts +a test[^]*lacks \.\/button\.ts/,
    ),
  });
});

test('watch adds lines, outlasts a save, and removes only what it would write again', async () => {
  const root = project(UI, { 'src/ui/index.ts': `${MERGE}export { Card } from './card';\n` });
  const watcher = start(root, [CLI, 'watch']);
  await watcher.until('1 synced list');
  write(root, { 'src/ui/dialog.ts': '' });
  await pause(400);
  expect(read(root, 'src/ui/index.ts')).not.toContain('dialog');
  write(root, { 'src/ui/dialog.ts': 'export const dialog = 1;' });
  await watcher.until('added ./dialog.ts');
  rename(root, 'src/ui/button.ts', 'src/ui/button.ts~');
  await pause(250);
  rename(root, 'src/ui/button.ts~', 'src/ui/button.ts');
  for (const name of ['card', 'dialog', 'props']) remove(root, `src/ui/${name}.ts`);
  await watcher.until('No file is at ./card');
  expect([read(root, 'src/ui/index.ts'), watcher.output().includes('removed ./button')]).toEqual([
    `${MERGE}export * from './button';\nexport { Card } from './card';\n`,
    false,
  ]);
  write(root, { 'src/new/index.ts': `// @wildcard export * from './*'\n` }, 'src/new/a.ts');
  await watcher.until('added ./a.ts');
});

const APP = [
  UI,
  {
    'src/main.js': `console.log('RESULT 1');`,
    'tsconfig.json': { compilerOptions: { rootDirs: ['.', '.wildcard/types'] }, include: ['src', '.wildcard/**/*'] },
  },
];

test.each([
  ['Vite', viteConfig(), [driver('vite'), 'serve']],
  ['Metro', HOSTS.Metro().files, [driver('metro'), 'ios', 'watch']],
])("%s's dev server keeps barrels and types current", async (_, files, args) => {
  const root = project(...APP, files);
  await start(root, args).until('RESULT 1');
  await until(root, 'src/ui/index.ts', (text) => text.includes('./button'));
  write(root, { 'src/ui/dialog.ts': 'export const dialog = 1;', 'src/use.ts': `import { Card } from './ui/c*';` });
  await until(root, 'src/ui/index.ts', (text) => text.includes('./dialog'));
  await until(root, '.wildcard/types/src/ui/c*/index.d.ts', (text) => text.includes('Card'));
});

test.each(['Vite', 'Vitest', 'Metro'])('a build or a test run under %s writes to no source', async (name) => {
  const host = HOSTS[name]();
  const root = project(...APP, host.files, { 'src/main.js': `console.log('RESULT 1'); setTimeout(() => {}, 1500);` });
  expect([resultOf(await node(root, host.args(root))), read(root, 'src/ui/index.ts')]).toEqual([1, MERGE]);
});

test("Vitest's watch mode writes to no source", async () => {
  const root = project(...APP, HOSTS.Vitest().files);
  await start(root, [tool(root, 'vitest/vitest.mjs'), '--watch']).until('Waiting for file changes');
  await pause(2000);
  expect(read(root, 'src/ui/index.ts')).toBe(MERGE);
});
