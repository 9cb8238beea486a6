// Generated lists of code that runs, among other code. Each is run before and after sync, and the two logs are compared.
const fc = require('fast-check');
const { babel, commonJs, tool } = require('../../support/compile');
const { read, tree } = require('../../support/tree');
const { syncAll } = require('./support');

const NAMES = ['Auth', 'Blog', 'Cart', 'Docs', 'Help', 'Shop', 'Users'];

/** A line that starts with a bracket. Code without semicolons guards it, unless the line above happens to end with one. */
const bracketed = (code) => `;${code}`;

/** Each gives the code of one item, of another item that is no entry, and of them all. */
const SHAPES = {
  calls: { entry: (name) => `use(${name})`, join: (items) => items },
  bracketedCalls: { entry: (name) => bracketed(`[${name}].forEach((it) => use(it))`), join: (items) => items },
  requires: { entry: (name) => `use(require('./d/${name}').default)`, join: (items) => items, isInline: true },
  array: {
    entry: (name) => name,
    other: (id) => `'${id}'`,
    join: (items) => [`const all = [\n${items.map((item) => `${item},\n`).join('')}]`, 'all.forEach((it) => use(it))'],
  },
  chain: {
    entry: (name) => `.use(${name})`,
    other: (id) => `.use('${id}')`,
    join: (items) => [`app\n${items.join('\n')}`],
  },
  jsx: {
    entry: (name) => `<Route page={<${name} />} />`,
    other: (id) => `<Route page="${id}" />`,
    join: (items) => [`const routes = <main>\n${items.join('\n')}\n</main>`],
  },
};

const OTHER_STATEMENTS = [
  (id) => `use('${id}')`,
  (id) => `if (app) use('${id}')`,
  (id) => bracketed(`(() => use('${id}'))()`),
  (id) => bracketed(`['${id}'].forEach((it) => use(it))`),
  (id) => bracketed(`\`${id}\`.replace(/.+/, (it) => use(it))`),
  (id) => `const ${id} = use('${id}')`,
];

/** `local` is a name that the scope declares, and that a new file may have too. */
const SCOPES = {
  top: (body) => body,
  block: (body, local) => [`{\nconst ${local} = 'local'`, ...body, `use(${local})\n}`],
  parameter: (body, local) => [`function main(${local}) {`, ...body, `}\nmain('local')`],
  ownName: (body, local) => [`const main = function ${local}() {`, ...body, '}\nmain()'],
  hoisted: (body, local) => ['const main = () => {\nif (app) {', ...body, `}\nvar ${local}\n}\nmain()`],
};

const cases = fc.record({
  shape: fc.constantFrom(...Object.keys(SHAPES)),
  scope: fc.constantFrom(...Object.keys(SCOPES)),
  names: fc.shuffledSubarray(NAMES, { minLength: 5 }),
  isSorted: fc.boolean(),
  change: fc.constantFrom('add', 'remove', 'rename'),
  isLocalTaken: fc.constantFrom(true, false, false),
  others: fc.array(fc.record({ at: fc.constantFrom(0, 0, 1, 2, 3, 9, 9), kind: fc.nat(5) }), { maxLength: 3 }),
  // With `some`, only the entry that may go has a semicolon, and the line after it has no guard.
  semicolons: fc.constantFrom('all', 'none', 'none', 'some'),
});

function print({ shape, scope, others, semicolons, isLocalTaken }, listed, fresh, gone) {
  const { entry, other, join, isInline } = SHAPES[shape];
  const items = listed.map(entry);
  others.forEach(({ at, kind }, index) => items.splice(at, 0, (other ?? OTHER_STATEMENTS[kind])(`other${index}`)));
  const imports = isInline ? [] : listed.map((name) => `import ${name} from './d/${name}'`);
  const body = SCOPES[scope](
    [`use('start')`, ...join(items), bracketed(`(use)('end')`)],
    isLocalTaken ? fresh : 'local',
  );
  const ends = (line) => (semicolons === 'all' ? !line.endsWith('{') : semicolons === 'some' && line === entry(gone));
  const text = [...imports, ...body].map((line) => `${line}${ends(line) ? ';' : ''}\n`).join('');
  return `// @wildcard './d/*'\n${text.replaceAll(';\n;', ';\n')}`;
}

/** What a list uses, in order. A member's value is its name, and a JSX element stands for its tag. */
function run(text) {
  const presets = [[tool('@babel/preset-react'), { runtime: 'classic', pragma: 'h', development: false }]];
  const { code } = babel.transformSync(text, { babelrc: false, configFile: false, presets, plugins: [commonJs()] });
  const log = [];
  const use = (value) => log.push(value) && app;
  const app = { use };
  const h = (tag, props) => (props?.page ? use(props.page) : tag);
  const load = (specifier) => ({ __esModule: true, default: `member ${specifier.slice('./d/'.length)}` });
  new Function('exports', 'require', 'use', 'app', 'h', 'Route', code)({}, load, use, app, h, 'Route');
  return log;
}

test('the old entries keep their values and their order, and a new one stands in their run, or nothing changes', async () => {
  const outcomes = { add: 0, remove: 0, rename: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(cases, async (given) => {
      const { change, isSorted, isLocalTaken, others } = given;
      const [fresh, ...rest] = given.names;
      const gone = rest[1];
      const listed = isSorted ? rest.toSorted() : rest;
      const present = [
        ...listed.filter((name) => change === 'add' || name !== gone),
        ...(change === 'remove' ? [] : [fresh]),
      ];
      const before = print(given, listed, fresh, gone);
      const root = tree(
        present.map((name) => `d/${name}.js`),
        { 'package.json': {}, 'list.jsx': before },
      );
      const [{ error }] = await syncAll(root);
      const after = read(root, 'list.jsx');
      outcomes[error === undefined ? change : 'refused']++;
      if (error !== undefined) {
        // A refusal needs a cause.
        expect([after, change !== 'remove' && (isLocalTaken || others.length > 0)]).toEqual([before, true]);
        return;
      }

      const log = run(after);
      const kept = run(before).filter((value) => change === 'add' || value !== `member ${gone}`);
      expect(log.filter((value) => value !== `member ${fresh}`)).toEqual(kept);
      const members = log.flatMap((value, at) => (value.startsWith('member') ? at : []));
      expect(members).toHaveLength(present.length);
      if (change !== 'remove') expect(members.at(-1) - members[0] + 1).toBe(present.length);
      expect((await syncAll(root)).filter((result) => result.change ?? result.error)).toEqual([]);
    }),
    { seed: 32, numRuns: 150 },
  );
  expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(10);
});
