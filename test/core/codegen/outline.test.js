// A wildcard's outline selects what the importer's own text does, and a virtual module can be written from it.
const path = require('node:path');
const { readRequest, Service, virtualModules } = require('../../../src/service');
const { babel, babelOptions, compile } = require('../../support/compile');
const { tree } = require('../../support/tree');

const options = { allowStale: false, dialects: ['vite', 'globify'], platforms: ['ios'] };
const FILES = [
  ['d/a.js', 'd/my-file.js', 'd/logo.ios.js', 'd/sub/c.js', 'ui/x.js'],
  {
    'package.json': {},
    'd/props.ts': 'export interface Props {}',
    'd/card.ts': 'export const Card = 1; export type card = 1;',
  },
];

test.each([
  `import * as X from './d/**'; use(X);`,
  `import * as X from './d/**'; use(X.A, X.Sub.C(), X?.LogoIos); let a: X.Props;`,
  `import * as X from './d/*?case=kebab'; use(X['my-file']);`,
  `import * as X from './ui/*?shape=merge'; use(X.id, X.none ?? 0);`,
  `import list, { A, type Other } from './d/*'; use(list, A);`,
  `import { A, Card, Props } from './d/*'; let a: Card = A, b: Props;`,
  `import { A, Props } from './d/*'; export { A, Props };`,
  `import * as X from './ui'; use(X);`,
  `import './d/*';`,
  `export * from './d/*';`,
  `export * as X from './d/*';`,
  `export { A as default, Props } from './d/*';`,
  `import X = require('./d/*'); use(X);`,
  `use(require('./d/*'));`,
  `use(import(/* webpackChunkName: "[request]" */ './d/*', attributes));`,
  `use(Object.keys(import.meta.glob<1>('./d/*')));`,
  `use(require('./d/*', { mode: 'hash' }));`,
])('%s', (source) => {
  const root = tree(FILES);
  const setup = { root, at: 'main.ts', options, babel: { caller: { name: 'babel-loader' } } };
  const filename = path.join(root, 'main.ts');
  const [query] = /\?wildcard=[\w-]+/.exec(compile(source, setup));
  const { payload } = readRequest(query, filename);

  const input = { source, filename, babel, hostContext: { babelOptions: babelOptions(root, setup) } };
  const service = new Service();
  const importer = service.analyze(input);
  const outline = service.analyze({ ...input, source: payload.outline, isOutline: true });
  expect([outline.imports.map(({ status }) => status), outline.digest]).toEqual([['expanded'], importer.digest]);
  const code = virtualModules().writeVirtualModule({ payload, outline, importer, input });
  expect(compile(code, { ...setup, at: 'main.js' })).toMatch(/\.\/(d\/a|ui\/x)\.js/);
});
