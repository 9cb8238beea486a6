// From a value to the expression that builds it.
import type * as t from '@babel/types';
import type { Context, Members, Module, Value } from '../resolve/members/values';
import type { Site } from '../syntax/site';
import * as n from './nodes';
import type { Output } from './output';

export interface Builder {
  readonly output: Output;
  readonly site: Site;
  /** The object's members can be assigned, as those of what `require` gives can. */
  readonly isAssignable?: boolean;
  /** The expression for a module that has loaded already. */
  eager(module: Module): t.Expression;
  /** The call that loads a module later. */
  dynamic(module: Module): t.Expression;
}

export function requireCall({ specifier }: Module, site: Site): t.Expression {
  return n.at(n.call(n.identifier('require'), n.string(specifier, site.source)), site.node);
}

export function required(module: Module, { output, site }: Pick<Builder, 'output' | 'site'>): t.Expression {
  const loaded = requireCall(module, site);
  if (module.take === '*') return loaded;
  return module.take === 'default' ? n.call(output.helper('defaultOf', site), loaded) : n.member(loaded, module.take);
}

export function taken(loaded: t.Expression, take: string): t.Expression {
  return take === '*' ? loaded : n.member(loaded, take);
}

function moduleExpression(module: Module, builder: Builder): t.Expression {
  if (module.load === 'eager') return builder.eager(module);
  if (module.load === 'lazy') return required(module, builder);
  const loading = builder.dynamic(module);
  if (module.take === '*') return n.arrow([], loading);
  return n.arrow(
    [],
    n.call(n.member(loading, 'then'), n.arrow([n.identifier('m')], taken(n.identifier('m'), module.take))),
  );
}

/** Whether a value reads a binding or loads a file, and so must wait in a getter. The rest never change. */
function isLive(value: Value): boolean {
  const module = value.kind === 'object' ? value.entry : value;
  return module?.kind === 'module' && module.load !== 'async';
}

function assignable(object: t.Expression, { isAssignable, output, site }: Builder): t.Expression {
  return isAssignable ? n.call(output.helper('assignable', site), object) : object;
}

function objectExpression({ members, entry, plain }: Members, builder: Builder): t.Expression {
  const target = entry && moduleExpression(entry, builder);
  const literal = n.object(
    members.map(([key, value]) => (!plain && isLive(value) ? n.getter : n.property)(key, expressionOf(value, builder))),
  );
  const object = literal.properties.some((it) => it.type === 'ObjectMethod') ? assignable(literal, builder) : literal;
  if (!entry || !target) return object;
  const { output, site } = builder;
  // A module's namespace takes no new members, but an object that inherits from it does.
  const isSealed = entry.take === '*' && entry.load === 'eager' && site.form !== 'require';
  return n.call(
    output.helper('attach', site),
    isSealed ? n.call(n.member(output.global('Object'), 'create'), target) : target,
    object,
  );
}

function contextExpression({ id, promises, entries }: Context, builder: Builder): t.Expression {
  const files = entries.map(({ key, id, module }) => {
    const value = moduleExpression(module, builder);
    return n.property(key, n.array([n.string(id), module.load === 'async' ? value : n.arrow([], value)]));
  });
  return n.call(
    builder.output.helper('context', builder.site),
    n.string(id),
    { type: 'BooleanLiteral', value: promises },
    n.object(files),
  );
}

export function expressionOf(value: Value, builder: Builder): t.Expression {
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
      return n.call(builder.output.helper('missing', builder.site), n.string(value.request));
    case 'later':
      return n.arrow(
        [],
        n.call(n.member(builder.output.global('Promise'), 'resolve'), expressionOf(value.value, builder)),
      );
    case 'context':
      return contextExpression(value, builder);
    case 'pool': {
      const files = value.modules.map((module) => n.property(module.path, builder.eager(module)));
      const call = n.call(builder.output.helper('pool', builder.site), n.object(files));
      // A bundler may then drop an object that nothing uses, and its files with it.
      if (/^(import|export)$/.test(builder.site.form)) call.leadingComments = [{ type: 'CommentBlock', value: n.PURE }];
      return assignable(call, builder);
    }
    case 'array': {
      const items = value.items.map((item) => expressionOf(item, builder));
      if (!value.items.some((item) => item.kind === 'module' && item.load === 'lazy')) return n.array(items);
      return n.call(
        builder.output.helper('attach', builder.site),
        n.array([]),
        n.object(items.map((item, at) => n.getter(String(at), item))),
      );
    }
  }
}
