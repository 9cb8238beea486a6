// Makes edits in a list's text, and leaves every other byte as it is.
import type * as t from '@babel/types';
import { lineEndOf } from '../../../core/fs';
import { groupBy } from '../../../core/guards';
import { magicString } from '../../../core/lazy';
import { DIRECTIVE } from '../read/comments';
import type { ListFile } from '../read/file';
import { indexIn, type Sequence } from '../read/sequences';
import * as lines from '../read/text';
import { arrange, type Edit, type Insertion, isNew, type NewNode } from './edits';

const { BLANK_LINE, lineStart, matchAt, nextLine, skipBack, startsLine } = lines;

/** With no semicolon before it, a statement that starts with one of these runs into the one above. */
const CONTINUES = /^[([`+\-/<]/;

interface Range {
  readonly start: number;
  readonly end: number;
}

class Splicer {
  private readonly text: string;
  private readonly lineEnd: string;
  private readonly removed: ReadonlySet<t.Node>;
  private readonly followed: ReadonlySet<t.Node>;
  private readonly cuts: Range[] = [];
  private readonly lineCuts: Range[] = [];
  /** Texts at one offset keep this order. */
  private readonly additions: { readonly at: number; readonly text: string }[] = [];
  /** The new statements that need a semicolon, with it. */
  private readonly guarded = new Map<NewNode, string>();

  constructor(
    private readonly listFile: ListFile,
    private readonly edits: readonly Edit[],
  ) {
    this.text = listFile.text;
    this.lineEnd = lineEndOf(listFile.text);
    this.removed = new Set(edits.flatMap((edit) => (edit.kind === 'remove' ? edit.node : [])));
    this.followed = new Set(
      edits.flatMap((edit) => (edit.kind === 'insert' && edit.side === 'after' ? edit.anchor : [])),
    );
  }

  splice(): string {
    for (const [sequence, edits] of groupBy(this.edits, (edit) => edit.sequence)) {
      if (sequence?.kind === 'statements') this.guardStatements(sequence, edits);
      if (sequence?.separator === '')
        sequence.items.forEach((node) => this.removed.has(node) && this.cutStatement(node));
      else if (sequence) this.cutItems(sequence);
    }
    for (const side of ['after', 'before']) {
      const insertions = this.edits.flatMap((edit) => (edit.kind === 'insert' && edit.side === side ? edit : []));
      for (const own of groupBy(insertions, ({ anchor }) => anchor).values()) this.insert(own);
    }
    for (const edit of this.edits.filter((it) => it.kind === 'replace')) {
      this.cuts.push({ start: edit.node.start!, end: this.endOf(edit.node) });
      this.additions.push({ at: edit.node.start!, text: this.textOf(edit) });
    }
    const result = new (magicString())(this.text);
    // The library searches on from its last edit, so each kind goes in the order of the text.
    for (const { start, end } of [...this.cuts, ...this.withBlankLines()].sort((a, b) => a.start - b.start))
      result.remove(start, end);
    for (const { at, text } of this.additions.sort((a, b) => a.at - b.at)) result.appendLeft(at, text);
    return result.toString();
  }

  private endOf(node: t.Node): number {
    return lines.endOf(node, this.listFile);
  }

  private textOf(item: t.Node | NewNode): string {
    return isNew(item) ? (this.guarded.get(item) ?? item.text) : this.text.slice(item.start!, this.endOf(item));
  }

  /** Puts a semicolon between two statements that come to stand side by side, and would join. */
  private guardStatements(sequence: Sequence, edits: readonly Edit[]): void {
    const items = arrange(sequence.items, edits);
    for (const [at, next] of items.slice(1).entries()) {
      const previous = items[at]!;
      const old = isNew(next) ? next.kind === 'replace' && next.node : next;
      const hasGuard = old && this.text[old.start! - 1] === ';' && startsLine(this.text, old.start!);
      if (hasGuard || !CONTINUES.test(this.textOf(next)) || this.textOf(previous).endsWith(';')) continue;
      if (isNew(next)) this.guarded.set(next, `;${next.text}`);
      else if (isNew(previous)) this.guarded.set(previous, `${this.textOf(previous)};`);
      else if (indexIn(sequence, previous) + 1 < indexIn(sequence, next))
        this.additions.push({ at: next.start!, text: ';' });
    }
  }

  /** Removes some text, with its lines if nothing else is on them. */
  private cut(start: number, end: number): void {
    const spaced = end + matchAt(/[ \t]*/y, this.text, end)!.length;
    const lineEnd = matchAt(/\r\n?|\n|$/y, this.text, spaced);
    if (lineEnd === undefined || !startsLine(this.text, start)) this.cuts.push({ start, end: spaced });
    else this.lineCuts.push({ start: lineStart(this.text, start), end: spaced + lineEnd.length });
  }

  private cutStatement(node: t.Node): void {
    const end = this.endOf(node);
    // The last call of a chain shares its line with the semicolon, which moves up.
    const isLastCall = node.type === 'SequenceExpression' && this.text[end] === ';';
    if (isLastCall) this.cuts.push({ start: skipBack(/\s/, this.text, node.start!), end });
    else this.cut(node.start!, end);
  }

  /** The offset of the separator after an item, if it has one. */
  private findSeparator({ separator }: Sequence, { end }: t.Node): number | undefined {
    const at = end! + matchAt(lines.TRIVIA, this.text, end!)!.length;
    return separator !== '' && this.text[at] === separator ? at : undefined;
  }

  /** The end of an item and its comma, if they have their lines to themselves. */
  private findEndIfAlone(sequence: Sequence, node: t.Node): number | undefined {
    const separator = this.findSeparator(sequence, node);
    const end = separator === undefined ? this.endOf(node) : separator + 1;
    const isAlone = startsLine(this.text, node.start!) && nextLine(this.text, end) !== undefined;
    return isAlone && !/[\r\n]/.test(this.text.slice(node.end!, end)) ? end : undefined;
  }

  /** Whether an item will be the last of a sequence that ends with no comma. */
  private closesBare(sequence: Sequence, node: t.Node): boolean {
    const last = sequence.items.findLast((item) => !this.removed.has(item));
    return node === last && this.findSeparator(sequence, sequence.items.at(-1)!) === undefined;
  }

  private cutItems(sequence: Sequence): void {
    const { items } = sequence;
    for (let first = 0; first < items.length; first++) {
      if (!this.removed.has(items[first]!)) continue;
      let last = first;
      while (this.removed.has(items[last + 1]!)) last++;
      this.cutAdjacent(sequence, items.slice(first, last + 1), items[first - 1], items[last + 1]);
      first = last;
    }
  }

  private cutAdjacent(sequence: Sequence, nodes: readonly t.Node[], previous?: t.Node, next?: t.Node): void {
    const first = nodes[0]!;
    const last = nodes.at(-1)!;
    const ends = nodes.map((node) => this.findEndIfAlone(sequence, node));
    if (ends.every((end) => end !== undefined)) {
      nodes.forEach((node, at) => this.cut(node.start!, ends[at]!));
      if (!previous || !this.closesBare(sequence, previous)) return;
      const needsComma = this.followed.has(previous) && this.findEndIfAlone(sequence, previous) !== undefined;
      const comma = this.findSeparator(sequence, previous);
      if (comma !== undefined && !needsComma) this.cuts.push({ start: comma, end: comma + 1 });
    } else if (next && (!previous || (startsLine(this.text, first.start!) && !startsLine(this.text, next.start!))))
      this.cuts.push({ start: first.start!, end: next.start! });
    else if (previous) this.cuts.push({ start: previous.end!, end: last.end! });
    else this.cuts.push({ start: first.start!, end: (this.findSeparator(sequence, last) ?? last.end! - 1) + 1 });
  }

  /** The lines that go, each with a blank line if two would be left side by side, or one at the edge of a block. */
  private withBlankLines(): Range[] {
    const { text } = this;
    const merged: Range[] = [];
    const filled = new Set(this.additions.map(({ at }) => at));
    for (let { start, end } of this.lineCuts.sort((a, b) => a.start - b.start)) {
      if (start <= (merged.at(-1)?.end ?? -1)) start = merged.pop()!.start;
      const above = start <= 1 ? start : lineStart(text, start - (text.endsWith('\r\n', start) ? 2 : 1));
      const lineAbove = text.slice(above, start).trim();
      const below = matchAt(BLANK_LINE, text, end);
      const isLast = matchAt(/[ \t]*(?:[)\]}]|$)/y, text, end) !== undefined;
      const isRefilled = filled.has(start) || filled.has(end);
      if (!isRefilled && below !== undefined && /^$|[([{]$/.test(lineAbove)) end += below.length;
      else if (!isRefilled && isLast && lineAbove === '') start = above;
      merged.push({ start, end });
    }
    return merged;
  }

  /** These have one anchor, and one side of it. */
  private insert(insertions: readonly Insertion[]): void {
    const { sequence, anchor, side } = insertions[0]!;
    const end = this.findEndIfAlone(sequence, anchor);
    if (end !== undefined || sequence.kind === 'statements')
      return this.addLines(insertions, end ?? this.endOf(anchor));
    const gap = this.findGap(sequence, anchor);
    const joined = insertions.map(({ text }) => text).join(gap);
    this.additions.push(
      side === 'after' ? { at: anchor.end!, text: gap + joined } : { at: anchor.start!, text: joined + gap },
    );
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

  /** Where a line goes that comes before a node: above the node's comments, unless those are the file's header. */
  private findTop(node: t.Node): number {
    const comments = lines.findCommentsAbove(node, this.listFile);
    const top = lineStart(this.text, (comments[0] ?? node).start!);
    const isHeader = top <= 1 && !comments.some(({ value }) => DIRECTIVE.test(value));
    const first = isHeader ? node : (comments[0] ?? node);
    return startsLine(this.text, first.start!) ? lineStart(this.text, first.start!) : first.start!;
  }

  /** `end` is that of the anchor and its comma. */
  private addLines(insertions: readonly Insertion[], end: number): void {
    const { text, lineEnd } = this;
    const { sequence, anchor, side, isSpaced } = insertions[0]!;
    const { separator } = sequence;
    const indent = lines.indentOf(text, anchor.start!);
    const print = (it: Insertion, index: number): string =>
      (it.isSpaced && index > 0 ? lineEnd : '') + indent + this.textOf(it) + separator;
    let block = insertions.map(print).join(lineEnd);
    let at = side === 'before' ? this.findTop(anchor) : (nextLine(text, end) ?? end);
    if (separator !== '' && side === 'after') {
      if (this.findSeparator(sequence, anchor) === undefined) this.additions.push({ at: end, text: separator });
      if (this.closesBare(sequence, anchor)) block = block.slice(0, -separator.length);
    }
    const blank = side === 'after' ? matchAt(BLANK_LINE, text, at) : undefined;
    // Two blank lines show where an entry was taken out.
    if (isSpaced && blank !== undefined && matchAt(BLANK_LINE, text, at + blank.length) !== undefined)
      at += blank.length;
    else if (isSpaced) block = side === 'after' ? lineEnd + block : block + lineEnd;
    const inLine = lineEnd + block + (at < text.length ? lineEnd : '');
    this.additions.push({ at, text: at === lineStart(text, at) ? block + lineEnd : inLine });
  }
}

export const splice = (listFile: ListFile, edits: readonly Edit[]): string => new Splicer(listFile, edits).splice();
