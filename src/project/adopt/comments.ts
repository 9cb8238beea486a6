// Puts each list's comment into its file's text. It adds whole lines, and changes no other byte.
import type * as t from '@babel/types';
import { WildcardError } from '../../core/errors';
import { lineEndOf } from '../../core/fs';
import { groupBy } from '../../core/guards';
import { DIRECTIVE, findQuote, lineStart, type ListFile, printExclusions, printString, startsLine } from '../sync';
import type { FoundList } from './lists';

type Located = Pick<t.Node, 'start' | 'end' | 'loc'>;

const ABOUT_FILE = /licen[cs]e|copyright|@(jsx|flow|file|module|package|format|ts-|jest|vitest)/i;

export const printComments = ({ pattern, excluded, list }: FoundList): string[] => [
  `// @wildcard ${printString(pattern, findQuote(list.listFile))}`,
  ...printExclusions(excluded),
];

/** At the top of a file, a comment is its header unless it is about the line below. */
function isHeader({ end, value, loc }: t.Comment, first: t.Statement): boolean {
  const isAttached = loc!.end.line + 1 >= first.loc!.start.line;
  const isItsDoc =
    isAttached && value.startsWith('*') && !('source' in first && first.source) && !ABOUT_FILE.test(value);
  return end! <= first.start! && !DIRECTIVE.test(value) && !isItsDoc;
}

/**
 * The start of the paragraph that holds a statement. There a comment parts no other from its code, and lint asks for no blank
 * line above it. A file's header stays on top, since a licence or a pragma such as `@jsx` must be first.
 */
function findOffset(statement: t.Node, { text, script, comments: present }: ListFile): number {
  const { body, directives } = script.ast.program;
  const comments = (script.ast.comments ?? []).filter(({ end }) => end! <= statement.start!);
  const header = comments.findLast((comment) => isHeader(comment, body[0]!));
  const floor = Math.max(directives.at(-1)?.end ?? 0, header?.end ?? 0);
  const isTopLevel = ({ start }: t.Comment): boolean =>
    !body.some((node) => node.start! < start! && start! < node.end!);
  const items: Located[] = [...body, ...comments.filter(isTopLevel)];
  const above = items
    .filter(({ start }) => floor <= start! && start! <= statement.start!)
    .sort((a, b) => a.start! - b.start!);
  const opens = (item: Located, at: number): boolean =>
    at === 0 || above[at - 1]!.loc!.end.line + 1 < item.loc!.start.line;
  const paragraph = above.slice(Math.max(above.findLastIndex(opens), 0));
  const first = [...paragraph, ...body].find(({ start }) => start! >= floor && startsLine(text, start!));
  if (!first)
    throw new WildcardError('No statement starts a line, so a comment has no place. Put one on a line of its own.');
  // An `exclude` line belongs to the comment above it, so a new comment can't come between the two.
  const around = present.find(({ node, last }) => node.start! < first.start! && first.start! <= last.start!);
  return lineStart(text, (around?.node ?? first).start!);
}

export function addComments(listFile: ListFile, lists: readonly FoundList[]): string {
  const { text } = listFile;
  const firstOf = ({ list }: FoundList): t.Node => list.listed[0]!.references[0]!.statement;
  const inOrder = lists.toSorted((a, b) => firstOf(a).start! - firstOf(b).start!);
  const byOffset = groupBy(inOrder, (found) => findOffset(firstOf(found), listFile));
  return [...byOffset].reduceRight((soFar, [offset, here]) => {
    const lines = here.flatMap(printComments).map((line) => line + lineEndOf(text));
    return soFar.slice(0, offset) + lines.join('') + soFar.slice(offset);
  }, text);
}
