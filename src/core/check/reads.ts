// What an importer does with the value that a wildcard gives it.
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { nameOf } from '../exports/module';
import { isComponentFile } from '../fs';
import type { FoundWildcard, Parsed } from '../parse';
import { isCall, outermost } from '../parse/static';
import type { ImportBinding } from '../parse/syntax';
import { keyRead, membersOf, type Reached, valueUses } from '../parse/uses';
import { isWholeObject } from '../resolve/members/values';

/** The key of a property in an object or a pattern, unless it is computed. */
export function keyOf(property: t.Node): string | undefined {
  if (!('key' in property) || ('computed' in property && property.computed)) return undefined;
  return property.key.type === 'Identifier' || property.key.type === 'StringLiteral' ? nameOf(property.key) : undefined;
}

/** The uses of a variable, or `undefined` if it is assigned again. A pattern is its own use. */
export function usesOfTarget(target: NodePath): NodePath[] | undefined {
  if (!target.isIdentifier()) return [target];
  const binding = target.scope.getBinding(target.node.name);
  // Babel doesn't call an imported name constant, since its module may change it.
  return binding?.constantViolations.length === 0 ? valueUses(binding) : undefined;
}

/** The `a` in `const a = value`, given the value. */
export function targetOf(value: NodePath): NodePath | undefined {
  const { key, parentPath } = outermost(value);
  return key === 'init' && parentPath?.isVariableDeclarator() ? parentPath.get('id') : undefined;
}

function usesOfValue(value: NodePath): NodePath[] | undefined {
  if (value.parent.type === 'ExpressionStatement') return [];
  const target = targetOf(value);
  return target?.isIdentifier() ? usesOfTarget(target) : [value];
}

function usesOfPromised(promise: NodePath): NodePath[] | undefined {
  const { parent, parentPath } = promise;
  if (parent.type === 'AwaitExpression') return usesOfValue(parentPath!);
  if (parent.type === 'ExpressionStatement' || parent.type === 'UnaryExpression') return [];
  const call = keyRead(promise) === 'then' && isCall(parentPath!.parent) ? parentPath!.parentPath : undefined;
  const [callback] = (call?.get('arguments') ?? []) as NodePath[];
  if (!callback?.isFunction()) return undefined;
  const [parameter] = callback.get('params') as NodePath[];
  return parameter ? usesOfTarget(parameter) : [];
}

/** The places where a value is used, or `undefined` where it leaves the file whole. */
export function findUses({ syntax, path }: FoundWildcard, { as }: ImportBinding, file: Parsed): NodePath[] | undefined {
  if (syntax.form === 'export') return undefined;
  if (path) return syntax.form === 'import()' ? usesOfPromised(path) : usesOfValue(path);
  const binding = as?.type === 'Identifier' ? file.path.scope.getBinding(as.name) : undefined;
  return binding?.constantViolations.length === 0 ? valueUses(binding) : undefined;
}

/** A component's markup may use its script's names, out of Babel's sight. */
export const hasUnseenUses = ({ path }: FoundWildcard, importer: string): boolean =>
  isComponentFile(importer) && !path?.getFunctionParent();

/** A read of each key in `const { A, B } = X`, in place of the `X`. That stays too for `...rest` or a computed key. */
export function destructure(read: Reached): Reached[] {
  const { path, at: within } = read;
  const pattern = path.isObjectPattern() ? path : targetOf(path);
  if (!isWholeObject(within) || !pattern?.isObjectPattern()) return [read];
  return pattern.get('properties').flatMap((property) => {
    const key = keyOf(property.node);
    if (key === undefined) return read;
    return destructure({ path: property.get('value') as NodePath, at: membersOf(within).get(key), key, within });
  });
}
