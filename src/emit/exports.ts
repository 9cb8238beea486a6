// What an export … from declaration becomes.
import type * as t from '@babel/types';
import { eagerModulesOf, pathsOf, type Value } from '../resolve/members/values';
import { nameOf, NodeError, type Site } from '../syntax/site';
import { typeDeclarations } from './imports';
import { Loads } from './loads';
import * as n from './nodes';
import type { Output } from './output';
import type { Replacement } from './program';
import { expressionOf } from './values';

/** The names that a file exports, as its `export *` wildcards add to them. */
export interface Exported {
  readonly own: ReadonlySet<string>;
  readonly starred: Map<string, Value>;
  warn(message: string): void;
}

const originOf = (value: Value): string => pathsOf(value)[0] ?? 'a folder';

/** As in the language, `export *` leaves out `default` and the module's own exports. */
function isStarred(key: string, value: Value, site: Site, { own, starred, warn }: Exported): boolean {
  if (key === 'default')
    warn(`export * can't pass on ${originOf(value)}, whose key is "default". Use another "case", or "rename".`);
  if (key === 'default' || own.has(key)) return false;
  const earlier = starred.get(key);
  if (!earlier) starred.set(key, value);
  else if (originOf(earlier) !== originOf(value) || earlier.kind !== value.kind) {
    throw new NodeError(
      site.source,
      `${originOf(earlier)} and ${originOf(value)} both give the export "${key}". ` +
        'Part them with export * as, or leave one out with "exclude".',
    );
  }
  return !earlier;
}

export function expandExport(site: Site, values: readonly Value[], output: Output, exported: Exported): Replacement {
  const loads = new Loads(output, site);
  const hoisted: t.Statement[] = [];
  const specifiers: t.ExportSpecifier[] = [];

  function add(as: t.Identifier | t.StringLiteral, value: Value): void {
    const isEager = value.kind === 'module' && value.load === 'eager';
    // Babel's CommonJS transform rejects `export * as`, so a whole module is imported and then exported.
    if (isEager && value.take !== '*') return loads.reexport(value, as);
    const local = isEager ? loads.eager(value).name : output.name(nameOf(as).replace(/\W/g, '') || 'member');
    if (!isEager) hoisted.push(n.at(n.constant(n.identifier(local), expressionOf(value, loads)), site.node));
    specifiers.push(n.exportSpecifier(local, as));
  }

  site.asks.forEach(({ as }, at) => {
    const value = values[at]!;
    if (as) add(as, value);
    else if (value.kind === 'pool') for (const module of value.modules) loads.reexportAll(module);
    else if (value.kind === 'object') {
      for (const [key, member] of value.members) if (isStarred(key, member, site, exported)) add(n.name(key), member);
    }
    for (const module of eagerModulesOf(value)) loads.run(module);
  });

  if (specifiers.length > 0) hoisted.push(n.at({ type: 'ExportNamedDeclaration', specifiers }, site.node));
  const types = site.node.type === 'ExportNamedDeclaration' ? typeDeclarations(site.node) : [];
  return { inPlace: [...types, ...loads.statements()], hoisted };
}
