// A part of an entry as fixed text and slots. A slot is a name or a string, which may differ from one member to the next.
import type * as t from '@babel/types';
import { nameOf, typeKindOf } from '../../../core/exports/module';
import { isString } from '../../../core/guards';
import { babelCore } from '../../../core/lazy';
import type { ListFile } from '../read/file';
import { type Entry, listTaken, listVariables, type Part, pathsOf } from '../read/entries';
import { endOf } from '../read/text';
import { listChildren } from '../read/tree';

export interface Slot {
  /**
   * A `key`, a `property` and an `exportName` are quoted where they must be. A property's slot takes in its dot or its
   * brackets. `raw` text, as in a comment or in JSX, has no escapes.
   */
  readonly kind: 'path' | 'string' | 'variable' | 'key' | 'property' | 'exportName' | 'raw';
  readonly value: string;
  readonly quote?: string;
  /** For a slot with no quotes, those that it has in the entries that need them. */
  readonly quoteIfNeeded?: string;
  /** For the second half of `a: b` or `a as b`, the text before it. The half is left out if it is the same as the first. */
  readonly joint?: string;
  /** It is written out even where it is the same as the first half. */
  readonly isLong?: boolean;
  /** Its value names an export of the member, or it is the variable of a default import. */
  readonly takes?: 'name' | 'default';
  readonly isType?: boolean;
  /** Which of the entry's variables it declares, or uses. */
  readonly declares?: number;
  readonly uses?: number;
  /** The entry has this variable as a JSX tag, so it needs a capital. */
  readonly isComponent?: boolean;
  /** It reads a variable or a property that something else must provide. */
  readonly isRead?: boolean;
}

/** One name between braces, such as `type a as b`. */
export type Item = readonly (string | Slot)[];

/** The braces of an import or a re-export. */
export interface Braces {
  readonly kind: 'braces';
  readonly items: readonly Item[];
  /** The text after the first brace, between the items, and before the last brace. */
  readonly open: string;
  readonly between: string;
  readonly close: string;
}

/** Text and slots take turns, starting and ending with text. */
export type Pieces = readonly (string | Slot | Braces)[];

/** Comments that tools act on, and that so belong to their entry. */
export const ANNOTATION = /[#@]__\w+__|\bwebpack[A-Z]|@vite-ignore/;

interface Span<Piece> {
  readonly start: number;
  readonly end: number;
  /** A comment for people has none, and is left out. */
  readonly piece?: Piece;
}

class PieceReader {
  private readonly text: string;
  private readonly variables: readonly string[];
  private readonly paths: ReadonlySet<t.Node>;
  private readonly taken: ReadonlySet<t.Node>;
  private readonly components: readonly string[];

  constructor(
    private readonly part: Part,
    entry: Entry,
    private readonly listFile: ListFile,
  ) {
    const paths = pathsOf(entry);
    this.text = listFile.text;
    this.variables = listVariables(entry);
    this.components = entry.references.flatMap(({ node }) =>
      node.type === 'JSXIdentifier' && listFile.tree.parentOf(node)?.type === 'JSXOpeningElement' ? node.name : [],
    );
    this.paths = new Set(paths.map(({ node }) => node));
    this.taken = new Set(paths.flatMap((path) => listTaken(path, entry).map(({ node }) => node)));
  }

  read(): Pieces {
    const { node } = this.part;
    return this.join(node.start!, endOf(node, this.listFile), this.visit(node, undefined));
  }

  private join<Piece>(start: number, end: number, spans: readonly Span<Piece>[]): (string | Piece)[] {
    const pieces: (string | Piece)[] = [];
    let at = start;
    let text = '';
    for (const span of spans.toSorted((a, b) => a.start - b.start)) {
      if (span.start < start || span.end > end || (span.start < at && span.end > span.start)) continue;
      text += this.text.slice(at, span.start);
      at = span.end;
      if (span.piece) pieces.push(text, span.piece);
      text = span.piece ? '' : text.trimEnd();
    }
    return [...pieces, text + this.text.slice(at, end)];
  }

  private slot(node: t.Node, kind: Slot['kind'], more?: Partial<Slot>): Span<Slot> & { piece: Slot } {
    const isQuoted = node.type === 'StringLiteral';
    const value = 'name' in node && isString(node.name) ? node.name : nameOf(node as t.StringLiteral);
    const index = kind === 'variable' ? this.variables.indexOf(value) : -1;
    const isDeclared = this.part.binds.some(({ start }) => start === node.start);
    const declaration = { declares: index, isComponent: this.components.includes(value) };
    const variable = index < 0 ? {} : isDeclared ? declaration : { uses: index, isRead: false };
    const takes = this.taken.has(node) ? ({ takes: 'name', isRead: false } as const) : {};
    const piece = { kind, value, quote: isQuoted ? this.text[node.start!] : undefined, ...more, ...variable, ...takes };
    return { start: node.start!, end: node.end!, piece };
  }

  /** The two halves of a specifier or a property, of which the second may be implied. */
  private pair(first: Span<Slot> & { piece: Slot }, second: Span<Slot> & { piece: Slot }, short: string): Span<Slot>[] {
    const isWritten = second.start > first.start;
    const joint = isWritten ? this.text.slice(first.end, second.start) : short;
    const isLong = isWritten && !first.piece.quote && first.piece.value === second.piece.value;
    return [first, { start: first.end, end: second.end, piece: { ...second.piece, joint, isLong } }];
  }

  private raw(start: number, end: number): Span<Slot>[] {
    const text = this.text.slice(start, end);
    const value = text.trim();
    const from = end - text.trimStart().length;
    return value === '' ? [] : [{ start: from, end: from + value.length, piece: { kind: 'raw', value } }];
  }

  private specifier(node: t.ImportSpecifier | t.ExportSpecifier, parent: t.Node | undefined): Span<Slot>[] {
    const isType = Boolean(typeKindOf(node) ?? (parent && typeKindOf(parent)));
    if (node.type === 'ImportSpecifier')
      return this.pair(this.slot(node.imported, 'exportName', { isType }), this.slot(node.local, 'variable'), ' as ');
    const first = this.slot(node.local, this.taken.has(node.local) ? 'exportName' : 'variable', { isType });
    return this.pair(first, this.slot(node.exported, 'exportName'), ' as ');
  }

  private braces(specifiers: readonly (t.ImportSpecifier | t.ExportSpecifier)[], parent: t.Node): Span<Braces> {
    const first = specifiers[0]!;
    const second = specifiers[1];
    const last = specifiers.at(-1)!;
    const start = this.text.lastIndexOf('{', first.start!);
    const end = this.text.indexOf('}', last.end!);
    const spaceBefore = (offset: number): string =>
      this.text.slice(start, offset).slice(this.text.slice(start, offset).trimEnd().length);
    const open = spaceBefore(first.start!);
    const between = `,${second ? spaceBefore(second.start!) : open || ' '}`;
    const close = (/^\s*,/.test(this.text.slice(last.end!, end)) ? ',' : '') + spaceBefore(end);
    const items = specifiers.map((node) => this.join(node.start!, node.end!, this.specifier(node, parent)));
    return { start, end: end + 1, piece: { kind: 'braces', items, open, between, close } };
  }

  private property(node: t.MemberExpression, parent: t.Node | undefined): Span<Slot> {
    const { property, computed } = node;
    const isRead = parent?.type !== 'AssignmentExpression' || parent.left !== node;
    const start = this.text.lastIndexOf(computed ? '[' : '.', property.start!);
    return { ...this.slot(property, 'property', { isRead }), start, end: node.end! };
  }

  private comments(node: t.Node): Span<Slot>[] {
    const { leadingComments, innerComments, trailingComments } = node;
    return [leadingComments, innerComments, trailingComments]
      .flatMap((comments) => comments ?? [])
      .flatMap(({ start, end, value }) =>
        ANNOTATION.test(value) ? this.raw(start! + 2, start! + 2 + value.length) : { start: start!, end: end! },
      );
  }

  private visit(node: t.Node, parent: t.Node | undefined): Span<Slot | Braces>[] {
    return [...this.comments(node), ...this.visitOwn(node, parent)];
  }

  private visitOwn(node: t.Node, parent: t.Node | undefined): Span<Slot | Braces>[] {
    const visitChildren = (...except: readonly t.Node[]): Span<Slot | Braces>[] =>
      listChildren(node).flatMap((child) => (except.includes(child) ? [] : this.visit(child, node)));
    if (this.paths.has(node)) {
      const quote = this.text[node.start!] === '"' ? '"' : "'";
      return [{ start: node.start!, end: node.end!, piece: { kind: 'path', value: '', quote } }];
    }
    if ('source' in node && node.source && 'specifiers' in node) {
      const specifiers: readonly t.Node[] = node.specifiers ?? [];
      const named = specifiers.filter((child) => child.type === 'ImportSpecifier' || child.type === 'ExportSpecifier');
      return [...(named.length > 0 ? [this.braces(named, node)] : []), ...visitChildren(...named)];
    }
    const key = 'key' in node && !('computed' in node && node.computed) ? node.key : undefined;
    if (key?.type === 'Identifier' || key?.type === 'StringLiteral') {
      const value = node.type === 'ObjectProperty' ? node.value : undefined;
      if (value?.type === 'Identifier')
        return this.pair(this.slot(key, 'key'), this.slot(value, 'variable', { isRead: true }), ': ');
      return [this.slot(key, 'key'), ...visitChildren(key)];
    }
    switch (node.type) {
      case 'ExportSpecifier':
        return this.specifier(node, parent);
      case 'ImportDefaultSpecifier':
        return [this.slot(node.local, 'variable', { takes: 'default', isType: Boolean(typeKindOf(parent!)) })];
      case 'ExportNamespaceSpecifier':
        return [this.slot(node.exported, 'exportName')];
      case 'MemberExpression':
        return node.property.type === (node.computed ? 'StringLiteral' : 'Identifier')
          ? [...visitChildren(node.property), this.property(node, parent)]
          : visitChildren();
      case 'Identifier':
      case 'JSXIdentifier': {
        const isRead = parent && (parent.type === 'JSXClosingElement' || babelCore().types.isReferenced(node, parent));
        return [
          { ...this.slot(node, 'variable', { isRead }), end: node.start! + node.name.length },
          ...visitChildren(),
        ];
      }
      case 'StringLiteral':
        return parent?.type === 'JSXAttribute' ? this.raw(node.start! + 1, node.end! - 1) : [this.slot(node, 'string')];
      case 'JSXText':
      case 'TemplateElement':
        return this.raw(node.start!, node.end!);
      default:
        return visitChildren();
    }
  }
}

export const readPieces = (part: Part, entry: Entry, listFile: ListFile): Pieces =>
  new PieceReader(part, entry, listFile).read();
