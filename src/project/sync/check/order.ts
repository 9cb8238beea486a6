// Where the order may matter, sync changes a list only if nothing else depends on the places of its entries.
import type * as t from '@babel/types';
import { groupBy } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import { propertyName } from '../../../core/parse/statements';
import { calleeOf, isWrapper } from '../../../core/parse/static';
import { stringOf } from '../../../core/parse/syntax';
import type { List } from '../read/list';
import { findBindings } from '../read/scopes';
import type { Sequence } from '../read/sequences';
import type { Tree } from '../read/tree';
import { replayOf } from '../template/replay';
import { listRuns, type Run } from '../template/runs';

/** `db` for the variable db, and for `app.db`. */
const lastNameOf = (node: t.Node): string | undefined =>
  node.type === 'Identifier' ? node.name : node.type === 'ThisExpression' ? 'this' : propertyName(node);

/** By a text such as `db.auth`, the expressions and patterns that read that property. */
const indexReads = derived((tree: Tree) =>
  groupBy(tree.nodes, (node) => {
    const parent = tree.parentOf(node);
    const declarator = parent?.type === 'ObjectPattern' ? tree.parentOf(parent) : undefined;
    const isAssigned = parent?.type === 'AssignmentExpression' && parent.left === node;
    const object =
      declarator && 'init' in declarator ? declarator.init : 'object' in node && !isAssigned && node.object;
    return object && `${lastNameOf(object)}.${propertyName(node)}`;
  }),
);

/** The reads of a property that an object's item defines, or that is assigned to, as `db.auth` is. */
export function listReads(property: t.Node, tree: Tree): t.Node[] {
  const holder = tree.listOuter(property).find(({ type }) => /Declarator$|^Assignment|Property$|^Class/.test(type));
  const target = holder && ('left' in holder ? holder.left : holder.type === 'VariableDeclarator' ? holder.id : holder);
  const object = 'object' in property ? property.object : target;
  const names = new Set([object && lastNameOf(object), 'this']);
  return [...names].flatMap((name) => indexReads(tree).get(`${name}.${propertyName(property)}`) ?? []);
}

const isByPlace = (pattern: t.Node | undefined): boolean =>
  pattern?.type === 'ArrayPattern' ||
  (pattern?.type === 'ObjectPattern' &&
    pattern.properties.some((it) => 'key' in it && it.key.type === 'NumericLiteral'));

/** Whether a node takes the items of a value by their places, as `const [a, b] = value` and `value[0]` do. */
function takesByPlace(node: t.Node, value: t.Node, count: number, tree: Tree): boolean {
  const declarationOf = (id: t.Node): t.Node | undefined => tree.parentOf(findBindings(tree).get(id)?.declarations[0]);
  const paramsOf = (it: t.Node | undefined): readonly t.Node[] => (it && 'params' in it ? it.params : []);
  if (node.type === 'VariableDeclarator') return isByPlace(node.id);
  if (node.type === 'AssignmentExpression') return isByPlace(node.left);
  if ('object' in node && 'computed' in node && node.computed) {
    const loop = tree.parentOf(tree.parentOf(declarationOf(node.property)));
    return node.object === value && loop?.type !== 'ForStatement';
  }
  if (!('arguments' in node && 'callee' in node)) return false;
  const given: readonly t.Node[] = node.arguments;
  const method = node.callee === value ? propertyName(value)! : '';
  // These give their callbacks one item at a time.
  if (/^(map|flatMap|forEach|filter|find\w*|some|every|reduce|sort|toSorted)$/.test(method)) return false;
  if (/^(at|shift|pop)$/.test(method) || (/^sp?lice$/.test(method) && given.length > 0)) return true;
  const isTaker = (params: readonly t.Node[]): boolean => isByPlace(params[0]) || params.length === count;
  return given.map(paramsOf).some(isTaker) || isByPlace(paramsOf(declarationOf(node.callee))[given.indexOf(value)]);
}

/** The nodes that may hold a value's items in the same order: `value.map(…)`, `Promise.all(value)`, or a variable's uses. */
function listCarriers(node: t.Node, value: t.Node, tree: Tree): readonly t.Node[] {
  const usesOf = (target: t.Node | null | undefined): readonly t.Node[] =>
    (target && (propertyName(target) === undefined ? findBindings(tree).get(target)?.uses : listReads(target, tree))) ??
    [];
  if (node.type === 'VariableDeclarator' || node.type === 'FunctionDeclaration') return usesOf(node.id);
  if (node.type === 'AssignmentExpression') return node.right === value ? usesOf(node.left) : [];
  if (/^(Object|Class)Property$/.test(node.type)) return usesOf(node);
  if (node.type === 'SpreadElement' || node.type === 'ReturnStatement') return [tree.parentOf(node)!];
  const isMethod = 'object' in node && 'callee' in tree.parentOf(node)!;
  return isMethod || isWrapper(node) || /(Await|Call|Function)Expression$/.test(node.type) ? [node] : [];
}

const placeTakers = derived((tree: Tree) =>
  derived(({ node: start, kind, separator, items }: Sequence): t.Node | undefined => {
    const isList = separator === ',' && (kind === 'array' || calleeOf(tree.parentOf(start)!) === 'Object.values');
    const first = isList ? start : kind === 'calls' && separator === ',' && items[0];
    const count = items.filter(({ type }) => !type.includes('Function')).length;
    // By value, how many functions it has been handed through. After two, as in `use(configure(all))`, it is something else.
    const values = new Map(first ? [[first, 0]] : []);
    for (const [value, calls] of values) {
      const node = tree.parentOf(value)!;
      if (takesByPlace(node, value, count, tree)) return node;
      const isHanded =
        'callee' in node && node.callee !== value && !/^(Promise|Object|Array)\./.test(calleeOf(node) ?? '');
      for (const carrier of isHanded && calls > 0 ? [] : listCarriers(node, value, tree))
        if (!values.has(carrier)) values.set(carrier, calls + Number(isHanded));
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
