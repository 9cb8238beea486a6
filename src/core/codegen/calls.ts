// What a wildcard in an expression becomes.
import type { NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import type { WildcardSyntax } from '../parse/syntax';
import { areReads, isOnlyRead, valueUses } from '../parse/uses';
import { eagerModulesOf, type Module, type Value } from '../resolve/members/values';
import { dynamicImports } from './dynamic';
import { Loads } from './loads';
import type { Output } from './output';
import type { StatementReplacement } from './program';
import { type Builder, buildExpression, requireCall, required, taken } from './values';
import * as n from './nodes';

/** The files load first, in order. Each getter then asks `require` again, so it sees what a cycle had yet to export. */
function requireExpression(syntax: WildcardSyntax, value: Value, output: Output, isAssignable: boolean): t.Expression {
  const builder: Builder = {
    output,
    syntax,
    isAssignable,
    eager: (module) => required(module, builder),
    dynamic: dynamicImports(syntax, output),
  };
  const result = buildExpression(value, builder);
  const loadsLate = value.kind === 'effects' || (value.kind === 'object' && !value.plain);
  const first = loadsLate ? eagerModulesOf(value).map((module) => requireCall(module, syntax)) : [];
  return first.length === 0 ? result : { type: 'SequenceExpression', expressions: [...first, result] };
}

/** An expression whose files load as imports, at the top of the module. */
function hoistedExpression(syntax: WildcardSyntax, value: Value, output: Output): t.Expression {
  const loads = new Loads(output, syntax);
  const expression = buildExpression(value, loads);
  (syntax.loadsLast ? output.lastImports : output.imports).push(loads.statements());
  return expression;
}

function promiseExpression(syntax: WildcardSyntax, value: Value, output: Output, scope: Scope): t.Expression {
  const names = new Map<Module, string>(eagerModulesOf(value).map((module) => [module, output.nameFor(module)]));
  const dynamic = dynamicImports(syntax, output);
  const eager = (module: Module): t.Expression => taken(n.identifier(names.get(module)!), module.importedName);
  const object = buildExpression(value, { output, syntax, eager, dynamic });
  const promise = output.global('Promise', scope);
  if (names.size === 0) return n.call(n.member(promise, 'resolve'), object);
  const all = n.call(n.member(promise, 'all'), n.array([...names.keys()].map(dynamic)));
  return n.call(
    n.member(all, 'then'),
    n.arrow([{ type: 'ArrayPattern', elements: [...names.values()].map(n.identifier) }], object),
  );
}

export function expandCall(syntax: WildcardSyntax, value: Value, output: Output, path: NodePath): t.Expression {
  if (syntax.form === 'import()') return n.at(promiseExpression(syntax, value, output, path.scope), syntax.node);
  if (syntax.form !== 'require') return n.at(hoistedExpression(syntax, value, output), syntax.node);
  return n.at(requireExpression(syntax, value, output, !isOnlyRead(path, value)), syntax.node);
}

/** TypeScript's `import X = require(…)`. */
export function expandImportEquals(
  syntax: WildcardSyntax,
  node: t.TSImportEqualsDeclaration,
  value: Value,
  output: Output,
): StatementReplacement {
  const binding = output.scope.getBinding(node.id.name);
  const isRead = binding !== undefined && !node.isExport && areReads(valueUses(binding), value);
  return replaceImportEquals(node, requireExpression(syntax, value, output, !isRead));
}

export function replaceImportEquals(node: t.TSImportEqualsDeclaration, value: t.Expression): StatementReplacement {
  const declaration = n.at(n.constant(node.id, value), node);
  return {
    inPlace: [node.isExport ? { type: 'ExportNamedDeclaration', declaration, specifiers: [] } : declaration],
    hoisted: [],
  };
}
