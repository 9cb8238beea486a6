// A read of a key that no file gives, as in `X.Abuot`.
import type { NodePath } from '@babel/traverse';
import { isString } from '../guards';
import { calleeOf, isCall, outermost } from '../parse/static';
import { stringOf } from '../parse/syntax';
import { isTested, isWritten, type Reached } from '../parse/uses';
import { findRespelling } from '../resolve/members/absent';
import { buildTree } from '../resolve/members/tree';
import type { Value } from '../resolve/members/values';
import type { Scanned } from '../resolve/wildcard';
import { asksKind, computedRead, printObjectOf } from './mistakes';
import type { Checked, Problem } from './problem';
import { targetOf, usesOfTarget } from './reads';

/** The key in `'a' in X`, `Object.hasOwn(X, 'a')` or `X.hasOwnProperty('a')`. */
function keyAsked({ path: { parent }, at }: Reached): string | undefined {
  if (parent.type === 'BinaryExpression' && parent.operator === 'in') return stringOf(parent.left);
  return isCall(parent) && at?.kind !== 'module' ? parent.arguments.map(stringOf).find(isString) : undefined;
}

/** `Boolean(X.A)`, or a test's `expect(X.A)` or `assert.equal(X.A, undefined)`. */
function isAsserted(read: NodePath): boolean {
  const { parent, listKey } = outermost(read);
  if (listKey !== 'arguments' || !isCall(parent)) return false;
  const callee = parent.callee.type === 'Identifier' ? parent.callee.name : calleeOf(parent);
  return /^(Boolean|expect|assert(\.\w+)?)$/.test(callee ?? '');
}

const isInPattern = ({ parentPath }: NodePath): boolean => parentPath?.parent.type === 'ObjectPattern';
const isLookedAt = (read: NodePath): boolean => isTested(read) || isAsserted(read);

/** Whether the code is ready for a key to be absent: it tests the read or the variable that takes it, or has a default. */
function isGuarded(read: NodePath): boolean {
  if (read.isAssignmentPattern() || (!isInPattern(read) && isLookedAt(read))) return true;
  const target = isInPattern(read) ? read : targetOf(read);
  return target?.isIdentifier() === true && (usesOfTarget(target)?.some(isLookedAt) ?? true);
}

/** `X[key] = value` or `Object.assign(X, more)`, given the `X`. */
function isExtended({ path, at }: Reached): boolean {
  if (!at || at.kind === 'module') return false;
  const isFirstArgument = outermost(path).key === 0;
  const extenders = /^(Object|Reflect)\.(assign|set|defineProperty|defineProperties|setPrototypeOf)$/;
  return (
    computedRead(path).some(isWritten) || (isFirstArgument && extenders.test(calleeOf(outermost(path).parent) ?? ''))
  );
}

/** The keys that lead from a value down to an object inside it. */
function findKeysTo(inner: Value | undefined, value: Value): string[] | undefined {
  if (value === inner) return [];
  for (const [key, member] of value.kind === 'object' ? value.members : []) {
    const below = findKeysTo(inner, member);
    if (below) return [key, ...below];
  }
  return undefined;
}

/** Code that builds for iOS may read `X.Toast` where it has made sure that it runs on Android. */
function isOnOtherPlatform(keys: readonly string[], { index: { scan }, options }: Scanned): boolean {
  const others = scan.passedOver.flatMap(({ reason, match }) => (reason === 'platform' && match) || []);
  if (options.shape === 'merge') return others.length > 0 || scan.matches.some(({ entry }) => entry.variants);
  let branch = buildTree(others, options);
  for (const key of keys) {
    const child = branch.children?.get(key);
    if (!child) return false;
    branch = child;
  }
  return true;
}

function describeMissing(
  { syntax, wildcard, values }: Checked,
  { path, key = '', within }: Reached,
): string | undefined {
  const keys = within?.members?.map(([other]) => other) ?? [];
  const unexported = within?.kind === 'pool' ? within.absent?.find(([other]) => other === key) : undefined;
  if (within?.kind === 'pool' && !unexported) return undefined;
  const above = syntax.bindings.flatMap(({ selection }, at) => {
    const below = findKeysTo(within, values[at]!);
    return below && selection.kind === 'member' ? [selection.key, ...below] : (below ?? []);
  });
  if (isOnOtherPlatform([...above, key], wildcard.scanned!)) return undefined;

  if ((key in Array.prototype || key === '0') && findRespelling(key, keys) === undefined) {
    const declarator = path.parentPath!.parentPath!.parentPath;
    const destructured = declarator?.isVariableDeclarator() ? String(declarator.get('init')) : '…';
    return `It gives an object, so for an array write Object.values(${isInPattern(path) ? destructured : printObjectOf(path)}).`;
  }
  const nearest = unexported?.[1] === undefined ? 'No matched file exports it.' : `Did you mean "${unexported[1]}"?`;
  const advice = unexported ? nearest : wildcard.scanned!.adviseOnAbsent(key, keys, above);
  return `${advice} If it may be absent, test for it, as with ?. or ??.`;
}

/** `reads` has one for each destructured key too. */
export function findMissingKey(checked: Checked, reads: readonly Reached[]): Problem | undefined {
  // In `import Props = X.Props`, the key may be that of a type.
  const absent = reads.filter(({ at, path }) => at === undefined && !path.isTSQualifiedName());
  if (absent.length === 0) return undefined;
  const isKindTest = ({ path, at, key }: Reached): boolean =>
    at ? at.kind !== 'module' && asksKind(path) : key === '__esModule';
  if (reads.some(isKindTest) || reads.some(isExtended)) return undefined;
  const guarded = new Set([
    ...absent.filter(({ path }) => isGuarded(path)).map(({ key }) => key),
    ...reads.map(keyAsked),
  ]);

  // What require() gives is often filled in by others, as by `connect(db)`.
  const isLent = ({ path, at }: Reached): boolean =>
    at?.kind === 'object' && !/^Object\./.test(calleeOf(path.parent) ?? '') && computedRead(path).length === 0;
  const mayBeRight = checked.syntax.form === 'require' && reads.some(isLent);
  for (const read of absent.filter(({ key = '' }) => !guarded.has(key) && !(key in Object.prototype))) {
    const advice = describeMissing(checked, read);
    const message = `"${checked.syntax.specifier}" has no member "${read.key}". ${advice}`;
    if (advice !== undefined) return { node: read.path.node, message, mayBeRight };
  }
  return undefined;
}
