// `babel-wildcard sync` and `adopt` on the project of types.js, with a synced list in the place of each wildcard, and on long lists.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folder, race, range, report, write } = require('./support');
const { generate } = require('./types');

const cli = (cwd, ...args) =>
  execFileSync(process.execPath, [path.join(__dirname, '../dist/cli.js'), ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });

const form = (query) => `// @wildcard export * from './parts/*${query}'\n`;
const lines = (size, line) =>
  range(size)
    .map((at) => `${line(at)}\n`)
    .join('');
const reexports = (size) =>
  `// @wildcard './parts/*'\n${lines(size, (at) => `export { default as Part${at} } from './parts/part-${at}';`)}`;
const calls = (size) =>
  `// @wildcard './parts/*'\n${lines(size, (at) => `import part${at} from './parts/part-${at}';`)}${lines(size, (at) => `use('/part-${at}', part${at});`)}`;

function generateSynced(features, list) {
  const cwd = generate(5, features, (feature) => ({ [`src/f${feature}/index.ts`]: list }));
  // With no inline wildcard, it needs no types.
  write(cwd, { 'tsconfig.json': { compilerOptions: { noEmit: true, module: 'preserve' }, include: ['src'] } });
  cli(cwd, 'sync');
  return cwd;
}

function checker(features, list) {
  const cwd = generateSynced(features, list);
  return () => assert.equal(cli(cwd, 'sync', '--check'), `${features} lists: no change.\n`);
}

/** The same project before it has any comment. */
function adopter(features, list) {
  const cwd = generateSynced(features, list.replace(/^\/\/ @wildcard .*\n/, ''));
  return () => assert.match(cli(cwd, 'adopt', '--dry-run'), new RegExp(`^Found ${features} lists`, 'm'));
}

/** One long list, to be checked when it is complete, or to be given its last member. */
function longList(print, size) {
  const cwd = folder({
    'package.json': {},
    ...Object.fromEntries(range(size).map((at) => [`parts/part-${at}.ts`, `export default ${at};\n`])),
  });
  const timed = (text, args, expected) => () => {
    fs.writeFileSync(path.join(cwd, 'index.ts'), text);
    assert.match(cli(cwd, ...args), expected);
    assert.equal(fs.readFileSync(path.join(cwd, 'index.ts'), 'utf8'), print(size));
  };
  return {
    check: timed(print(size), ['sync', '--check'], /no change/),
    add: timed(print(size - 1), ['sync'], /1 changed/),
  };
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
  return () => assert.equal(cli(cwd, 'sync', '--check'), '1 list: no change.\n');
}

module.exports = async () => {
  const inline = generate(5);
  const contenders = {
    types: () => assert.match(cli(inline, 'types'), /^200 wildcards/),
    members: checker(200, form('')),
    merge: checker(200, form('?shape=merge')),
    few: checker(20, form('?shape=merge')),
    reexports: checker(200, reexports(24)),
    calls: checker(200, calls(24)),
  };
  const ms = await race(contenders, { rounds: 7, warmUp: 1 });
  report('sync --check, 200 barrels', ms.members, ms.types, 'types', 1);
  report('The same, with shape=merge', ms.merge, ms.types, 'types', 1);
  report('', ms.merge, ms.few, '20 barrels', 12);
  report('200 lists of re-exports', ms.reexports, ms.members, '200 barrels', 1.2);
  report('200 lists of calls', ms.calls, ms.members, '200 barrels', 1.2);
  for (const print of [reexports, calls]) {
    const list = print(24);
    const adopting = { check: checker(200, list), adopt: adopter(200, list), tenfold: adopter(2000, list) };
    const { check, adopt, tenfold } = await race(adopting, { rounds: 3, warmUp: 1 });
    report(`adopt --dry-run, 200 ${print.name}`, adopt, check, 'sync --check', 3);
    report('The same, with 2,000', tenfold, adopt, '200', 12);

    const [long, short] = [longList(print, 10_000), longList(print, 1000)];
    for (const work of ['check', 'add']) {
      const times = await race({ long: long[work], short: short[work] }, { rounds: 3, warmUp: 0 });
      report(`10,000 ${print.name}: ${work}`, times.long, times.short, '1,000', 12);
    }
  }
  const { large, small } = await race(
    { large: libraryChecker(5000), small: libraryChecker(500) },
    { rounds: 5, warmUp: 0 },
  );
  report('One barrel over 5,000 folders', large, small, '500 folders', 10);
};
Object.assign(module.exports, { cli, form, generateSynced });
