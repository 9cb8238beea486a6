// An index of a file's syntax tree. It is built with no recursion, so code that is nested too deeply gets a clear error.
import type * as t from '@babel/types';
import { WildcardError } from '../../../core/errors';
import { babelCore, once } from '../../../core/lazy';
import { MAX_LIST_NESTING, MAX_LIST_NODES } from '../../../core/limits';
import { count } from '../../../core/messages';

export const TOO_DEEP = `Its code nests more than ${count(MAX_LIST_NESTING)} levels deep, as a chain of ${MAX_LIST_NESTING / 2} calls does, which is the limit for a synced list. Split that expression, or move the list to a file of its own.`;
const TOO_DENSE = `Its syntax tree has more than ${count(MAX_LIST_NODES)} nodes, which is the limit for a synced list. Move the list to a file of its own.`;

export interface Chain {
  readonly head: t.Node;
  /** A stand-in for each `.use(…)`, for which Babel's tree has no node. Its children are the call's arguments. */
  readonly links: readonly t.Node[];
}

type MethodCall = t.CallExpression & { readonly callee: t.MemberExpression };

const isMethodCall = (node: t.Node): node is MethodCall =>
  node.type === 'CallExpression' && node.callee.type === 'MemberExpression' && !node.callee.computed;

const chains = new WeakMap<t.Node, Chain>();

/** For the whole of `app.use(a).use(b)`: `app`, and its two calls. */
export const chainOf = (node: t.Node): Chain | undefined => chains.get(node);

export const contains = (outer: t.Node, inner: t.Node): boolean =>
  outer.start! <= inner.start! && inner.end! <= outer.end!;

const visitorKeys = once(() => babelCore().types.VISITOR_KEYS);

export function listChildren(node: t.Node): t.Node[] {
  const fields = node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>;
  const children: t.Node[] = [];
  // This runs for every node, where `flatMap` takes several times as long.
  for (const key of visitorKeys()[node.type] ?? []) {
    const field = fields[key];
    for (const child of Array.isArray(field) ? field : [field]) if (child) children.push(child);
  }
  return children;
}

export class Tree {
  /** Each comes before its children. */
  readonly nodes: t.Node[] = [];
  private readonly parents = new Map<t.Node, t.Node>();
  /** In a chain, an argument belongs to its link, and the links belong to the whole chain. */
  private readonly chainParents = new Map<t.Node, t.Node>();

  constructor(readonly program: t.Program) {
    const stack = [{ node: program as t.Node, depth: 0 }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { node, depth } = next;
      if (depth > MAX_LIST_NESTING) throw new WildcardError(TOO_DEEP);
      if (this.nodes.push(node) > MAX_LIST_NODES) throw new WildcardError(TOO_DENSE);
      if (isMethodCall(node) && !this.chainParents.has(node)) this.splitChain(node);
      for (const child of listChildren(node).reverse()) {
        this.parents.set(child, node);
        stack.push({ node: child, depth: depth + 1 });
      }
    }
  }

  parentOf(node: t.Node | undefined): t.Node | undefined {
    return node && this.parents.get(node);
  }

  /** The parent as a reader sees it, to whom the calls of a chain stand side by side. */
  outerOf(node: t.Node): t.Node | undefined {
    return this.chainParents.get(node) ?? this.parents.get(node);
  }

  /** The nodes around a node, nearest first, up to and including `last`. */
  listOuter(node: t.Node, last: t.Node = this.program): t.Node[] {
    const outer: t.Node[] = [];
    for (let at = node; at !== last && at !== this.program;) outer.push((at = this.outerOf(at)!));
    return outer;
  }

  private splitChain(whole: MethodCall): void {
    if (!isMethodCall(whole.callee.object)) return;
    const links: t.Node[] = [];
    let head: t.Node = whole;
    for (; isMethodCall(head); head = head.callee.object) {
      const { start, loc } = head.callee.property;
      const expressions = head.arguments as t.Expression[];
      const link: t.Node = { type: 'SequenceExpression', expressions, start: start! - 1, end: head.end, loc };
      for (const argument of expressions) this.chainParents.set(argument, link);
      if (head !== whole) this.chainParents.set(head, link);
      links.push(link);
    }
    for (const item of [head, ...links]) this.chainParents.set(item, whole);
    chains.set(whole, { head, links: links.reverse() });
  }
}
