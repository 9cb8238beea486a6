// Builds dist/: a file for each entry point, one readable copy of what they share, and the entry points' types.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { dependencies, exports: entries, peerDependencies } = require('../package.json');
const { install } = require('./install');

const root = path.join(__dirname, '..');
const dist = path.join(root, 'dist');
const read = (file) => fs.readFileSync(path.resolve(root, file), 'utf8');

// As in `npm pack` on a fresh clone.
if (!fs.existsSync(path.join(root, 'node_modules'))) install('.');

const PUBLIC = Object.values(entries).flatMap((entry) => /^\.\/dist\/(.*)\.js$/.exec(entry)?.[1] ?? []);
/** Hosts, our own entry points and the tests load these by their paths. */
const PRIVATE = [
  'babel/plugin',
  'babel/generation/index',
  'project/worker',
  'cli/main',
  'adapters/jest/extractor',
  'adapters/jest/transformer',
  'adapters/metro/transformer',
  'adapters/next/loader',
  'adapters/node/hooks',
  'adapters/parcel/transformer',
];

/** This is required only once it is needed. It goes in shared/, beside the chunk that requires it. */
const LATE = { 'shared/parse-source': 'src/service/parse-source.ts' };
/** With what they import, these are all that an adapter needs for a source with no wildcard. */
const STARTUP =
  /^src.(service.(?!parse-source|host-resolver|write|virtual-(module|checks))|core.(callers|config.carried))/;
const CORE = /^src.core./;

const ours = {
  name: 'ours',
  resolveId(id, importer, { kind }) {
    // These wait until they are needed.
    if (kind === 'require-call' && id.startsWith('./')) return { id: `${id}.js`, external: true };
    return id === 'change-case' && importer ? { id: '../change-case.js', external: true } : null;
  },
  // A lone default export comes out as `module.exports`.
  transform: (code) => code.replace(/^export = /m, 'export default '),
};

/** change-case is published only as an ES module, which Jest can't require. So it is bundled, and its licence with it. */
function addNotice() {
  // The package names its licence and its author, but ships no copy of the text.
  const { author, license } = JSON.parse(read('node_modules/change-case/package.json'));
  if (license !== 'MIT')
    throw new Error(`change-case is now under ${license}: update the notice that the build writes.`);
  const notice = read('LICENSE').replace(/^Copyright .*/m, `Copyright (c) ${author.name} (${author.email})`);
  fs.appendFileSync(path.join(dist, 'change-case.js'), `\n/*! change-case\n\n${notice}*/\n`);
}

function dropPrivateTypes() {
  const kept = new Set(Object.values(entries).map((entry) => path.join(root, entry.replace(/\.js$/, '.d.ts'))));
  kept.delete(path.join(root, 'package.json'));
  for (const file of kept) {
    for (const [, specifier] of read(file).matchAll(/(?:from |import\()['"](\.[^'"]*)/g))
      kept.add(path.resolve(file, '..', `${specifier}.d.ts`));
  }
  // Backwards, so that each folder comes after what was in it.
  for (const name of fs.readdirSync(dist, { recursive: true }).sort().reverse()) {
    const file = path.join(dist, name);
    const isSpare = name.endsWith('.d.ts') ? !kept.has(file) : !path.extname(name) && fs.readdirSync(file).length === 0;
    if (isSpare) fs.rmSync(file, { recursive: true });
  }
}

async function main() {
  const { build } = await import('rolldown');
  fs.rmSync(dist, { recursive: true, force: true });
  await build({
    cwd: root,
    input: {
      ...Object.fromEntries([...PUBLIC, ...PRIVATE].map((name) => [name, `src/${name}.ts`])),
      ...LATE,
      cli: 'src/cli/index.ts',
      'change-case': 'change-case',
    },
    platform: 'node',
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    makeAbsoluteExternalsRelative: false,
    plugins: [ours],
    checks: { commonJsVariableInEsm: false },
    output: {
      dir: dist,
      format: 'cjs',
      strict: true,
      chunkFileNames: 'shared/[name].js',
      // Node takes longer to find and open a file than to parse it, so what is shared is in just two.
      codeSplitting: {
        groups: [
          { name: 'startup', priority: 1, test: (file) => STARTUP.test(path.relative(root, file)) },
          { name: 'core', test: (file) => CORE.test(path.relative(root, file)) },
        ],
      },
    },
  });
  addNotice();
  fs.chmodSync(path.join(dist, 'cli.js'), 0o755);

  const flags = ['--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist'];
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags], { cwd: root, stdio: 'inherit' });
  dropPrivateTypes();
}

main();
