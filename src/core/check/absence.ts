// The ways in which code shows that it is ready for a key to be absent.
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { isString } from '../guards';
import { calleeOf, isCall, outermost } from '../parse/static';
import { stringOf } from '../parse/syntax';
import { isTested, keyRead } from '../parse/uses';
import { targetOf, usesOfTarget } from './reads';

/** The key in `'a' in X`, `Object.hasOwn(X, 'a')`, `X.hasOwnProperty('a')` or `Object.keys(X).includes('a')`. */
export function keyAsked({ parent, parentPath }: NodePath): string | undefined {
  if (parent.type === 'BinaryExpression' && parent.operator === 'in') return stringOf(parent.left);
  const call = calleeOf(parent) === 'Object.keys' && keyRead(parentPath!) ? parentPath!.parentPath!.parent : parent;
  return isCall(call) ? call.arguments.map(stringOf).find(isString) : undefined;
}

/** `Boolean(X.A)`, or a test's `expect(X.A)` or `assert.equal(X.A, undefined)`. */
function isAsserted(read: NodePath): boolean {
  const { parent, listKey } = outermost(read);
  if (listKey !== 'arguments' || !isCall(parent)) return false;
  const callee = parent.callee.type === 'Identifier' ? parent.callee.name : calleeOf(parent);
  return /^(Boolean|expect|assert(\.\w+)?)$/.test(callee ?? '');
}

export const isInPattern = ({ parentPath }: NodePath): boolean => parentPath?.parent.type === 'ObjectPattern';
const hasRest = (pattern: t.Node): boolean =>
  pattern.type === 'ObjectPattern' && pattern.properties.some(({ type }) => type === 'RestElement');

/** An item of `[X.A, X.B].filter(…)`. */
const isFiltered = ({ parentPath }: NodePath): boolean =>
  parentPath?.isArrayExpression() === true && keyRead(parentPath) === 'filter';

const isLookedAt = (read: NodePath): boolean => isTested(read) || isAsserted(read) || isFiltered(read);

/** The variable that takes a read, by destructuring, a declaration or an assignment. */
function variableOf(read: NodePath): NodePath | undefined {
  if (isInPattern(read)) return read;
  const { key, parentPath } = outermost(read);
  return key === 'right' && parentPath?.isAssignmentExpression() ? parentPath.get('left') : targetOf(read);
}

/** Whether the code is ready for a key to be absent: it tests the read or the variable that takes it, or has a default. */
export function isGuarded(read: NodePath): boolean {
  if (read.isAssignmentPattern() || (!isInPattern(read) && isLookedAt(read))) return true;
  const { parentPath } = outermost(read);
  if (parentPath?.isConditionalExpression()) return isGuarded(parentPath);
  const variable = variableOf(read);
  const binding = variable?.isIdentifier() ? variable.scope.getBinding(variable.node.name) : undefined;
  if (!binding) return false;
  // `const { default: _, ...rest } = X` only omits a key.
  const isOmitted = isInPattern(read) && !binding.referenced && hasRest(read.parentPath!.parent);
  const hasFallback = binding.constantViolations.some(
    (write) => write.isAssignmentExpression() && write.node.operator !== '=',
  );
  return isOmitted || hasFallback || binding.referencePaths.some(isLookedAt);
}

/** `{ ...X.Local }` or `Object.assign({}, X.Local)`, which add nothing if it is absent. A variable may stand in between. */
export function isMerged(read: NodePath): boolean {
  const isSource = (use: NodePath): boolean =>
    use.parentPath?.parent.type === 'ObjectExpression'
      ? use.parent.type === 'SpreadElement'
      : calleeOf(use.parent) === 'Object.assign' && use.key !== 0;
  const variable = variableOf(read);
  return variable?.isIdentifier() ? (usesOfTarget(variable)?.some(isSource) ?? false) : isSource(outermost(read));
}
