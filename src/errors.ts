import { isRecord } from './guards';

/** A fault in the user's input, as opposed to one of ours. Its message names the cause and the way out. */
export class WildcardError extends Error {
  override name = 'WildcardError';
}

/** No folder was found for a pattern. The host's own resolver may still know `prefix`. */
export class MissingBase extends WildcardError {
  constructor(
    message: string,
    readonly prefix: string,
  ) {
    super(message);
  }
}

/** An error in a wildcard. Its message has the file and a code frame; hosts that draw their own take the parts. */
export class ExpansionError extends WildcardError {
  constructor(
    readonly reason: string,
    readonly loc: { readonly file: string; readonly line: number; readonly column: number },
    frame: string,
  ) {
    super(`${loc.file}: ${frame}`);
    // The fault is in the user's code, and our frames would only bury it.
    this.stack = `${this.name}: ${this.message}`;
  }
}

/** Gives `undefined` in place of one of our own errors. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof WildcardError) return undefined;
    throw error;
  }
}

/** Returns `undefined` in place of any error. It is for errors that another tool will report. */
export function orNothing<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** For the command line, which prints no stack. Babel names a broken config there alone, in a frame with no line. */
export function reportOf(error: unknown): string {
  const stack = isRecord(error) ? String(error.stack) : '';
  const frame = /\n +at (.*)/.exec(stack)?.[1] ?? '';
  return /^([A-Za-z]:)?[\\/].*\D$/.test(frame) ? `${frame}: ${messageOf(error)}` : messageOf(error);
}

/** The `code` of a system error. It avoids `instanceof`, which fails for Node's own errors inside Jest. */
export function codeOf(error: unknown): unknown {
  return typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
}

export function quoted(values: readonly string[]): string {
  return values.map((value) => `"${value}"`).join(', ');
}

export function count(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** How many letters must be added, dropped, changed or swapped to turn one word into the other, whatever their case. */
export function slips(one: string, other: string): number {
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
    const distance = slips(word, candidate);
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
export function some(items: readonly string[], most = 5): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${count(items.length - most)} more` : '');
}
