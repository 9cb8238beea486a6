// What a wildcard in an expression becomes.
import type { Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import { eagerModulesOf, type Module, type Value } from '../resolve/members/values';
import { importArguments } from '../syntax/calls';
import type { Site } from '../syntax/site';
import { Loads } from './loads';
import * as n from './nodes';
import type { Output } from './output';
import type { Replacement } from './program';
import { type Builder, expressionOf, importCall, requireCall, required, taken } from './values';

/** Bundlers read these in the `import()` that they belong to, so each generated call gets a copy. */
export const isDirective = (comment: t.Comment): boolean => /\bwebpack[A-Z]\w*\s*:|@vite-ignore/.test(comment.value);

function dynamicImport(site: Site, output: Output): Builder['dynamic'] {
  const { types } = output.babel;
  const options = importArguments(site.node)?.[1];
  const directives = site.source.leadingComments?.filter(isDirective) ?? [];
  return ({ specifier }) => {
    const source = n.string(specifier, site.source);
    if (directives.length > 0)
      source.leadingComments = directives.map(({ value }) => ({ type: 'CommentBlock', value }));
    return n.at(
      importCall(output, source, types.isExpression(options) ? types.cloneNode(options) : undefined),
      site.node,
    );
  };
}

/** The files load first, in order. Each getter then asks `require` again, so it sees what a cycle had yet to export. */
function requireExpression(site: Site, value: Value, output: Output): t.Expression {
  const builder: Builder = {
    output,
    site,
    eager: (module) => required(module, builder),
    dynamic: dynamicImport(site, output),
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
  output.imports.push(loads.statements());
  return expression;
}

function promiseExpression(site: Site, value: Value, output: Output, scope: Scope): t.Expression {
  const names = new Map<Module, string>(eagerModulesOf(value).map((module) => [module, output.nameFor(module)]));
  const dynamic = dynamicImport(site, output);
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

export function expandCall(site: Site, value: Value, output: Output, scope: Scope): t.Expression {
  const build =
    site.form === 'import()' ? promiseExpression : site.form === 'require' ? requireExpression : hoistedExpression;
  return n.at(build(site, value, output, scope), site.node);
}

/** TypeScript's `import X = require(…)`. */
export function expandImportEquals(
  site: Site,
  node: t.TSImportEqualsDeclaration,
  value: Value,
  output: Output,
): Replacement {
  const declaration = n.at(n.constant(node.id, requireExpression(site, value, output)), node);
  return {
    inPlace: [node.isExport ? { type: 'ExportNamedDeclaration', declaration, specifiers: [] } : declaration],
    hoisted: [],
  };
}
