// The wording that errors and warnings share.

export const plural = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export function quoted(values: readonly string[]): string {
  return values.map((value) => `"${value}"`).join(', ');
}

export function count(value: number): string {
  return value.toLocaleString('en-US');
}

/** How many letters must be added, dropped, changed or swapped to turn one word into the other, whatever their case. */
export function editDistance(one: string, other: string): number {
  // No file name is longer, and the cost is the product of the two lengths.
  const [a = '', b = ''] = [one, other].map((word) => word.slice(0, 255).toLowerCase());
  let older: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replacement = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (older[j - 2] ?? Infinity) + 1 : Infinity;
      row[j] = Math.min(last[j]! + 1, row[j - 1]! + 1, last[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1), replacement);
    }
    [older, last] = [last, row];
  }
  return last[b.length]!;
}

/** The candidate that a word is most likely a misspelling of. At most a third of the letters may differ. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let fewest = Infinity;
  for (const candidate of candidates) {
    const allowed = Math.min(fewest - 1, Math.max(word.length, candidate.length) / 3);
    if (Math.abs(candidate.length - word.length) > allowed) continue;
    const distance = editDistance(word, candidate);
    if (distance <= allowed) [best, fewest] = [candidate, distance];
  }
  return best;
}

/** A sentence that offers the nearest of a fixed set of names, or else all of them. */
export function suggest(word: string, names: readonly string[]): string {
  const closest = nearest(word, names);
  return closest === undefined ? `Use one of ${quoted(names)}.` : `Did you mean "${closest}"?`;
}

/** A few items, and how many more there are. */
export function formatList(items: readonly string[], most = 5): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${count(items.length - most)} more` : '');
}
