// Where the order may matter, sync changes a list only if nothing else depends on the places of its entries.
import type * as t from '@babel/types';
import { groupBy } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import { propertyName } from '../../../core/parse/statements';
import { isWrapper } from '../../../core/parse/static';
import { stringOf } from '../../../core/parse/syntax';
import type { List } from '../read/list';
import { findBindings } from '../read/scopes';
import type { Sequence } from '../read/sequences';
import type { Tree } from '../read/tree';
import { replayOf } from '../template/replay';
import { listRuns, type Run } from '../template/runs';

/** By key, the expressions and patterns that read a property. */
export const indexReads = derived((tree: Tree) => {
  const isRead = (node: t.Node): boolean => {
    const parent = tree.parentOf(node);
    if (node.type === 'ObjectProperty') return parent?.type === 'ObjectPattern';
    return /MemberExpression$/.test(node.type) && !(parent?.type === 'AssignmentExpression' && parent.left === node);
  };
  return groupBy(tree.nodes.filter(isRead), propertyName);
});

/** Whether a node takes the items of a value by their places, as `const [a, b] = value` and `value[0]` do. */
function takesByPlace(node: t.Node, value: t.Node, tree: Tree): boolean {
  if (node.type === 'VariableDeclarator') return node.id.type === 'ArrayPattern';
  if (node.type === 'AssignmentExpression') return node.left.type === 'ArrayPattern';
  if ((node.type !== 'MemberExpression' && node.type !== 'OptionalMemberExpression') || node.object !== value)
    return false;
  const call = tree.parentOf(node);
  const [callback] = call?.type === 'CallExpression' && propertyName(node) === 'then' ? call.arguments : [];
  const isDestructured = callback !== undefined && 'params' in callback && callback.params[0]?.type === 'ArrayPattern';
  return node.computed || isDestructured || /^(at|slice|splice|shift|pop)$/.test(propertyName(node) ?? '');
}

/** The nodes that may hold a value's items in the same order: `value.map(…)`, `Promise.all(value)`, or a variable's uses. */
function listCarriers(node: t.Node, value: t.Node, tree: Tree): readonly t.Node[] {
  function usesOf(target: t.Node): readonly t.Node[] {
    const key = propertyName(target);
    return (key === undefined ? findBindings(tree).get(target)?.uses : indexReads(tree).get(key)) ?? [];
  }
  if (node.type === 'VariableDeclarator') return usesOf(node.id);
  if (node.type === 'AssignmentExpression') return node.right === value ? usesOf(node.left) : [];
  if (/^(Object|Class)Property$/.test(node.type)) return usesOf(node);
  if (node.type === 'SpreadElement') return [tree.parentOf(node)!];
  const isMethod = /MemberExpression$/.test(node.type) && /CallExpression$/.test(tree.parentOf(node)!.type);
  return isMethod || isWrapper(node) || /^(Await|(Optional)?Call)Expression$/.test(node.type) ? [node] : [];
}

const placeTakers = derived((tree: Tree) =>
  derived(({ node: start, kind, separator }: Sequence): t.Node | undefined => {
    const values = new Set(separator === ',' && (kind === 'array' || kind === 'calls') ? [start] : []);
    for (const value of values) {
      const node = tree.parentOf(value)!;
      if (takesByPlace(node, value, tree)) return node;
      for (const carrier of listCarriers(node, value, tree)) values.add(carrier);
    }
    return undefined;
  }),
);

/** Why the items of an array can't move. */
export function findPlaceObjection(sequence: Sequence, tree: Tree): string | undefined {
  const node = placeTakers(tree)(sequence);
  return node && `line ${node.loc?.start.line} takes the entries by their places`;
}

/** The first argument of a call, if it is a string. */
function firstString(item: t.Node): string | undefined {
  const call = item.type === 'ExpressionStatement' ? item.expression : item;
  if (call.type === 'SequenceExpression') return stringOf(call.expressions[0]);
  return call.type === 'CallExpression' ? stringOf(call.arguments[0]) : undefined;
}

/** A call that singles one entry out, as `router.use('/users', requireAuth)` does. A path that all the entries share doesn't. */
const findSinglingCall = derived(({ sequence, neighbours }: Run): t.Node | undefined => {
  const own = new Set(neighbours.flatMap(({ nodes }) => nodes));
  const strings = new Set([...own].flatMap((node) => firstString(node) ?? []));
  return sequence.items.find((item) => strings.size > 1 && !own.has(item) && strings.has(firstString(item)!));
});

/** Why a person must choose a new entry's place. */
export function findOrderObjection(run: Run, tree: Tree): string | undefined {
  if (run.intruder) return `line ${run.intruder.loc?.start.line} stands among the entries, and their order may matter`;
  const call = run.effect === 'runs' ? findSinglingCall(run) : undefined;
  if (call) return `the call on line ${call.loc?.start.line} treats one entry differently from the others`;
  return findPlaceObjection(run.sequence, tree);
}

/** Why sync can add no file at all to a list with a plain pattern. */
export function findWhyOnlyChecked(list: List): string | undefined {
  const replay = replayOf(list);
  return (
    replay.why ??
    listRuns(replay, list)
      .map(({ run }) => findOrderObjection(run, list.listFile.tree))
      .find(Boolean)
  );
}
