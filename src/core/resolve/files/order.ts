// The orders of `sortBy`, over paths below a base. Each is the same in every locale.
import { byCodeUnit } from '../../fs';
import type { Options } from '../../options';

type Compare = (a: string, b: string) => number;

/** Puts its length before each run of digits, so that text order is numeric order. */
export const padded = (text: string): string =>
  text.replace(/\d+/g, (digits) => {
    const number = digits.replace(/^0+/, '');
    return `0${String(number.length).padStart(3, '0')}${number}`;
  });

export const natural: Compare = (a, b) => byCodeUnit(padded(a), padded(b)) || byCodeUnit(a, b);

const depth: Compare = (a, b) => {
  let shared = 0;
  for (let at = 0; at < a.length && a[at] === b[at]; at++) if (a[at] === '/') shared = at + 1;
  return Number(a.includes('/', shared)) - Number(b.includes('/', shared)) || byCodeUnit(a, b);
};

export function sortByPath<Item>(
  items: readonly Item[],
  pathOf: (item: Item) => string,
  sortBy: Options['sortBy'],
): Item[] {
  const compare = sortBy === 'depth' ? depth : byCodeUnit;
  // To pad a path costs far more than to compare it, so that is done once for each.
  const keyed = items.map((item) => {
    const path = pathOf(item);
    return { item, path, key: sortBy === 'natural' ? padded(path) : path };
  });
  return keyed.sort((a, b) => compare(a.key, b.key) || byCodeUnit(a.path, b.path)).map(({ item }) => item);
}
