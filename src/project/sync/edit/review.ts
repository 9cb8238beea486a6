// Acts on the faults of the entries that a list has: it mends what it can, and reports the rest.
import type * as t from '@babel/types';
import { once } from '../../../core/lazy';
import type { Draft } from './draft';
import { type Entry, isStarred } from '../read/entries';
import { findDeadNames, findHiddenValue, findMendable, findWrongExtension, judgeForm } from '../check/faults';
import { createLineTest, type LineStyle, printExportSpecifier, readLineStyle } from '../template/form';
import { type List, listUnreached } from '../read/list';
import { holdsOnlyTypes, isSynced, type Member } from '../read/members';

function reviewNames(entry: Entry<Member>, list: List, draft: Draft, style: () => LineStyle): void {
  const { module, key } = entry.owner;
  for (const dead of findDeadNames(entry, list)) {
    const { specifier } = dead.path;
    const [mendable, fault] = [findMendable(dead, entry.owner, list), `${specifier} has no export "${dead.name}".`];
    const mark = mendable?.exportKind === 'type' ? 'type ' : '';
    if (!mendable) draft.fail(dead.node, `${fault} Correct the name, or remove it.`, true);
    else if (draft.options.keeps?.has(specifier))
      draft.notices.push(`${fault} If it won't come back, run "babel-wildcard sync".`);
    else draft.mend(mendable, mark + printExportSpecifier(module.importedName, key!, style()), specifier);
  }
  const wrong = findWrongExtension(entry);
  if (wrong)
    draft.fail(
      wrong.node,
      `No file is at ${wrong.specifier}. Correct its extension, as the file is ${module.path}.`,
      true,
    );
}

/** Says whether a member that is listed for its types needs a line for its value too. */
function reviewTypes(entry: Entry<Member>, list: List, draft: Draft): boolean {
  const { file, key, module } = entry.owner;
  const typeFiles = key === undefined ? undefined : draft.options.watcher?.typeFiles;
  if (typeFiles && isStarred(entry) && holdsOnlyTypes(file, list.lookup)) typeFiles.add(file);
  const hidden = findHiddenValue(entry, list);
  if (hidden === undefined) return false;
  // A watcher that saw the file with only types knows that its line was no choice of the user's.
  if (typeFiles?.has(file)) return true;
  draft.warnings.push(
    `Only the types of ${module.path} are exported, though it has the value "${hidden}". To export that too, delete its line and run sync. If this is meant, leave the file out with "exclude".`,
  );
  return false;
}

/** Once a subfolder has a synced index, that stands for its files, in the place of a line to one of them. */
function isSuperseded(entry: Entry<Member>, list: List): boolean {
  const { owner: member, parts } = entry;
  if (listUnreached(entry, list).length === 0 || !isSynced(member.file, list)) return false;
  const isLine = (node: t.Node): boolean =>
    node.type === 'ExportAllDeclaration' || (list.comment.form !== undefined && createLineTest(list)(node, member.key));
  return parts.every(({ node }) => isLine(node));
}

export interface Review {
  /** The members that need a new entry, which may include some that have one. */
  readonly missing: Set<Member>;
  /** The entries that a member's new entry takes the place of. */
  readonly superseded: ReadonlyMap<Member, Entry>;
}

export function review(list: List, draft: Draft): Review {
  const [missing, superseded] = [new Set(list.missing), new Map<Member, Entry>()];
  const style = once(() => readLineStyle(list));
  for (const [member, entry] of list.entries) {
    reviewNames(entry, list, draft, style);
    if (isSuperseded(entry, list)) superseded.set(member, entry);
    if (superseded.has(member) || (!missing.has(member) && reviewTypes(entry, list, draft))) missing.add(member);
  }
  const { form, specifier } = list.comment;
  const judgement = judgeForm(list);
  if (judgement) draft.warnings.push(judgement);
  if (form === undefined && list.members.length === 0)
    draft.warnings.push(
      `"${specifier}" matches no file. "babel-wildcard explain" on this file shows what it passes over.`,
    );
  return { missing, superseded };
}
