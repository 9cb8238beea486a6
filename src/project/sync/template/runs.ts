// A run is where one part of each entry stands, such as the imports or the calls. A new part goes beside its like.
import type * as t from '@babel/types';
import type { DeletedFile } from '../read/dead';
import { type Entry, type Part, pathsOf } from '../read/entries';
import { settingsOf } from '../read/file';
import { isDeleted, type List } from '../read/list';
import type { Member } from '../read/members';
import { indexIn, type Sequence } from '../read/sequences';
import { listOrders, type Order, type Sortable } from './order';
import type { PartTemplate, Sample } from './part';
import type { Pieces } from './pieces';
import { slotsOf } from './print';
import { placeOf, type Replay } from './replay';

/** One entry's items in a run, which a new entry's may go before or after. */
export interface Neighbour extends Sortable {
  readonly entry: Entry;
  readonly nodes: readonly [t.Node, ...t.Node[]];
}

export interface Run {
  readonly sequence: Sequence;
  /** In the file's order. */
  readonly neighbours: readonly Neighbour[];
  /** The orders that they may be in. */
  readonly orders: readonly Order[];
  /** What its items do, one after the other. With `none`, their order makes no difference. */
  readonly effect: 'runs' | 'loads' | 'none';
  /** The first item among its entries that is no part of one, if the order may matter. */
  readonly intruder: t.Node | undefined;
  /** A blank line stands between the entries. */
  readonly isSpaced: boolean;
  /** What a new entry follows if it has no neighbour. */
  readonly start?: t.Node;
}

/** `regular` are the items of code that the template accounts for. */
export function createRun(
  list: List,
  sequence: Sequence,
  unsorted: readonly Neighbour[],
  effect: Run['effect'],
  regular: readonly t.Node[] = [],
): Run {
  const { listFile, comment } = list;
  const neighbours = unsorted.toSorted((a, b) => a.nodes[0].start! - b.nodes[0].start!);
  const indexes = neighbours.flatMap(({ nodes }) => nodes.map((node) => indexIn(sequence, node)));
  const span = effect === 'none' ? [] : sequence.items.slice(indexes[0] ?? 0, indexes.at(-1) ?? 0);
  const parts = [...list.entries.values(), ...list.dead].flatMap((entry) => entry.parts);
  const own = new Set([...regular, ...parts.flatMap(({ role, node }) => (role === 'code' ? [] : node))]);
  const gaps = neighbours.slice(1).flatMap(({ nodes: [node] }, at) => {
    const previous = neighbours[at]!.nodes.at(-1)!;
    const isAdjacent = indexIn(sequence, previous) + 1 === indexIn(sequence, node);
    return isAdjacent ? listFile.text.slice(previous.end!, node.start!) : [];
  });
  const blankLines = gaps.filter((gap) => /\n[ \t]*\r?\n/.test(gap));
  const prefersOwn = effect === 'loads' || settingsOf(comment, listFile).sortBy !== undefined;
  const areLabelled = new Set(neighbours.map(({ label }) => label)).size === neighbours.length;
  return {
    sequence,
    neighbours,
    orders: listOrders(prefersOwn, areLabelled),
    effect,
    intruder: span.find((node) => !own.has(node)),
    isSpaced: blankLines.length > 0 && blankLines.length >= gaps.length * 0.9,
  };
}

export const labelOf = (pieces: Pieces): string =>
  slotsOf(pieces)
    .flatMap(({ kind, value }) => (kind === 'path' ? [] : value))
    .join('\0');

/** Groups the template's parts that follow each other in most entries, as a value's line and its type's do. */
function groupAdjacent({ parts, samples }: Replay): PartTemplate[][] {
  const groups: PartTemplate[][] = [];
  for (const template of parts) {
    const previous = groups.at(-1)?.at(-1);
    const pairs = samples.flatMap((sample) => {
      const first = sample.parts.get(previous?.id ?? '')?.part;
      const second = sample.parts.get(template.id)?.part;
      return first && second ? { first, second } : [];
    });
    const adjacent = pairs.filter(
      ({ first, second }) =>
        first.sequence === second.sequence &&
        indexIn(first.sequence, first.node) + 1 === indexIn(first.sequence, second.node),
    );
    if (adjacent.length * 2 > pairs.length) groups.at(-1)!.push(template);
    else groups.push([template]);
  }
  return groups;
}

/** An entry's items in the place of a group. One that is written in another way counts by its first item there. */
function findNeighbour(sample: Sample, group: readonly PartTemplate[], all: ReadonlySet<string>): Neighbour[] {
  const { part: model } = group[0]!.examples[0]!;
  const { sequence } = model;
  const here = [...sample.parts].filter(([, { part }]) => placeOf(part) === placeOf(model));
  const own = group.flatMap(({ id }) => sample.parts.get(id) ?? []);
  const first = own[0] ?? (here.some(([id]) => all.has(id)) ? undefined : here[0]?.[1]);
  if (!first) return [];
  // A new entry never goes between two items of one member, unless they are parts that other entries keep apart.
  const others = new Set(
    [...sample.parts].flatMap(([id, { part }]) => (all.has(id) && !group.some((it) => it.id === id) ? part.node : [])),
  );
  const mine = new Set(sample.entry.parts.map(({ node }) => node).filter((node) => !others.has(node)));
  let start = indexIn(sequence, first.part.node);
  let end = start;
  while (mine.has(sequence.items[start - 1]!)) start--;
  while (mine.has(sequence.items[end + 1]!)) end++;
  const { entry } = sample;
  const owner = entry.owner as Member | DeletedFile;
  const nodes = sequence.items.slice(start, end + 1) as [t.Node, ...t.Node[]];
  const order = isDeleted(owner) ? 0 : owner.module.order;
  return [{ entry, nodes, specifier: pathsOf(entry)[0]!.specifier, order, label: labelOf(first.pieces) }];
}

function findEffect(group: readonly PartTemplate[], { listFile }: List): Run['effect'] {
  const models = group.map(({ examples }) => examples[0]!.part);
  const textOf = ({ node }: Part): string => listFile.text.slice(node.start!, node.end!);
  // An object whose keys are paths is a table of routes.
  const isOrdered = /^(array|calls|statements)$/.test(models[0]!.sequence.kind) || /^['"]\//.test(textOf(models[0]!));
  // A declaration does something too if it has a call, as `const authRouter = auth(app)` has.
  const acts = (part: Part): boolean => part.role === 'code' && (part.binds.length === 0 || textOf(part).includes('('));
  if (isOrdered && models.some(acts)) return 'runs';
  return models.some(({ role }) => role === 'load') ? 'loads' : 'none';
}

/** Each run of an inferred template, with the parts that go there. */
export function listRuns(replay: Replay, list: List): { run: Run; parts: readonly PartTemplate[] }[] {
  const ids = new Set(replay.parts.map(({ id }) => id));
  const regular = replay.parts.flatMap(({ examples }) => examples.map(({ part }) => part.node));
  return groupAdjacent(replay).map((parts) => {
    const neighbours = replay.samples.flatMap((sample) => findNeighbour(sample, parts, ids));
    const { sequence } = parts[0]!.examples[0]!.part;
    return { run: createRun(list, sequence, neighbours, findEffect(parts, list), regular), parts };
  });
}
