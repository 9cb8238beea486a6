// How one part of a file uses a member, and whether that is a way to list something.
import type * as t from '@babel/types';
import { babelCore } from '../../core/lazy';
import { toKey } from '../../core/resolve/members/keys';
import { contains, type Entry, type ListFile, type Part } from '../sync';
import { propertyName, withoutProperty } from '../../core/parse/statements';

/** An array that is given to one of these is a hook's dependencies, or one route's middleware. */
const TAKES_NO_LIST = /^use\p{Lu}|\.(use\p{Lu}\w*|get|post|put|patch|delete|all)$/u;

/** What a member is given to join, as in `users(app)`. A function that calls `parse(doc); trim(doc)` lists nothing. */
const HOST =
  /(^|-)(app|application|router|server|api|fastify|express|program|cli|yargs|bot|container|registry|io|sequelize|chai|gulp|grunt|vue)$/;

/** Code that does work of its own or only names a type, unlike `() => import('./a')` or a getter. */
function doesMore(node: t.Node): boolean {
  if (node.type === 'BlockStatement') return node.body.length > 1;
  const isMethod = (node.type === 'ClassMethod' || node.type === 'ObjectMethod') && node.kind !== 'get';
  return (
    isMethod ||
    /^(TSTypeAnnotation|(Function|Class)Declaration|(If|Try)Statement|ConditionalExpression)$/.test(node.type)
  );
}

/** Whether a part is an item of an array or an object, or one of a run of calls, assignments or exports. */
function canBeItem({ node, sequence, isAlias }: Part, textOf: (node: t.Node) => string): boolean {
  // Elements side by side are the parts of a page, unless each is a route or a screen.
  if (sequence.node.type.startsWith('JSX'))
    return node.type === 'JSXElement' && /(Route|Screen)$/.test(textOf(node.openingElement.name));
  if (sequence.kind === 'calls') return sequence.separator === '';
  if (sequence.kind !== 'statements') return !isAlias && sequence.kind !== 'other';
  return node.type === 'ExpressionStatement' || node.type === 'ExportNamedDeclaration';
}

/** Whether an array or an object only serves the code around it, as a Vue component's own `components` do. */
function servesOwner(
  { kind }: Part['sequence'],
  holder: t.Node | undefined,
  textOf: (node: t.Node) => string,
): boolean {
  if (holder?.type === 'ObjectProperty') return kind === 'object' && propertyName(holder) === 'components';
  return holder?.type === 'CallExpression' && TAKES_NO_LIST.test(textOf(holder.callee));
}

/**
 * Whether a call of a member computes something, as `await Post.deleteMany({ user })` does. One that registers the member, as
 * `users(app)` does, is given only what it is to join.
 */
function isWork(call: t.CallExpression, way: readonly t.Node[], { sequence }: Part, isInFunction: boolean): boolean {
  const isAwaited = way.some(({ type }) => type === 'AwaitExpression');
  const { length } = call.arguments;
  if (sequence.kind !== 'statements') return isInFunction && sequence.kind !== 'calls';
  // In `app.use(users.routes())`, it is the outer call that counts.
  if (way.find(({ type }) => type === 'CallExpression') !== call) return false;
  if (length === 0) return isInFunction || isAwaited;
  const arePlain = call.arguments.every(({ type }) => type === 'Identifier' || type === 'ThisExpression');
  const hasHost = call.arguments.some(
    (given) => given.type === 'Identifier' && HOST.test(toKey([given.name], 'kebab')),
  );
  return !arePlain || !hasHost || (isAwaited && call.callee.type === 'MemberExpression');
}

/** The same for parts that use their members alike, whatever else they hold. It is absent for a use that lists nothing. */
export function describeUse(part: Part, { references }: Entry, { text, tree }: ListFile): string | undefined {
  if (part.role !== 'code') return part.role === 'import' ? undefined : part.role;
  const textOf = ({ start, end }: t.Node): string => text.slice(start!, end!);
  const reference = references.find(({ node }) => contains(part.node, node));
  if (!reference || !canBeItem(part, textOf)) return undefined;
  const above = tree.listOuter(part.sequence.node);
  const way = tree.listOuter(reference.node, part.node).reverse();
  const isCalled = (node: t.Node): node is t.CallExpression =>
    node.type === 'CallExpression' && withoutProperty(node.callee) === reference.node;
  const call = way.find(isCalled);
  const isInFunction = above.some((node) => babelCore().types.isFunction(node));
  if (
    way.some(doesMore) ||
    servesOwner(part.sequence, above[0], textOf) ||
    (call && isWork(call, way, part, isInFunction))
  )
    return undefined;

  function describe(node: t.Node, at: number): string {
    if (node.type === 'ObjectProperty' && at > 0) return `${propertyName(node)}:`;
    if (node.type === 'JSXAttribute') return `${textOf(node.name)}=`;
    if (node.type === 'SequenceExpression') return textOf(node).split('(', 1)[0]!;
    // A member that is called must be given what the others are.
    if (node === call) return textOf(call).slice(reference!.node.end! - call.start!);
    const isGiven = node.type === 'CallExpression' && !contains(node.callee, reference!.node);
    return isGiven ? textOf(node.callee) : node.type.replace('MemberExpression', '');
  }
  const steps = way.map(describe).filter(Boolean);
  // Under one key, a member may be lazy or wrapped, and is still listed as the others are.
  const key = steps.findIndex((step) => /[:=]$/.test(step));
  return [part.sequence.kind, ...(key < 0 ? steps : steps.slice(0, key + 1))].join(' ');
}
