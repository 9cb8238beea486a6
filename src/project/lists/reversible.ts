// Which dead entries a watcher may remove: those that would be written again, byte for byte, if their files came back.
import { ignoreUserError } from '../../core/errors';
import { type Change, findFile, type Plan, type PlanInput, planSync } from '../sync';

/** Plans some of the changes to another text of a file, with the folders as `input` saw them. */
export function replan(input: PlanInput, text: string, isWanted: (change: Change) => boolean): Plan | undefined {
  const listFile = input.listFile.withText(text);
  const isSame = listFile.comments.every(({ specifier }, at) => specifier === input.listFile.comments[at]?.specifier);
  return isSame ? ignoreUserError(() => planSync({ ...input, listFile }, { isWanted })) : undefined;
}

/**
 * `lastSeen` gives the list's input from when a specifier's file was still there. Each removal is tried, and then undone
 * with that input.
 */
export function findReversible(
  now: PlanInput,
  dead: readonly string[],
  lastSeen: (specifier: string) => PlanInput | undefined,
): string[] {
  let { text } = now.listFile;

  function tryGroup(group: readonly string[]): string[] {
    if (group.length === 0) return [];
    const earlier = lastSeen(group[0]!)!;
    const specifiers = new Set(group);
    const files = new Set(group.map((specifier) => findFile(specifier, earlier.listFile)));
    const without = replan(now, text, (change) => change.kind === 'remove' && specifiers.has(change.specifier));
    const again =
      without && replan(earlier, without.text, (change) => change.kind === 'add' && files.has(change.member.file));
    if (without && again?.text === text) {
      text = without.text;
      return [...group];
    }
    // The later half goes first, since an entry of an unsorted list comes back only at its end.
    const middle = group.length >> 1;
    return group.length === 1 ? [] : [...tryGroup(group.slice(middle)), ...tryGroup(group.slice(0, middle))];
  }

  return tryGroup(dead.filter(lastSeen));
}
