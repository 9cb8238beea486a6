// Where each part of a plain pattern's entries stands, so that a new one can go beside its like.
import type * as t from '@babel/types';
import { stringOf } from '../../../core/parse/syntax';
import { settingsOf } from '../read/file';
import { pathsOf } from '../read/entries';
import { type DeletedFile, isDeleted, type List } from '../read/list';
import type { Member } from '../read/members';
import { BY_LABEL, listOrders } from './order';
import type { PartTemplate, Sample } from './part';
import type { Pieces } from './pieces';
import { slotsOf } from './print';
import { placeOf, type Replay } from './replay';
import { indexIn, isOrdered } from '../read/sequences';
import type { Neighbour, Place } from './template';

const SORTED_SHARE = 0.9;

export const labelOf = (pieces: Pieces): string =>
  slotsOf(pieces)
    .flatMap(({ kind, value }) => (kind === 'path' ? [] : value))
    .join('\0');

/** Groups the template's parts that follow each other in most entries, as a value's line and its type's do. */
export function groupAdjacent({ parts, samples }: Replay): PartTemplate[][] {
  const groups: PartTemplate[][] = [];
  for (const template of parts) {
    const previous = groups.at(-1)?.at(-1);
    const pairs = samples.flatMap((sample) => {
      const [first, second] = [sample.parts.get(previous?.id ?? '')?.part, sample.parts.get(template.id)?.part];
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
  let [start, end] = [indexIn(sequence, first.part.node), indexIn(sequence, first.part.node)];
  while (mine.has(sequence.items[start - 1]!)) start--;
  while (mine.has(sequence.items[end + 1]!)) end++;
  const { entry } = sample;
  const owner = entry.owner as Member | DeletedFile;
  const nodes = sequence.items.slice(start, end + 1) as [t.Node, ...t.Node[]];
  return [
    {
      entry,
      nodes,
      specifier: pathsOf(entry)[0]!.specifier,
      order: isDeleted(owner) ? 0 : owner.module.order,
      label: labelOf(first.pieces),
    },
  ];
}

export function findPlace(
  group: readonly PartTemplate[],
  { samples, parts }: Replay,
  { barrel, comment }: List,
): Place {
  const ids = new Set(parts.map(({ id }) => id));
  const models = group.map(({ examples }) => examples[0]!.part);
  const { sequence } = models[0]!;
  const neighbours = samples
    .flatMap((sample) => findNeighbour(sample, group, ids))
    .sort((a, b) => a.nodes[0].start! - b.nodes[0].start!);
  const gaps = neighbours
    .slice(1)
    .map(({ nodes }, at) => barrel.text.slice(neighbours[at]!.nodes.at(-1)!.end!, nodes[0].start!));
  const loads = models.some(({ role }) => role === 'load');
  const byPath = listOrders(loads || settingsOf(comment, barrel).sortBy !== undefined);
  const areLabelled = new Set(neighbours.map(({ label }) => label)).size === neighbours.length;
  return {
    sequence,
    neighbours,
    orders: areLabelled ? [...byPath, ...BY_LABEL] : byPath,
    share: SORTED_SHARE,
    isOrdered: isOrdered(sequence) && models.some(({ role, binds }) => role === 'code' && binds.length === 0),
    isSpaced: gaps.filter((gap) => /\n[ \t]*\r?\n/.test(gap)).length * 2 > gaps.length,
  };
}

interface Call {
  /** It is empty for a link of a chain. */
  readonly object: string;
  /** Its method, and the number of its arguments. */
  readonly shape: string;
  /** Its method and its first argument, if that is a string. */
  readonly subject: string | undefined;
}

function readCall(node: t.Node, text: string): Call | undefined {
  const inner = node.type === 'ExpressionStatement' ? node.expression : node;
  const call = inner.type === 'AwaitExpression' ? inner.argument : inner;
  if (call.type !== 'CallExpression' && call.type !== 'SequenceExpression') return undefined;
  const callee = text.slice(call.start!, call.end!).split('(', 1)[0]!.trim();
  const given = call.type === 'CallExpression' ? call.arguments : call.expressions;
  const first = stringOf(given[0]);
  return {
    object: callee.replace(/\.[\w$]+$/, ''),
    shape: `${callee} ${given.length}`,
    subject: first && `${callee} ${first}`,
  };
}

/**
 * In a run of calls, one that names no member but treats some differently: `router.use(requireAuth)` between two entries, or
 * `router.use('/users', requireAuth)` anywhere.
 */
export function findOtherCall({ sequence, neighbours }: Place, text: string): t.Node | undefined {
  const nodes = neighbours.flatMap((neighbour) => neighbour.nodes);
  const isRun = sequence.kind === 'statements' || (sequence.kind === 'calls' && sequence.separator === '');
  const calls = isRun ? nodes.flatMap((node) => readCall(node, text) ?? []) : [];
  if (calls.length === 0) return undefined;
  const [objects, shapes, subjects] = (['object', 'shape', 'subject'] as const).map(
    (key) => new Set(calls.map((call) => call[key])),
  );
  const own = new Set(nodes);
  return sequence.items.find((node) => {
    const call = own.has(node) ? undefined : readCall(node, text);
    if (!call || !objects!.has(call.object)) return false;
    const isBetween = nodes[0]!.start! < node.start! && node.start! < nodes.at(-1)!.start!;
    // Where every entry is mounted at one path, such as '/', that path singles none out.
    const isSingledOut = call.subject !== undefined && subjects!.size > 1 && subjects!.has(call.subject);
    return isSingledOut || (isBetween && !shapes!.has(call.shape));
  });
}
