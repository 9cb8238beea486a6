const { createWildcardResolver } = require('babel-plugin-wildcard/eslint');
const { createNodeResolver, importX } = require('eslint-plugin-import-x');
const { parser } = require('typescript-eslint');

module.exports = [
  {
    files: ['src/**/*.ts'],
    languageOptions: { parser },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.js'],
      'import-x/resolver-next': [createWildcardResolver(), createNodeResolver({ extensions: ['.ts', '.js'] })],
    },
    rules: { 'import-x/no-unresolved': 'error', 'import-x/named': 'error', 'import-x/namespace': 'error' },
  },
];
