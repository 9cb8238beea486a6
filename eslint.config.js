const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const { createNodeResolver, importX } = require('eslint-plugin-import-x');
const regexp = require('eslint-plugin-regexp');
const globals = require('globals');
const typescript = require('typescript-eslint');

/** From the bottom up. A file may import from its own layer and from those below it. */
const LAYERS = [
  ['callers', 'errors', 'guards', 'lazy', 'limits', 'messages', 'options', 'task', 'warnings'].map(
    (name) => `core/${name}`,
  ),
  ['core/fs'],
  ['core/config'],
  ['core/exports'],
  // The advice reads a scan, and the resolver's errors quote the advice.
  ['core/resolve', 'core/advice'],
  ['core/dialects'],
  ['core/parse'],
  ['core/check'],
  ['core/codegen', 'core/resolution'],
  ['service'],
  ['babel', 'index'],
  ['project'],
  ['adapters'],
  ['cli'],
];
const HELPERS = ['callers', 'config/index', 'errors', 'fs/index', 'guards', 'lazy', 'options', 'warnings'].map(
  (name) => `core/${name}.ts`,
);
/** The plugin may run inside a test, whose sandbox lacks these or fakes them, as jsdom does. Import them instead. */
const NOT_IN_SANDBOX = Object.keys(globals.nodeBuiltin).filter(
  (name) => !/^(Buffer|console|process|(set|clear)Timeout)$/.test(name),
);
const pathsOf = (names) => names.flatMap((name) => [`./src/${name}`, `./src/${name}.ts`]);
const zones = [
  ...LAYERS.slice(0, -1).map((names, at) => ({ target: pathsOf(names), from: pathsOf(LAYERS.slice(at + 1).flat()) })),
  { target: './src/core/cache.ts', from: './src', except: ['./core'] },
  // An adapter reaches the resolver only through the service.
  {
    target: './src/adapters',
    from: './src',
    except: ['adapters', 'service/index.ts', 'project/background.ts', 'project/spawn-git.ts', ...HELPERS],
  },
];

module.exports = defineConfig(
  { ignores: ['**/dist/', '**/.wildcard/', 'coverage/', '.cache/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node, parserOptions: { ecmaFeatures: { jsx: true } } } },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  { files: ['src/**'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  {
    files: ['src/**'],
    plugins: { 'import-x': importX, regexp: regexp.default ?? regexp },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts'] })],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { basePath: __dirname, zones }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'no-restricted-globals': ['error', 'globalThis', ...NOT_IN_SANDBOX],
      'regexp/no-super-linear-backtracking': 'error',
      'regexp/no-super-linear-move': 'error',
    },
  },
  { files: ['test/**', '**/*.test.js'], languageOptions: { globals: { ...globals.jest, nodeRequire: 'readonly' } } },
  {
    files: ['examples/icons/**', 'test/hosts/support/browser.js', 'test/hosts/release/{next,react}.test.js'],
    languageOptions: { globals: globals.browser },
  },
);
