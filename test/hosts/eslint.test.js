const { value } = require('./support/freshness');
const { node, project, resultOf } = require('./support/project');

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
function inEditor(name, script, extraRules) {
  const [plugin, settings] = PLUGINS[name];
  const rules = Object.fromEntries(
    ['no-unresolved', 'named', 'namespace', 'default'].map((rule) => [`${name}/${rule}`, 'error']),
  );
  const root = project(FILES, {
    'eslint.config.js': `module.exports = [{ plugins: { '${name}': ${plugin} }, settings: { ${settings} }, rules: ${JSON.stringify({ ...rules, ...extraRules })},
      languageOptions: { parserOptions: { ecmaVersion: 2022, sourceType: 'module' } } }];`,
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

  test('the extensions rule can be told to leave wildcards alone', async () => {
    const pathGroupOverrides = [{ pattern: '{.,..,@}/**/*[*]*', action: 'ignore' }];
    const rule = { [`${name}/extensions`]: ['error', 'ignorePackages', { pattern: {}, pathGroupOverrides }] };
    const script = `return [await lint("import './dir/*';"), await lint("import './plain';")];`;
    expect(await inEditor(name, script, rule)).toEqual(['', 'extensions']);
  });

  test('one process sees files come and go', async () => {
    const script = `const text = "import { late } from './dir/*';"; const file = __dirname + '/src/dir/late.js';
      const before = await lint(text); fs.writeFileSync(file, ''); const added = await lint(text);
      fs.rmSync(file); return [before, added, await lint(text)];`;
    expect(await inEditor(name, script)).toEqual(['named', '', 'named']);
  });
});
