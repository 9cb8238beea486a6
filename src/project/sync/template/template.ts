// What the planner asks of a template. A form has a ready one, and a plain pattern's is inferred from its entries.
import type * as t from '@babel/types';
import type { Entry } from '../read/entries';
import type { DeletedFile } from '../read/list';
import type { Member } from '../read/members';
import type { Order, Sortable } from './order';
import type { Sequence } from '../read/sequences';

/** One entry's items in a place, which a new entry's may go before or after. */
export interface Neighbour extends Sortable {
  readonly entry: Entry;
  readonly nodes: readonly [t.Node, ...t.Node[]];
}

/** Where one part of each entry stands, or several parts that follow each other. */
export interface Place {
  readonly sequence: Sequence;
  /** In the file's order. */
  readonly neighbours: readonly Neighbour[];
  /** The orders that they may be in, and the share of them that must be in one. */
  readonly orders: readonly Order[];
  readonly share: number;
  /** The order may matter to the program. */
  readonly isOrdered?: boolean;
  /** A blank line stands between the entries. */
  readonly isSpaced?: boolean;
  /** What a new entry follows if it has no neighbour. */
  readonly start?: t.Node;
}

export interface Addition extends Sortable {
  readonly place: Place;
  /** One for each item. */
  readonly texts: readonly string[];
}

/** A member that has no code yet needs no additions. `size` is how many parts and other uses its entry should then have. */
export type NewEntry = { readonly additions: readonly Addition[]; readonly size?: number } | { readonly why: string };

export interface Template {
  write(member: Member): NewEntry;
  /** Whether it would have written this entry, as far as that can be told without the file. */
  fits(entry: Entry<DeletedFile>): boolean;
}
