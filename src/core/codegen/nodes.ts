// AST nodes as literals. Babel's builders check every field of every node, which is slow for thousands of members.
import type * as t from '@babel/types';
import { unicodeRegExp } from '../lazy';

const anyScriptWord = unicodeRegExp(String.raw`^[\p{IDS}_$][\p{IDC}$]*$`);

export const PURE = '#__PURE__';

export const identifier = (name: string): t.Identifier => ({ type: 'Identifier', name });

const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16)}`;

export function string(value: string, origin?: t.Node): t.StringLiteral {
  // With its raw text given, Babel prints `über` as it is, not as `\xFCber`.
  const raw = /^[\w./@-]*$/.test(value) ? `"${value}"` : JSON.stringify(value).replace(/[\u2028\u2029]/g, escape);
  return { type: 'StringLiteral', value, extra: { raw, rawValue: value }, loc: origin?.loc };
}

/** A property's or an export's name. Every parser and target takes the identifiers that this lets through. */
export function name(text: string): t.Identifier | t.StringLiteral {
  const isWord = /^[A-Za-z_$][\w$]*$/.test(text);
  const isForeignWord = !isWord && /^[^./\ud800-\udfff]+$/.test(text) && anyScriptWord().test(text);
  return isWord || isForeignWord ? identifier(text) : string(text);
}

export function member(object: t.Expression, key: string): t.MemberExpression {
  const property = name(key);
  return { type: 'MemberExpression', object, property, computed: property.type !== 'Identifier' };
}

export function call(callee: t.CallExpression['callee'], ...args: t.Expression[]): t.CallExpression {
  return { type: 'CallExpression', callee, arguments: args };
}

/** Babel 7 has `import()` as a call, and Babel 8 as a node of its own. */
export function importCall(source: t.Expression, options: t.Expression | undefined, version: string): t.Expression {
  if (!version.startsWith('7.')) return { type: 'ImportExpression', source, options: options ?? null };
  return call({ type: 'Import' }, source, ...(options ? [options] : []));
}

export function arrow(params: t.ArrowFunctionExpression['params'], body: t.Expression): t.ArrowFunctionExpression {
  return { type: 'ArrowFunctionExpression', params, body, expression: true, async: false };
}

export function nothing(): t.Expression {
  return { type: 'UnaryExpression', operator: 'void', prefix: true, argument: { type: 'NumericLiteral', value: 0 } };
}

export const array = (elements: t.Expression[]): t.ArrayExpression => ({ type: 'ArrayExpression', elements });

export function object(properties: t.ObjectExpression['properties']): t.ObjectExpression {
  return { type: 'ObjectExpression', properties };
}

export function property(key: string, value: t.Expression): t.ObjectProperty {
  // Written plainly, `__proto__: x` would set the prototype.
  const computed = key === '__proto__';
  return { type: 'ObjectProperty', key: computed ? string(key) : name(key), value, computed, shorthand: false };
}

export function getter(key: string, argument: t.Expression): t.ObjectMethod {
  const body: t.BlockStatement = {
    type: 'BlockStatement',
    body: [{ type: 'ReturnStatement', argument }],
    directives: [],
  };
  return {
    type: 'ObjectMethod',
    kind: 'get',
    key: name(key),
    params: [],
    body,
    computed: false,
    generator: false,
    async: false,
  };
}

export function constant(id: t.Identifier, init: t.Expression): t.VariableDeclaration {
  return { type: 'VariableDeclaration', kind: 'const', declarations: [{ type: 'VariableDeclarator', id, init }] };
}

export function importSpecifier(importedName: string, local: t.Identifier): t.ImportDeclaration['specifiers'][number] {
  if (importedName === 'default') return { type: 'ImportDefaultSpecifier', local };
  return importedName === '*'
    ? { type: 'ImportNamespaceSpecifier', local }
    : { type: 'ImportSpecifier', local, imported: name(importedName) };
}

export function exportSpecifier(local: string, exported: t.Identifier | t.StringLiteral): t.ExportSpecifier {
  // `export { "a-b" as c } from` is valid, though Babel 7's types don't say so.
  return { type: 'ExportSpecifier', local: name(local) as t.Identifier, exported };
}

/** Makes source maps point at the wildcard. Functions get no position, or coverage tools would count them. */
export function at<Node extends t.Node>(node: Node, origin: t.Node): Node {
  node.loc = origin.loc;
  return node;
}
