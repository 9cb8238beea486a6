// What an export … from declaration becomes.
import type * as t from '@babel/types';
import { nameOf } from '../exports/module';
import { formatList } from '../messages';
import { NodeError, type WildcardSyntax } from '../parse/syntax';
import { runningModulesOf, leavesOf, pathsOf, type Value } from '../resolve/members/values';
import { declare } from './ambient';
import { typeDeclarations } from './imports';
import { Loads } from './loads';
import type { Output } from './output';
import type { StatementReplacement } from './program';
import type { Target } from './target';
import { buildExpression } from './values';
import * as n from './nodes';

/** The names that a file exports, as its `export *` wildcards add to them. */
export interface Exported {
  readonly own: ReadonlySet<string>;
  readonly starred: Map<string, Value>;
}

function originOf(value: Value): string {
  const list = formatList(pathsOf(value), 3) || 'a folder';
  return list.includes(', ') ? `(${list})` : list;
}

const identityOf = (value: Value): string =>
  JSON.stringify([
    value.kind,
    leavesOf(value)
      .map((leaf) => [leaf.path, 'importedName' in leaf && leaf.importedName])
      .sort(),
  ]);

/** As in the language, `export *` leaves out `default` and the module's own exports. */
function isStarred(key: string, value: Value, syntax: WildcardSyntax, { own, starred }: Exported): boolean {
  if (key === 'default' || own.has(key)) return false;
  const earlier = starred.get(key);
  if (!earlier) starred.set(key, value);
  else if (identityOf(earlier) !== identityOf(value)) {
    throw new NodeError(
      syntax.source,
      `${originOf(earlier)} and ${originOf(value)} both give the export "${key}". ` +
        'Part them with export * as, or leave one out with "exclude".',
    );
  }
  return !earlier;
}

export function expandExport(
  syntax: WildcardSyntax,
  values: readonly Value[],
  output: Output,
  exported: Exported,
  target: Pick<Target, 'isAmbient' | 'writesTypes'>,
): StatementReplacement {
  const loads = new Loads(output, syntax);
  const hoisted: t.Statement[] = [];
  const specifiers: t.ExportSpecifier[] = [];

  function add(as: t.Identifier | t.StringLiteral, value: Value, isType: boolean | undefined): void {
    const isEager = value.kind === 'module' && value.load === 'eager';
    // Babel's CommonJS transform rejects `export * as`, so a whole module is imported and then exported.
    if (isEager && value.importedName !== '*') return loads.reexport(isType ? { ...value, isType } : value, as);
    const local = isEager
      ? loads.eager(isType ? { ...value, isType } : value).name
      : output.name(nameOf(as).replace(/\W/g, '') || 'member');
    if (!isEager && (isType || target.isAmbient))
      hoisted.push(...declare(local, value, loads, target.isAmbient ? 'module' : 'types'));
    else if (!isEager) hoisted.push(n.at(n.constant(n.identifier(local), buildExpression(value, loads)), syntax.node));
    specifiers.push({ ...n.exportSpecifier(local, as), exportKind: isType ? 'type' : undefined });
  }

  function addAll(value: Value, isType: boolean | undefined): void {
    if (value.kind === 'pool')
      for (const module of value.modules) loads.reexportAll({ ...module, isType: isType || undefined });
    if (value.kind !== 'object') return;
    for (const [key, member] of value.members)
      if (isStarred(key, member, syntax, exported)) add(n.name(key), member, isType);
    for (const [key, type] of (target.writesTypes && value.types) || []) {
      if (type.kind === 'module') loads.reexportAll(type);
      if (type.kind !== 'module' || (type.importedName !== '*' && type.importedName !== key))
        add(n.name(key), type, true);
    }
  }

  syntax.bindings.forEach(({ as, isType }, at) => {
    const value = values[at]!;
    if (as) add(as, value, isType);
    else addAll(value, isType);
    if (!isType && !target.isAmbient) for (const module of runningModulesOf(value)) loads.run(module);
  });

  if (specifiers.length > 0) hoisted.push(n.at({ type: 'ExportNamedDeclaration', specifiers }, syntax.node));
  const types =
    syntax.node.type === 'ExportNamedDeclaration' && !target.writesTypes ? typeDeclarations(syntax.node) : [];
  return { inPlace: [...types, ...loads.statements()], hoisted };
}
