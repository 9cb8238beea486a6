// Adds and removes whole items in a list's text, and leaves every other byte as it is.
import type * as t from '@babel/types';
import { lineEndOf } from '../../../core/fs';
import { append } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import type { ListFile } from '../read/file';
import { mayHaveComment } from '../read/comments';
import { ANNOTATION } from '../template/pieces';
import { indexIn, type Sequence } from '../read/sequences';
import { BLANK_LINE, endOf, indentOf, lineStart, matchAt, nextLine, startsLine, TRIVIA } from '../read/text';

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Insertion {
  readonly sequence: Sequence;
  /** An item, or for a statement, any node at the top of the file. */
  readonly anchor: t.Node;
  readonly side: 'before' | 'after';
  /** A blank line stands between the entries. */
  readonly isSpaced?: boolean;
}

/** The comments on the lines just above a node are about it, unless they open the file. */
export function findCommentsAbove(node: t.Node, text: string): t.Comment[] {
  const found: t.Comment[] = [];
  let start = lineStart(text, node.start!);
  for (const comment of startsLine(text, node.start!) ? (node.leadingComments ?? []).toReversed() : []) {
    const isAttached = /^[ \t]*(\r\n?|\n)$/.test(text.slice(comment.end!, start)) && startsLine(text, comment.start!);
    if (!isAttached || mayHaveComment(text.slice(comment.start!, comment.end!))) break;
    found.unshift(comment);
    start = lineStart(text, comment.start!);
  }
  return start <= 1 && !found.some(({ value }) => /@ts-(ignore|expect)|next-line/.test(value)) ? [] : found;
}

const indexComments = derived(
  ({ script }: ListFile) => new Map((script.ast.comments ?? []).map((comment) => [comment.start, comment])),
);

export class Editor {
  private readonly text: string;
  private readonly lineEnd: string;
  private readonly edits: Edit[] = [];
  /** Whole lines that go. */
  private readonly cuts: Omit<Edit, 'text'>[] = [];
  private readonly removed = new Map<Sequence, Set<t.Node>>();
  /** By anchor, each new entry's items. */
  private readonly insertions = {
    before: new Map<t.Node, [Insertion, readonly string[]][]>(),
    after: new Map<t.Node, [Insertion, readonly string[]][]>(),
  };
  /** How many more statements the top of the file will have. */
  growth = 0;

  constructor(private readonly barrel: ListFile) {
    this.text = barrel.text;
    this.lineEnd = lineEndOf(barrel.text);
  }

  /** Comments inside the node stay, before the new text. */
  replace(node: t.Node, text: string, sequence?: Sequence): void {
    const [start, end] = [node.start!, endOf(node, this.text)];
    const kept = this.keepComments(start, end, sequence);
    const indent = kept.endsWith(this.lineEnd) ? indentOf(this.text, start) : '';
    this.edits.push({ start, end, text: kept + indent + text });
  }

  /** Comments stay, even those inside the item, unless they are annotations for a tool. */
  remove(sequence: Sequence, node: t.Node): void {
    if (this.isRemoved(sequence, node)) return;
    this.removed.set(sequence, (this.removed.get(sequence) ?? new Set<t.Node>()).add(node));
    if (sequence.node.type === 'Program') this.growth--;
  }

  isRemoved(sequence: Sequence, node: t.Node): boolean {
    return this.removed.get(sequence)?.has(node) ?? false;
  }

  /** Entries with one anchor keep the order in which they are given. */
  insert(insertion: Insertion, texts: readonly string[]): void {
    append(this.insertions[insertion.side], insertion.anchor, [insertion, texts]);
    if (insertion.sequence.node.type === 'Program') this.growth += texts.length;
  }

  /** Gives the new text. It may be called only once. */
  finish(): string {
    for (const [sequence, nodes] of this.removed) {
      if (sequence.separator === '') nodes.forEach((node) => this.cutStatement(sequence, node));
      else this.cutItems(sequence);
    }
    for (const entries of [...this.insertions.after.values(), ...this.insertions.before.values()])
      this.add(
        entries[0]![0],
        entries.map(([, texts]) => texts),
      );
    const edits = [...this.edits, ...this.withBlankLines()].sort((a, b) => a.start - b.start || a.end - b.end);
    let [result, at] = ['', 0];
    for (const { start, end, text } of edits)
      [result, at] = [result + this.text.slice(at, Math.max(at, start)) + text, Math.max(at, end)];
    return result + this.text.slice(at);
  }

  /** The comments between two offsets, as text that may stand in a sequence, and that code may follow. */
  private keepComments(start: number, end: number, sequence?: Sequence): string {
    const kept = [...this.text.slice(start, end).matchAll(/\/(?=[/*])/g)]
      .flatMap(({ index }) => indexComments(this.barrel).get(start + index) ?? [])
      .filter(({ value }) => !ANNOTATION.test(value))
      .map(
        (comment) =>
          this.text.slice(comment.start!, comment.end!) + (comment.type === 'CommentLine' ? this.lineEnd : ' '),
      )
      .join('');
    return kept && sequence?.node.type.startsWith('JSX') ? `{${kept}}` : kept;
  }

  /** Removes some text, with its lines if nothing else is on them. */
  private cut(sequence: Sequence, start: number, end: number): void {
    const [kept, spaces] = [this.keepComments(start, end, sequence), matchAt(/[ \t]*/y, this.text, end)!.length];
    const lineEnd = matchAt(/\r\n?|\n|$/y, this.text, end + spaces);
    const isAlone = startsLine(this.text, start) && lineEnd !== undefined;
    if (kept) this.edits.push({ start, end, text: isAlone ? kept.trimEnd() : kept });
    else if (isAlone) this.cuts.push({ start: lineStart(this.text, start), end: end + spaces + lineEnd.length });
    else this.edits.push({ start, end: end + spaces, text: '' });
  }

  private cutStatement(sequence: Sequence, node: t.Node): void {
    const [before, end] = [this.spaceBefore(node), endOf(node, this.text)];
    // The last call of a chain shares its line with the semicolon, which moves up.
    if (this.text[end] === ';' && node.type === 'SequenceExpression')
      this.edits.push({ start: node.start! - before.length, end, text: this.keepComments(node.start!, end) });
    else this.cut(sequence, node.start!, end);
  }

  private spaceBefore({ start }: t.Node): string {
    let from = start!;
    while (/\s/.test(this.text[from - 1] ?? '')) from--;
    return this.text.slice(from, start!);
  }

  /** The offset of the separator after an item, if it has one. */
  private findSeparator({ separator }: Sequence, { end }: t.Node): number | undefined {
    const at = end! + matchAt(TRIVIA, this.text, end!)!.length;
    return separator !== '' && this.text[at] === separator ? at : undefined;
  }

  /** The end of an item and its comma, if they have their lines to themselves. */
  private findEndIfAlone(sequence: Sequence, node: t.Node): number | undefined {
    const separator = this.findSeparator(sequence, node);
    const end = separator === undefined ? endOf(node, this.text) : separator + 1;
    const isAlone = startsLine(this.text, node.start!) && nextLine(this.text, end) !== undefined;
    return isAlone && !/[\r\n]/.test(this.text.slice(node.end!, end)) ? end : undefined;
  }

  /** Whether an item will be the last of a sequence that ends with no comma. */
  private closesBare(sequence: Sequence, node: t.Node): boolean {
    const last = sequence.items.findLast((item) => !this.isRemoved(sequence, item));
    return node === last && this.findSeparator(sequence, sequence.items.at(-1)!) === undefined;
  }

  private cutItems(sequence: Sequence): void {
    const { items } = sequence;
    for (let first = 0; first < items.length; first++) {
      if (!this.isRemoved(sequence, items[first]!)) continue;
      let last = first;
      while (this.isRemoved(sequence, items[last + 1]!)) last++;
      this.cutRun(sequence, items.slice(first, last + 1), items[first - 1], items[last + 1]);
      first = last;
    }
  }

  private cutRun(
    sequence: Sequence,
    run: readonly t.Node[],
    previous: t.Node | undefined,
    next: t.Node | undefined,
  ): void {
    const [first, last] = [run[0]!, run.at(-1)!];
    const ends = run.map((node) => this.findEndIfAlone(sequence, node));
    const cutBetween = (start: number, end: number): void =>
      void this.edits.push({ start, end, text: this.keepComments(start, end) });
    if (ends.every((end) => end !== undefined)) {
      run.forEach((node, at) => this.cut(sequence, node.start!, ends[at]!));
      const isFollowed =
        previous && this.insertions.after.has(previous) && this.findEndIfAlone(sequence, previous) !== undefined;
      const comma =
        previous && !isFollowed && this.closesBare(sequence, previous)
          ? this.findSeparator(sequence, previous)
          : undefined;
      if (comma !== undefined) cutBetween(comma, comma + 1);
    } else if (next && (!previous || (startsLine(this.text, first.start!) && !startsLine(this.text, next.start!))))
      cutBetween(first.start!, next.start!);
    else if (previous) cutBetween(previous.end!, last.end!);
    else cutBetween(first.start!, (this.findSeparator(sequence, last) ?? last.end! - 1) + 1);
  }

  /** The lines that go, each with a blank line if two would be left side by side, or one at the edge of a block. */
  private withBlankLines(): Edit[] {
    const merged: Edit[] = [];
    const filled = new Set(this.edits.map(({ start }) => start));
    for (const cut of this.cuts.sort((a, b) => a.start - b.start)) {
      let { start, end } = cut;
      if (start <= (merged.at(-1)?.end ?? -1)) start = merged.pop()!.start;
      const above = start <= 1 ? start : lineStart(this.text, start - (this.text.endsWith('\r\n', start) ? 2 : 1));
      const [lineAbove, below] = [this.text.slice(above, start).trim(), matchAt(BLANK_LINE, this.text, end)];
      const isLast = matchAt(/[ \t]*(?:[)\]}]|$)/y, this.text, end) !== undefined;
      const isRefilled = filled.has(start) || filled.has(end);
      if (!isRefilled && below !== undefined && /^$|[([{]$/.test(lineAbove)) end += below.length;
      else if (!isRefilled && isLast && lineAbove === '') start = above;
      merged.push({ start, end, text: '' });
    }
    return merged;
  }

  private add(insertion: Insertion, entries: readonly (readonly string[])[]): void {
    const { sequence, anchor, side } = insertion;
    const end = this.findEndIfAlone(sequence, anchor);
    if (end !== undefined || sequence.kind === 'statements')
      return this.addLines(insertion, entries, end ?? endOf(anchor, this.text));
    const gap = this.findGap(sequence, anchor);
    const joined = entries.flat().join(gap);
    const at = side === 'after' ? anchor.end! : anchor.start!;
    this.edits.push({ start: at, end: at, text: side === 'after' ? gap + joined : joined + gap });
  }

  /** The text between two items near this one, unless it holds a comment. */
  private findGap(sequence: Sequence, anchor: t.Node): string {
    const { items, separator } = sequence;
    const index = indexIn(sequence, anchor);
    const gaps = [index, index + 1].flatMap((at) =>
      items[at - 1] && items[at] ? this.text.slice(items[at - 1]!.end!, items[at]!.start!) : [],
    );
    const plain = gaps.filter((gap) => gap.trim() === separator);
    const usual = { '': '', ',': ', ', '|': ' | ' }[separator];
    return plain.find((gap) => !/[\r\n]/.test(gap)) ?? plain[0] ?? usual;
  }

  /** `end` is that of the anchor and its comma. */
  private addLines(
    { sequence, anchor, side, isSpaced }: Insertion,
    entries: readonly (readonly string[])[],
    end: number,
  ): void {
    const { text, lineEnd } = this;
    const { separator } = sequence;
    const top = findCommentsAbove(anchor, text)[0] ?? anchor;
    const before = startsLine(text, anchor.start!) ? lineStart(text, top.start!) : anchor.start!;
    let at = side === 'before' ? before : (nextLine(text, end) ?? end);
    const indent = indentOf(text, anchor.start!);
    const blocks = entries.map((texts) => texts.map((item) => indent + item + separator).join(lineEnd));
    let lines = blocks.join(isSpaced ? lineEnd + lineEnd : lineEnd);

    if (separator !== '' && side === 'after') {
      if (this.findSeparator(sequence, anchor) === undefined) this.edits.push({ start: end, end, text: separator });
      if (this.closesBare(sequence, anchor)) lines = lines.slice(0, -separator.length);
    }
    // With no semicolon, a line would run into a statement that starts with a bracket.
    const next = text[at + matchAt(TRIVIA, text, at)!.length] ?? '';
    if (sequence.kind === 'statements' && /[([`+-]/.test(next) && !lines.endsWith(';')) lines += ';';
    const blank = side === 'after' ? matchAt(BLANK_LINE, text, at) : undefined;
    // Two blank lines show where an entry was taken out.
    if (isSpaced && blank !== undefined && matchAt(BLANK_LINE, text, at + blank.length) !== undefined)
      at += blank.length;
    else if (isSpaced) lines = side === 'after' ? lineEnd + lines : lines + lineEnd;
    const isAtLineStart = at === lineStart(text, at);
    this.edits.push({
      start: at,
      end: at,
      text: isAtLineStart ? lines + lineEnd : lineEnd + lines + (at < text.length ? lineEnd : ''),
    });
  }
}
