// Reads the arguments of other tools' calls, which must be known at compile time.
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { nameOf } from '../exports/module';
import { isRecord, isRegExp, isString, listOf } from '../guards';
import { quoted, suggest } from '../messages';
import { NodeError, stringOf } from './syntax';

/** Syntax around an expression that makes no difference at run time. */
export function isWrapper(node: t.Node): node is t.Node & { expression: t.Expression } {
  return /^(Parenthesized|TSAs|TSSatisfies|TSNonNull|TypeCast)Expression$|^TSTypeAssertion$/.test(node.type);
}

/** The expression with any parentheses and type assertions around it. */
export const outermost = (path: NodePath): NodePath => path.find((at) => !isWrapper(at.parent)) ?? path;

function unwrap(node: t.Node): t.Node {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

export type Call = t.CallExpression | t.OptionalCallExpression;

export const isCall = (node: t.Node): node is Call =>
  node.type === 'CallExpression' || node.type === 'OptionalCallExpression';

/** `import.meta.glob` or `require.context`, for a call of that form. */
export function calleeOf(node: t.Node): string | undefined {
  return isCall(node) ? dottedName(unwrap(node.callee)) : undefined;
}

/** The text of a property of a variable or of `import.meta`, such as `Object.keys`. */
export function dottedName(node: t.Node): string | undefined {
  if (node.type !== 'MemberExpression' && node.type !== 'OptionalMemberExpression') return undefined;
  if (node.computed || node.property.type !== 'Identifier') return undefined;
  const object = unwrap(node.object);
  if (object.type === 'MetaProperty') return `${object.meta.name}.${object.property.name}.${node.property.name}`;
  return object.type === 'Identifier' ? `${object.name}.${node.property.name}` : undefined;
}

/** Names that the tool knows the value of. */
type Constants = ReadonlyMap<string, string>;

export function evaluate(wrapped: t.Node, constants?: Constants): unknown {
  const node = unwrap(wrapped);
  const valueOf = (part: t.Node): unknown => evaluate(part, constants);
  if (stringOf(node) !== undefined) return stringOf(node);
  if (node.type === 'BooleanLiteral' || node.type === 'NumericLiteral') return node.value;
  if (node.type === 'RegExpLiteral') return regExpOf(node, node.pattern, node.flags);
  if (
    (node.type === 'NewExpression' || node.type === 'CallExpression') &&
    node.callee.type === 'Identifier' &&
    node.callee.name === 'RegExp'
  ) {
    const [source, flags = ''] = node.arguments.map(valueOf);
    if ((isString(source) || isRegExp(source)) && isString(flags)) return regExpOf(node, source, flags);
  }
  if (node.type === 'Identifier' && constants?.has(node.name)) return constants.get(node.name);
  if (node.type === 'TemplateLiteral' && constants) {
    const parts = node.expressions.map(valueOf);
    if (parts.every(isString)) return node.quasis.map(({ value }, at) => `${value.cooked}${parts[at] ?? ''}`).join('');
  }
  if (node.type === 'Identifier' && node.name === 'undefined') return undefined;
  if (node.type === 'ArrayExpression') return node.elements.flatMap((element) => (element ? [evaluate(element)] : []));
  if (node.type === 'ObjectExpression') return Object.fromEntries(node.properties.map(entryOf));
  if (node.type === 'UnaryExpression' && node.operator === '!') return !evaluate(node.argument);
  if (node.type === 'BinaryExpression' && node.operator === '+') {
    const [left, right] = [valueOf(node.left), valueOf(node.right)];
    if (isString(left) && isString(right)) return left + right;
  }
  throw notStatic(node);
}

function regExpOf(node: t.Node, source: string | RegExp, flags: string): RegExp {
  try {
    return new RegExp(source, flags);
  } catch {
    throw new NodeError(node, "This RegExp isn't valid in the version of Node that runs the build. Simplify it.");
  }
}

function entryOf(property: t.ObjectExpression['properties'][number]): [string, unknown] {
  if (property.type !== 'ObjectProperty' || property.computed) throw notStatic(property);
  const { key, value } = property;
  if (key.type !== 'Identifier' && key.type !== 'StringLiteral') throw notStatic(key);
  return [nameOf(key), evaluate(value)];
}

function notStatic(node: t.Node): NodeError {
  return new NodeError(node, "This isn't static. The files are found at compile time, so write it as a literal.");
}

export interface Type<T> {
  readonly expected: string;
  is(value: unknown): value is T;
}

export const TYPES = {
  string: { expected: 'a string', is: isString },
  boolean: { expected: 'true or false', is: (value: unknown): value is boolean => typeof value === 'boolean' },
  regExp: { expected: 'a RegExp', is: isRegExp },
  object: { expected: 'an object', is: isRecord },
  strings: {
    expected: 'a string, or a list of them',
    is: (value: unknown): value is string | string[] => value !== undefined && listOf(value).every(isString),
  },
  any: { expected: 'a literal', is: (value: unknown): value is unknown => value !== undefined },
} satisfies Record<string, Type<unknown>>;

export function choice<const T extends string | boolean>(...values: T[]): Type<T> {
  return {
    expected: `one of ${quoted(values.map(String))}`,
    is: (value): value is T => values.some((allowed) => allowed === value),
  };
}

export function typed<T>(value: unknown, type: Type<T>, what: string, node: t.Node): T {
  if (type.is(value)) return value;
  throw new NodeError(node, `${what} must be ${type.expected}.`);
}

type Typed<Types> = { [Name in keyof Types]?: Types[Name] extends Type<infer T> ? T : never };

export function typedOptions<Types extends Record<string, Type<unknown>>>(
  value: unknown,
  types: Types,
  node: t.Node,
): Typed<Types> {
  const given = Object.entries(typed(value ?? {}, TYPES.object, 'The options', node)).filter(
    ([, option]) => option !== undefined,
  );
  for (const [name, option] of given) {
    const type = Object.hasOwn(types, name) ? types[name] : undefined;
    if (!type) throw new NodeError(node, `The option "${name}" isn't supported. ${suggest(name, Object.keys(types))}`);
    typed(option, type, `The option "${name}"`, node);
  }
  return Object.fromEntries(given) as Typed<Types>;
}

/** The values of a call's arguments. */
export function argumentsOf(call: Call, most: number, constants?: Constants): unknown[] {
  const extra = call.arguments[most];
  if (extra) throw new NodeError(extra, `This call takes at most ${most} arguments. Remove the rest.`);
  return call.arguments.map((argument) => evaluate(argument, constants));
}

/** A call's first argument, for messages and metadata. */
export function labelOf(call: Call): string {
  const first = call.arguments[0] && unwrap(call.arguments[0]);
  const parts = first?.type === 'ArrayExpression' ? first.elements : [first];
  return parts.map((part) => stringOf(part ?? undefined) ?? '…').join(', ');
}
