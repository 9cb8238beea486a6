// A person's no to a new file, which its list keeps as a name on an `exclude` line.
import { ignoreUserError } from '../../core/errors';
import type { SyncResult } from '.';
import { type FileChange, saveAll } from '../save';
import { addExclusions, type List, type Member, readLists } from '../sync';

export interface Exclusion {
  readonly list: List;
  readonly member: Member;
}

/** The members that these files' lists lack. */
export const listLacking = (results: readonly SyncResult[]): Exclusion[] =>
  results
    .flatMap(({ input }) => (input && ignoreUserError(() => readLists(input))) ?? [])
    .flatMap((list) => list.missing.map((member) => ({ list, member })));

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
