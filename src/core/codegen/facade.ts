// A member may import its own barrel, and read an earlier member from it while it loads:
//
//   export * from './*';                                      // index.js
//   import { Base } from '.'; class Card extends Base {}      // card.js
//
// Unless webpack joins the barrel and its virtual module, the barrel holds that module only once all the members have
// loaded. So a barrel takes its names from a facade, which loads at once, and looks each name up when it is read.
import path from 'node:path';
import type { Expanded } from '../resolution';
import { listValueExports } from '../resolve/members/choose-export';

/** The names that an `export *` gives, if they can all be seen. */
export function listStarredNames({ values: [value], wildcard }: Expanded, importer: string): string[] | undefined {
  if (value?.kind === 'object') return value.members.map(([key]) => key).filter((key) => key !== 'default');
  const { exports } = wildcard;
  if (value?.kind !== 'pool' || !exports) return undefined;
  const files = value.modules.map((module) => path.resolve(importer, '..', module.path));
  if (files.some((file) => exports.summary(file).format !== 'module' || exports.isOpen(file))) return undefined;
  return [...new Set(files.flatMap((file) => listValueExports(file, exports)))].filter((name) => name !== 'default');
}

/** With no names, it is a plain re-export, which a bundler removes. */
export function printFacade(request: string, names: readonly string[] | undefined): string {
  const literal = JSON.stringify(request);
  if (!names) return `export * from ${literal};\n`;
  const getters = names.map(
    (name) =>
      `Object.defineProperty(exports, ${JSON.stringify(name)}, { enumerable: true, get: function () { return (found || find())[${JSON.stringify(name)}]; } });`,
  );
  return `var found;
function find() {
  // React Refresh reads each export before the barrel holds this module.
  if (!module.loaded) return {};
  var loaded = require(${literal});
  // With a top-level await, that is a promise, which has the exports under a symbol.
  var inner = Object.getOwnPropertySymbols(loaded).map(function (symbol) { return loaded[symbol]; });
  return (found = inner.filter(function (value) { return value && value.__esModule; })[0] || loaded);
}
Object.defineProperty(exports, "__esModule", { value: true });
${getters.join('\n')}
`;
}
