// A pattern as a small automaton over path segments, so that a walk reads only the folders that can match.
import { WildcardError } from '../../errors';
import { splitName } from '../../fs';
import type { Options } from '../../options';
import { capturer } from './capture';
import { type Budget, extensionReadings, fullNameMatcher, matcher, type Test } from './match';
import { expandLists, hasSlash, isGlobstar, literalOf, parseGlob, splitSegments, STAR, type Tokens } from './parse';

/** What one spelling of a pattern writes out, other than in a `!(…)`. `ui/*.test` has `ui` in its folders, and `test` in its name. */
export interface Words {
  readonly inFolders: readonly string[];
  readonly inName: readonly string[];
}

/** One segment of one spelling of the pattern. */
export interface Step {
  readonly globstar: boolean;
  /** Tests a folder's name. */
  readonly folder: Test;
  /** Tests a file's name. `extension` means that it fails by that alone. */
  readonly file: (name: string) => boolean | 'extension';
  /** It starts with a dot, and so asks for dot files. */
  readonly namesDot: boolean;
  readonly words: Words;
  /** Whether a name that matches here gives a level of the key. */
  readonly keys: Test;
  /** Whether it names a file by spelling its extension. */
  readonly spells: Test;
  /** Under `keyFrom=capture`, what a name gives its key. A segment that spells the whole name gives nothing. */
  readonly capture: ((stem: string) => string | undefined) | undefined;
  /** Where a folder that matches leads. */
  readonly next: Step | undefined;
  readonly last: boolean;
}

export interface Pattern {
  readonly start: readonly Step[];
  /** It has `**` or is `recursive`, so folders are nested objects and never members by their entry file. */
  readonly deep: boolean;
}

const GLOBSTAR: Tokens = [STAR, STAR];

function wordsOf(tokens: Tokens): string[] {
  return tokens.flatMap((token) => {
    if (token.kind === 'text') return token.text.split('.');
    return token.kind === 'group' && token.operator !== '!' ? token.options.flatMap(wordsOf) : [];
  });
}

const NO_WORDS: Words = { inFolders: [], inName: [] };

const startsWithDot = ([first]: Tokens): boolean => first?.kind === 'text' && first.text.startsWith('.');

function folderTest(segment: Tokens, budget: Budget): Test {
  const test = matcher(segment, budget);
  const literal = literalOf(segment);
  const namesDot = startsWithDot(segment);
  return (name) =>
    name === literal ||
    (name !== 'node_modules' && (name[0] !== '.' || (namesDot && !name.startsWith('.git'))) && test(name));
}

function fileTest(segment: Tokens, exts: readonly string[], budget: Budget): Step['file'] {
  const matchesStem = matcher(segment, budget);
  const matchesName = fullNameMatcher(segment, budget);
  const readings = extensionReadings(segment, budget);
  return (name) => {
    const { stem, ext } = splitName(name);
    const tried = exts.includes(ext.toLowerCase());
    const byStem = matchesStem(stem);
    if ((tried && byStem) || matchesName(name)) return true;
    // a.ts misses `*.js` by its extension, but it misses `*.spec` by its name.
    return (
      (byStem || readings.some((reading) => reading.stem(stem) && (!tried || exts.some(reading.ext)))) && 'extension'
    );
  };
}

export function compilePattern(source: string, options: Options, budget: Budget): Pattern {
  const isStep = (segment: Tokens): boolean => segment.length > 0 && literalOf(segment) !== '.';
  const tokens = parseGlob(source);
  const typed = splitSegments(tokens).filter(isStep);
  const foldersOnly = tokens.at(-1)?.kind === 'slash';
  const allKeyed = typed.some(hasSlash);
  let deep = options.recursive;

  const stepOf = (segment: Tokens, keys: Test, next: Step | undefined, last: boolean, asTyped = segment): Step => ({
    globstar: isGlobstar(segment),
    folder: folderTest(segment, budget),
    file: last && (deep || !foldersOnly) ? fileTest(segment, options.exts, budget) : () => false,
    namesDot: startsWithDot(segment),
    words: NO_WORDS,
    keys,
    spells: last && (deep || !foldersOnly) ? fullNameMatcher(segment, budget) : () => false,
    capture: options.keyFrom === 'capture' ? capturer(asTyped) : undefined,
    next,
    last,
  });
  const always: Test = () => true;

  const spellings = expandLists(tokens).map((spelling) => splitSegments(spelling).filter(isStep));
  deep ||= spellings.some((segments) => segments.some(isGlobstar));
  const whole = options.recursive
    ? stepOf(GLOBSTAR, always, stepOf([STAR], always, undefined, true), false)
    : undefined;

  const start = spellings.flatMap((segments) => {
    if (segments.some((segment) => literalOf(segment) === '..')) {
      throw new WildcardError(
        '".." may only stand before the first wildcard of a pattern. Use one import for each base.',
      );
    }
    if (segments.length === 0) return [];
    // Each segment before its lists were spelt out, in which `{a,b}` still counts as a wildcard.
    const asTyped = new Map(
      allKeyed || typed.length !== segments.length ? [] : segments.map((segment, at) => [segment, typed[at]]),
    );
    if (isGlobstar(segments.at(-1)!)) segments.push([STAR]);
    if (options.recursive) segments.splice(-1, 0, GLOBSTAR);
    const firstGlobstar = segments.findIndex(isGlobstar);
    const words = { inFolders: segments.slice(0, -1).flatMap(wordsOf), inName: wordsOf(segments.at(-1)!) };
    const first = segments.reduceRight<Step | undefined>((next, segment, at) => {
      const literal = allKeyed || (firstGlobstar >= 0 && at >= firstGlobstar) ? undefined : literalOf(typed[at] ?? []);
      const last = at === segments.length - 1;
      const isClass = segment.some((token) => token.kind === 'one');
      const keys: Test = (name) =>
        literal === undefined || (isClass && name !== literal && splitName(name).stem !== literal);
      return { ...stepOf(segment, keys, last ? whole : next, last, asTyped.get(segment)), words };
    }, undefined);
    return first ? [first] : [];
  });
  return { start: withSkips(start), deep };
}

/** `**` may match no folder, so the step after it is live wherever it is. */
export function withSkips(steps: readonly Step[]): Step[] {
  const all = new Set(steps);
  for (const step of all) if (step.globstar && step.next) all.add(step.next);
  return [...all];
}

/** The paths that a pattern spells out in full: `a` and `sub/b.js` for `{a,sub/b.js,c*}`. */
export function listLiteralPaths(source: string): string[] {
  return expandLists(parseGlob(source)).flatMap((spelling) => {
    const names = splitSegments(spelling).map(literalOf);
    return names.includes(undefined) ? [] : names.join('/');
  });
}
