// Leaves members out, by their names on a comment's `exclude` lines.
import { lineEndOf, splitName } from '../../../core/fs';
import { printExclusions } from '../read/comments';
import type { List } from '../read/list';
import type { Member } from '../read/members';

/** The name of a member's file or folder. Where that would exclude another member too, it is its whole path. */
export function nameExclusions(members: readonly Member[], list: List): string[] {
  const namesOf = ({ module }: Member): string[] =>
    module.below.split('/').flatMap((name) => [name, splitName(name).stem]);
  const leaving = new Set(members);
  const taken = new Set(list.members.filter((member) => !leaving.has(member)).flatMap(namesOf));
  return members.map(({ module: { below }, name: own }) => {
    const [top = ''] = below.split('/');
    const name = list.comment.specifier.includes('**') ? own : top === below ? splitName(below).stem : top;
    return taken.has(name) ? `./${below}` : name;
  });
}

/** `text` is the list's file, and may have been edited below this comment. */
export function addExclusions(text: string, members: readonly Member[], list: List): string {
  const { node, last } = list.comment;
  const line = text.slice(last.start!, last.end!).trimEnd();
  const names = [...new Set(nameExclusions(members, list))];
  const lines = last === node ? [line, ...printExclusions(names)] : printExclusions(names, line);
  return text.slice(0, last.start!) + lines.join(lineEndOf(text)) + text.slice(last.end!);
}
