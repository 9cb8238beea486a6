// A read of a key that no file gives, as in `X.Abuot`.
import { calleeOf } from '../parse/static';
import type { Reached } from '../parse/uses';
import { findRespelling } from '../advice';
import { buildTree } from '../resolve/members/tree';
import type { Value } from '../resolve/members/values';
import type { Scanned } from '../resolve/wildcard';
import { isGuarded, isInPattern, isMerged, keyAsked } from './absence';
import { asksKind, computedRead, isExtended, printObjectOf } from './mistakes';
import type { Checked, Problem } from './problem';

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
export function listMissingKeys(checked: Checked, reads: readonly Reached[]): Problem[] {
  // In `import Props = X.Props`, the key may be that of a type.
  const absent = reads.filter(({ at, path }) => at === undefined && !path.isTSQualifiedName());
  if (absent.length === 0) return [];
  const isKindTest = ({ path, at, key }: Reached): boolean =>
    at ? at.kind !== 'module' && asksKind(path) : key === '__esModule';
  const objects = reads.filter(({ at }) => at?.kind === 'object' || at?.kind === 'pool');
  if (reads.some(isKindTest) || objects.some(({ path }) => isExtended(path))) return [];
  const guards = [
    ...absent.filter(({ path }) => isGuarded(path)),
    ...[...objects, ...absent.filter(({ key }) => key === 'hasOwnProperty')].map(({ path, at, within }) => ({
      within: at ?? within,
      key: keyAsked(path),
    })),
  ];
  const isExpected = ({ key = '', within }: Reached): boolean =>
    key in Object.prototype || guards.some((guard) => guard.key === key && guard.within === within);

  // What require() gives is often filled in by others, as by `connect(db)`.
  const isLent = ({ path, at }: Reached): boolean =>
    at?.kind === 'object' && !/^Object\./.test(calleeOf(path.parent) ?? '') && computedRead(path).length === 0;
  const mayBeFilled = checked.syntax.form === 'require' && reads.some(isLent);
  return absent
    .filter((read) => !isExpected(read))
    .flatMap((read) => {
      const advice = describeMissing(checked, read);
      if (advice === undefined) return [];
      const message = `"${checked.syntax.specifier}" has no member "${read.key}". ${advice}`;
      const isOverride = isMerged(read.path) && !advice.includes('Did you mean');
      return { node: read.path.node, message, mayBeRight: mayBeFilled || isOverride };
    });
}
