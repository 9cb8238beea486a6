// When './ui' means './ui/*'.
const { compile, run } = require('../../support/compile');

const source = (specifier) => `import * as X from '${specifier}';\nexport default X.A;`;
const options = { alias: { '@': '.' } };

test.each([
  ['./ui', 'ui.test.js'],
  ['./ui', 'ui.spec.tsx'],
  ['./ui', 'ui.stories.mdx'],
  ['./ui', 'ui.test-d.ts'],
  ['./ui', 'ui.test.js.snap'],
  ['./ui', 'ui/index.test.js'],
  ['./ui', 'ui/ui.story.jsx'],
  ['./ui', 'ui.cy.js'],
  ['./ui/.', 'ui.js'],
  ['./ui/', 'ui.js'],
  ['./ui/', 'ui.css'],
  ['@/ui/', 'ui.js'],
])('%s is expanded, though there is %s', (specifier, other) => {
  expect(run(source(specifier), { files: ['ui/a.js', other], options }).result).toBe('ui/a.js');
});

test.each([
  ['./ui', 'ui.js'],
  ['./ui', 'ui.css'],
  ['./ui', 'ui.md'],
  ['./ui', 'ui.ios.js'],
  ['./ui', 'ui/index.web.js'],
  ['./ui/', 'ui/index.js'],
  ['./ui.test', 'ui.test.js'],
])('%s is left alone, for %s', (specifier, other) => {
  expect(compile(source(specifier), { files: ['ui/a.js', 'ui.test/a.js', other] })).toBe(source(specifier));
});
