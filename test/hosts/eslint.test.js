const { value } = require('./support/freshness');
const { bin, CLI, node, project, resultOf } = require('./support/project');

const PLUGINS = {
  import: [`require('eslint-plugin-import')`, `'import/resolver': { 'babel-plugin-wildcard/eslint': {}, node: {} }`],
  'import-x': [
    `require('eslint-plugin-import-x').importX`,
    `'import-x/resolver-next': [require('babel-plugin-wildcard/eslint').createWildcardResolver(), require('eslint-plugin-import-x').createNodeResolver()]`,
  ],
};

const FILES = {
  '.babelrc': { plugins: [['wildcard', { case: 'camel', alias: { '@': './src' } }]] },
  'src/dir/my-a.js': value('a'),
  'src/dir/404.js': value('lost'),
  'src/dir/sub/b.js': `export const id = 1;`,
  'src/plain.js': value('plain'),
};

/** Runs a script in one ESLint process. Its `lint(text)` gives the rules that the text breaks. */
function inEditor(name, script, extraRules, { settings: more = '', ecmaVersion = 2022 } = {}) {
  const [plugin, settings] = PLUGINS[name];
  const rules = Object.fromEntries(
    ['no-unresolved', 'named', 'namespace', 'default'].map((rule) => [`${name}/${rule}`, 'error']),
  );
  const root = project(FILES, {
    'eslint.config.js': `module.exports = [{ plugins: { '${name}': ${plugin} }, settings: { ${settings}, ${more} }, rules: ${JSON.stringify({ ...rules, ...extraRules })},
      languageOptions: { parserOptions: { ecmaVersion: ${ecmaVersion}, sourceType: 'module' }, ecmaVersion: ${ecmaVersion} } }];`,
    'editor.js': `const fs = require('fs'); const eslint = new (require('eslint').ESLint)({ cwd: __dirname }); process.chdir('..');
      async function lint(text) {
        fs.writeFileSync(__dirname + '/src/main.js', text);
        const [{ messages }] = await eslint.lintFiles(['src/main.js']);
        return messages.map((message) => message.ruleId?.split('/')[1] ?? message.message).join();
      }
      (async () => { ${script} })().then((result) => console.log('RESULT ' + JSON.stringify(result)));`,
  });
  return node(root, ['editor.js']).then(resultOf);
}

describe.each(Object.keys(PLUGINS))('eslint-plugin-%s', (name) => {
  test('it accepts right code and catches wrong code, by the options of the Babel config', async () => {
    const cases = {
      [`import list, { myA } from './dir/*'; import * as X from '@/dir/**'; X.sub.b; import './plain.js';`]: '',
      [`import { myA } from './dir'; export * from './dir/*'; import * as M from './dir/sub/*?shape=merge'; M.id;`]: '',
      [`import { id } from './dir/sub/*?shape=merge';`]: '',
      [`import { nope } from './dir/sub/*?shape=merge';`]: 'named',
      [`import { MyA } from './dir/*';`]: 'named',
      [`import * as X from './dir/*'; X.nope;`]: 'namespace',
      [`import * as X from './dir/**'; X.sub.nope;`]: 'namespace',
      [`import * as X from './dir/sub/*?import=*'; X.b.id; X.b.nope;`]: 'namespace',
      [`import list from './dir';`]: 'default',
      [`import * as X from './missing/*';`]: 'no-unresolved',
      [`import './missing.js';`]: 'no-unresolved',
    };
    const script = `const seen = {}; for (const text of ${JSON.stringify(Object.keys(cases))}) seen[text] = await lint(text); return seen;`;
    expect(await inEditor(name, script)).toEqual(cases);
  });

  test('importers share a stub, but not with one that is a member, or that has other options', async () => {
    const script = `const lintAt = async (file, text) => {
        fs.mkdirSync(require('path').dirname(__dirname + '/' + file), { recursive: true });
        fs.writeFileSync(__dirname + '/' + file, text);
        return (await eslint.lintFiles([file]))[0].errorCount;
      };
      const text = "import { myA } from '@/dir/*';", errors = [await lintAt('src/one/a.js', text), await lintAt('src/two/a.js', text)];
      const stubs = fs.readdirSync(__dirname + '/.wildcard/.lint').filter((name) => /^[0-9a-f]+[.]js$/.test(name)).length;
      fs.mkdirSync(__dirname + '/src/other');
      fs.writeFileSync(__dirname + '/src/other/.babelrc', JSON.stringify({ plugins: [['wildcard', { alias: { '@': './src' } }]] }));
      return [stubs, ...errors, await lintAt('src/other/a.js', text), await lintAt('src/dir/my-a.js', text + ' export default 1;')];`;
    expect(await inEditor(name, script)).toEqual([1, 0, 0, 1, 1]);
  });

  describe('with several configs', () => {
    const HELPERS = `const path = require('path'), wait = (ms) => new Promise((go) => setTimeout(go, ms));
      function put(file, text) { fs.mkdirSync(path.dirname(file), { recursive: true }); fs.writeFileSync(file, text); }
      const map = (folder, target) => put(folder + '/tsconfig.json', JSON.stringify({ compilerOptions: { paths: { '@x/*': [target] } } }));
      async function errors(file, text) { put(file, text); return (await eslint.lintFiles([file]))[0].errorCount; }
      async function until(check) { for (const end = Date.now() + 10000; Date.now() < end && !(await check()); ) await wait(20); return check(); }
      process.chdir(__dirname); put('icons/a.js', 'export default 1;'); put('icons/b.mjs', 'export default 1;');`;

    test('one alias may lead to two patterns', async () => {
      const script = `${HELPERS} map('m', '../icons/*.js'); map('n', '../icons/*.mjs');
        const [a, b] = ['a', 'b'].map((key) => 'import { ' + key + " } from '@x/*';");
        return [await errors('m/i.js', a), await errors('n/i.js', b), await errors('m/j.js', a), await errors('m/j.js', b)];`;
      expect(await inEditor(name, script)).toEqual([0, 0, 0, 1]);
    });

    test('a shared stub stays right once its first importer leads elsewhere, and follows its last', async () => {
      const script = `${HELPERS} map('.', './src/dir/*');
        const [text, late] = ['myA', 'late'].map((key) => 'import { ' + key + " } from '@x/*';");
        const seen = [await errors('p/i.js', text), await errors('q/i.js', text)];
        map('p', '../missing/*'); put('src/dir/late.js', 'export default 1;');
        seen.push(await until(async () => (await errors('q/i.js', late)) === 0), await errors('q/i.js', text));
        map('.', './icons/*.js');
        return [...seen, await until(async () => (await errors('q/i.js', "import { a } from '@x/*';")) === 0)];`;
      expect(await inEditor(name, script)).toEqual([0, 0, true, 0, true]);
    });

    test('an emptied stub and a deleted side file are mended', async () => {
      const script = `${HELPERS} const text = "import * as X from '@/dir/**'; X.myA; X.sub.b;";
        const read = () => fs.readdirSync('.wildcard/.lint').map((file) => [file, fs.readFileSync('.wildcard/.lint/' + file, 'utf8')]);
        await errors('p/i.js', text);
        const before = read();
        for (const [file] of before) if (file.includes('-')) fs.rmSync('.wildcard/.lint/' + file); else if (file.endsWith('.js')) put('.wildcard/.lint/' + file, '');
        await wait(1100);
        return [await errors('q/i.js', text), String(read()) === String(before)];`;
      expect(await inEditor(name, script)).toEqual([0, true]);
    });
  });

  test('the extensions rule can be told to leave wildcards alone', async () => {
    const pathGroupOverrides = [{ pattern: '{.,..,@}/**/*[*]*', action: 'ignore' }];
    const rule = { [`${name}/extensions`]: ['error', 'ignorePackages', { pattern: {}, pathGroupOverrides }] };
    const script = `return [await lint("import './dir/*';"), await lint("import './plain';")];`;
    expect(await inEditor(name, script, rule)).toEqual(['', 'extensions']);
  });

  test('one process sees files come and go', async () => {
    const script = `const text = "import { late } from './dir/*';"; const file = __dirname + '/src/dir/late.js';
      // A watcher's event comes when it comes, so this waits for the answer to change.
      async function next(last) {
        for (const end = Date.now() + 20000; Date.now() < end && (await lint(text)) === last; ) await new Promise((go) => setTimeout(go, 20));
        return lint(text);
      }
      const before = await lint(text); fs.writeFileSync(file, 'export const late = 1;'); const added = await next(before);
      fs.writeFileSync(file, 'export const early = 1;'); const renamed = await next(added);
      fs.writeFileSync(file, 'export default 1;'); const mended = await next(renamed);
      fs.rmSync(file); return [before, added, renamed, mended, await next(mended)];`;
    expect(await inEditor(name, script)).toEqual(['named', '', 'named', '', 'named']);
  });

  test('it still checks with import/ignore, and at ES2020 beside a member named 404', async () => {
    const script = `return [await lint("import { myA } from './dir/*';"), await lint("import { nope } from './dir/*';")];`;
    expect(
      await inEditor(name, script, {}, { settings: `'${name}/ignore': ['node_modules']`, ecmaVersion: 2020 }),
    ).toEqual(['', 'named']);
  });

  test("in a React Native app it knows Metro's members", async () => {
    const script = `fs.writeFileSync(__dirname + '/package.json', '{ "dependencies": { "react-native": "*" } }'); fs.writeFileSync(__dirname + '/src/dir/map.ios.js', 'export default 1;');
      return [await lint("import { map } from './dir/*';"), await lint("import { mapIos } from './dir/*';")];`;
    expect(await inEditor(name, script)).toEqual(['', 'named']);
  });

  test('a cycle through a wildcard is found, and an alias needs no installing', async () => {
    const rules = { [`${name}/no-cycle`]: 'error', [`${name}/no-extraneous-dependencies`]: 'error' };
    const script = `fs.mkdirSync(__dirname + '/src/loop'); fs.writeFileSync(__dirname + '/src/loop/a.js', "import { n } from '../main.js'; export default n;");
      return [await lint("import { a } from './loop/*'; export const n = 1;"), await lint("import { myA } from '@/dir/*';")];`;
    expect(await inEditor(name, script, rules)).toEqual(['no-cycle', '']);
  });
});

test('`eslint .` has nothing to say about our generated files', async () => {
  const root = project(FILES, {
    'src/main.ts': `import * as X from '/src/dir/**';\nimport * as Y from './dir/*';\nexport default [X, Y];\n`,
    'eslint.config.js': `module.exports = [{ ignores: ['*.js', 'src/**/*.js'] }, ...require('typescript-eslint').configs.recommended,
      { plugins: { import: ${PLUGINS.import[0]} }, settings: { ${PLUGINS.import[1]} }, rules: { quotes: ['error', 'single'], 'import/namespace': 'error' } }];`,
  });
  await node(root, [CLI, 'types']);
  // The first run writes the resolver's stubs, which the second then meets.
  for (let run = 0; run < 2; run++)
    expect(await node(root, [bin('eslint/bin/eslint.js'), '.'])).toEqual({ code: 0, output: '' });
});
