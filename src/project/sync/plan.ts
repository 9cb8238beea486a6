// Works out a barrel's new text, and checks it. Nothing here writes.
import { WildcardError } from '../../core/errors';
import { formatList } from '../../core/messages';
import { NodeError } from '../../core/parse/syntax';
import type { Wildcard } from '../../core/resolve/wildcard';
import { type ListFile, framed } from './read/file';
import { ListChanges } from './edit/changes';
import type { WildcardComment } from './read/comments';
import { type Added, Draft, type PlanOptions } from './edit/draft';
import { readLineStyle } from './template/form';
import { findHazards } from './check/hazards';
import { type List, readList } from './read/list';
import { sequenceOf } from './read/sequences';
import { findCompiler } from './read/compiler';
import { assertNoNewErrors, checkEntry, readEdited } from './check/entries';

/** A barrel, with what each of its comments matches. */
export interface PlanInput {
  readonly barrel: ListFile;
  readonly wildcards: readonly Wildcard[];
  readonly options: PlanOptions;
}

export interface Plan {
  readonly text: string;
  /** Each file's path from the barrel's folder. For code that runs, `lines` has what was written and where. */
  readonly added: readonly { readonly path: string; readonly name: string; readonly lines: readonly string[] }[];
  readonly moved: readonly { readonly from: string; readonly path: string }[];
  /** Specifiers. */
  readonly removed: readonly string[];
  readonly mended: readonly string[];
  readonly warnings: readonly string[];
}

/** Runs an action, and points any error that has no place of its own at a comment. */
function forComment<Result>({ node }: WildcardComment, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof WildcardError && !(error instanceof NodeError) ? new NodeError(node, error.message) : error;
  }
}

export const readLists = ({ barrel, wildcards, options }: PlanInput): List[] =>
  barrel.comments.map((comment, at) =>
    forComment(comment, () => readList(comment, wildcards[at]!, barrel, options.git)),
  );

/** To TypeScript, a file with no import or export is no module. So `export {}` stands in for the last line, until another comes. */
function keepAsModule({ barrel, editor, added, removed }: Draft, list: List): void {
  const { program } = barrel.script.ast;
  const sequence = sequenceOf(program)!;
  const [first, ...others] = program.body;
  const isStandIn =
    first?.type === 'ExportNamedDeclaration' && !first.declaration && !first.source && first.specifiers.length === 0;
  if (isStandIn && others.length === 0 && added.length > 0) editor.remove(sequence, first);
  const statements =
    removed.length > 0 && added.length === 0 ? program.body.filter(({ type }) => /^(Import|Export)/.test(type)) : [];
  const exports = statements.filter(({ type }) => type.startsWith('Export'));
  if (exports.length > 0 && statements.every((node) => editor.isRemoved(sequence, node)) && findCompiler(barrel))
    editor.insert({ sequence, anchor: exports.at(-1)!, side: 'after' }, [`export {}${readLineStyle(list).semicolon}`]);
}

/** Checks each new entry in the new text, and gives the lines of those parts that run. */
function checkEntries(draft: Draft, lists: readonly List[], after: ListFile, input: PlanInput): Map<Added, string[]> {
  const entries = [...draft.added, ...draft.moved];
  const rereads = entries.length === 0 ? [] : readLists({ ...input, barrel: after });
  const checked = entries.map((added): [Added, string[]] => {
    const { member, list, size } = added;
    const { parts } = checkEntry(member, {
      before: list,
      after: rereads[lists.indexOf(list)]!,
      freed: draft.freed,
      size,
    });
    const lines = parts
      .filter(({ role, binds }) => role === 'code' && binds.length === 0)
      .map(
        ({ node }) =>
          `line ${node.loc?.start.line}: ${after.text.slice(node.start!, node.end!).replace(/\s*[\r\n]\s*/g, ' ')}`,
      );
    return [added, lines];
  });
  return new Map(checked);
}

function createPlan(input: PlanInput): Plan {
  const { barrel, options } = input;
  const [draft, lists] = [new Draft(barrel, options), readLists(input)];
  for (const list of lists) forComment(list.comment, () => new ListChanges(list, draft).decide());
  if (draft.errors.length > 0) {
    const lacking = draft.added.map(({ member }) => member.module.path);
    const rest = lacking.length > 0 ? [`Once that is mended, sync can add ${formatList(lacking)}.`] : [];
    throw new WildcardError([...draft.errors, ...rest].join('\n'));
  }

  if (lists[0]) keepAsModule(draft, lists[0]);
  const text = draft.editor.finish();
  const after = text === barrel.text ? barrel : readEdited(barrel, text, draft.editor.growth);
  const lines = checkEntries(draft, lists, after, input);
  const addedFiles = new Set(draft.added.map(({ member }) => member.file));
  const hazards = lists[0] ? findHazards(after, lists[0].lookup, addedFiles) : { errors: [], warnings: [] };
  if (hazards.errors.length > 0) throw new WildcardError(hazards.errors.join('\n'));
  assertNoNewErrors(barrel, after);

  const passedOver = [...draft.passedOver].flatMap(([file, message]) => (addedFiles.has(file) ? [] : message));
  const warnings = barrel.context.settings.quiet ? [] : [...passedOver, ...draft.warnings, ...hazards.warnings];
  const byFile = new Map(draft.added.map((added) => [added.member.file, added]));
  return {
    text,
    added: [...byFile.values()].map((added) => ({
      path: added.member.module.path,
      name: added.member.name,
      lines: lines.get(added)!,
    })),
    moved: draft.moved.map(({ from, member }) => ({ from, path: member.module.path })),
    removed: draft.removed,
    mended: draft.mended,
    warnings: [...new Set([...draft.notices, ...warnings])],
  };
}

/** It throws if the barrel has a fault that only a person can mend. */
export const planSync = (input: PlanInput): Plan => framed(input.barrel.script, () => createPlan(input));
