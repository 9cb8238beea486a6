// A member is listed only if it is used where the others are. An import alone isn't enough.
import type * as t from '@babel/types';
import { rankBy } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import { findExportedNodes, loadsModule, propertyName } from '../../../core/parse/statements';
import type { Entry, Part, Reference } from './entries';
import type { ListFile } from './file';
import { type Sequence, sequenceOf } from './sequences';
import { matchAt } from './text';
import { contains } from './tree';

/** `shared` is a use in code that is about several members, and is no list of them. */
export type Use = Sequence['kind'] | 'export' | 'load' | 'shared';

/** With fewer in one place, that isn't yet where the members belong. */
const LEAST_FOR_PLACE = 3;

export const isUsing = ({ role, isAlias }: Part): boolean => role === 'code' && !isAlias;
const exportedNodesOf = derived(({ tree }: ListFile) => findExportedNodes(tree.program));

/** Whether a reference exports its member, or for the use `load`, loads it. */
export function passesOn({ node }: Reference, use: Use | undefined, listFile: ListFile): boolean {
  if (use === 'load') return loadsModule(node, listFile.script);
  return node.type.startsWith('Export') || exportedNodesOf(listFile).has(node);
}

/** Whether a part is in a Nest module's `exports`, where a person names those of its providers that others may use. */
export function isInExportsArray({ sequence }: Part, { tree }: ListFile): boolean {
  return sequence.kind === 'array' && propertyName(tree.parentOf(sequence.node)!) === 'exports';
}

function listUses({ parts, otherUses }: Entry): Use[] {
  const uses = parts.flatMap((part): Use[] => {
    if (part.role === 'export' || part.node.type === 'ExportNamedDeclaration') return ['export'];
    return isUsing(part) ? [part.sequence.kind] : [];
  });
  return [...new Set<Use>(otherUses.length > 0 ? [...uses, 'shared'] : uses)];
}

/** It is `undefined` for a list that only imports. Code that runs comes before exports, since a gap there fails later. */
function findMainUse(entries: readonly Entry[]): Use | undefined {
  const ranked = rankBy(entries.flatMap(listUses), (use) => use);
  const running = ranked.find((uses) => !['export', 'shared'].includes(uses[0]) && uses.length * 2 > entries.length);
  return (running ?? ranked[0])?.[0];
}

/** Whether a member is re-exported or loaded by a line that holds its path. */
const hasOwnLine = ({ parts }: Entry): boolean =>
  parts.some(({ role, node }) => role === 'load' || (role === 'export' && 'source' in node && Boolean(node.source)));

/** Whether a node is in a sequence of some kind, at or below `top`. */
function isWithin(node: t.Node, kind: Use, { tree }: ListFile, top: t.Node = tree.program): boolean {
  return contains(top, node) && tree.listOuter(node, top).some((outer) => sequenceOf(outer)?.kind === kind);
}

function isUsedAs(main: Use, { parts, references }: Entry, listFile: ListFile): boolean {
  const isExported = (reference: Reference): boolean =>
    passesOn(reference, main, listFile) || reference.statement.type === 'ExportNamedDeclaration';
  if (main === 'export') return references.some(isExported);
  const declarations = parts.filter((part) => !isUsing(part));
  const uses = references.filter(({ node }) => !declarations.some((part) => contains(part.node, node)));
  return uses.some(
    ({ node, path }) => main === 'statements' || main === 'shared' || path || isWithin(node, main, listFile),
  );
}

/** An array, an object, an export list or a run of statements, with the members that it holds. */
interface Place {
  readonly part: Part;
  readonly entries: ReadonlySet<Entry>;
}

/** The largest comes first. Statements are in one run if they start with one word, as `router.use(a)` and `router.get(b)` do. */
function listPlaces(entries: readonly Entry[], { text }: ListFile): Place[] {
  const idOf = ({ node, sequence }: Part): string => {
    const word = sequence.kind === 'statements' ? matchAt(/\S[\w$]*/y, text, node.start!) : '';
    return `${sequence.node.start} ${sequence.node.end} ${word}`;
  };
  const isPlaced = (part: Part): boolean => isUsing(part) || part.sequence.kind === 'exports';
  const uses = entries.flatMap((entry) => entry.parts.filter(isPlaced).map((part) => ({ entry, part })));
  return rankBy(uses, ({ part }) => idOf(part))
    .map((own) => ({ part: own[0].part, entries: new Set(own.map(({ entry }) => entry)) }))
    .sort((a, b) => b.entries.size - a.entries.size);
}

/** The members that a place lacks. One that shares an item with another member, as in `[a, pair(b, c)]`, is there. */
function listAbsent(entries: Iterable<Entry>, { part: { sequence }, entries: present }: Place): Entry[] {
  const isInside = ({ node }: Reference): boolean => sequence.kind !== 'statements' && contains(sequence.node, node);
  return [...entries].filter((entry) => !present.has(entry) && !entry.references.some(isInside));
}

/** The one member that is absent from the place that holds all the others. */
function findStray(entries: readonly Entry[], listFile: ListFile): Entry | undefined {
  const main = listPlaces(entries, listFile).find(({ part }) => isUsing(part));
  const [stray, other] = main && main.entries.size >= LEAST_FOR_PLACE ? listAbsent(entries, main) : [];
  return !other && stray?.otherUses.length === 0 ? stray : undefined;
}

/** The listed members that are missing from a further place, which seems meant for all. Each comes with an item there. */
export function listGaps(entries: readonly Entry[], listFile: ListFile): { entry: Entry; node: t.Node }[] {
  // `all = [a, b]` beside `byName = { a, b, c }` lacks c. `open = [a, b]` beside `closed = [c]` doesn't.
  const [largest, ...others] = listPlaces(entries, listFile);
  const isMostOfLargest = ({ part, entries: own }: Place): boolean =>
    own.size > 1 &&
    own.size * 3 >= largest!.entries.size * 2 &&
    [...own].every((entry) => largest!.entries.has(entry)) &&
    !(part.sequence.kind === 'calls' && part.sequence.separator === ',') &&
    // What to export is a choice.
    isUsing(part) &&
    !isInExportsArray(part, listFile);
  return others.filter(isMostOfLargest).flatMap((place) => {
    const { kind } = place.part.sequence;
    // An array of one is no place by itself, but lies inside its member's part.
    const isCounterpart = ({ part, entries: own }: Place): boolean =>
      [...own].every((entry) => !place.entries.has(entry)) &&
      (part.sequence.kind === kind ||
        [...own][0]!.references.some(({ node }) => isWithin(node, kind, listFile, part.node)));
    const elsewhere = new Set(others.filter(isCounterpart).flatMap((other) => [...other.entries]));
    const { node, sequence } = place.part;
    // A person names those that are to stay out in a comment there, as in `[a, b /* not c, d */]`.
    const notes = listFile.text.slice(sequence.node.start!, sequence.node.end!).match(/\/[/*] ?not [^\r\n*]*/g) ?? [];
    const named = `${notes.join(' ').replaceAll(',', ' ')} `;
    const isMeant = (entry: Entry): boolean => elsewhere.has(entry) || named.includes(` ${entry.owner.name} `);
    return listAbsent(largest!.entries, place).flatMap((entry) => (isMeant(entry) ? [] : { entry, node }));
  });
}

/** The entries that count. `wanted` is the use that a form asks for. Without one, it is the use that most entries have. */
export function findUsed(entries: readonly Entry[], wanted: Use | undefined, listFile: ListFile): Set<Entry> {
  if (wanted)
    return new Set(entries.filter(({ references }) => references.some((it) => passesOn(it, wanted, listFile))));
  const main = findMainUse(entries);
  if (main === undefined) return new Set(entries);
  // Where few members have a line of their own, that is another way to be listed.
  const isOwnLineEnough = main === 'export' || entries.filter(hasOwnLine).length * 2 <= entries.length;
  const used = entries.filter((entry) => (isOwnLineEnough && hasOwnLine(entry)) || isUsedAs(main, entry, listFile));
  const stray = main === 'export' || main === 'shared' ? undefined : findStray(used, listFile);
  return new Set(used.filter((entry) => entry !== stray));
}
