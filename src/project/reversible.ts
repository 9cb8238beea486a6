// Which dead entries a watcher may remove: those that would be written again, byte for byte, if their files came back.
import { ignoreUserError } from '../core/errors';
import { planSync, type PlanInput } from './sync/plan';

/**
 * `lastSeen` gives the barrel's input from when a specifier's file was still there. Each removal is tried, and then undone
 * with that input.
 */
export function findReversible(
  now: PlanInput,
  dead: readonly string[],
  lastSeen: (specifier: string) => PlanInput | undefined,
): string[] {
  let { text } = now.barrel;
  const apply = (
    input: PlanInput,
    from: string,
    action: 'remove' | 'add',
    group: readonly string[],
  ): string | undefined => {
    const barrel = input.barrel.withText(from);
    const isSame = barrel.comments.every(({ specifier }, at) => specifier === input.barrel.comments[at]?.specifier);
    const options = { ...input.options, only: { action, specifiers: new Set(group) } };
    return isSame ? ignoreUserError(() => planSync({ ...input, barrel, options }))?.text : undefined;
  };

  function tryGroup(group: readonly string[]): string[] {
    const earlier = group.length === 0 ? undefined : lastSeen(group[0]!);
    const without = earlier && apply(now, text, 'remove', group);
    if (earlier && without !== undefined && apply(earlier, without, 'add', group) === text) {
      text = without;
      return [...group];
    }
    // The later half goes first, since an entry of an unsorted list comes back only at its end.
    const middle = group.length >> 1;
    return group.length <= 1 ? [] : [...tryGroup(group.slice(middle)), ...tryGroup(group.slice(0, middle))];
  }

  return tryGroup(dead.filter(lastSeen));
}
