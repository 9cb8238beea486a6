// Works out the new text of a file that holds synced lists. Nothing here writes. Each step gives a value to the next:
//   read/      the text             → List: its members, and the entries that it has
//   template/  List                 → Template, which writes a member's entry
//   edit/      List and Template    → Change[] → Edit[] → the new text
//   check/     a Change, and then the old and new text → Problem[]
import { messageOf, WildcardError } from '../../core/errors';
import { formatList } from '../../core/messages';
import { NodeError } from '../../core/parse/syntax';
import type { Wildcard } from '../../core/resolve/wildcard';
import { checkEntry, findEntry } from './check/entries';
import { findHazards } from './check/hazards';
import { describeErrors, isError, type Problem } from './check/problems';
import { checkSyntax, checkTree } from './check/tree';
import { type Add, type Change, findChanges } from './edit/changes';
import { toEdits } from './edit/edits';
import { splice } from './edit/splice';
import { framed, type ListFile } from './read/file';
import { countLeftOut, type List, readList } from './read/list';

/** A file, with what each of its comments matches. */
export interface PlanInput {
  readonly listFile: ListFile;
  readonly wildcards: readonly Wildcard[];
}

export interface PlanOptions {
  /** Whether a person has said yes to a new entry that needs an answer. */
  isAgreed?(add: Add): boolean;
  /** Whether to make a change at all. A watcher leaves some to `sync`. */
  isWanted?(change: Change): boolean;
}

export interface Plan {
  readonly text: string;
  readonly changes: readonly Change[];
  /** The new entries that wait for a person's answer. */
  readonly questions: readonly Add[];
  readonly warnings: readonly string[];
  /** The lines of a new entry that run, each with its number. */
  listCode(add: Add): string[];
}

export function readLists({ listFile, wildcards }: PlanInput): List[] {
  return listFile.comments.map((comment, at) => {
    try {
      return readList(comment, wildcards[at]!, listFile);
    } catch (error) {
      throw error instanceof WildcardError ? new NodeError(comment.node, error.message) : error;
    }
  });
}

function reparse(listFile: ListFile, text: string): ListFile {
  try {
    return listFile.withText(text);
  } catch (error) {
    throw new WildcardError(`Its new text wouldn't parse, so make this change by hand.\n${messageOf(error)}`);
  }
}

/** Makes some changes in a copy of the text, and proves them there. It throws if they, or the `known` problems, hold an error. */
function carryOut(input: PlanInput, changes: readonly Change[], known: readonly Problem[]): Plan {
  const before = input.listFile;
  const adds = changes.filter((change) => change.kind === 'add');
  const stopAt = (problems: readonly Problem[], ...advice: string[]): void => {
    if (problems.some(isError)) throw new WildcardError([...describeErrors(problems, before), ...advice].join('\n'));
  };
  const lacking = formatList(adds.map(({ member }) => member.module.path));
  stopAt(known, ...(lacking ? [`Once that is mended, sync can add ${lacking}.`] : []));

  const edits = toEdits(changes);
  const after = edits.length > 0 ? reparse(before, splice(before, edits)) : before;
  stopAt(checkTree(before, after, edits));
  const written = changes.filter((change) => 'member' in change);
  const rereads = written.length > 0 ? readLists({ ...input, listFile: after }) : [];
  const reread = ({ list }: Change): List => rereads[before.comments.indexOf(list.comment)]!;
  const refusals = written.flatMap((change) => {
    const why = checkEntry(change.member, reread(change), change.kind === 'add' ? change.size : undefined);
    return why === undefined ? [] : { list: change.list, member: change.member, why };
  });
  stopAt(refusals);
  const lookup = input.wildcards[0]?.exports;
  const problems = [...known, ...(lookup ? findHazards(after, lookup, adds) : []), ...checkSyntax(before, after)];
  stopAt(problems);

  function listCode(add: Add): string[] {
    const code = findEntry(add.member, reread(add))!.parts.filter(({ role }) => role === 'code');
    return code.map(
      ({ node }) => `line ${node.loc?.start.line}: ${after.text.slice(node.start!, node.end!).replace(/\s+/g, ' ')}`,
    );
  }
  const said = before.context.settings.quiet ? [] : problems;
  const warnings = [...new Set(said.flatMap((problem) => ('warning' in problem ? problem.warning : [])))];
  return { text: after.text, changes, questions: [], warnings, listCode };
}

/** A list that leaves out a file by its name is a person's choice, so a file joins it only if a person says so. */
function needsAnswer({ list, member }: Add): boolean {
  const entry = list.entries.get(member);
  return countLeftOut(list) > 0 && !(entry && list.listed.includes(entry));
}

/** It throws if the file has a fault that only a person can mend. */
export function planSync(input: PlanInput, { isAgreed, isWanted = () => true }: PlanOptions = {}): Plan {
  return framed(input.listFile.script, () => {
    const { changes, problems } = findChanges(readLists(input));
    const wanted = changes.filter(isWanted);
    // Nobody is asked about an entry that couldn't be written.
    const whole = carryOut(input, wanted, problems);
    const adds = wanted.filter((change) => change.kind === 'add');
    const questions = adds.filter((add) => needsAnswer(add) && !isAgreed?.(add));
    if (questions.length === 0) return whole;
    // A file that is asked about may be one that was renamed, so a dead entry stays until the answer.
    const asking = new Set(questions.map(({ list }) => list));
    const holdsPlace = ({ kind, list }: Change): boolean => kind === 'remove' && asking.has(list);
    const waiting = new Set([...questions, ...wanted.filter(holdsPlace)]);
    const ready = wanted.filter((change) => !waiting.has(change));
    return { ...carryOut(input, ready, problems), questions };
  });
}

// For `sync`, `adopt`, `explain` and the watchers.
export { findHiddenValue } from './check/faults';
export { findWhyOnlyChecked } from './check/order';
export type { Add, Change } from './edit/changes';
export { DIRECTIVE, escapeGlob, mayHaveComment, printExclusions, type WildcardComment } from './read/comments';
export { type Entry, isStarred, type Part, pathsOf, withoutSuffix } from './read/entries';
export { commentOptions, type ListFile, readListFile, type SyncContext } from './read/file';
export { countLeftOut, type List, listsReexports, listUnlisted, needsEntry, readList } from './read/list';
export type { Member } from './read/members';
export { ALSO_TRIED, ASSET, findFile, identify, listTargets, memberFile } from './read/targets';
export { lineStart, startsLine } from './read/text';
export { contains } from './read/tree';
export { InferredTemplate } from './template/inferred';
export { findQuote, printString } from './template/print';
export { findModel, replayOf } from './template/replay';
