// What a wildcard in an expression becomes.
import type { NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import { eagerModulesOf, type Module, type Value } from '../resolve/members/values';
import type { Site } from '../syntax/site';
import { areReads, isOnlyRead, valueUses } from '../syntax/uses';
import { dynamicImports } from './dynamic';
import { Loads } from './loads';
import * as n from './nodes';
import type { Output } from './output';
import type { Replacement } from './program';
import { type Builder, expressionOf, requireCall, required, taken } from './values';

/** The files load first, in order. Each getter then asks `require` again, so it sees what a cycle had yet to export. */
function requireExpression(site: Site, value: Value, output: Output, isAssignable: boolean): t.Expression {
  const builder: Builder = {
    output,
    site,
    isAssignable,
    eager: (module) => required(module, builder),
    dynamic: dynamicImports(site, output),
  };
  const result = expressionOf(value, builder);
  const loadsLate = value.kind === 'effects' || (value.kind === 'object' && !value.plain);
  const first = loadsLate ? eagerModulesOf(value).map((module) => requireCall(module, site)) : [];
  return first.length === 0 ? result : { type: 'SequenceExpression', expressions: [...first, result] };
}

/** An expression whose files load as imports, at the top of the module. */
function hoistedExpression(site: Site, value: Value, output: Output): t.Expression {
  const loads = new Loads(output, site);
  const expression = expressionOf(value, loads);
  (site.loadsLast ? output.lastImports : output.imports).push(loads.statements());
  return expression;
}

function promiseExpression(site: Site, value: Value, output: Output, scope: Scope): t.Expression {
  const names = new Map<Module, string>(eagerModulesOf(value).map((module) => [module, output.nameFor(module)]));
  const dynamic = dynamicImports(site, output);
  const eager = (module: Module): t.Expression => taken(n.identifier(names.get(module)!), module.take);
  const object = expressionOf(value, { output, site, eager, dynamic });
  const promise = output.global('Promise', scope);
  if (names.size === 0) return n.call(n.member(promise, 'resolve'), object);
  const all = n.call(n.member(promise, 'all'), n.array([...names.keys()].map(dynamic)));
  return n.call(
    n.member(all, 'then'),
    n.arrow([{ type: 'ArrayPattern', elements: [...names.values()].map(n.identifier) }], object),
  );
}

export function expandCall(site: Site, value: Value, output: Output, path: NodePath): t.Expression {
  if (site.form === 'import()') return n.at(promiseExpression(site, value, output, path.scope), site.node);
  if (site.form !== 'require') return n.at(hoistedExpression(site, value, output), site.node);
  return n.at(requireExpression(site, value, output, !isOnlyRead(path, value)), site.node);
}

/** TypeScript's `import X = require(…)`. */
export function expandImportEquals(
  site: Site,
  node: t.TSImportEqualsDeclaration,
  value: Value,
  output: Output,
): Replacement {
  const binding = output.scope.getBinding(node.id.name);
  const isRead = binding !== undefined && !node.isExport && areReads(valueUses(binding), value);
  const declaration = n.at(n.constant(node.id, requireExpression(site, value, output, !isRead)), node);
  return {
    inPlace: [node.isExport ? { type: 'ExportNamedDeclaration', declaration, specifiers: [] } : declaration],
    hoisted: [],
  };
}
