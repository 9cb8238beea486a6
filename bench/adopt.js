// `adopt --dry-run` on a project with aliases, against `sync --check` there once it is adopted.
// `npm run bench -- adopt ../docmost` measures a clone of that repository, in place of the generated app.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { folder, race, range, report } = require('./support');
const { cli } = require('./sync');

const FEATURES = 40;
const SHARED = { components: 120, hooks: 60, utils: 60 };
const lines = (items, line) => items.map(line).join('\n');

/** It imports four modules of each shared folder and three of its own feature's, and lists nothing. */
function view(feature, at) {
  const shared = Object.entries(SHARED).flatMap(([kind, size]) =>
    range(4).map((step) => [`@/${kind}`, `${kind}${(feature * 7 + at * 3 + step * 11) % size}`]),
  );
  const own = range(3).map((step) => [`@/features/f${feature}/queries`, `query${(at + step) % 6}`]);
  const used = [...shared, ...own];
  return `${lines(used, ([from, name]) => `import { ${name} } from '${from}/${name}';`)}

export function View${at}({ id }: { id: string }) {
${lines(used, ([, name]) => `  const ${name}Result = ${name}(id);\n  if (!${name}Result) return <p className="empty">No ${name} for {id}</p>;`)}
  return <main>{id}</main>;
}
`;
}

/** An app of 1,300 files, in which each feature has one list: the index of its queries. */
function generate() {
  const compilerOptions = { noEmit: true, module: 'preserve', jsx: 'preserve', paths: { '@/*': ['./src/*'] } };
  const files = { 'package.json': {}, 'tsconfig.json': { compilerOptions } };
  const addModule = (below, name) => {
    files[`src/${below}/${name}.ts`] = `export function ${name}(id: string) {\n  return id.trim();\n}\n`;
  };
  for (const [kind, size] of Object.entries(SHARED)) for (const at of range(size)) addModule(kind, `${kind}${at}`);
  for (const feature of range(FEATURES)) {
    const home = `features/f${feature}`;
    for (const at of range(6)) addModule(`${home}/queries`, `query${at}`);
    for (const at of range(20)) files[`src/${home}/views/view${at}.tsx`] = view(feature, at);
    files[`src/${home}/queries/index.ts`] = `${lines(range(6), (at) => `export * from './query${at}';`)}\n`;
  }
  return folder(files);
}

function clone(repository) {
  const cwd = folder({});
  execFileSync('git', ['clone', '--quiet', path.resolve(repository), cwd]);
  return cwd;
}

module.exports = async (repository) => {
  const create = repository ? () => clone(repository) : generate;
  const before = create();
  const after = create();
  const [found] = /^Found \d+ lists? .*/m.exec(cli(after, 'adopt', '--yes'));
  if (!repository) assert.equal(found, `Found ${FEATURES} lists in ${FEATURES} files.`);
  const ms = await race(
    {
      adopt: () => assert(cli(before, 'adopt', '--dry-run').includes(found)),
      check: () => assert.match(cli(after, 'sync', '--check'), /no change/),
    },
    { rounds: 7, warmUp: 1 },
  );
  report('adopt --dry-run, with aliases', ms.adopt, ms.check, 'sync --check', 3);
};
