// Edits to JSON, comments and all, that touch no other line.
import { findNodeAtLocation, type Node, type ParseError, parseTree } from 'jsonc-parser';
import { magicString } from '../../../core/lazy';
import { append, type List, Unclear } from './lists';

export function treeOf(text: string): Node {
  const errors: ParseError[] = [];
  const tree = parseTree(text.replace(/^\ufeff/, ' '), errors, { allowTrailingComma: true });
  if (errors.length > 0 || tree?.type !== 'object') throw new Unclear("it isn't a valid JSON object");
  return tree;
}

const spanOf = ({ offset, length }: Node): { start: number; end: number } => ({ start: offset, end: offset + length });
const listOf = (node: Node): List => ({
  open: node.offset,
  close: spanOf(node).end - 1,
  items: (node.children ?? []).map(spanOf),
});

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).map(([key, it]) => `${JSON.stringify(key)}: ${inline(it)}`);
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`;
}

function edited(text: string, list: Node, item: string): string {
  const edits = new (magicString())(text);
  append(edits, listOf(list), item);
  return edits.toString();
}

export function setValue(text: string, path: readonly string[], value: unknown): string {
  const tree = treeOf(text);
  const node = findNodeAtLocation(tree, [...path]);
  if (node) return text.slice(0, node.offset) + inline(value) + text.slice(spanOf(node).end);
  const above = path.slice(0, -1);
  const key = path.at(-1)!;
  const parent = findNodeAtLocation(tree, above);
  if (!parent) return setValue(text, above, { [key]: value });
  if (parent.type !== 'object') throw new Unclear(`its "${above.at(-1)}" isn't an object`);
  return edited(text, parent, `${JSON.stringify(key)}: ${inline(value)}`);
}

/** Makes an array hold these strings, beside any that it has. */
export function addStrings(text: string, path: readonly string[], strings: readonly string[]): string {
  const bare = (it: unknown): string =>
    String(it)
      .replace(/^\$\{configDir\}/, '.')
      .replace(/^\.\/(?=.)|\/$/g, '');
  return strings.reduce((soFar, string) => {
    const list = findNodeAtLocation(treeOf(soFar), [...path]);
    if (!list) return setValue(soFar, path, [string]);
    if (list.type !== 'array') throw new Unclear(`its "${path.at(-1)}" isn't a list`);
    return list.children?.some((it) => bare(it.value) === bare(string))
      ? soFar
      : edited(soFar, list, JSON.stringify(string));
  }, text);
}

/** Takes a key out of the top level, and gives its value's text, moved to the left margin. */
export function takeKey(text: string, key: string): { rest: string; value: string } {
  const properties = treeOf(text).children ?? [];
  const at = properties.findLastIndex((it) => it.children?.[0]?.value === key);
  const before = properties[at - 1];
  const own = properties[at]!;
  const after = properties[at + 1];
  const [from, to] = before ? [spanOf(before).end, spanOf(own).end] : [own.offset, after?.offset ?? spanOf(own).end];
  const indent = /(?<![ \t])[ \t]*$/.exec(text.slice(0, own.offset))![0];
  const { start, end } = spanOf(own.children![1]!);
  return { rest: text.slice(0, from) + text.slice(to), value: text.slice(start, end).replaceAll(`\n${indent}`, '\n') };
}
