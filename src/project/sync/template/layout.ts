// Lays a new part out as the others are. Where a formatter has wrapped the long ones, a long one is wrapped too.
import { isString, rankBy } from '../../../core/guards';
import type { ListFile } from '../read/file';
import type { PartTemplate } from './part';
import type { Pieces } from './pieces';
import { bracesOf, compact, findQuote, printPieces } from './print';
import { indentOf } from '../read/text';

/** Prettier's default, for a list whose own lines don't show that longer ones are allowed. */
const USUAL_WIDTH = 80;

interface Layout {
  readonly pieces: Pieces;
  readonly isWrapped: boolean;
  readonly hasSeveralNames: boolean;
  /** Of its longest example as it stands, and of its shortest with no spaces. */
  readonly width: number;
  readonly least: number;
}

const hasSeveralNames = (pieces: Pieces): boolean => (bracesOf(pieces)?.items.length ?? 0) > 1;

/** The slots of one part, with the spaces and punctuation of another that has the same outline. */
function withLayout(pieces: Pieces, layout: Pieces): Pieces {
  return pieces.map((piece, at) => {
    const other = layout[at]!;
    if (isString(piece) || isString(other)) return other;
    return piece.kind === 'braces' && other.kind === 'braces' ? { ...other, items: piece.items } : piece;
  });
}

export function createPrinter({ examples }: PartTemplate, listFile: ListFile): (pieces: Pieces) => string {
  const describe = (pieces: Pieces): string =>
    JSON.stringify(
      pieces.map((piece) =>
        isString(piece) ? piece : piece.kind === 'braces' && [piece.open, piece.close, piece.items.length > 1],
      ),
    );
  const layouts = rankBy(examples, ({ pieces }) => describe(pieces)).map((alike): Layout => {
    const texts = alike.map(({ part: { node } }) => listFile.text.slice(node.start!, node.end!));
    const [{ pieces }] = alike;
    return {
      pieces,
      isWrapped: /[\r\n]/.test(printPieces(pieces, "'")),
      hasSeveralNames: hasSeveralNames(pieces),
      width: texts.reduce((most, { length }) => Math.max(most, length), 0),
      least: texts.reduce((least, text) => Math.min(least, compact(text).length), Infinity),
    };
  });
  const quote = findQuote(listFile);
  const indent = indentOf(listFile.text, examples[0]!.part.node.start!);

  return (pieces) => {
    const print = (layout: Layout): string => printPieces(withLayout(pieces, layout.pieces), quote);
    // A formatter doesn't wrap braces around one name.
    const alike = layouts.filter((layout) => layout.hasSeveralNames === hasSeveralNames(pieces));
    const choices = alike.length > 0 ? alike : layouts;
    const flat = choices.find(({ isWrapped }) => !isWrapped);
    const wrapped = choices.filter(({ isWrapped }) => isWrapped);
    const text = print(flat ?? choices[0]!);
    const length = compact(printPieces(pieces, quote)).length;
    const byLength = wrapped.toSorted((a, b) => a.least - b.least);
    const reached = byLength.findLast(({ least }) => least <= length);
    if (!flat) return print(reached ?? byLength[0]!);
    if (wrapped.length === 0 || text.length <= flat.width) return text;
    const isTooWide = indent.length + flat.width <= USUAL_WIDTH && indent.length + text.length > USUAL_WIDTH;
    return reached || isTooWide ? print(reached ?? byLength[0]!) : text;
  };
}
