// The order that a list is in, and a new entry's place in it.
import { withoutScriptExtension } from '../../../core/fs';
import { padded } from '../../../core/resolve/files/order';

export interface Sortable {
  readonly specifier: string;
  /** Its member's place in the wildcard's own order. */
  readonly order: number;
  /** Its names and strings, other than its path. */
  readonly label?: string;
}

/** Gives the text by whose code units an item is sorted. */
export type Order = (item: Sortable) => string;

const natural = (text: string): string => padded(text.toLowerCase());
/** As in eslint-plugin-simple-import-sort, these come before digits and letters, and in this order. */
const punctuated = (text: string): string =>
  natural(text).replace(/[./_-]/g, (char) => String.fromCharCode(1 + './_-'.indexOf(char)));
/** As in eslint-plugin-import, paths are compared a segment at a time. */
const bySegment = (text: string): string => text.replaceAll('/', '\x01');
const lower = (text: string): string => text.toLowerCase();

const byPath = (key: (text: string) => string): Order[] => [({ specifier }) => key(withoutScriptExtension(specifier))];
const byWholePath = (key: (text: string) => string): Order[] => [({ specifier }) => key(specifier)];
const byLabel = (key: (text: string) => string): Order[] => [({ label = '' }) => key(label)];

const OWN: Order = ({ order }) => padded(String(order));
const BY_SEGMENT = [(text: string) => padded(bySegment(text)), bySegment].flatMap(byPath);
const BY_PATH = [String, natural, lower, punctuated].flatMap(byPath);
const BY_WHOLE_PATH = [String, lower, punctuated].flatMap(byWholePath);
const BY_LABEL = [padded, String, natural, lower].flatMap(byLabel);

/**
 * Where a list is in several of these, the first holds. So a natural order comes before its plain one, and step10 follows
 * step9. The wildcard's own order comes first if the order of loading matters.
 */
export function listOrders(prefersOwn: boolean, areLabelled: boolean): Order[] {
  const first = prefersOwn ? [OWN, ...BY_SEGMENT] : [...BY_SEGMENT, OWN];
  return [...first, ...BY_PATH, ...BY_WHOLE_PATH, ...(areLabelled ? BY_LABEL : [])];
}

/** How many of these sorted keys come before a key, or equal it. */
function countUpTo(keys: readonly string[], key: string): number {
  let low = 0;
  let high = keys.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keys[middle]! <= key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The indexes of the most keys that are in order among themselves. */
function findLongestInOrder(keys: readonly string[]): number[] {
  const tails: number[] = [];
  const tailKeys: string[] = [];
  const before: (number | undefined)[] = [];
  for (const [at, key] of keys.entries()) {
    const length = countUpTo(tailKeys, key);
    before[at] = tails[length - 1];
    tails[length] = at;
    tailKeys[length] = key;
  }
  const found: number[] = [];
  for (let at = tails.at(-1); at !== undefined; at = before[at]) found.push(at);
  return found.reverse();
}

export interface Sorted<Item> {
  readonly keyOf: Order;
  /** The item that a new one follows. It is `undefined` if the new one comes first. */
  findPrevious(added: Sortable): Item | undefined;
}

/** The order that the most items are in, if that is at least nine in ten. */
export function findSorted<Item extends Sortable>(
  items: readonly Item[],
  orders: readonly Order[],
): Sorted<Item> | undefined {
  let best: { keyOf: Order; inOrder: Item[] } | undefined;
  for (const keyOf of orders) {
    const inOrder = findLongestInOrder(items.map(keyOf)).map((at) => items[at]!);
    if (!best || inOrder.length > best.inOrder.length) best = { keyOf, inOrder };
    if (inOrder.length === items.length) break;
  }
  if (!best || best.inOrder.length < items.length * 0.9) return undefined;
  const { keyOf, inOrder } = best;
  const keys = inOrder.map(keyOf);
  return { keyOf, findPrevious: (added) => inOrder[countUpTo(keys, keyOf(added)) - 1] };
}
