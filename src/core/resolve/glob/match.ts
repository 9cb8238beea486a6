// A glob compiled to a RegExp backtracks: `*a*a*a…` or `+(+(a))b` can take years on one name. This matcher carries
// the set of every position reached (one bit each) through the tokens, so its time is polynomial.
import { WildcardError } from '../../errors';
import { splitName } from '../../fs';
import { derived, micromatch } from '../../lazy';
import { MAX_EXTGLOB_STEPS } from '../../limits';
import { count } from '../../messages';
import { type Group, literalOf, STAR, type Token, type Tokens } from './parse';

export type Test = (name: string) => boolean;

/** The work that one wildcard's extglobs have left. */
export class Budget {
  private steps = MAX_EXTGLOB_STEPS;

  spend(steps: number): void {
    if ((this.steps -= steps) >= 0) return;
    throw new WildcardError(
      `Matching the pattern is over the limit of ${count(MAX_EXTGLOB_STEPS)} steps. Use fewer, or less nested, extglobs.`,
    );
  }
}

export function matcher(tokens: Tokens, budget: Budget): Test {
  if (tokens.every((token) => token.kind === 'text' || token.kind === 'star')) return starMatcher(tokens);
  return (name) => ((reach(name, budget)(tokens, 1n) >> BigInt(name.length)) & 1n) === 1n;
}

/** With stars alone, the leftmost place for each piece of text is always as good as any. */
function starMatcher(tokens: Tokens): Test {
  const pieces = [''];
  for (const token of tokens) pieces.push(token.kind === 'text' ? pieces.pop()! + token.text : '');
  const first = pieces.shift()!;
  const last = pieces.pop();
  if (last === undefined) return (name) => name === first;
  return (name) => {
    if (!name.startsWith(first) || !name.endsWith(last)) return false;
    let at = first.length;
    for (const piece of pieces) {
      at = name.indexOf(piece, at);
      if (at < 0) return false;
      at += piece.length;
    }
    return at <= name.length - last.length;
  };
}

const classOf = derived(({ source }: Token & { kind: 'one' }): Test =>
  source === '?' ? () => true : micromatch().matcher(source.replace(/^\[!/, '[^'), { dot: true }),
);

function reach(name: string, budget: Budget): (tokens: Tokens, from: bigint) => bigint {
  const bit = (at: number): bigint => 1n << BigInt(at);
  const onwards = (first: bigint): bigint => bit(name.length + 1) - first;
  const known = new Map<Token, bigint[]>();

  function each(from: bigint, step: (at: number) => bigint): bigint {
    const digits = from.toString(2);
    budget.spend(digits.length);
    let to = 0n;
    for (let i = digits.indexOf('1'); i >= 0; i = digits.indexOf('1', i + 1)) to |= step(digits.length - 1 - i);
    return to;
  }

  function group(token: Group, at: number): bigint {
    const once = token.options.reduce((to, option) => to | sequence(option, bit(at)), 0n);
    if (token.operator === '!') return onwards(bit(at)) & ~once;
    const repeats = token.operator === '+' || token.operator === '*';
    const again = repeats ? each(once & ~bit(at), (next) => ends(token, next)) : 0n;
    return once | again | (token.operator === '?' || token.operator === '*' ? bit(at) : 0n);
  }

  function ends(token: Token, at: number): bigint {
    const text = (value: string): bigint => (name.startsWith(value, at) ? bit(at + value.length) : 0n);
    if (token.kind === 'text') return text(token.text);
    if (token.kind === 'one') {
      const [char] = name.slice(at, at + 2);
      return text(token.source) | (char !== undefined && classOf(token)(char) ? text(char) : 0n);
    }
    if (token.kind !== 'group') return 0n;
    if (!known.has(token)) known.set(token, []);
    return (known.get(token)![at] ??= group(token, at));
  }

  function sequence(tokens: Tokens, from: bigint): bigint {
    let reached = from;
    for (const token of tokens) {
      if (reached === 0n) break;
      reached = token.kind === 'star' ? onwards(reached & -reached) : each(reached, (at) => ends(token, at));
    }
    return reached;
  }

  return sequence;
}

function lowerCase(tokens: Tokens): Tokens {
  return tokens.map((token) => {
    if (token.kind === 'text') return { ...token, text: token.text.toLowerCase() };
    if (token.kind === 'one') return { ...token, source: token.source.toLowerCase() };
    return token.kind === 'group' ? { ...token, options: token.options.map(lowerCase) } : token;
  });
}

/** The ways in which a segment's end may be read as an extension. */
export function extensionReadings(segment: Tokens, budget: Budget): { stem: Test; ext: Test }[] {
  const readings: [Tokens, Tokens][] = [];
  const at = segment.findLastIndex((token) => token.kind === 'text' && token.text.includes('.'));
  const dotted = segment[at];
  if (dotted?.kind === 'text' && (at > 0 || dotted.text.lastIndexOf('.') > 0)) {
    const dot = dotted.text.lastIndexOf('.');
    const stem: Tokens = [...segment.slice(0, at), { kind: 'text', text: dotted.text.slice(0, dot) }];
    const ext: Tokens = [{ kind: 'text', text: dotted.text.slice(dot + 1) }, ...segment.slice(at + 1)];
    readings.push([stem, ext]);
    // The star of `hero.*` may span a dot, as in hero.min.png.
    const endsInDotStar = dotted.text.endsWith('.') && ext.length === 2 && ext[1]?.kind === 'star';
    if (endsInDotStar) readings.push([segment, [STAR]]);
  }
  // `*js`
  if (segment.at(-2)?.kind === 'star' && segment.at(-1)?.kind === 'text' && at !== segment.length - 1) {
    readings.push([segment.slice(0, -1), segment.slice(-1)]);
  }
  return readings.map(([stem, ext]) => ({ stem: matcher(stem, budget), ext: matcher(lowerCase(ext), budget) }));
}

/** Tests a file's whole name, for a segment that spells its extension. */
export function fullNameMatcher(segment: Tokens, budget: Budget): Test {
  const readings = extensionReadings(segment, budget);
  const literal = literalOf(segment);
  if (readings.length === 0) return (name) => name === literal;
  return (name) => {
    const { stem, ext } = splitName(name);
    return (
      name === literal ||
      (ext !== '' && readings.some((reading) => reading.ext(ext.toLowerCase()) && reading.stem(stem)))
    );
  };
}
