// Adds an item to an array or an object, in JSON or in a script, in the manner of those that are there.
import type MagicString from 'magic-string';
import { lineEndOf } from '../../../core/fs';

export interface List {
  /** The offsets of its brackets. */
  readonly open: number;
  readonly close: number;
  readonly items: readonly { readonly start: number; readonly end: number }[];
}

const GAP = String.raw`(?:\s|//.*(?!.)|/\*(?:(?!\*/)[^])*\*/)*`;

function indentAt(text: string, offset: number): string {
  const before = text.slice(0, offset);
  const lineStart = Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
  return /^[ \t]*/.exec(before.slice(lineStart))![0];
}

export function append(edits: MagicString, { open, close, items }: List, item: string): void {
  const text = edits.original;
  const last = items.at(-1);
  const lineEnd = lineEndOf(text);
  const isTall = /[\r\n]/.test(text.slice(open, items[0]?.start ?? close));
  if (!last && !isTall)
    return void edits.appendLeft(close, text[open] === '{' ? `${text[close - 1] === ' ' ? '' : ' '}${item} ` : item);
  if (!last) {
    const indent = indentAt(text, close) + (/^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? '  ');
    return void edits.appendLeft(open + 1, lineEnd + indent + item);
  }
  if (!isTall) return void edits.appendLeft(last.end, `, ${item}`);
  const comma = new RegExp(`^${GAP},`).exec(text.slice(last.end, close))?.[0] ?? '';
  const after = last.end + comma.length;
  // A comment at the end of the last item's line is that item's.
  const remark = /^(?:[ \t]*\/\*[^]*?\*\/)*(?:[ \t]*\/\/[^\r\n]*)?/.exec(text.slice(after, close))![0];
  if (!comma) edits.appendLeft(last.end, ',');
  edits.appendLeft(after + remark.length, lineEnd + indentAt(text, last.start) + item + (comma ? ',' : ''));
}

export function prepend(edits: MagicString, list: List, item: string): void {
  const text = edits.original;
  const first = list.items[0];
  if (!first) return append(edits, list, item);
  const lineBreak = /[\r\n]/.exec(text.slice(list.open, first.start));
  // A comment above the first item stays with that item.
  if (lineBreak)
    edits.appendLeft(list.open + lineBreak.index, `${lineEndOf(text)}${indentAt(text, first.start)}${item},`);
  else edits.appendLeft(first.start, `${item}, `);
}

/** A config that we can't change safely. The message completes "It is left alone, as …". */
export class Unclear extends Error {}
