// Lines and offsets in a list's text.
import type * as t from '@babel/types';

/** A semicolon that starts a later line guards that line, though the parser gives it to the statement before. */
export function endOf({ start, end }: t.Node, text: string): number {
  if (!/[\r\n][ \t]*;$/.test(text.slice(Math.max(start!, end! - 80), end!))) return end!;
  return start! + text.slice(start!, end!).replace(/(?:[ \t]*\/\/.*)?[\r\n](?:\s|\/\/.*)*;$/, '').length;
}

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !/[\r\n]/.test(text[start - 1]!)) start--;
  return start === 0 && text.startsWith('\ufeff') ? 1 : start;
}

/** What a sticky RegExp matches at an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

export const startsLine = (text: string, offset: number): boolean =>
  text.slice(lineStart(text, offset), offset).trim() === '';
export const indentOf = (text: string, offset: number): string => matchAt(/[ \t]*/y, text, lineStart(text, offset))!;

const REST_OF_LINE = /(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?(?:\r\n?|\n|$)/y;

/** The start of the next line, if only comments follow an offset on its own. */
export function nextLine(text: string, offset: number): number | undefined {
  const rest = matchAt(REST_OF_LINE, text, offset);
  return rest === undefined ? undefined : offset + rest.length;
}

/** Spaces and comments. */
export const TRIVIA = /(?:\s|\/\/.*(?!.)|\/\*(?:(?!\*\/)[^])*\*\/)*/y;
export const BLANK_LINE = /[ \t]*(?:\r\n?|\n)/y;
