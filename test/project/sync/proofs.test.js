// The rules by which an edit is proved, or left to a person.
const { tree, read } = require('../../support/tree');
const { expectRefused, expectSynced, MERGE, named, PLAIN, syncAll } = require('./support');

const ROUTES = `// @wildcard './routes/*'\n`;
const ABC = ['a', 'b', 'c'];
const routes = (...names) => names.map((name) => `routes/${name}.js`);
const each = (names, line) => names.map((name) => `${line(name)}\n`).join('');
const imports = (names = ABC) => each(names, (name) => `import ${name} from './routes/${name}';`);
const uses = (names = ABC) => each(names, (name) => `router.use(${name});`);
const NEW_IMPORT = `«import d from './routes/d';\n»`;
const FOUR = routes(...ABC, 'd');
const tsconfig = (compilerOptions) => ({ 'tsconfig.json': { compilerOptions } });

describe('the code around an edit stays as it was', () => {
  const inFunction = (body) => `${ROUTES}export default async function setup(app) {\n${body}}\n`;
  const loads = (names) => each(names, (name) => `  app.use(require('./routes/${name}'))`);
  const guarded = (names) => each(names, (name) => `  ;(await import('./routes/${name}')).default(app)`);
  test.each([
    ['a line goes before a guarded one', `${loads(ABC)}«${loads(['d'])}»  ;(app.done || run)()\n`, FOUR],
    ['a line goes from before a guarded one', `${loads(ABC)}‹${loads(['d'])}›  ;[1].map(run)\n`, routes(...ABC)],
    [
      'the line that parted two others goes',
      `${loads(ABC)}‹  app.use(require('./routes/d'));\n›  «;»(app.done || run)()\n`,
      routes(...ABC),
    ],
    ['a guarded entry comes first', `  start()\n«${guarded(['a'])}»${guarded(['b', 'c', 'd'])}  end()\n`, FOUR],
    ['a guarded entry comes last', `  start()\n${guarded(ABC)}«${guarded(['d'])}»  end()\n`, FOUR],
    [
      'a guarded entry goes',
      `  start()\n‹${guarded(['0'])}›${guarded(ABC)}‹${guarded(['d'])}›  end()\n`,
      routes(...ABC),
    ],
  ])('%s', (_, body, files) => expectSynced(inFunction(body), files, 'index.js'));

  test('a comment between two items is never lost', () =>
    expectRefused(
      `${ROUTES}${imports([...ABC, 'd'])}export default [a, b, c, /* why */ d];`,
      routes(...ABC),
      /lose this comment/,
    ));

  test("a tool's directive in JSX stays with its element", () => {
    const route = (name) => `  <Route element={<${name} />} />\n`;
    const heads = (names) => each(names, (name) => `import ${name} from './routes/${name}';`);
    const marked = `${ROUTES}«${heads(['A'])}»${heads(['B', 'C', 'D'])}export default <>\n«${route('A')}»  {/* @ts-ignore */}\n${route('B')}  {/* more */}\n${route('C')}${route('D')}</>;\n`;
    return expectSynced(marked, routes('A', 'B', 'C', 'D'), 'index.jsx');
  });
});

describe('each name means the member', () => {
  test('a JSX tag has a capital, whatever the file calls its export', () => {
    const page = (name) => ({ [`routes/${name}.jsx`]: `export default function ${name}() {}` });
    const head = (name) => `import ${name} from './routes/${name}';`;
    const route = (name) => `  <Route element={<${name} />} />`;
    const names = ['About', 'Blog', 'Cart'];
    return expectSynced(
      `${ROUTES}${each(names, head)}«import Contact from './routes/contact';\n»export default <>\n${each(names, route)}«${route('Contact')}\n»</>;\n`,
      [...names, 'contact'].map(page),
      'index.jsx',
    );
  });

  test.each([
    ['a function of that name', `export default function d(router) {\n${uses()}}`],
    ['a function expression', `module.exports = function d(router) {\n${uses()}}`],
    ['a parameter', `export default (router, d) => {\n${uses()}}`],
    ['a hoisted variable', `export default (router) => {\n${uses()}if (router) { var d = 1; }\n}`],
    ['a caught error', `try {} catch (d) {\n${uses()}}`],
    ["a loop's variable", `for (const d of apps) {\n${uses()}}`],
    ['a class', `export default (router) => {\n${uses()}class d {}\n}`],
  ])('%s would hide it', (_, code) =>
    expectRefused(ROUTES + imports() + code, FOUR, /"d", which this file already uses/),
  );

  test('a variable of that name in another scope is no obstacle', () =>
    expectSynced(`${ROUTES}${imports()}${NEW_IMPORT}${uses()}«${uses(['d'])}»const f = (d) => d.d;\n`, FOUR));

  test('a variable that only looks as if it belonged to the member is not used', () =>
    expectRefused(
      `${ROUTES}${imports()}const aGuard = 1, bGuard = 2, cGuard = 3;\nfunction f(dGuard) {}\n${each(ABC, (name) => `use(${name}, ${name}Guard);`)}`,
      FOUR,
      /would use "dGuard"/,
    ));
});

describe('where the order may matter', () => {
  test.each([
    ...['router.use(requireAuth);', 'if (live) router.use(guard);', 'protect(router);'].map((guard) => [
      guard,
      `${uses(['a'])}${guard}\n${uses(['b', 'c'])}`,
    ]),
    [
      'a guard among declarations',
      'const aRouter = a(app);\nuse(guard);\nconst bRouter = b(app);\nconst cRouter = c(app);',
    ],
    ['a guard in a table', `export default { '/a': a, '/*': guard, '/b': b, '/c': c };`],
    ['a guard in a chain', 'router.use(a).use(guard).use(b).use(c);'],
    ['a guard in an array', 'export default [a, guard, b, c];'],
    ['a spread in an array', 'export default [a, ...guards, b, c];'],
    ['a guard among arguments', 'router.use(a, guard, b, c);'],
  ])('%s parts the entries', (_, code) =>
    expectRefused(ROUTES + imports() + code, FOUR, /line \d stands among the entries/),
  );

  test("so does a member's own further call", () => {
    const names = [...'abcefghijkl'];
    const code = uses(names).replace('router.use(b);', '$&\nb.protect(router);');
    return expectRefused(ROUTES + imports(names) + code, routes(...names, 'd'), /stands among the entries/);
  });

  test.each([ROUTES, `// @wildcard import './routes/*'\n`])(
    'so does an import among bare imports, under %j',
    (comment) =>
      expectRefused(
        `${comment}import './routes/a';\nimport 'shim';\nimport './routes/b';\n`,
        routes(...ABC),
        /line 3 stands among/,
      ),
  );

  test('an entry still goes from a broken run', () =>
    expectSynced(
      `${ROUTES}${imports()}‹${imports(['d'])}›${uses()}protect(router);\n‹${uses(['d'])}›`,
      routes(...ABC),
    ));

  describe.each([
    'const [A, B] = [ITEMS].map(wrap);',
    'const all = [ITEMS] as const;\nexport const first = all[0];',
    'const [A, B] = await Promise.all([ITEMS]);',
    'Promise.all([ITEMS]).then(([A, B]) => A);',
    'let all;\nall = [ITEMS];\nconst more = [...all];\nmore.at(1);',
    'join([ITEMS]).subscribe(([A, B]) => A);',
    'function all() { return [ITEMS]; }\nconst { 0: A } = all();',
    'const all = () => [ITEMS];\nfunction f([A]) {}\nf(all());',
    'const [A] = Object.values({ ITEMS });',
    'const all = [ITEMS];\nall?.[1];',
    'const all = [ITEMS];\nconst [A] = all?.map(f);',
    'const all = [ITEMS];\nconst [A] = await load(all);',
    'const all = [ITEMS];\nfor (const i of [0, 1]) use(all[i]);',
    'const config = { steps: [ITEMS] };\nconfig.steps[1].run();',
  ])('%j takes them by their places', (code) => {
    const message = /takes the entries by their places/;
    test('so none is added', () => expectRefused(ROUTES + imports() + code.replace('ITEMS', 'a, b, c'), FOUR, message));
    test('and none is removed', () =>
      expectRefused(ROUTES + imports(['d', ...ABC]) + code.replace('ITEMS', 'd, a, b, c'), routes(...ABC), message));
  });

  test.each(['[a, b, c]', 'a, b, c'])('so does a selector of %s', (items) =>
    expectRefused(`${ROUTES + imports()}createSelector(${items}, (x, y, z) => x);`, FOUR, /by their places/),
  );

  test.each([
    'all.forEach(([key]) => run(key));\nall.length;',
    'for (let i = 0; i < all.length; i++) all[i]();',
    'all.slice().sort();',
    'const store = configure(all);\nconst [state] = useThing(store);',
    'const config = { routes: all };\nother.routes[0];',
  ])('an array may grow under %j', (code) =>
    expectSynced(`${ROUTES}${imports()}${NEW_IMPORT}const all = [a, b, c«, d»];\n${code}\n`, FOUR),
  );

  test.each([(name) => `  require('./routes/${name}'),`, (name) => `  run('${name}', require('./routes/${name}')),`])(
    'the tenth step comes last',
    (line) => {
      const steps = [...'123456789'].map((digit) => `step${digit}`);
      return expectSynced(
        `${ROUTES}export default [\n${each(steps, line)}«${line('step10')}\n»];\n`,
        routes(...steps, 'step10'),
      );
    },
  );

  test('no blank line comes before a new entry, where only the last ones stand apart', () =>
    expectSynced(
      `${PLAIN}export * from './c';\nexport * from './a';\n\nexport * from './e';\n\nexport * from './b';\n«export * from './d';\n»`,
      named('a.ts', 'b.ts', 'c.ts', 'd.ts', 'e.ts'),
    ));
});

describe('a key is data', () => {
  const locales = ['de', 'en', 'fr'];
  const files = routes(...locales, 'pt-BR');
  test.each([
    `${imports(locales)}export default { de, en, fr };`,
    ...['messages', 'exports'].map((object) =>
      each(locales, (name) => `${object}.${name} = require('./routes/${name}');`),
    ),
  ])('%j leaves the case of pt-BR open', (code) =>
    expectRefused(ROUTES + code, files, /whether its key is "ptBR".*case=none/),
  );

  test('keys that follow no one rule are for a person to write', () => {
    const names = ['Ax', 'Bx', 'Cx', 'Dx', 'Ex'];
    return expectRefused(
      `${ROUTES + imports(names)}export default { Ax, bx: Bx, Cx, dx: Dx, Ex };`,
      routes(...names, 'Fx'),
      /differ in more/,
    );
  });

  test.each([
    ['none', "'pt-BR': ptBR"],
    ['camel', 'ptBR'],
  ])('case=%s settles it', (style, item) =>
    expectSynced(
      `// @wildcard './routes/*?case=${style}'\n${imports(locales)}«import ptBR from './routes/pt-BR';\n»export default { de, en, fr«, ${item}» };`,
      files,
    ),
  );
});

describe('a path is dead only if nothing could answer to it', () => {
  const list = `${PLAIN}export * from './a';\nexport * from './b';\n`;
  test.each([
    ['rootDirs', list, [named('generated/b.ts'), tsconfig({ rootDirs: ['.', 'generated'] })]],
    ['moduleSuffixes', list, [named('b_ios.ts'), tsconfig({ moduleSuffixes: ['_ios', ''] })], '?exclude=*_ios'],
    ['moduleSuffixes with a dot', list, [named('b.server.ts'), tsconfig({ moduleSuffixes: ['.server', ''] })]],
    ['a stylesheet', `${PLAIN}import './a';\nimport './theme';\n`, { 'theme.scss': '' }],
    ['a file that may be absent', `${PLAIN}export * from './a';\ntry { use(require('./local')); } catch {}\n`, []],
  ])('%s keeps it alive', (_, text, files, query = '') =>
    expectSynced(text.replace("./*'", `./*${query}'`), [named('a.ts'), files]),
  );

  test.each([
    ['b.mdx', { 'b.mdx': '' }, /may mean \S*b\.mdx/],
    ['b.css', { 'b.css': '' }, /may mean \S*b\.css/],
    ['an index of another kind', { 'b/index.res': '' }, /may mean \S*index\.res/],
    ["a root that isn't built", tsconfig({ rootDirs: ['.', 'generated'] }), /may lead to \S*generated/],
  ])('%s leaves it in doubt', (_, files, message) => expectRefused(list, [named('a.ts'), files], message));

  test('a file that is renamed to another case is followed', () =>
    expectSynced(`${PLAIN}export * from './a';\nexport * from './‹B›«b»';\n`, named('a.ts', 'b.ts')));

  test('the folder of our own types leaves no doubt', () =>
    expectSynced(`${PLAIN}export * from './a';\n‹export * from './b';\n›`, [
      named('a.ts'),
      tsconfig({ rootDirs: ['.', '.wildcard/types'] }),
    ]));

  test.each([
    [`export {\n  // why\n  b,\n} from './b';`, /comment inside/],
    [`export * from './b'; // @ts-ignore`, /would apply to the next line/],
    ...[
      '/** @deprecated */\n',
      '/** Old. */ ',
      '/** @deprecated */\n\n',
      '// eslint-disable-next-line x\n',
      '// @ts-expect-error \n// since 2\n',
    ].map((comment) => [`${comment}export * from './b';`, /would apply to the next line/]),
  ])('%j is for a person to remove', (entry, message) =>
    expectRefused(`${PLAIN}export * from './a';\n${entry}\nexport * from './c';\n`, named('a.ts', 'c.ts'), message),
  );

  test("another object's property of that name is no obstacle", () =>
    expectSynced(
      `${ROUTES + imports()}‹${imports(['log'])}›export default { a, b, c‹, log› };\nconsole.log(1);`,
      routes(...ABC),
    ));

  test('a key of an object counts too', () =>
    expectRefused(
      `${ROUTES + imports([...ABC, 'd'])}const db = { a, b, c, d };\ndb.d.sync();`,
      routes(...ABC),
      /reads its key/,
    ));

  test.each(['db.d.sync();', 'const { d } = db;'])('so is an entry whose key %j reads', (code) =>
    expectRefused(
      ROUTES + each([...ABC, 'd'], (name) => `db.${name} = require('./routes/${name}');`) + code,
      routes(...ABC),
      /line 6 reads its key, "d"/,
    ),
  );
});

describe('green means right', () => {
  test.each([
    'export const all = [a, b];\nexport const byName = { a, b, c };',
    'export { a, b, c };\nexport default [a, b];',
    `${uses()}docs.add(a);\ndocs.add(b);`,
  ])('a member is missing from one place of %j', (code) =>
    expectRefused(ROUTES + imports() + code, routes(...ABC), /\/c(\.js)? is missing/),
  );

  test.each([
    'export const some = [a, b /* not c */];\nexport const byName = { a, b, c };',
    'export const some = [\n  a,\n  b, // not x, c\n];\nexport const byName = { a, b, c };',
    'export { a, b };\nexport default [a, b, c];',
  ])('a subset that is meant stays green: %j', (code) => expectSynced(ROUTES + imports() + code, routes(...ABC)));

  test('a subset that is meant gets no new member', () =>
    expectRefused(
      `${ROUTES + imports()}const some = [a, b /* not c */], all = { a, b, c };`,
      FOUR,
      /d\.js is missing/,
    ));

  test("a helper's only export doesn't stand in for a namesake, in code that runs", () =>
    expectRefused(
      PLAIN + each(ABC, (name) => `import { ${name} } from './${name}';`) + uses(),
      [named('a.ts', 'b.ts', 'c.ts'), { 'utils.ts': 'export const isTouch = 1;' }],
      /"isTouch" isn't named after it/,
    ));

  test('two arrays may share the members between them', () =>
    expectSynced(
      `${ROUTES}${imports()}export { a, b, c };\nexport const open = [a, b], closed = [c];`,
      routes(...ABC),
    ));

  test("a Nest module's exports are a choice, which a new provider doesn't join and a deleted one leaves", async () => {
    await expectSynced(
      `${ROUTES}${imports()}${NEW_IMPORT}Module({ providers: [a, b, c«, d»], exports: [a, b] });`,
      FOUR,
    );
    await expectSynced(
      `${ROUTES}${imports()}‹${imports(['d'])}›Module({ providers: [a, b, c‹, d›], exports: [a‹, d›] });`,
      routes(...ABC),
    );
  });

  test('a list of every name takes the first type too', () =>
    expectSynced(
      `${PLAIN}export { a, one } from './a';\nexport { b, two } from './b';\n«export { c, type Shape } from './c';\n»`,
      {
        'a.ts': 'export const a = 1, one = 1;',
        'b.ts': 'export const b = 1, two = 1;',
        'c.ts': 'export const c = 1; export interface Shape {}',
      },
    ));

  test('a name overrides that of an export *, as the others do', () =>
    expectSynced(
      `// @wildcard './own/*'\nexport * from './base';\n${each(ABC, (name) => `export { ${name} } from './own/${name}';`)}«export { d } from './own/d';\n»`,
      [
        named(...[...ABC, 'd'].map((name) => `own/${name}.ts`)),
        { 'base.ts': 'export const a = 0, b = 0, c = 0, d = 0;' },
      ],
    ));

  test("a folder's index is no entry to copy for", () =>
    expectRefused(ROUTES + imports() + uses(), routes(...ABC, 'index'), /index\.js is missing.*index of the folder/));

  test('lib/index.js is output only if its source has its comment, and is then named', async () => {
    const root = tree(
      { 'package.json': {}, 'src/index.js': '', 'lib/index.js': MERGE },
      named('lib/a.js', 'lib/ui/b.js', 'src/ui/b.js'),
      {
        'src/ui/index.js': MERGE,
        'lib/ui/index.js': MERGE,
      },
    );
    const outputs = [];
    await syncAll(root, { onBuildOutput: (file) => outputs.push(file) });
    expect(read(root, 'lib/index.js')).toContain(`from './a'`);
    expect([read(root, 'lib/ui/index.js'), outputs]).toEqual([MERGE, [expect.stringMatching(/lib.ui.index\.js$/)]]);
  });
});

describe('limits', () => {
  const list = ROUTES + imports() + uses();
  test.each([
    ['a file of 5 MB', `// ${'x'.repeat(5e6)}`, /larger than 2 MiB/],
    ['a chain of 1,000 calls', `app${'.use(x)'.repeat(1000)};`, /more than 1,000 levels/],
    ['3,000 terms', `x = 1${' + 1'.repeat(3000)};`, /more than 1,000 levels/],
    [
      'more brackets than the parser can take',
      `x = ${'['.repeat(50000)}${']'.repeat(50000)};`,
      /more than 1,000 levels/,
    ],
  ])('%s is refused', async (_, code, message) => {
    const [{ error }] = await syncAll(tree(FOUR, { 'package.json': {}, 'index.js': list + code }));
    expect(error).toMatch(message);
  });

  test('a chain of 400 entries grows', () => {
    const names = Array.from({ length: 400 }, (_, at) => `r${at}`);
    const link = (name) => `\n  .use(require('./routes/${name}'))`;
    return expectSynced(`${ROUTES}app${names.map(link).join('')}«${link('r400')}»;\n`, routes(...names, 'r400'));
  });

  test('banners of slashes are no obstacle', () => {
    const banner = '/'.repeat(80);
    const item = (name) => `add({\n  ${banner}\n  page: ${name},\n});`;
    return expectSynced(
      `${ROUTES}${'/'.repeat(1e5)}\n${imports()}${NEW_IMPORT}${each(ABC, item)}«add({\n  page: d,\n});\n»`,
      FOUR,
    );
  });
});
