// A person's no to a new file, which its list keeps as a name on an `exclude` line.
import { ignoreUserError } from '../../core/errors';
import { lineEndOf, splitName } from '../../core/fs';
import type { SyncResult } from '.';
import { type FileChange, saveAll } from '../save';
import { type List, type Member, printExclusions, readLists } from '../sync';

export interface Exclusion {
  readonly list: List;
  readonly member: Member;
}

/** The members that these files' lists lack. */
export const listLacking = (results: readonly SyncResult[]): Exclusion[] =>
  results
    .flatMap(({ input }) => (input && ignoreUserError(() => readLists(input))) ?? [])
    .flatMap((list) => list.missing.map((member) => ({ list, member })));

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
function addExclusions(text: string, members: readonly Member[], list: List): string {
  const { node, last } = list.comment;
  const line = text.slice(last.start!, last.end!).trimEnd();
  const names = [...new Set(nameExclusions(members, list))];
  const lines = last === node ? [line, ...printExclusions(names)] : printExclusions(names, line);
  return text.slice(0, last.start!) + lines.join(lineEndOf(text)) + text.slice(last.end!);
}

/** Saves all of them, or none. Each list must have been read from its file as that is now. */
export function saveExclusions(exclusions: readonly Exclusion[]): void {
  const changes = new Map<string, FileChange>();
  // A file is edited from its end, so that the offsets of its other comments hold.
  const lists = [...new Set(exclusions.map(({ list }) => list))].sort(
    (a, b) => b.comment.node.start! - a.comment.node.start!,
  );
  for (const list of lists) {
    const { file, text } = list.listFile;
    const members = exclusions.flatMap((exclusion) => (exclusion.list === list ? exclusion.member : []));
    changes.set(file, { before: text, after: addExclusions(changes.get(file)?.after ?? text, members, list) });
  }
  saveAll(changes);
}
