// Bundles each entry point into one CommonJS file, which loads fast, in Jest too, and writes the types beside them.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { dependencies, peerDependencies } = require('../package.json');
const { install } = require('./install');

const root = path.join(__dirname, '..');
const dist = path.join(root, 'dist');

// As in `npm pack` on a fresh clone.
if (!fs.existsSync(path.join(root, 'node_modules'))) install('.');
const esbuild = require('esbuild');

const entryPoints = {
  index: 'src/index.ts',
  webpack: 'src/hosts/webpack.ts',
  rollup: 'src/hosts/rollup.ts',
  vite: 'src/hosts/vite.ts',
  eslint: 'src/hosts/eslint/index.ts',
  sass: 'src/hosts/sass.ts',
  cli: 'src/cli.ts',
  register: 'src/hosts/register.ts',
  metro: 'src/hosts/metro/index.ts',
  'metro-transformer': 'src/hosts/metro/transformer.ts',
  jest: 'src/hosts/jest/index.ts',
  'jest-transformer': 'src/hosts/jest/transformer.ts',
  'jest-extractor': 'src/hosts/jest/extractor.ts',
  'jest-watch-plugin': 'src/hosts/jest/watch-plugin.ts',
};

// change-case is published only as an ES module, which Jest can't require. So it is bundled, and its licence with it.
// The package names its licence and its author, but ships no copy of the text.
const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');
const { author, license } = JSON.parse(read('node_modules/change-case/package.json'));
if (license !== 'MIT') throw new Error(`change-case is now under ${license}: update the notice that the build writes.`);
const notice = read('LICENSE').replace(/^Copyright .*/m, `Copyright (c) ${author.name} (${author.email})`);

// Entry points load it when they first need it.
const changeCaseApart = {
  name: 'change-case-apart',
  setup: (build) =>
    build.onResolve({ filter: /^change-case$/ }, ({ kind }) =>
      kind === 'entry-point' ? undefined : { path: './change-case.js', external: true },
    ),
};

async function main() {
  fs.rmSync(dist, { recursive: true, force: true });
  await esbuild.build({
    absWorkingDir: root,
    entryPoints: { ...entryPoints, 'change-case': 'change-case' },
    outdir: dist,
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    plugins: [changeCaseApart],
    // Less text to parse at start-up. Names are kept, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 120,
    logLevel: 'warning',
  });
  fs.appendFileSync(path.join(dist, 'change-case.js'), `\n/*! change-case\n\n${notice}*/\n`);

  const flags = ['--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags], { cwd: root, stdio: 'inherit' });
}

main();
