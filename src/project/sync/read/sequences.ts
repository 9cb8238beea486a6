// The nodes whose children stand side by side, such as a block's statements or an array's elements.
import type * as t from '@babel/types';
import { derived } from '../../../core/lazy';

export interface Sequence {
  readonly node: t.Node;
  readonly kind: 'statements' | 'array' | 'object' | 'exports' | 'calls' | 'other';
  readonly items: readonly t.Node[];
  readonly separator: '' | ',' | '|';
}

const SEQUENCES: Partial<Record<t.Node['type'], [field: string, Sequence['kind'], Sequence['separator']]>> = {
  Program: ['body', 'statements', ''],
  BlockStatement: ['body', 'statements', ''],
  TSModuleBlock: ['body', 'statements', ''],
  SwitchStatement: ['cases', 'statements', ''],
  ClassBody: ['body', 'object', ''],
  TSInterfaceBody: ['body', 'other', ''],
  TSTypeLiteral: ['members', 'other', ''],
  JSXElement: ['children', 'array', ''],
  JSXFragment: ['children', 'array', ''],
  ArrayExpression: ['elements', 'array', ','],
  ObjectExpression: ['properties', 'object', ','],
  ExportNamedDeclaration: ['specifiers', 'exports', ','],
  VariableDeclaration: ['declarations', 'other', ','],
  CallExpression: ['arguments', 'calls', ','],
  NewExpression: ['arguments', 'calls', ','],
  TSUnionType: ['types', 'other', '|'],
};

type MethodCall = t.CallExpression & { readonly callee: t.MemberExpression };

const isMethodCall = (node: t.Node): node is MethodCall =>
  node.type === 'CallExpression' && node.callee.type === 'MemberExpression' && !node.callee.computed;

/** `app.use(a).use(b)` as its first object, and a node for each `.use(…)`, which Babel's tree lacks. */
export const splitChain = derived((node: t.Node): { head: t.Node; links: t.Node[] } | undefined => {
  const links: t.Node[] = [];
  let head = node;
  for (; isMethodCall(head); head = head.callee.object) {
    const expressions = head.arguments as t.Expression[];
    const { start, loc } = head.callee.property;
    links.push({ type: 'SequenceExpression', expressions, start: start! - 1, end: head.end, loc });
  }
  return links.length > 1 ? { head, links: links.reverse() } : undefined;
});

export const sequenceOf = derived((node: t.Node): Sequence | undefined => {
  const chain = splitChain(node);
  if (chain) return { node, kind: 'calls', items: chain.links, separator: '' };
  const [field, kind, separator] = SEQUENCES[node.type] ?? [];
  if (field === undefined) return undefined;
  const children = (node as unknown as Record<string, (t.Node | null)[]>)[field]!;
  const isItem = (child: t.Node | null): child is t.Node =>
    child !== null && !(child.type === 'JSXText' && child.value.trim() === '');
  return { node, kind: kind!, separator: separator!, items: children.filter(isItem) };
});

const indexItems = derived(({ items }: Sequence) => new Map(items.map((item, at) => [item, at])));

export const indexIn = (sequence: Sequence, node: t.Node): number => indexItems(sequence).get(node) ?? -1;

/** In these, the order may matter to the program. */
export const isOrdered = ({ kind }: Sequence): boolean => kind === 'array' || kind === 'calls' || kind === 'statements';

export function listChildren(node: t.Node, types: typeof t): t.Node[] {
  const fields = node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>;
  return (types.VISITOR_KEYS[node.type] ?? []).flatMap((key) => fields[key] ?? []).filter((child) => child !== null);
}
