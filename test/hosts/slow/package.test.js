// The package as a user installs it, outside the checkout.
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { read, tree, write } = require('../../support/tree');
const { run, tarball } = require('../support/package');
const { bin, node, PACKAGE } = require('../support/project');

const install = (root, source) =>
  run(
    root,
    'npm',
    'install',
    '--prefer-offline',
    '--save-dev',
    source,
    '@babel/core@7',
    '@babel/cli@7',
    '@babel/register@7',
  );

/** The README's first example, as it is written there. */
function runsTheReadme(root) {
  const blocks = [...read(PACKAGE, 'README.md').matchAll(/```js(?:on)?\r?\n([^]*?)```/g)].map((match) => match[1]);
  const [source, output, babelrc] = blocks;
  write(root, {
    '.babelrc': babelrc,
    'src/main.js': source,
    'src/pages/about-us.js': `export const AboutUs = 'about';`,
    'src/pages/home.js': `export default 'home';`,
    'src/ui/card.js': `export const Card = 'card', CardHeader = 'header';`,
    'src/ui/table.js': `throw new Error('It loaded.');`,
  });
  run(root, 'npx', 'babel', 'src', '-d', 'dist');
  const squeeze = (code) => code.replace(/\/\/.*|\s|,(?=\s*\})/g, '').replaceAll('"', "'");
  expect(squeeze(read(root, 'dist/main.js'))).toBe(squeeze(output));
  expect(run(root, process.execPath, 'dist/main.js')).toBe("[ 'AboutUs', 'Home' ] card header\n");
}

test('from a tarball it compiles the README, and every entry loads by require and import, with types', async () => {
  const root = tree({ 'package.json': { type: 'module' } });
  install(root, tarball());
  runsTheReadme(root);

  const entries = {
    '': 'default',
    '/webpack': 'default',
    '/vite': 'default',
    '/rollup': 'default',
    '/jest': 'withWildcard',
    '/metro': 'withWildcard',
    '/eslint': 'createWildcardResolver',
    '/sass': 'wildcardImporters',
    '/loader': 'default',
    '/next': 'withWildcard',
    '/esbuild': 'default',
    '/node': 'default',
    '/register': 'revert',
  };
  const imports = Object.entries(entries)
    .map(([entry, name], at) => `import { ${name} as it${at} } from 'babel-plugin-wildcard${entry}';`)
    .join('\n');
  write(root, {
    'all.js': `${imports} console.log([${Object.keys(entries).map((_, at) => `typeof it${at}`)}].join());`,
    'all.ts': `${imports} import type { Options } from 'babel-plugin-wildcard';
      const right: Options = { case: 'camel', exclude: [(file) => file.isDirectory] };
      // @ts-expect-error
      const wrong: Options = { case: 'title' };
      it2(right);`,
  });
  expect(run(root, process.execPath, 'all.js').trim().split(',')).toEqual(Array(13).fill('function'));
  expect(
    run(root, process.execPath, bin('typescript-5/bin/tsc'), 'all.ts', '--noEmit', '--strict', '--module', 'nodenext'),
  ).toBe('');
  const node10 = ['--module', 'commonjs', '--esModuleInterop', '--target', 'es2022'];
  expect(run(root, process.execPath, bin('typescript-5/bin/tsc'), 'all.ts', '--noEmit', '--strict', ...node10)).toBe(
    '',
  );
  for (const command of ['babel-wildcard', 'bpwc']) expect(run(root, 'npx', command, '--version')).toMatch(/^\d+\.\d+/);

  write(root, {
    'jest.config.json': { transform: {} },
    'inside.test.cjs': `test('it loads', () => expect(require('@babel/core').transformSync("import './src/pages/h*'",
      { filename: 'x.js', babelrc: false, plugins: [require('babel-plugin-wildcard')] }).code).toContain('home'));`,
  });
  expect((await node(root, [bin('jest/bin/jest.js')], { TMPDIR: tree() })).output).toContain('1 passed');
});

test('from a git URL it builds itself, and compiles the README', () => {
  const repository = tree();
  for (const name of [
    'package.json',
    'package-lock.json',
    'tsconfig.json',
    'LICENSE',
    '.gitignore',
    'src',
    'scripts',
  ]) {
    fs.cpSync(path.join(PACKAGE, name), path.join(repository, name), { recursive: true });
  }
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'start']])
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.test', ...args);
  const root = tree({ 'package.json': { type: 'module' } });
  install(root, `git+${pathToFileURL(repository)}`);
  runsTheReadme(root);
}, 600_000);
