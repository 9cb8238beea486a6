// A comment with a plain pattern, whose entries say how to write the next.
const { expectRefused, expectSynced, named, PLAIN, synced, YES } = require('./support');

const ROUTES = `// @wildcard './routes/*'\n`;
const routes = (...names) => names.map((name) => `routes/${name}.js`);
const each = (names, line) => names.map((name) => `${line(name)}\n`).join('');
const ABC = ['a', 'b', 'c'];
const imports = (names = ABC) => each(names, (name) => `import ${name} from './routes/${name}';`);
const uses = (names = ABC) => each(names, (name) => `router.use('/${name}', ${name});`);
const component = (name, ...types) => ({
  [`${name}.tsx`]: `export const ${name} = 1;${types.map((type) => ` export interface ${type} {}`).join('')}`,
});
const exporting = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, names]) => [name, `export const ${names.split(' ').join(' = 1, ')} = 1;`]),
  );

describe('a new member is written as the others are', () => {
  test.each([
    [
      'imports and calls',
      `${ROUTES}import auth from './routes/auth';\n«import blogPosts from './routes/blog-posts';\n»import items from './routes/items';\nimport users from './routes/users';\n\nrouter.use('/auth', auth);\n«router.use('/blog-posts', blogPosts);\n»router.use('/items', items);\nrouter.use('/users', users);\nrouter.use(notFound);\n`,
      routes('auth', 'blog-posts', 'items', 'users'),
      'index.js',
    ],
    [
      'an array on one line',
      `${ROUTES}${imports()}«import d from './routes/d';\n»export default [a, b, c«, d»];\n`,
      routes(...ABC, 'd'),
    ],
    [
      'an array with no last comma',
      `${ROUTES}${imports()}«import d from './routes/d';\n»export default [\n  a,\n  b,\n  c«,\n  d»\n];\n`,
      routes(...ABC, 'd'),
    ],
    [
      'an object of lazy requires, with keys quoted where they must be',
      `${PLAIN}module.exports = {\n  curly: () => require('./curly'),\n«  'no-new': () => require('./no-new'),\n»  'no-var': () => require('./no-var'),\n«  quotes: () => require('./quotes'),\n»  semi: () => require('./semi'),\n};\n`,
      ['curly.js', 'no-new.js', 'no-var.js', 'quotes.js', 'semi.js'],
      'index.js',
    ],
    [
      'shorthand among long properties',
      `${ROUTES}import aB from './routes/a-b';\n«import c from './routes/c';\n»import d from './routes/d';\n«import eF from './routes/e-f';\n»import g from './routes/g';\nexport default { 'a-b': aB, «c, »d, «'e-f': eF, »g };\n`,
      routes('a-b', 'c', 'd', 'e-f', 'g'),
    ],
    [
      'getters',
      `${PLAIN}export const rules = {\n${each(ABC, (name) => `  get ${name}() {\n    return import('./${name}.js');\n  },`)}«  get noD() {\n    return import('./noD.js');\n  },\n»};\n`,
      ['a.js', 'b.js', 'c.js', 'noD.js'],
      'index.js',
    ],
    [
      'a chain of calls',
      `${ROUTES}${imports()}«import d from './routes/d';\n»app\n  .route('/a', a)\n  .route('/b', b)\n  .route('/c', c)«\n  .route('/d', d)»;\n`,
      routes(...ABC, 'd'),
    ],
    [
      'JSX',
      `${ROUTES}${each(ABC, (name) => `import ${name.toUpperCase()}Page from './routes/${name}';`)}«import MyOwnPage from './routes/my-own';\n»export default (\n  <Routes>\n${each(ABC, (name) => `    <Route path="/${name}" element={<${name.toUpperCase()}Page />} />`)}«    <Route path="/my-own" element={<MyOwnPage />} />\n»  </Routes>\n);\n`,
      routes(...ABC, 'my-own'),
      'index.jsx',
    ],
    [
      'an import and an export list',
      `${PLAIN}import Ab from './ab';\n«import CdEf from './cd-ef';\n»import Gh from './gh';\n\nexport { Ab, «CdEf, »Gh };\n`,
      ['ab.ts', 'cd-ef.ts', 'gh.ts'],
    ],
    [
      'a fixed start and end',
      `${PLAIN}export { createAbs } from './abs';\n«export { createDotPow } from './dotPow';\n»export { createSum } from './sum';\n`,
      exporting({ 'abs.ts': 'createAbs own', 'dotPow.ts': 'createDotPow own', 'sum.ts': 'createSum' }),
    ],
    [
      'every export by name',
      `${PLAIN}export { a, one } from './a';\n«export { b, three, two } from './b';\n»export { c, four } from './c';\n`,
      exporting({ 'a.ts': 'one a', 'b.ts': 'b two three', 'c.ts': 'c four' }),
    ],
    [
      "only the file's namesake",
      `${PLAIN}export { a } from './a';\n«export { b } from './b';\n»export { c } from './c';\n`,
      exporting({ 'a.ts': 'one a', 'b.ts': 'b two', 'c.ts': 'c four' }),
    ],
    [
      "a value's line and its type's, which some lack",
      `${PLAIN}export { Badge } from './Badge';\nexport type { BadgeProps } from './Badge';\n«export { Box } from './Box';\nexport type { BoxProps } from './Box';\n»export { Card } from './Card';\nexport type { CardProps } from './Card';\n«export { Chip } from './Chip';\n»export { Icon } from './Icon';\n`,
      [
        component('Badge', 'BadgeProps'),
        component('Box', 'BoxProps'),
        component('Card', 'CardProps'),
        component('Chip'),
        component('Icon'),
      ],
    ],
    [
      'the case option, where the examples leave it open',
      `// @wildcard './*?case=snake'\nexport { default as a } from './a';\n«export { default as b_c } from './b-c';\n»`,
      ['a.ts', 'b-c.ts'],
    ],
    [
      "the file's own export, where they leave it open",
      `${PLAIN}export { a } from './a';\n«export { b_c } from './b-c';\n»`,
      named('a.ts', 'b-c.ts'),
    ],
    [
      'folders that each have a package.json',
      `${PLAIN}export * from './a';\n«export * from './b';\n»export * from './c';\n`,
      ABC.map((name) => ({ [`${name}/index.js`]: `export const ${name} = 1;`, [`${name}/package.json`]: {} })),
      'index.js',
    ],
    [
      'one alias among ten entries',
      `${PLAIN}module.exports = {\n${each([...'abcdefghij'], (name) => `  ${name}: require("./${name}"),`)}  alias: require("./j"),\n  'j-k': require("./j-k"),\n«  'k-l': require("./k-l"),\n»};\n`,
      [...'abcdefghij', 'j-k', 'k-l'].map((name) => `${name}.js`),
      'index.js',
    ],
    [
      'a union of types',
      `${PLAIN}${each(ABC, (name) => `import type { ${name}Event } from './${name}';`)}«import type { dEvent } from './d';\n»export type All = aEvent | bEvent | cEvent« | dEvent»;\n`,
      [...ABC, 'd'].map((name) => ({ [`${name}.ts`]: `export type ${name}Event = 1;` })),
    ],
    [
      "a type's properties",
      `${PLAIN}${each(ABC, (name) => `import { ${name}Config } from './${name}';`)}«import { dConfig } from './d';\n»export type All = {\n${each(ABC, (name) => `  ${name}: ${name}Config;`)}«  d: dConfig;\n»};\n`,
      [...ABC, 'd'].map((name) => ({ [`${name}.ts`]: `export type ${name}Config = 1;` })),
    ],
    [
      'a file of types, among values',
      ROUTES + imports() + uses(),
      [routes(...ABC), { 'routes/d.ts': 'export type D = 1;' }],
    ],
    [
      'an object for each member, and an array of those',
      `${ROUTES}${imports()}«import d from './routes/d';\n»${each(ABC, (name) => `const ${name}Route = { page: ${name} };`)}«const dRoute = { page: d };\n»export default [aRoute, bRoute, cRoute«, dRoute»];\n`,
      routes(...ABC, 'd'),
    ],
    [
      'a second array, of one member',
      `${ROUTES}${imports()}export const main = [a, b];\nexport const dev = [c];\n`,
      routes(...ABC),
    ],
    [
      'components with no extension',
      `// @wildcard './*.vue'\n${each(['A', 'B'], (name) => `export { default as ${name} } from './${name}';`)}«export { default as C } from './C';\n»`,
      { 'A.vue': '<template />', 'B.vue': '<template />', 'C.vue': '<template />' },
    ],
    [
      'an import that was deleted',
      `${ROUTES}${imports()}«import d from './routes/d';\n»${uses([...ABC, 'd'])}`,
      routes(...ABC, 'd'),
    ],
    [
      "a function of the user's own, and a property that is commented out",
      `${PLAIN}export default {\n${each(ABC, (name) => `  ${name}: lazy('./${name}'),`)}«  d: lazy('./d'),\n»  // e: lazy('./e'),\n};\n`,
      [...ABC, 'd', 'e'].map((name) => `${name}.js`),
    ],
    [
      "a method of each member's CommonJS value",
      PLAIN + each(ABC, (name) => `app.use(require('./${name}').routes());`) + `«app.use(require('./d').routes());\n»`,
      [...ABC, 'd'].map((name) => ({ [`${name}.js`]: 'module.exports = new Router();' })),
      'index.js',
    ],
    [
      'an order by hand',
      `${ROUTES}${imports(['c', 'a', 'd'])}«import b from './routes/b';\n»${uses(['c', 'a', 'd'])}«router.use('/b', b);\n»`,
      routes(...ABC, 'd'),
    ],
    [
      "an import sorter's order",
      `${PLAIN}export * from './button';\n«export * from './button-group';\n»export * from './Card';\nexport * from './dialog';\n`,
      named('button.ts', 'button-group.ts', 'Card.ts', 'dialog.ts'),
    ],
    [
      'a member that is imported, but not used',
      `${ROUTES}${imports([...ABC, 'd'])}${uses()}«router.use('/d', d);\n»`,
      routes(...ABC, 'd'),
    ],
    [
      'CRLF, tabs and double quotes',
      `${PLAIN}module.exports = [\n${each(ABC, (name) => `\trequire("./${name}"),`)}«\trequire("./d"),\n»]\n`.replaceAll(
        '\n',
        '\r\n',
      ),
      ['a.js', 'b.js', 'c.js', 'd.js'],
      'index.js',
    ],
    [
      'a name that is code',
      `${PLAIN}module.exports = {\n${each(ABC, (name) => `  '${name}': require('./${name}'),`)}«  'x\\': y(), \\'\\n': require('./x\\': y(), \\'\\n'),\n»};\n`,
      ['a.js', 'b.js', 'c.js', "x': y(), '\n.js"],
      'index.js',
    ],
    [
      'files that are left out',
      `${PLAIN}// @wildcard exclude b 'c c'\n// @wildcard exclude d*\nexport * from './a';\n«export * from './e';\n»// export * from './f';\n`,
      named('a.ts', 'b.ts', 'c c.ts', 'dd.ts', 'e.ts', 'f.ts', 'e.test.ts'),
    ],
  ])('%s', (name, marked, files, at = 'index.ts') => expectSynced(marked, files, at, name.endsWith(' out') ? YES : {}));
});

describe('a file goes', () => {
  test.each([
    [
      'its entry goes',
      `${ROUTES}${imports()}‹import d from './routes/d';\n›${uses()}‹router.use('/d', d);\n›`,
      routes(...ABC),
    ],
    [
      'a new file takes its place in an array',
      `${ROUTES}${imports(['a', 'c'])}‹import x from './routes/x';\n›«import y from './routes/y';\n»export default [c, ‹x›«y», a];\n`,
      routes('a', 'c', 'y'),
    ],
    [
      'a default that was chosen by hand',
      `${PLAIN}export * from './a';\nexport * from './b';\nexport { default as Door } from './‹door›«gate»';\n`,
      [named('a.ts', 'b.ts'), 'gate.ts'],
    ],
    [
      'a subset follows its names',
      `${PLAIN}export * from './a';\nexport * from './b';\nexport { open } from './‹door›«gate»';\n`,
      exporting({ 'a.ts': 'a', 'b.ts': 'b', 'gate.ts': 'open own' }),
    ],
  ])('%s', (_, marked, files) => expectSynced(marked, files));

  test('a comment above its entry stays, with a warning', async () => {
    const list = `${PLAIN}export * from './a';\n// Forms\nexport * from './b';\nexport * from './c';\n`;
    expect(await synced(list, named('a.ts', 'c.ts'))).toMatchObject({
      text: list.replace(`export * from './b';\n`, ''),
      warnings: [expect.stringContaining('comment above the entry for ./b stays')],
    });
  });
});

describe('where a person must decide, the file stays as it was', () => {
  const four = routes(...ABC, 'd');
  test.each([
    ['no entry', ROUTES, routes('a'), /a\.js is missing.*no entry to copy[^]*start from a form/],
    [
      'two calls to copy',
      ROUTES + imports(['a', 'b']) + uses(['a', 'b']),
      routes(...ABC),
      /c\.js is missing.*needs three entries[^]*2 \| import a[^]*4 \| router\.use\('\/a', a\)[^]*sync --exclude \S*c\.js/,
    ],
    [
      'a guard on some routes',
      ROUTES + imports() + uses().replace(`'/b', `, `'/b', requireAuth, `),
      four,
      /d\.js is missing.*differ in more than their names/,
    ],
    [
      'titles',
      `${ROUTES}${imports()}export default [{ title: 'One', page: a }, { title: 'Two', page: b }, { title: 'Six', page: c }];`,
      four,
      /d\.js is missing/,
    ],
    [
      'several arrays',
      `${ROUTES}${imports([...ABC, 'd', 'e'])}export const open = [a, b, c], closed = [d, e];`,
      [...four, ...routes('e', 'f')],
      /f\.js is missing.*several places/,
    ],
    [
      'an export that all the others have',
      `${PLAIN}${each(['A', 'B'], (name) => `export { ${name}, type ${name}Props } from './${name}';`)}`,
      [component('A', 'AProps', 'Own'), component('B', 'BProps'), component('C')],
      /C\.tsx is missing.*no export "CProps"/,
    ],
    ['no default export', ROUTES + imports() + uses(), [routes(...ABC), named('routes/d.js')], /no default export/],
    [
      'a member that is broken',
      ROUTES + imports() + uses(),
      [routes(...ABC), { 'routes/d.js': 'export default (' }],
      /doesn't parse/,
    ],
    ['a reserved word', ROUTES + imports() + uses(), routes(...ABC, 'new'), /"new", which can't stand there/],
    ['a name in use', `${ROUTES + imports()}const d = 1;\n${uses()}`, four, /"d", which this file already uses/],
    [
      'a global in use',
      ROUTES + imports() + uses(),
      routes(...ABC, 'router'),
      /"router", which this file already uses/,
    ],
    ...['console.log(process.env);', 'const cache = new process();'].map((code) => [
      `a global in "${code}"`,
      ROUTES + imports() + uses() + code,
      routes(...ABC, 'process'),
      /"process", which this file already uses/,
    ]),
    ["a name of CommonJS's", ROUTES + imports() + uses(), routes(...ABC, 'exports'), /named "exports"/],
    ...[
      uses(['a']) + 'router.use(requireAuth);\n' + uses(['b', 'c']),
      `app.use('/a', a).use(requireAuth).use('/b', b).use('/c', c);`,
    ].map((code) => [
      'a guard among the routes',
      ROUTES + imports() + code,
      four,
      /d\.js is missing.*line \d stands among the entries/,
    ]),
    [
      'a member in neither of two arrays',
      `${ROUTES + imports()}const main = [a];\nconst dev = [c];\nuse(main, dev);`,
      routes(...ABC),
      /b\.js is missing/,
    ],
    ['a type in use', `${ROUTES + imports()}type d = 1;\n${uses()}`, four, /"d", which this file already uses/],
    [
      'a guard on one path',
      `${ROUTES + imports()}router.use('/b', requireAuth);\n${uses()}`,
      four,
      /the call on line 5/,
    ],
    ...['console.log(d);', 'export const shared = [d];'].map((code) => [
      `a member that is only in "${code}"`,
      `${ROUTES + imports([...ABC, 'd'])}export default [a, b, c];\n${code}`,
      four,
      /d\.js is missing.*not everywhere that the others are/,
    ]),
    [
      'a use that is commented out',
      `${ROUTES + imports([...ABC, 'd']) + uses()}// ${uses(['d'])}`,
      four,
      /commented out, but not its import/,
    ],
    ...[
      (name) => `use(() => import('./${name}').then((m) => ({ default: m.router })));`,
      (name) => `use((await import('./${name}')).router);`,
      (name) => `const ${name} = require('./${name}');\nuse(${name}.router);`,
    ].map((line) => [
      `no export for ${line('a')}`,
      PLAIN + each(ABC, line),
      exporting({ 'a.js': 'router', 'b.js': 'router', 'c.js': 'router', 'd.js': 'other' }),
      /d\.js is missing.*no export "router"/,
    ]),
    [
      'a case that another falls into',
      `${PLAIN}switch (x) {\n  case 'dee':\n${each(['d', ...ABC], (name) => `  case '${name}': use(require('./${name}')); break;`)}}`,
      ['a.js', 'b.js', 'c.js'],
      /Remove its entry by hand/,
    ],
    [
      'an assignment in use',
      `${PLAIN}db.d = 1;\n${each(ABC, (name) => `db.${name} = require('./${name}');`)}`,
      ['a.js', 'b.js', 'c.js', 'd.js'],
      /the key "db\.d"/,
    ],
    [
      'a key in use',
      `${PLAIN}module.exports = { d: 1, ${ABC.map((name) => `${name}: require('./${name}')`)} };`,
      ['a.js', 'b.js', 'c.js', 'd.js'],
      /the key "d", which the object has already/,
    ],
    [
      'a variable that the file lacks',
      `${ROUTES}import { AIcon, BIcon, CIcon } from 'kit';\n${imports()}${each(ABC, (name) => `add(${name}, ${name.toUpperCase()}Icon);`)}`,
      four,
      /would use "DIcon"/,
    ],
    [
      'a dead entry that other code uses',
      `${ROUTES + imports([...ABC, 'd']) + uses([...ABC, 'd'])}d.own = a;`,
      routes(...ABC),
      /No file is at \.\/routes\/d any more\. Remove its entry by hand/,
    ],
    [
      'two files go and two come, among calls',
      ROUTES + imports([...ABC, 'd']) + uses([...ABC, 'd']),
      routes('a', 'b', 'x', 'y'),
      /went, and .* came\. The order may matter/,
    ],
  ])('%s', (_, list, files, message) => expectRefused(list, files, message));

  test.each([
    [`// @wildcard exclude a\n`, /adds to a comment above it/],
    [`${PLAIN}// @wildcard exclude\n`, /name the files/],
    [`// @wildcard ./*\n`, /a pattern in quotes/],
  ])('%j', (list, message) => expectRefused(list, [], message));
});
