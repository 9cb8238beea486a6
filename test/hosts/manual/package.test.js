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

/** The README's first example, with its commands and then its options, as they are written there. */
function runsTheReadme(root) {
  const blocks = [...read(PACKAGE, 'README.md').matchAll(/```\w+\r?\n([^]*?)```/g)].map((match) => match[1]);
  const [sources, output, babelrc, commands, options] = blocks;
  const files = sources.split(/^\/\/ /m).slice(1);
  write(root, Object.fromEntries(files.map((text) => /(\S+)\s+([^]*)/.exec(text).slice(1))), { '.babelrc': babelrc });
  const printed = run(root, 'sh', '-ec', commands.replace(/^npm install .*/, ''));
  expect(printed.trim().split('\n').at(-1)).toBe(/# (.*)\s*$/.exec(commands)[1]);
  const squeeze = (code) => code.replace(/\s|,(?=\s*\})/g, '').replaceAll('"', "'");
  expect(squeeze(read(root, 'dist/main.js'))).toBe(squeeze(output));

  write(root, {
    '.babelrc': options,
    'more/d/sub/my-data.json': 1,
    'more/main.js': `import * as X from './d/*'; X.sub.myData;`,
  });
  expect(run(root, 'npx', 'babel', 'more/main.js')).toContain('./d/sub/my-data.json');
  write(root, { '.babelrc': babelrc });
}

test('from a tarball it compiles the README, and every entry loads by require and import, with types', async () => {
  const root = tree({ 'package.json': {} });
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
  expect(run(root, process.execPath, '-p', `typeof require('babel-plugin-wildcard/parcel')`)).toBe('object\n');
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
    'inside.test.cjs': `test('it loads', () => expect(require('@babel/core').transformSync("import './src/dir/m*'",
      { filename: 'x.js', babelrc: false, plugins: [require('babel-plugin-wildcard')] }).code).toContain('my-file'));`,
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
  const root = tree({ 'package.json': {} });
  install(root, `git+${pathToFileURL(repository)}`);
  runsTheReadme(root);
}, 600_000);
