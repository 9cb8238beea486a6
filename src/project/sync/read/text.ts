// Lines and offsets in a list's text.
import type * as t from '@babel/types';
import { derived } from '../../../core/lazy';
import type { ListFile } from './file';

/** What a sticky RegExp matches at an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

/** Where the run of these characters that ends at an offset starts. */
export function skipBack(char: RegExp, text: string, offset: number): number {
  let start = offset;
  while (start > 0 && char.test(text[start - 1]!)) start--;
  return start;
}

export const lineStart = (text: string, offset: number): number =>
  skipBack(/[^\r\n]/, text, offset) || Number(text.startsWith('\ufeff'));

/** A semicolon may come first, as in `;(await import('./a')).run()`. */
export function startsLine(text: string, offset: number): boolean {
  const start = skipBack(/[^\S\r\n]/, text, text[offset - 1] === ';' ? offset - 1 : offset);
  return start === 0 || /[\r\n]/.test(text[start - 1]!);
}

export const indentOf = (text: string, offset: number): string => matchAt(/[ \t]*/y, text, lineStart(text, offset))!;

export const BLANK_LINE = /[ \t]*(?:\r\n?|\n)/y;

/** Spaces and comments. */
export const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;

/** The start of the next line, if only comments follow an offset on its own. */
export function nextLine(text: string, offset: number): number | undefined {
  const end = offset + matchAt(/(?:[ \t]|\/\/.*|\/\*.*?\*\/)*/y, text, offset)!.length;
  const lineEnd = matchAt(/\r\n?|\n|$/y, text, end);
  return lineEnd === undefined ? undefined : end + lineEnd.length;
}

/** By the offset at which each ends. In JSX, a comment takes in its braces. */
const indexComments = derived(({ script, text }: ListFile) => {
  const comments = (script.ast.comments ?? []).map((comment) => {
    const braces = Number(text[comment.start! - 1] === '{' && text[comment.end!] === '}');
    return { ...comment, start: comment.start! - braces, end: comment.end! + braces };
  });
  return new Map(comments.map((comment) => [comment.end, comment]));
});

/** The comment that comes before an offset, with only space between. */
function findCommentBefore(offset: number, listFile: ListFile): t.Comment | undefined {
  const end = skipBack(/\s/, listFile.text, offset);
  // A line comment takes in the spaces at its end.
  return (
    indexComments(listFile).get(end) ?? indexComments(listFile).get(end + matchAt(/.*/y, listFile.text, end)!.length)
  );
}

/** The comments that start their lines above a node, or before it on its own, with at most this many blank lines between. */
export function findCommentsAbove(node: t.Node, listFile: ListFile, blankLines = 0): t.Comment[] {
  const { text } = listFile;
  const found: t.Comment[] = [];
  for (let { start } = node; ; { start } = found.at(-1)!) {
    const comment = findCommentBefore(start!, listFile);
    const isApart =
      !comment ||
      text.slice(comment.end!, start!).split(/\r\n?|\n/).length > 2 + (comment.start! <= 1 ? 0 : blankLines);
    if (isApart || !startsLine(text, comment.start!) || comment.value.includes('@wildcard')) return found.reverse();
    found.push(comment);
  }
}

/** A semicolon that starts a later line guards that line, though the parser gives it to the statement before. */
export function endOf({ end }: t.Node, listFile: ListFile): number {
  const { text } = listFile;
  if (text[end! - 1] !== ';' || !startsLine(text, end! - 1)) return end!;
  let offset = end! - 1;
  for (let comment; (comment = findCommentBefore(offset, listFile));) offset = comment.start!;
  return skipBack(/\s/, text, offset);
}
