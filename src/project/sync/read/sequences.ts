// The nodes whose children stand side by side, such as a block's statements or an array's elements.
import type * as t from '@babel/types';
import { derived } from '../../../core/lazy';
import { propertyName } from '../../../core/parse/statements';
import { chainOf } from './tree';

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

/** An array's holes, stray semicolons, and the spaces and comments among JSX elements are no items. */
export function isItem(node: t.Node | null): node is t.Node {
  if (node?.type === 'JSXText') return node.value.trim() !== '';
  if (node?.type === 'JSXExpressionContainer') return node.expression.type !== 'JSXEmptyExpression';
  return node !== null && node.type !== 'EmptyStatement';
}

export const sequenceOf = derived((node: t.Node): Sequence | undefined => {
  const chain = chainOf(node);
  if (chain) return { node, kind: 'calls', items: chain.links, separator: '' };
  const [field, kind, separator] = SEQUENCES[node.type] ?? [];
  if (field === undefined) return undefined;
  const children = (node as unknown as Record<string, (t.Node | null)[]>)[field]!;
  return { node, kind: kind!, separator: separator!, items: children.filter(isItem) };
});

const indexItems = derived(({ items }: Sequence) => new Map(items.map((item, at) => [item, at])));

export const indexIn = (sequence: Sequence, node: t.Node): number => indexItems(sequence).get(node) ?? -1;

/** A property with its key, or what a statement assigns to, with a text such as `models.User`. A setter shares its getter's key. */
export function keyOf(item: t.Node, { kind }: Sequence): { node: t.Node; text: string } | undefined {
  const assignment = item.type === 'ExpressionStatement' ? item.expression : undefined;
  const target = assignment?.type === 'AssignmentExpression' && assignment.operator === '=' ? assignment.left : item;
  const name = 'kind' in item && item.kind === 'set' ? undefined : propertyName(target);
  if (name === undefined || (kind !== 'object' && target === item)) return undefined;
  const isMember = target.type === 'MemberExpression';
  const object =
    isMember && 'name' in target.object ? target.object.name : isMember && (propertyName(target.object) ?? 'this');
  return { node: target, text: object ? `${object}.${name}` : name };
}
