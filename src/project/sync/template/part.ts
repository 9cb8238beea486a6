// The template of one part of an entry, inferred from that part of each entry.
import { byCodeUnit } from '../../../core/fs';
import { isString, rankBy } from '../../../core/guards';
import type { Options } from '../../../core/options';
import type { Entry, Part } from '../read/entries';
import { fillSlot, inferRules, type Rule, type SlotContext, type MemberInfo } from './naming';
import type { Braces, Pieces, Item, Slot } from './pieces';
import { bracesOf, isWord, meaningOf, slotsOf, structureOf } from './print';

/** An entry, as the replay sees it. */
export interface Sample {
  readonly entry: Entry;
  readonly info: MemberInfo;
  readonly variables: readonly string[];
  /** By an id that the same part of every entry has. */
  readonly parts: ReadonlyMap<string, { readonly part: Part; readonly pieces: Pieces }>;
}

/** One way to write a part. */
export interface Variant {
  readonly pieces: Pieces;
  readonly rules: ReadonlyMap<Slot, readonly Rule[]>;
  /** The exports that its braces list by name, besides their own items. */
  readonly rest?: { readonly kinds: RegExp; readonly isSorted: boolean };
  /** What it does with an export that is only a type, where the part doesn't say `type`. */
  readonly types: 'marks' | 'lists' | 'refuses';
}

/** Something that a part, or the item `at` in its braces, is left without. */
export interface Gap {
  readonly at: number;
  readonly why: string;
  /** The cause is an export that the file lacks. */
  readonly isLack: boolean;
}

export interface Filling {
  /** It is absent if nothing is left of the part. */
  readonly pieces?: Pieces;
  readonly gaps: readonly Gap[];
  readonly variables: readonly (string | undefined)[];
  /** The slots that read something by a name that comes from the file's. */
  readonly reads: readonly Slot[];
  /** The keys whose case the entries leave open, and the exports that were taken for want of the file's namesake. */
  readonly guesses: readonly Slot[];
}

const WHOLE = -1;
const MOST_STRUCTURES = 4;

const byName = (a: string, b: string): number => byCodeUnit(a.toLowerCase(), b.toLowerCase()) || byCodeUnit(a, b);

export function fillPart(
  variant: Variant,
  info: MemberInfo,
  given: Filling['variables'],
  style: Options['case'] | undefined,
): Filling {
  const variables: (string | undefined)[] = [...given];
  const gaps: Gap[] = [];
  const reads: Slot[] = [];
  const guesses: Slot[] = [];
  const isType = ({ takes, isType, value }: Slot): boolean =>
    takes !== undefined && !isType && info.findExport(takes === 'name' ? value : 'default') === 'type';

  function fillPieces(pieces: Pieces, at: number): Pieces | undefined {
    const filled: Pieces[number][] = [];
    let previous: string | undefined;
    for (const piece of pieces) {
      if (isString(piece) || piece.kind === 'path') {
        filled.push(piece);
        continue;
      }
      if (piece.kind === 'braces') {
        const items = fillItems(piece);
        if (items.length === 0) return undefined;
        filled.push({ ...piece, items });
        continue;
      }
      const result = fillSlot(piece, variant.rules.get(piece)!, { info, variables, previous }, style);
      if ('why' in result) return void gaps.push({ at, ...result });
      const slot = { ...piece, value: (previous = result.value) };
      if (isType(slot) && variant.types === 'refuses')
        return void gaps.push({ at, why: `its export "${slot.value}" is only a type`, isLack: true });
      if (isType(slot) && variant.types === 'marks') filled[0] = 'type ';
      if (slot.declares !== undefined) variables[slot.declares] = slot.value;
      if (slot.isRead && result.rule.kind !== 'fixed') reads.push(slot);
      if (result.isGuess) guesses.push(slot);
      filled.push(slot);
    }
    return filled;
  }

  function fillItems({ items }: Braces): Item[] {
    const own = items.map((item, at) => fillPieces(item, at)).filter((item): item is Item => item !== undefined);
    const { rest } = variant;
    if (!rest) return own;
    const listed = new Set(own.map((item) => slotsOf(item).at(-1)!.value));
    const names = info
      .listExports()
      .filter((name) => !listed.has(name) && rest.kinds.test(info.findExport(name) ?? ''));
    if (own.length + names.length === 0)
      gaps.push({ at: WHOLE, why: 'it has no export like those that the others list', isLack: true });
    const toItem = (value: string): Item => {
      const mark = variant.types === 'marks' && info.findExport(value) === 'type' ? 'type ' : '';
      return [mark, { kind: 'exportName', value }, '', { kind: 'exportName', value, joint: ' as ' }, ''];
    };
    return [...own, ...(rest.isSorted ? names.sort(byName) : names).map(toItem)];
  }

  return { pieces: fillPieces(variant.pieces, WHOLE), gaps, variables, reads, guesses };
}

/** Gives a slot the quotes and the length that it has in most of its examples. */
function withUsualSpelling(examples: readonly [Slot, ...Slot[]]): Slot {
  const [first] = examples;
  const mayBeBare = first.kind !== 'path' && first.kind !== 'string';
  const words = examples.filter(({ value }) => mayBeBare && isWord(value));
  const [{ quote }] = rankBy(words.length > 0 ? words : examples, (slot) => slot.quote)[0]!;
  const quoteIfNeeded = examples.find((slot) => slot.quote)?.quote;
  return { ...first, quote, quoteIfNeeded, isLong: examples.filter((slot) => slot.isLong).length * 2 > words.length };
}

function mapSlots(pieces: Pieces, change: (slot: Slot) => Slot): Pieces {
  return pieces.map((piece) => {
    if (isString(piece)) return piece;
    return piece.kind === 'braces'
      ? { ...piece, items: piece.items.map((item) => mapSlots(item, change) as Item) }
      : change(piece);
  });
}

interface Example {
  readonly pieces: Pieces;
  readonly sample: Sample;
}

/** From parts of one structure, the rules for each slot. */
function inferSlots(examples: readonly Example[]): Pick<Variant, 'pieces' | 'rules'> {
  const rows = examples.map(({ pieces, sample }) => ({ ...sample, slots: slotsOf(pieces) }));
  const rules = new Map<Slot, readonly Rule[]>();
  const pieces = mapSlots(examples[0]!.pieces, () => {
    const at = rules.size;
    const contextOf = ({ info, variables, slots }: (typeof rows)[number]): SlotContext => ({
      info,
      variables,
      previous: slots[at - 1]?.value,
    });
    const slot = withUsualSpelling(rows.map(({ slots }) => slots[at]!) as [Slot, ...Slot[]]);
    const found = rows.map((row) => ({ slot: row.slots[at]!, context: contextOf(row) }));
    rules.set(slot, slot.kind === 'path' ? [] : inferRules(found));
    return slot;
  });
  return { pieces, rules };
}

const takesDefault = (item: Item): boolean => slotsOf(item)[0]!.value === 'default';

/** The ways to re-export every value, every type or both by name, after any `default as`. */
function listRestVariants(examples: readonly Example[], isTypeScript: boolean): Variant[] {
  const namesOf = ({ pieces }: Example): string[] =>
    bracesOf(pieces)!.items.flatMap((item) => (takesDefault(item) ? [] : slotsOf(item)[0]!.value));
  const lists = examples.map(namesOf).filter(({ length }) => length > 1);
  const isSorted = lists.filter((names) => names.join() === names.toSorted(byName).join()).length * 2 > lists.length;
  const withOnlyDefault = examples.map(({ pieces, sample }) => ({
    sample,
    pieces: pieces.map((piece) =>
      !isString(piece) && piece.kind === 'braces' ? { ...piece, items: piece.items.filter(takesDefault) } : piece,
    ),
  }));
  const isOfTypes = /^export\s+type\b/.test(examples[0]!.pieces[0] as string);
  type Way = [kinds: RegExp, Variant['types']];
  const values: Way = [/value|unknown/, 'refuses'];
  // Where no file has a type so far, all of these fit. A list of every name is then taken to want the types too.
  const ofValues: Way[] = isTypeScript ? [[/./, 'marks'], values, [/./, 'lists']] : [values];
  const ways: Way[] = isOfTypes ? [[/type/, 'lists']] : ofValues;
  return rankBy(withOnlyDefault, ({ pieces }) => structureOf(pieces))
    .slice(0, 2)
    .map(inferSlots)
    .flatMap((slots) => ways.map(([kinds, types]) => ({ ...slots, types, rest: { kinds, isSorted } })));
}

export interface PartTemplate {
  readonly id: string;
  /** That part of each entry that has it. */
  readonly examples: readonly (Example & { readonly part: Part })[];
  /** Those that would have written the most entries, best first. */
  readonly variants: readonly Variant[];
  /** The entries whose part the first variant would have written, or left out as they do. */
  readonly fitting: ReadonlySet<Sample>;
  /** Where those entries have gaps, so that a new one may have them too. */
  readonly optional: ReadonlySet<number>;
}

export function inferPart(
  id: string,
  samples: readonly Sample[],
  isTypeScript: boolean,
  style: Options['case'] | undefined,
): PartTemplate {
  const examples = samples.flatMap((sample) => (sample.parts.has(id) ? { ...sample.parts.get(id)!, sample } : []));
  const { part, pieces } = examples[0]!;
  const isReexport = part.role === 'export' && bracesOf(pieces) !== undefined;
  const inTypeScript: Variant['types'][] = isReexport ? ['refuses', 'marks', 'lists'] : ['refuses', 'lists'];
  const typeWays = isTypeScript ? inTypeScript : inTypeScript.slice(0, 1);
  const fixed = rankBy(examples, (example) => structureOf(example.pieces))
    .slice(0, MOST_STRUCTURES)
    .map(inferSlots)
    .flatMap((slots) => typeWays.map((types): Variant => ({ ...slots, types })));
  const meanings = new Map(examples.map((example) => [example.sample, meaningOf(example.pieces)]));

  function replay(variant: Variant): { variant: Variant; fitting: Set<Sample>; optional: Set<number> } {
    const fitting = new Set<Sample>();
    const optional = new Set<number>();
    for (const sample of samples) {
      const { pieces: written, gaps } = fillPart(variant, sample.info, sample.variables, style);
      if ((written && meaningOf(written)) !== meanings.get(sample) || !gaps.every(({ isLack }) => isLack)) continue;
      fitting.add(sample);
      for (const { at } of gaps) optional.add(at);
    }
    return { variant, fitting, optional };
  }

  /** The first of those that fit the most entries. */
  const findBest = (variants: readonly Variant[]): ReturnType<typeof replay> =>
    variants.slice(1).reduce((best, variant) => {
      const next = best.fitting.size < samples.length ? replay(variant) : best;
      return next.fitting.size > best.fitting.size ? next : best;
    }, replay(variants[0]!));
  // Where both fit, a file's namesake comes before every export by name, so that no more is made public than need be.
  const found = [fixed, ...(isReexport ? [listRestVariants(examples, isTypeScript)] : [])].map(findBest);
  const best = found.filter(({ fitting }) => found.every((other) => other.fitting.size <= fitting.size));
  return { ...best[0]!, id, examples, variants: best.map(({ variant }) => variant) };
}
