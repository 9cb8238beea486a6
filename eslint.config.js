const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

module.exports = defineConfig(
  { ignores: ['**/dist/', '**/.wildcard/', 'coverage/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node, parserOptions: { ecmaFeatures: { jsx: true } } } },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  { files: ['src/**'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  { files: ['test/**', '**/*.test.js'], languageOptions: { globals: { ...globals.jest, nodeRequire: 'readonly' } } },
  { files: ['examples/icons/**', 'test/hosts/browser.test.js'], languageOptions: { globals: globals.browser } },
);
