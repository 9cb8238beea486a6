// Turns changes into edits of the tree: which nodes go, and where each new one stands.
import type * as t from '@babel/types';
import { byCodeUnit } from '../../../core/fs';
import { groupBy } from '../../../core/guards';
import { NodeError } from '../../../core/parse/syntax';
import { isChecked } from '../read/compiler';
import { type Entry, pathsOf } from '../read/entries';
import type { List } from '../read/list';
import { type Sequence, sequenceOf } from '../read/sequences';
import type { Addition } from '../template';
import { styleOf } from '../template/form';
import { findSorted } from '../template/order';
import { findQuote, printString } from '../template/print';
import type { Neighbour, Run } from '../template/runs';
import { spellerOf } from '../template/specifier';
import type { Change } from './changes';

export interface Insertion {
  readonly kind: 'insert';
  readonly sequence: Sequence;
  /** An item, or for a statement, any node at the top of the file. */
  readonly anchor: t.Node;
  readonly side: 'before' | 'after';
  readonly text: string;
  /** It starts an entry that a blank line sets apart. */
  readonly isSpaced?: boolean;
}

export type Edit =
  | Insertion
  | { readonly kind: 'remove'; readonly sequence: Sequence; readonly node: t.Node }
  | { readonly kind: 'replace'; readonly sequence?: Sequence; readonly node: t.Node; readonly text: string };

export type NewNode = Exclude<Edit, { kind: 'remove' }>;

export const isNew = (item: t.Node | NewNode): item is NewNode => !('type' in item);

/** The children of one node as they will stand, once these edits of it are made. */
export function arrange(children: readonly t.Node[], edits: readonly Edit[]): (t.Node | NewNode)[] {
  const leaving = new Set(edits.map((edit) => edit.kind !== 'insert' && edit.node));
  const items = [...children.filter((child) => !leaving.has(child)), ...edits.filter((edit) => edit.kind !== 'remove')];
  function offsetOf(item: t.Node | NewNode): number {
    if (!isNew(item)) return item.start!;
    if (item.kind === 'replace') return item.node.start!;
    // Where two nodes touch, what follows the first comes before what precedes the second.
    return item.side === 'after' ? item.anchor.end! - 0.5 : item.anchor.start! - 0.25;
  }
  return items.sort((a, b) => offsetOf(a) - offsetOf(b));
}

/** The nodes of a dead entry that a new one takes the place of. In a sorted list of exports, it goes to its own place. */
function findReplaced({ run, texts }: Addition, dead: Entry | undefined): readonly t.Node[] | undefined {
  const own = dead && run.neighbours.find(({ entry }) => entry === dead)?.nodes;
  if (own?.length !== texts.length) return undefined;
  const others = run.neighbours.filter(({ entry }) => entry !== dead);
  return run.effect === 'runs' || others.length === 0 || !findSorted(others, run.orders) ? own : undefined;
}

/** Each goes to its sorted place if the neighbours are sorted, and else after the last of them. */
function place(run: Run, additions: readonly Addition[], leaving: ReadonlySet<Entry>, list: List): Insertion[] {
  const { sequence, start } = run;
  const neighbours = run.neighbours.filter(({ entry }) => !leaving.has(entry));
  const endOf = (neighbour: Neighbour | undefined): t.Node | undefined => neighbour?.nodes.at(-1);
  // With every other entry gone, a statement can still take the place of one.
  const last = endOf(neighbours.at(-1)) ?? start ?? (sequence.separator === '' && endOf(run.neighbours.at(-1)));
  if (!last)
    throw new NodeError(
      list.comment.node,
      'Every entry goes, so the new ones have none to stand beside. Write one by hand.',
    );
  const sorted = findSorted(neighbours, run.orders);
  const inOrder = sorted ? additions.toSorted((a, b) => byCodeUnit(sorted.keyOf(a), sorted.keyOf(b))) : additions;
  return inOrder.flatMap((addition) => {
    const previous = sorted?.findPrevious(addition);
    const next = sorted && !previous ? neighbours[0]?.nodes[0] : undefined;
    const at = { sequence, anchor: next ?? endOf(previous) ?? last, side: next ? 'before' : 'after' } as const;
    return addition.texts.map((text, index) => ({
      kind: 'insert',
      ...at,
      text,
      isSpaced: run.isSpaced && index === 0,
    }));
  });
}

function listReplacements(change: Change): Edit[] {
  if (change.kind === 'mend') return [{ kind: 'replace', node: change.node, text: change.text }];
  if (change.kind !== 'move') return [];
  const { list, entry, member } = change;
  return pathsOf(entry).map(({ node }) => {
    const quote = list.listFile.text[node.start!] === '"' ? '"' : findQuote(list.listFile);
    return { kind: 'replace', node, text: printString(spellerOf(list)(member), quote) };
  });
}

function editList(list: List, changes: readonly Change[]): Edit[] {
  const adds = changes.filter((change) => change.kind === 'add');
  const dead = changes.flatMap((change) => (change.kind === 'remove' ? change.entry : []));
  const leaving = [...dead, ...adds.flatMap(({ supersedes }) => supersedes ?? [])];
  // If one file goes and one comes, it may have been renamed.
  const renamed = dead.length === 1 && adds.length === 1 ? dead[0] : undefined;
  const replacements = new Map<t.Node, string>();
  const unplaced: Addition[] = [];
  for (const addition of adds.flatMap(({ additions }) => additions)) {
    const replaced = findReplaced(addition, renamed);
    if (replaced) replaced.forEach((node, at) => replacements.set(node, addition.texts[at]!));
    else unplaced.push(addition);
  }
  const removals = leaving.flatMap(({ parts }) =>
    parts.map(({ sequence, node }): Edit => {
      const text = replacements.get(node);
      return text === undefined ? { kind: 'remove', sequence, node } : { kind: 'replace', sequence, node, text };
    }),
  );
  const noNeighbours = new Set<Entry>([...leaving, ...list.dead]);
  const insertions = [...groupBy(unplaced, ({ run }) => run)].flatMap(([run, own]) =>
    place(run, own, noNeighbours, list),
  );
  return [...changes.flatMap(listReplacements), ...removals, ...insertions];
}

/** To TypeScript, a file with no import or export is no module. So `export {}` stands in for the last line, until another comes. */
function keepAsModule(edits: readonly Edit[], list: List): Edit[] {
  const sequence = sequenceOf(list.listFile.tree.program)!;
  const [first, ...others] = sequence.items;
  const isStandIn =
    first?.type === 'ExportNamedDeclaration' && !first.declaration && !first.source && first.specifiers.length === 0;
  if (isStandIn && others.length === 0) return [{ kind: 'remove', sequence, node: first }];
  const own = edits.filter((edit) => edit.sequence === sequence);
  const isModule = arrange(sequence.items, own).some((item) => isNew(item) || /^(Import|Export)/.test(item.type));
  const anchor = sequence.items.findLast(({ type }) => type.startsWith('Export'));
  if (isModule || !anchor || !isChecked(list.listFile)) return [];
  return [{ kind: 'insert', sequence, anchor, side: 'after', text: `export {}${styleOf(list).semicolon}` }];
}

export function toEdits(changes: readonly Change[]): Edit[] {
  const edits = [...groupBy(changes, ({ list }) => list)].flatMap(([list, own]) => editList(list, own));
  return changes[0] ? [...edits, ...keepAsModule(edits, changes[0].list)] : [];
}
