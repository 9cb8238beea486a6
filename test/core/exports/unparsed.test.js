const path = require('node:path');
const { Service } = require('../../../src/service');
const { babel, compile, warningsOf } = require('../../support/compile');
const { tree } = require('../../support/tree');

const SYNTAX = [
  `import data from './data.json' assert { type: 'json' };`,
  // Babel's parser knows this from 7.23.
  ...(babel.version.startsWith('7.22') ? [] : [`import defer * as later from './later.js';`]),
  `class Service { run(@Inject('a') first, @Inject(() => B) ...rest: any[]) {} }`,
];

function written(source, at, files = ['d/home.js', 'e/home.js']) {
  const said = [];
  const input = {
    source,
    filename: path.join(tree(files), at),
    babel,
    hostContext: {},
    isWholeFile: true,
    warn: (it) => said.push(it),
  };
  return { code: new Service().transform(input).write()?.code, said };
}

test.each(SYNTAX)('a member and an importer may hold %j', (line) => {
  const files = [{ 'd/card.ts': `${line}\nexport const Card = 1;` }];
  expect(compile(`import { Card } from './d/*';`, { files })).toBe('import { Card } from "./d/card";');
  expect(written(`import { Home } from './d/*';\n${line}`, 'main.ts').code).toMatch(
    /^import Home from '.\/d\/home(.js)?';/,
  );
});

test.each(['./d/*', './d/*?shape=merge'])("a member of %s that doesn't parse is named, with the reason", (pattern) => {
  expect(
    warningsOf(`import { Card } from '${pattern}';`, {
      files: [{ 'd/card.js': 'let wrong = 1 + 2 + = 1; export { wrong as Card };' }],
    }),
  ).toEqual([expect.stringMatching(/\.\/d\/card\.js: Unexpected token \(1:20\)/)]);
});

test("an importer that doesn't parse is named, with the reason", () => {
  expect(written(`import './d/*';\nlet = = 1;`, 'main.js')).toEqual({
    said: [expect.stringMatching(/doesn't parse[^]*Unexpected .* \(2:/)],
  });
});

test("a component's scripts share no generated name, and its data is no script", () => {
  const { code } = written(
    `<script>import * as A from './d/*'; const _home2 = 1;</script><script type="application/ld+json">{ "a": 1, "b": 2 }</script>
    <script setup>import * as B from './e/*';</script>`,
    'App.vue',
  );
  expect(code.match(/import \w+/g)).toEqual(['import _home', 'import _home3']);
});

test("Astro's frontmatter is a script", () => {
  expect(written(`---\nimport { Home } from './d/*';\nconst n: number = 1;\n---\n<Home />`, 'a.astro').code).toMatch(
    /^---\nimport Home from '.\/d\/home'; *\nconst n: number = 1;\n---\n<Home \/>$/,
  );
});
