// Adds and removes whole lines in a barrel's text, and leaves every other byte as it is.
import type * as t from '@babel/types';
import type MagicString from 'magic-string';
import { WildcardError } from '../../core/errors';
import { tryParse } from '../../core/exports/parser';
import { byCodeUnit, withoutScriptExtension } from '../../core/fs';
import { babelCore, magicString } from '../../core/lazy';
import { natural } from '../../core/resolve/files/order';
import type { Barrel } from './barrel';
import { mayBeBarrel, type WildcardComment } from './comments';
import type { LineStyle } from './print';
import { replacesExports } from './statements';

/** A line that is there or is to be added, with what it may be sorted by. */
export interface Sortable {
  readonly specifier: string;
  /** Its member's place in the wildcard's own order. */
  readonly order: number;
}

type CompareLines = (a: Sortable, b: Sortable) => number;
type Placed = Sortable & { readonly node: t.Statement };

const bySpecifier =
  (compare: (a: string, b: string) => number): CompareLines =>
  (a, b) =>
    compare(withoutScriptExtension(a.specifier), withoutScriptExtension(b.specifier));

/** The wildcard's own order, and those that editors and import sorters use. */
const ORDERS: readonly CompareLines[] = [
  (a, b) => a.order - b.order,
  bySpecifier(byCodeUnit),
  bySpecifier((a, b) => natural(a.toLowerCase(), b.toLowerCase())),
  bySpecifier((a, b) => byCodeUnit(a.toLowerCase(), b.toLowerCase())),
];

export function findOrder(lines: readonly Sortable[], orders = ORDERS): CompareLines | undefined {
  return orders.find((compare) => lines.every((line, at) => at === 0 || compare(lines[at - 1]!, line) <= 0));
}

export const isSortedByPath = (lines: readonly Sortable[]): boolean => findOrder(lines, ORDERS.slice(1)) !== undefined;

const REST_OF_LINE = /^(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?(?=[\r\n]|$)/;

export class BarrelEditor {
  private readonly edits: MagicString;
  private readonly text: string;
  private readonly removed = new Set<t.Node>();
  private readonly additions = new Map<number, string[]>();
  private count = 0;

  constructor(private readonly barrel: Barrel) {
    this.text = barrel.text;
    this.edits = new (magicString())(barrel.text);
  }

  replace({ start, end }: t.Node, content: string): void {
    this.edits.update(start!, end!, content);
  }

  /** Removes a statement, with its line if nothing else is on it. Comments stay, even those inside it. */
  remove(node: t.Statement): void {
    const [start, end] = [node.start!, this.endOf(node)];
    const inside = (this.barrel.script.ast.comments ?? []).filter((it) => it.start! >= start && it.end! <= end);
    const lineEnd = /\r\n?|\n/.exec(this.text.slice(start, end))?.[0] ?? ' ';
    const kept = inside
      .map((it) => this.text.slice(it.start!, it.end!) + (it.type === 'CommentLine' ? lineEnd : ' '))
      .join('');
    const [lineStart, after] = [this.lineStart(start), /^[ \t]*(\r\n?|\n|$)?/.exec(this.text.slice(end))!];
    const isAlone = this.text.slice(lineStart, start).trim() === '' && after[1] !== undefined;
    if (kept) this.edits.update(start, end, isAlone ? kept.trimEnd() : kept);
    else
      this.edits.remove(
        isAlone ? lineStart : start,
        end + (isAlone ? after[0].length : after[0].length - (after[1]?.length ?? 0)),
      );
    this.removed.add(node);
  }

  /** Adds lines in their sorted places if the listed ones are sorted, and else after the last of those. */
  add(
    comment: WildcardComment,
    listed: readonly Placed[],
    lines: readonly (Sortable & { text: string })[],
    style: LineStyle,
  ): void {
    const { body, directives } = this.barrel.script.ast.program;
    // A line can't come before 'use client', nor before an assignment that replaces all the exports.
    const floor = (comment.form === 'require' ? body.findLast(replacesExports) : undefined) ?? directives.at(-1);
    const anchors = listed.filter(({ node }) => node.start! >= (floor?.end ?? 0));
    const compare = findOrder(anchors);
    for (const line of compare ? lines.toSorted(compare) : lines) {
      const previous = compare ? anchors.findLast((it) => compare(it, line) <= 0) : anchors.at(-1);
      const next = previous ? undefined : anchors[0];
      const first = floor && floor.end! > comment.node.end! ? floor : comment.node;
      const at = next ? this.startWithComments(next.node) : this.nextLine(previous?.node ?? first);
      const indent = /^[ \t]*/.exec(this.text.slice(this.lineStart(((previous ?? next)?.node ?? first).start!)))![0];
      // With no semicolon, a line would run into a statement that starts with a bracket.
      const runsOn = /^(\s|\/\/.*(?!.)|\/\*(?:(?!\*\/)[^])*\*\/)*[([`+-]/.test(this.text.slice(at));
      this.additions.set(at, [
        ...(this.additions.get(at) ?? []),
        indent + line.text + (runsOn ? ';' : style.semicolon),
      ]);
      this.count++;
    }
  }

  /** The new text. It throws if the edits have changed how any other statement reads. */
  finish(lineEnd: string): string {
    for (const [at, lines] of this.additions) {
      const startsLine = at === this.lineStart(at) && (at < this.text.length || /[\r\n]$/.test(this.text));
      const content = startsLine
        ? lines.join(lineEnd) + lineEnd
        : lineEnd + lines.join(lineEnd) + (at < this.text.length ? lineEnd : '');
      this.edits.appendLeft(at, content);
    }
    const result = this.edits.toString();
    if (result === this.text) return result;
    const { body } = this.barrel.script.ast.program;
    const isReadable = tryParse(babelCore(), this.text, this.barrel.file) !== undefined;
    const statements = tryParse(babelCore(), result, this.barrel.file)?.program.body.filter(
      (it) => it.type !== 'EmptyStatement',
    );
    const expected = body.filter((it) => it.type !== 'EmptyStatement').length - this.removed.size + this.count;
    if (isReadable && statements?.length !== expected)
      throw new WildcardError(
        "Its lines can't be changed without changing the code around them. End its statements with semicolons.",
      );
    return result;
  }

  private lineStart(offset: number): number {
    const start =
      offset === 0 ? 0 : Math.max(this.text.lastIndexOf('\n', offset - 1), this.text.lastIndexOf('\r', offset - 1)) + 1;
    return start === 0 && this.text.startsWith('\ufeff') ? 1 : start;
  }

  /** A semicolon that starts a later line guards that line, though the parser gives it to this statement. */
  private endOf({ start, end }: t.Node): number {
    return start! + this.text.slice(start!, end!).replace(/(?:[ \t]*\/\/.*)?[\r\n](?:\s|\/\/.*)*;$/, '').length;
  }

  /** The start of the line after a node, or the node's end if another statement shares its line. */
  private nextLine(node: t.Node): number {
    const end = this.endOf(node);
    const rest = REST_OF_LINE.exec(this.text.slice(end))?.[0];
    return rest === undefined
      ? end
      : end + rest.length + /^(\r\n?|\n)?/.exec(this.text.slice(end + rest.length))![0].length;
  }

  /** The comments just above a statement are about it, unless they are at the top of the file. */
  private startWithComments(node: t.Statement): number {
    const own =
      this.text.slice(this.lineStart(node.start!), node.start!).trim() === ''
        ? this.lineStart(node.start!)
        : node.start!;
    let start = own;
    for (const comment of (node.leadingComments ?? []).toReversed()) {
      const above = this.lineStart(comment.start!);
      const isAttached =
        /^(\r\n?|\n)$/.test(this.text.slice(comment.end!, start)) &&
        this.text.slice(above, comment.start!).trim() === '';
      if (!isAttached || mayBeBarrel(this.text.slice(comment.start!, comment.end!))) break;
      start = above;
    }
    return start <= 1 && !/@ts-(ignore|expect)|next-line/.test(this.text.slice(0, own)) ? own : start;
  }
}
