// Pieces as text: to be written, or to be compared.
import { name } from '../../../core/codegen/nodes';
import { isString } from '../../../core/guards';
import type { ListFile } from '../read/file';
import type { Braces, Pieces, Item, Slot } from './pieces';

export const isWord = (text: string): boolean => name(text).type === 'Identifier';

/** A string literal. Whatever a file's name holds, it stays inside the quotes. */
export function printString(value: string, quote: string): string {
  const inner = JSON.stringify(value)
    .slice(1, -1)
    .replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
  const requote = (found: string): string => (found === '\\"' ? '"' : found === "'" ? "\\'" : found);
  return quote === '"' ? `"${inner}"` : `'${inner.replace(/\\.|'/gs, requote)}'`;
}

/** The quote of a file's first path, or else of its first comment. */
export function findQuote({ text, paths, comments }: ListFile): string {
  const samples = [...paths, ...comments].map(({ node }) => /['"]/.exec(text.slice(node.start!, node.end!))?.[0]);
  return samples.find(Boolean) ?? "'";
}

function printSlot({ kind, value, quote, quoteIfNeeded }: Slot, usualQuote: string): string {
  if (kind === 'variable' || kind === 'raw') return value;
  const isBare = quote === undefined && kind !== 'path' && kind !== 'string' && isWord(value);
  const text = isBare ? value : printString(value, quote ?? quoteIfNeeded ?? usualQuote);
  return kind !== 'property' ? text : isBare ? `.${text}` : `[${text}]`;
}

/** `usualQuote` is for a name that needs quotes, where the others need none. */
export function printPieces(pieces: Pieces, usualQuote: string): string {
  let previous = '';
  const print = (piece: Pieces[number]): string => {
    if (isString(piece)) return piece;
    if (piece.kind === 'braces') {
      const items = piece.items.map((item) => printPieces(item, usualQuote));
      return `{${piece.open}${items.join(piece.between)}${piece.close}}`;
    }
    const text = printSlot(piece, usualQuote);
    const isImplied = piece.joint !== undefined && !piece.isLong && text === previous;
    previous = text;
    return isImplied ? '' : (piece.joint ?? '') + text;
  };
  return pieces.map(print).join('');
}

export const slotsOf = (pieces: Pieces): Slot[] =>
  pieces.flatMap((piece) => (isString(piece) ? [] : piece.kind === 'braces' ? piece.items.flatMap(slotsOf) : piece));

export const bracesOf = (pieces: Pieces): Braces | undefined =>
  pieces.find((piece): piece is Braces => !isString(piece) && piece.kind === 'braces');

/** Leaves out what a formatter may change. */
export const compact = (text: string): string => text.replace(/[\s;]+/g, '').replace(/,(?=[)\]}])/g, '');

function describe(pieces: Pieces, slot: (slot: Slot) => string, braces: (items: readonly Item[]) => string): string {
  const describePiece = (piece: Pieces[number]): string =>
    isString(piece) ? compact(piece) : `\0${piece.kind === 'braces' ? braces(piece.items) : slot(piece)}\0`;
  return pieces.map(describePiece).join('');
}

const roleOf = ({ kind, takes, declares, uses }: Slot): string => [kind, takes, declares !== undefined, uses].join();

/** The same for parts that differ only in their slots' values, and in what stands between their braces. */
export const outlineOf = (pieces: Pieces): string => describe(pieces, roleOf, () => '');

/** The same for parts that differ only in their slots' values. */
export const structureOf = (pieces: Pieces): string =>
  describe(pieces, roleOf, (items) => items.map(structureOf).join());

/** The same for parts that mean the same, however their paths are spelt. */
export const meaningOf = (pieces: Pieces): string =>
  describe(
    pieces,
    ({ kind, value }) => (kind === 'path' ? '' : value),
    (items) => items.map(meaningOf).sort().join(),
  );
