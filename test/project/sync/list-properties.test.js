// Generated lists of many shapes. Each is printed here from its members, with no help from `sync`.
const fc = require('fast-check');
const { camelCase, constantCase, pascalCase } = require('change-case');
const { babel, commonJs } = require('../../support/compile');
const { read, remove, tree, write } = require('../../support/tree');
const { syncAll } = require('./support');

// Every list keeps these, whose names show the case and how keys are quoted.
const ALWAYS = ['blog-post', 'home', 'user-role'];
const OTHERS = ['auth', 'cart-item', 'map', 'order-line-tax', 'zone'];

const key = (name) => (name.includes('-') ? `'${name}'` : name);
const bracket = (open, items, close, { isWrapped, lastComma }) =>
  isWrapped ? `${open}\n  ${items.join(',\n  ')}${lastComma}\n${close}` : `${open}${items.join(', ')}${close}`;
const imports = (members) => members.map(({ id, from }) => `import ${id} from ${from};`);

/** Each gives a list's statements. The values that it exports, however deep, are its members' names. */
const SHAPES = {
  defaults: (members) => members.map(({ id, from }) => `export { default as ${id} } from ${from};`),
  namesakes: (members) => members.map(({ id, from }) => `export { ${id} } from ${from};`),
  stars: (members) => members.map(({ from }) => `export * from ${from};`),
  exportList: (members, style) => [
    ...imports(members),
    '',
    `${bracket(
      'export { ',
      members.map(({ id }) => id),
      ' }',
      style,
    ).replace('{ \n', '{\n')};`,
  ],
  array: (members, style) => [
    ...members.map(({ id, from }) => `import { ${id} } from ${from};`),
    `${bracket(
      'export default [',
      members.map(({ id }) => id),
      ']',
      style,
    )};`,
  ],
  object: (members, style) => [
    ...imports(members),
    `${bracket(
      'export default {',
      members.map(({ id, name }) => (id === name ? id : `${key(name)}: ${id}`)),
      '}',
      style,
    )};`,
  ],
  records: (members, style) => [
    ...imports(members),
    `${bracket(
      'export default [',
      members.map(({ id, name }) => `{ path: '/${name}', page: ${id} }`),
      ']',
      style,
    )}.map((route) => route.page);`,
  ],
  calls: (members) => [
    ...imports(members),
    'export const all = {};',
    'const use = (name, value) => (all[name] = value);',
    ...members.map(({ id, name }) => `use('${name}', ${id});`),
  ],
  requires: (members, style) => [
    `${bracket(
      'module.exports = {',
      members.map(({ name, from }) => `${key(name)}: require(${from}).default`),
      '}',
      style,
    )};`,
  ],
  assignments: (members) =>
    members.flatMap(({ id, from }) => [`const ${id} = require(${from}).${id};`, `exports.${id} = ${id};`]),
};

const NAMINGS = {
  camel: camelCase,
  pascal: pascalCase,
  constant: constantCase,
  suffixed: (name) => `${camelCase(name)}Route`,
  prefixed: (name) => `create${pascalCase(name)}`,
};

const styles = fc.record({
  shape: fc.constantFrom(...Object.keys(SHAPES)),
  naming: fc.constantFrom(...Object.keys(NAMINGS)),
  ext: fc.constantFrom('', '.js'),
  quote: fc.constantFrom("'", '"'),
  stop: fc.constantFrom(';', ''),
  lineEnd: fc.constantFrom('\n', '\r\n'),
  isWrapped: fc.boolean(),
  lastComma: fc.constantFrom(',', ''),
});

function print(names, style) {
  const { shape, naming, ext, quote, stop, lineEnd } = style;
  const members = names.map((name) => ({ name, id: NAMINGS[naming](name), from: `'./d/${name}${ext}'` }));
  const lines = [`// @wildcard './d/*'`, ...SHAPES[shape](members, style), ''];
  return lines.join('\n').replaceAll("'", quote).replaceAll(';', stop).replaceAll('\n', lineEnd);
}

const sourceOf = (name, { naming }) => `export const ${NAMINGS[naming](name)} = '${name}'; export default '${name}';`;
const filesOf = (names, style) => Object.fromEntries(names.map((name) => [`d/${name}.js`, sourceOf(name, style)]));

async function sync(root) {
  const [{ error, warnings }] = await syncAll(root);
  expect({ error, warnings }).toEqual({ warnings: [] });
  expect((await syncAll(root))[0].change).toBeUndefined();
  return read(root, 'list.js');
}

function run(list, files) {
  function load(source) {
    const { code } = babel.transformSync(source, { babelrc: false, configFile: false, plugins: [commonJs()] });
    const module = { exports: {} };
    const require = (specifier) => load(files[specifier.slice(2)] ?? files[`${specifier.slice(2)}.js`]);
    new Function('module', 'exports', 'require', code)(module, module.exports, require);
    return module.exports;
  }
  const leavesOf = (value) => (typeof value === 'string' ? value : Object.values(value).flatMap(leavesOf));
  return leavesOf(load(list)).sort();
}

const lists = fc.tuple(styles, fc.shuffledSubarray(OTHERS, { minLength: 2 }));

test('an entry that is taken out comes back, the list runs, and deleting the file undoes that', async () => {
  await fc.assert(
    fc.asyncProperty(lists, async ([style, [chosen, ...others]]) => {
      const [fewer, all] = [[...ALWAYS, ...others].sort(), [...ALWAYS, chosen, ...others].sort()];
      const root = tree({ 'package.json': {}, 'list.js': print(fewer, style) }, filesOf(all, style));
      const grown = await sync(root);
      expect(grown).toBe(print(all, style));
      expect(run(grown, filesOf(all, style))).toEqual(all);
      remove(root, `d/${chosen}.js`);
      expect(await sync(root)).toBe(print(fewer, style));
    }),
    { seed: 25, numRuns: 60 },
  );
});

test('several files may come at once, and go at once', async () => {
  await fc.assert(
    fc.asyncProperty(lists, async ([style, others]) => {
      const [fewer, all] = [ALWAYS, [...ALWAYS, ...others].sort()];
      const root = tree({ 'package.json': {}, 'list.js': print(fewer, style) }, filesOf(all, style));
      expect(await sync(root)).toBe(print(all, style));
      for (const name of others) remove(root, `d/${name}.js`);
      expect(await sync(root)).toBe(print(fewer, style));
    }),
    { seed: 25, numRuns: 20 },
  );
});

test("a file's name stays data, or the list stays as it was", async () => {
  const fragments = fc.constantFrom(
    "'",
    '"',
    '`',
    '${x}',
    '*',
    '\n',
    '\u2028',
    ')',
    ' ',
    '__proto__',
    'class',
    '1',
    'é',
    '<',
    'a',
  );
  const names = fc.array(fragments, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''));
  let written = 0;
  await fc.assert(
    fc.asyncProperty(styles, names, async (style, name) => {
      const id = NAMINGS[style.naming](name).replace(/^\d|^class$|^$/, '_$&');
      const files = {
        ...filesOf(ALWAYS, style),
        [`d/${name}.js`]: `export const ${id} = 'odd'; export default 'odd';`,
      };
      const root = write(tree({ 'package.json': {}, 'list.js': print(ALWAYS, style) }), files);
      const [{ error }] = await syncAll(root);
      if (error !== undefined) return expect(read(root, 'list.js')).toBe(print(ALWAYS, style));
      written++;
      expect(run(read(root, 'list.js'), files)).toEqual([...ALWAYS, 'odd'].sort());
    }),
    { seed: 25, numRuns: 40 },
  );
  expect(written).toBeGreaterThan(10);
});
