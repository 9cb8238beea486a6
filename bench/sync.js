// `babel-wildcard sync --check` on the project of types.js, with a synced barrel in the place of each wildcard.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { folder, race, range, report, write } = require('./support');
const { generate } = require('./types');

const cli = (cwd, ...args) =>
  execFileSync(process.execPath, [path.join(__dirname, '../dist/cli.js'), ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });

function generateSynced(features, query) {
  const cwd = generate(5, features, (feature) => ({
    [`src/f${feature}/index.ts`]: `// @wildcard export * from './parts/*${query}'\n`,
  }));
  // With no inline wildcard, it needs no types.
  write(cwd, { 'tsconfig.json': { compilerOptions: { noEmit: true, module: 'preserve' }, include: ['src'] } });
  cli(cwd, 'sync');
  return cwd;
}

function checker(features, query) {
  const cwd = generateSynced(features, query);
  return () => assert.equal(cli(cwd, 'sync', '--check'), `${features} barrels: no change.\n`);
}

/** One merge barrel over folders that each have an index. */
function libraryChecker(size) {
  const cwd = folder({
    'package.json': {},
    'src/index.ts': `// @wildcard export * from './*?shape=merge'\n`,
    ...Object.fromEntries(
      range(size).flatMap((at) => [
        [`src/Button${at}/index.ts`, `export * from './Button${at}';\n`],
        [`src/Button${at}/Button${at}.ts`, `export const Button${at} = ${at};\n`],
      ]),
    ),
  });
  assert.equal(cli(cwd, 'sync').match(/added/g).length, size);
  return () => assert.equal(cli(cwd, 'sync', '--check'), '1 barrel: no change.\n');
}

module.exports = async () => {
  const inline = generate(5);
  const contenders = {
    types: () => assert.match(cli(inline, 'types'), /^200 wildcards/),
    members: checker(200, ''),
    merge: checker(200, '?shape=merge'),
    few: checker(20, '?shape=merge'),
  };
  const ms = await race(contenders, { rounds: 7, warmUp: 1 });
  report('sync --check, 200 barrels', ms.members, ms.types, 'types', 1);
  report('The same, with shape=merge', ms.merge, ms.types, 'types', 1);
  report('', ms.merge, ms.few, '20 barrels', 12);
  const { large, small } = await race(
    { large: libraryChecker(5000), small: libraryChecker(500) },
    { rounds: 5, warmUp: 0 },
  );
  report('One barrel over 5,000 folders', large, small, '500 folders', 10);
};
Object.assign(module.exports, { cli, generateSynced });
