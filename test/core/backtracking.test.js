// Text on which a RegExp that backtracks would take many seconds. ESLint finds most such RegExps, but not all.
const { definitionsIn, loadsIn } = require('../../src/adapters/sass/names');
const { takeKey } = require('../../src/cli/init/edit/json');
const { hasHalfScript, parseScripts } = require('../../src/core/parse/scripts');
const { Service } = require('../../src/service');
const { babel } = require('../support/compile');
const { tree } = require('../support/tree');

const BLANK_LINES = '\n'.repeat(200_000);

function emit(source) {
  const filename = `${tree('d/a.js', { 'package.json': {} })}/main.js`;
  return new Service().transform({ source, filename, babel, hostContext: {} }).write().code;
}

test.each([
  [
    'comments after a call that spans lines',
    () => emit(`require(\n'./d/*.js')${' /* a */'.repeat(31)};`).includes('./d/a'),
    true,
  ],
  [
    'comments in an Astro file with no frontmatter',
    () => hasHalfScript(`${'<!-- a -->'.repeat(31)}<p />\n---`, 'a.astro'),
    true,
  ],
  [
    'a long line of CoffeeScript',
    () =>
      parseScripts(
        babel,
        `<script lang="coffee">${`require 'a';`.repeat(2000)}</script>`,
        { filename: 'a.vue' },
        { isWholeFile: true },
      ),
    [],
  ],
  ["blank lines after Sass's definitions", () => definitionsIn('a.scss', `\ufeff$a: 1;${BLANK_LINES}`), ['$a']],
  ["blank lines after Sass's loads", () => loadsIn(`@use 'a';${BLANK_LINES}`).map(({ url }) => url), ['a']],
  ['spaces in JSON', () => takeKey(`{${' '.repeat(200_000)}\n"a": 1 }`, 'a').value, '1'],
])('reads %s at once', (_, action, expected) => {
  const start = process.cpuUsage();
  expect(action()).toEqual(expected);
  const seconds = process.cpuUsage(start).user / 1e6;
  expect(seconds).toBeLessThan(3);
});
