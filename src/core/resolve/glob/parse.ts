// Reads a pattern into tokens. `match.ts` tries them against names.
import { WildcardError } from '../../errors';
import { nfc } from '../../fs';
import { micromatch } from '../../lazy';
import { MAX_ALTERNATIVES, MAX_EXTGLOB_NESTING, MAX_PATTERN_LENGTH } from '../../limits';
import { count } from '../../messages';

export type Token =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'star' | 'slash' }
  /** `?`, or a bracket expression. */
  | { readonly kind: 'one'; readonly source: string }
  | Group;

/** An extglob, or a brace list (`{`). */
export interface Group {
  readonly kind: 'group';
  readonly operator: string;
  readonly options: readonly Tokens[];
}

export type Tokens = readonly Token[];

export const STAR: Token = { kind: 'star' };
const RANGE = /^(?:(-?\d{1,9})\.\.(-?\d{1,9})|[a-z]\.\.[a-z]|[A-Z]\.\.[A-Z])$/;

/** For each `(` or `{` that is closed, where its separators and its end stand. */
export function findGroups(source: string): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  const open: { start: number; cuts: number[] }[] = [];
  for (let at = 0; at < source.length; at++) {
    const char = source[at];
    const top = open.at(-1);
    const inParens = top !== undefined && source[top.start] === '(';
    if (char === '\\') at++;
    else if (char === '{' || char === '(') open.push({ start: at, cuts: [] });
    else if (char === (inParens ? '|' : ',')) top?.cuts.push(at);
    else if (top && char === (inParens ? ')' : '}')) groups.set(open.pop()!.start, [...top.cuts, at]);
  }
  return groups;
}

export function parseGlob(pattern: string): Tokens {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new WildcardError(`The pattern is over the limit of ${count(MAX_PATTERN_LENGTH)} characters. Shorten it.`);
  }
  const source = nfc(pattern);
  const groups = findGroups(source);
  let nesting = 0;

  function group(operator: string, start: number): [Token, number] {
    const cuts = groups.get(start) ?? [];
    const depth = operator === '{' ? 0 : 1;
    if ((nesting += depth) > MAX_EXTGLOB_NESTING) {
      throw new WildcardError(`The pattern is over the limit of ${MAX_EXTGLOB_NESTING} nested extglobs. Flatten it.`);
    }
    const options = cuts.map((cut, i) => sequence((cuts[i - 1] ?? start) + 1, cut));
    nesting -= depth;
    if (operator !== '{' && options.some(hasSlash)) {
      throw new WildcardError(`An extglob such as ${operator}(a|b) can't hold a slash. Use braces: {a/b,c}.`);
    }
    return [{ kind: 'group', operator, options }, cuts.at(-1)! + 1];
  }

  function tokenAt(at: number, end: number): [Token, number] {
    const char = source[at]!;
    const cuts = groups.get(at) ?? [];
    if (char === '\\' && at + 1 < end && source[at + 1] !== '/')
      return [{ kind: 'text', text: source[at + 1]! }, at + 2];
    if ('?*+@!'.includes(char) && source[at + 1] === '(' && groups.has(at + 1)) return group(char, at + 1);
    if (char === '{' && cuts.length > 1) return group('{', at);
    if (char === '{' && cuts[0] && RANGE.test(source.slice(at + 1, cuts[0]))) {
      return [range(source.slice(at + 1, cuts[0])), cuts[0] + 1];
    }
    const one =
      char === '?' ? char : char === '[' && /^\[[!^]?(\[:\w+:\]|\\.|[^\]\\/*])+\]/.exec(source.slice(at, end))?.[0];
    if (one) return [{ kind: 'one', source: one }, at + one.length];
    return [char === '*' ? STAR : char === '/' ? { kind: 'slash' } : { kind: 'text', text: char }, at + 1];
  }

  function sequence(start: number, end: number): Tokens {
    const tokens: Token[] = [];
    for (let at = start, token; at < end; tokens.push(token)) [token, at] = tokenAt(at, end);
    return joinText(tokens);
  }

  return sequence(0, source.length);
}

function range(body: string): Token {
  const [, from, to] = RANGE.exec(body) ?? [];
  if (Math.abs(Number(to) - Number(from)) >= MAX_ALTERNATIVES) throw tooManyAlternatives();
  const values = micromatch().braces(`{${body}}`, { expand: true });
  return { kind: 'group', operator: '{', options: values.map((text) => [{ kind: 'text', text }]) };
}

function tooManyAlternatives(): WildcardError {
  return new WildcardError(
    `The pattern is over the limit of ${count(MAX_ALTERNATIVES)} brace alternatives. Use * in place of a list.`,
  );
}

function joinText(tokens: Tokens): Tokens {
  const joined: Token[] = [];
  for (const token of tokens) {
    const last = joined.at(-1);
    if (token.kind === 'text' && last?.kind === 'text') joined.splice(-1, 1, { ...last, text: last.text + token.text });
    else joined.push(token);
  }
  return joined;
}

export function hasSlash(tokens: Tokens): boolean {
  return tokens.some((token) => token.kind === 'slash' || (token.kind === 'group' && token.options.some(hasSlash)));
}

/** Every spelling of a pattern, without its lists. `@(a.js|b.css)` counts as one, so that its extensions show. */
export function expandLists(tokens: Tokens): Tokens[] {
  const hasDot = (option: Tokens): boolean => option.some((part) => part.kind === 'text' && part.text.includes('.'));
  let spellings: Token[][] = [[]];
  for (const token of tokens) {
    if (token.kind === 'group' && (token.operator === '{' || (token.operator === '@' && token.options.some(hasDot)))) {
      const options = token.options.flatMap(expandLists);
      if (spellings.length * options.length > MAX_ALTERNATIVES) throw tooManyAlternatives();
      spellings = spellings.flatMap((head) => options.map((option) => [...head, ...option]));
    } else for (const spelling of spellings) spelling.push(token);
  }
  return spellings.map(joinText);
}

export function splitSegments(tokens: Tokens): Tokens[] {
  const segments: Token[][] = [[]];
  for (const token of tokens) {
    if (token.kind === 'slash') segments.push([]);
    else segments.at(-1)!.push(token);
  }
  return segments;
}

export function isGlobstar(segment: Tokens): boolean {
  return segment.length === 2 && segment.every((token) => token.kind === 'star');
}

/** The one name that a segment spells if its brackets are read as text, as in `[id]`. */
export function literalOf(segment: Tokens): string | undefined {
  const parts = segment.map((token) =>
    token.kind === 'text' ? token.text : token.kind === 'one' ? token.source : undefined,
  );
  return parts.includes(undefined) ? undefined : parts.join('');
}

export function unescapeGlob(text: string): string {
  return text.replace(/\\(.)/gs, '$1');
}
