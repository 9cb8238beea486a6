// From a value to the expression that builds it.
import type * as t from '@babel/types';
import type { WildcardSyntax } from '../parse/syntax';
import type { Members, Module, Pool, Value, WebpackContextValue } from '../resolve/members/values';
import { isWholeObject, modulesOf } from '../resolve/members/values';
import type { Helper } from './helpers';
import type { Output } from './output';
import * as n from './nodes';

export interface Builder {
  readonly output: Output;
  readonly syntax: WildcardSyntax;
  /** The object's members can be assigned, as those of what `require` gives can. */
  readonly isAssignable?: boolean;
  /** The expression for a module that has loaded already. */
  eager(module: Module): t.Expression;
  /** The call that loads a module later. */
  dynamic(module: Module): t.Expression;
}

export function requireCall({ specifier }: Module, syntax: WildcardSyntax): t.Expression {
  return n.at(n.call(n.identifier('require'), n.string(specifier, syntax.source)), syntax.node);
}

export function required(module: Module, { output, syntax }: Pick<Builder, 'output' | 'syntax'>): t.Expression {
  const loaded = requireCall(module, syntax);
  if (module.importedName === '*') return loaded;
  return module.importedName === 'default'
    ? n.call(output.helper('defaultOf', syntax), loaded)
    : n.member(loaded, module.importedName);
}

export function taken(loaded: t.Expression, importedName: string): t.Expression {
  return importedName === '*' ? loaded : n.member(loaded, importedName);
}

function moduleExpression(module: Module, builder: Builder): t.Expression {
  if (module.load === 'eager') return builder.eager(module);
  if (module.load === 'lazy') return required(module, builder);
  const loading = builder.dynamic(module);
  if (module.importedName === '*') return n.arrow([], loading);
  return n.arrow(
    [],
    n.call(n.member(loading, 'then'), n.arrow([n.identifier('m')], taken(n.identifier('m'), module.importedName))),
  );
}

/** Whether a value reads a binding or loads a file, and so must wait in a getter. The rest never change. */
function isLive(value: Value): boolean {
  const module = value.kind === 'object' ? value.entry : value;
  return module?.kind === 'module' && module.load !== 'async';
}

/** Lets an object of getters be assigned to, or mocked, where the same object by hand could be. */
function withGetters(object: t.Expression, value: Members | Pool, builder: Builder): t.Expression {
  const { isAssignable, output, syntax } = builder;
  const apply = (helper: Helper, argument: t.Expression): t.Expression =>
    n.call(output.helper(helper, syntax), argument);
  const isMockable = output.automocks && isWholeObject(value);
  // A file with no export may give the object to `module.exports`, where the mark would change what it means.
  const hasExports = (): boolean =>
    (output.scope.block as t.Program).body.some(({ type }) => type.startsWith('Export'));
  if (syntax.form === 'import()') return object;
  if (syntax.form !== 'require') return isMockable && hasExports() ? apply('namespace', object) : object;
  if (!isAssignable) return object;
  const maySettle = isMockable && modulesOf([value]).every(({ load }) => load === 'eager');
  return maySettle ? apply('settled', apply('assignable', object)) : apply('assignable', object);
}

/** To import an export that isn't there would fail. The checks have made sure that nothing reads such a member. */
function isImportable(value: Value, { syntax }: Builder): boolean {
  const module = value.kind === 'object' ? value.entry : value;
  return module?.kind !== 'module' || !module.missingExport || module.load !== 'eager' || syntax.form === 'import()';
}

function objectExpression(whole: Members, builder: Builder): t.Expression {
  const { members, entry, plain } = whole;
  const target = entry && moduleExpression(entry, builder);
  const literal = n.object(
    members
      .filter(([, value]) => isImportable(value, builder))
      .map(([key, value]) => (!plain && isLive(value) ? n.getter : n.property)(key, buildExpression(value, builder))),
  );
  const object = literal.properties.some((property) => property.type === 'ObjectMethod')
    ? withGetters(literal, whole, builder)
    : literal;
  if (!entry || !target) return object;
  const { output, syntax } = builder;
  // A module's namespace takes no new members, but an object that inherits from it does.
  const isSealed = entry.importedName === '*' && entry.load === 'eager' && syntax.form !== 'require';
  return n.call(
    output.helper('attach', syntax),
    isSealed ? n.call(n.member(output.global('Object'), 'create'), target) : target,
    object,
  );
}

function contextExpression({ id, promises, entries }: WebpackContextValue, builder: Builder): t.Expression {
  const files = entries.map(({ key, id, module }) => {
    const value = moduleExpression(module, builder);
    return n.property(key, n.array([n.string(id), module.load === 'async' ? value : n.arrow([], value)]));
  });
  return n.call(
    builder.output.helper('context', builder.syntax),
    n.string(id),
    { type: 'BooleanLiteral', value: promises },
    n.object(files),
  );
}

export function buildExpression(value: Value, builder: Builder): t.Expression {
  switch (value.kind) {
    case 'string':
      return n.string(value.text);
    case 'module':
      return moduleExpression(value, builder);
    case 'object':
      return objectExpression(value, builder);
    case 'effects':
      return n.nothing();
    case 'missing':
      return n.call(builder.output.helper('missing', builder.syntax), n.string(value.request));
    case 'later':
      return n.arrow(
        [],
        n.call(n.member(builder.output.global('Promise'), 'resolve'), buildExpression(value.value, builder)),
      );
    case 'context':
      return contextExpression(value, builder);
    case 'pool': {
      const files = value.modules.map((module) => n.property(module.path, builder.eager(module)));
      const call = n.call(builder.output.helper('pool', builder.syntax), n.object(files));
      // A bundler may then drop an object that nothing uses, and its files with it.
      if (/^(import|export)$/.test(builder.syntax.form))
        call.leadingComments = [{ type: 'CommentBlock', value: n.PURE }];
      return withGetters(call, value, builder);
    }
    case 'array': {
      const items = value.items.map((item) => buildExpression(item, builder));
      if (!value.items.some((item) => item.kind === 'module' && item.load === 'lazy')) return n.array(items);
      return n.call(
        builder.output.helper('attach', builder.syntax),
        n.array([]),
        n.object(items.map((item, at) => n.getter(String(at), item))),
      );
    }
  }
}
