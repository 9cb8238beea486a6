// How a module uses the `X` of `import * as X`.
import type { Binding, NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import { typeKindOf } from '../exports/module';
import { derived } from '../lazy';
import { isWholeObject, type Members, type Module, type Pool, type Use, type Value } from '../resolve/members/values';
import { calleeOf, outermost } from './static';
import { stringOf } from './syntax';

const TYPE_PARENTS =
  /^(TS(TypeReference|TypeQuery|ExpressionWithTypeArguments|ClassImplements|InterfaceHeritage)|(Generic|Typeof)TypeAnnotation)$/;

const holderOf = (reference: NodePath): NodePath | null =>
  reference.findParent((path) => !/^(TSQualifiedName|QualifiedTypeIdentifier)$/.test(path.type));

export const isTypeQuery = (reference: NodePath): boolean =>
  /^(TSTypeQuery|TypeofTypeAnnotation)$/.test(holderOf(reference)?.type ?? '');

function isTypeUse(reference: NodePath): boolean {
  const holder = holderOf(reference);
  if (holder?.isExportSpecifier()) return Boolean(typeKindOf(holder.node) ?? typeKindOf(holder.parent));
  return TYPE_PARENTS.test(holder?.type ?? '');
}

export function valueUses(binding: Binding): NodePath[] {
  return binding.referencePaths.filter((reference) => !isTypeUse(reference));
}

/** Babel's scope leaves out the names in type annotations, so this takes a walk of its own. */
const listNamesInTypes = derived((scope: Scope): NodePath[] => {
  const found: NodePath[] = [];
  scope.path.traverse({
    Identifier(path) {
      if (/^(left|qualification|typeName|exprName|expression|id)$/.test(String(path.key)) && isTypeUse(path))
        found.push(path);
    },
  });
  return found;
});

export function typeUses({ scope, identifier, referencePaths }: Binding): NodePath[] {
  const named = listNamesInTypes(scope).filter((path) => path.isIdentifier({ name: identifier.name }));
  return [...new Set([...referencePaths.filter(isTypeUse), ...named])];
}

export function useOf(binding: Binding | undefined): Use {
  const values = binding ? valueUses(binding) : [];
  const passesOn = (path: NodePath): boolean => path.type.startsWith('Export') || path.parent.type.startsWith('Export');
  if (values.length > 0) return values.every(passesOn) ? 'export' : 'value';
  const types = binding ? typeUses(binding) : [];
  return types.length === 0 || types.some(isTypeQuery) ? 'none' : 'type';
}

export function isWritten(member: NodePath): boolean {
  const { parent, parentPath, key } = outermost(member);
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return key === 'left';
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'ObjectProperty':
      return key === 'value' && parentPath?.parent.type === 'ObjectPattern';
    default:
      return ['UpdateExpression', 'ArrayPattern', 'RestElement'].includes(parent.type);
  }
}

const isNullish = (node: t.Node): boolean =>
  node.type === 'NullLiteral' ||
  (node.type === 'Identifier' && node.name === 'undefined') ||
  (node.type === 'UnaryExpression' && node.operator === 'void');

/** Whether the code looks to see if a value is there, or puts it there. */
export const isTested = (read: NodePath): boolean =>
  read.isOptionalMemberExpression({ optional: true }) || isResultTested(read);

/** The same, but for the `?.` in `X?.A`, which tests only `X`. */
export function isResultTested(read: NodePath): boolean {
  const { parent, key, parentPath } = outermost(read);
  if (isWritten(read)) return true;
  if (parent.type === 'LogicalExpression') return key === 'left' || isTested(parentPath!);
  if (parent.type === 'UnaryExpression') return parent.operator === 'typeof' || parent.operator === '!';
  if (parent.type === 'BinaryExpression')
    return /^[=!]==?$/.test(parent.operator) && [parent.left, parent.right].some(isNullish);
  if (parent.type === 'SwitchCase') return false;
  return key === 'test' || ('optional' in parent && parent.optional === true && (key === 'object' || key === 'callee'));
}

/** The key in `X.a` or `X['a']`, given the `X`. */
export function keyRead({ parent, key }: NodePath): string | undefined {
  if (parent.type === 'TSQualifiedName' && key === 'left') return parent.right.name;
  if (key !== 'object') return undefined;
  if (parent.type === 'JSXMemberExpression') return parent.property.name;
  if (parent.type !== 'MemberExpression' && parent.type !== 'OptionalMemberExpression') return undefined;
  const { property } = parent;
  if (!parent.computed) return property.type === 'Identifier' ? property.name : undefined;
  return property.type === 'NumericLiteral' ? String(property.value) : stringOf(property);
}

/** The keys that are read from a binding: `a` and `c`, for `X.a.b` and `X['c']`. */
export const keysReadOf = (binding: Binding | undefined): string[] =>
  (binding?.referencePaths ?? []).flatMap((path) => keyRead(path) ?? []);

/** Whether what a call gives can only be read: each use of it goes on down to one of its files. */
export function isOnlyRead(call: NodePath, value: Value): boolean {
  const { parent } = call;
  const id = parent.type === 'VariableDeclarator' ? parent.id : undefined;
  const isLeaf = (key: t.Node): boolean =>
    value.kind === 'object' &&
    value.members.some(([name, member]) => member.kind !== 'object' && key.type === 'Identifier' && key.name === name);
  if (id?.type === 'ObjectPattern')
    return id.properties.every((part) => (part.type === 'RestElement' ? isFlat(value) : isLeaf(part.key)));
  if (parent.type === 'ExpressionStatement') return true;
  const binding = id?.type === 'Identifier' ? call.scope.getBinding(id.name) : undefined;
  return areReads(binding?.referencePaths ?? [call], value);
}

const isFlat = (value: Value): boolean =>
  value.kind !== 'object' || value.members.every(([, member]) => member.kind !== 'object');

export function areReads(uses: readonly NodePath[], value: Value): boolean {
  const follow = follower(value);
  const lists = ({ parent }: NodePath): boolean =>
    parent.type === 'SpreadElement' || /^Object\.(keys|values|entries)$/.test(calleeOf(parent) ?? '');
  return uses.every((use) => {
    const { path, at } = follow(use);
    if (at?.kind === 'object') return calleeOf(path.parent) === 'Object.keys' || (lists(path) && isFlat(at));
    return at?.kind !== 'pool' && !isWritten(path);
  });
}

export interface Reached {
  /** The longest plain read that starts at the use. */
  readonly path: NodePath;
  /** What it reads. There is nothing where the last key doesn't exist. */
  readonly at: Value | undefined;
  readonly key?: string;
  readonly within?: Members | Pool;
}

export const membersOf = derived((object: Members | Pool): ReadonlyMap<string, Value> => new Map(object.members));
const typesOf = derived((object: Members): ReadonlyMap<string, Value> => new Map(object.types));

/** Follows plain reads down a value. With `withTypes`, its files of types count as members. */
export function follower(value: Value, withTypes = false): (use: NodePath) => Reached {
  return (use) => {
    let reached: Reached = { path: use, at: value };
    for (let { path, at } = reached; isWholeObject(at); { path, at } = reached) {
      const key = keyRead(path);
      if (key === undefined || !path.parentPath) break;
      const type = withTypes && at.kind === 'object' ? typesOf(at).get(key) : undefined;
      reached = { path: path.parentPath, at: membersOf(at).get(key) ?? type, key, within: at };
    }
    return reached;
  };
}

export interface Read {
  readonly path: NodePath;
  readonly key: string | undefined;
  readonly module: Module;
}

/**
 * Whether a binding may have a use that Babel's scope doesn't list. It misses names in a direct `eval` and the factory
 * that JSX compiles to. It also takes a name in a parameter's decorator for the parameter of that name, and Babel 7.22
 * skips the decorators of a parameter property.
 */
export function hidesUses(binding: Binding, types: typeof t, jsxFactories: readonly string[]): boolean {
  const { scope, identifier, referencePaths } = binding;
  const isFactory = jsxFactories.includes(identifier.name);
  const listed = new Set(referencePaths.map((use) => use.node));
  let hides = scope.hasGlobal('eval');
  types.traverseFast(scope.block, (node) => {
    hides ||= isFactory && node.type.startsWith('JSX');
    for (const decorator of ('decorators' in node && node.decorators) || []) {
      types.traverseFast(decorator, (part) => {
        hides ||= part.type === 'Identifier' && part.name === identifier.name && !listed.has(part);
      });
    }
  });
  return hides;
}

/** Whether a member expression, such as `X.A` or `<X.A />`, is only read, and with no `?.`. */
export const isPlainRead = (member: NodePath): boolean =>
  (member.type === 'MemberExpression' || member.type === 'JSXMemberExpression') && !isWritten(member);

/** For each use of a binding as a value, the member that it reads, if it is a plain read of one file's export. */
export function plainReads(uses: readonly NodePath[], value: Value): (Read | undefined)[] {
  return uses
    .map(follower(value))
    .map(({ path, at, key }) =>
      at?.kind === 'module' && at.load === 'eager' && isPlainRead(path) ? { path, key, module: at } : undefined,
    );
}

/** Whether code stands in a `jest.mock` factory, which may only use outer names that start with `mock`. */
export function isInMockFactory(path: NodePath): boolean {
  return path.find((at) => at.listKey === 'arguments' && calleeOf(at.parent) === 'jest.mock') !== null;
}

/** Whether a type stands in a class whose decorators may be told of it at run time. */
export function isMetadata(use: NodePath): boolean {
  const isDecorated = (node: t.Node): boolean =>
    ('decorators' in node && Boolean(node.decorators?.length)) ||
    (node.type === 'TSParameterProperty' && isDecorated(node.parameter)) ||
    (node.type === 'ClassMethod' && node.params.some(isDecorated));
  const member = use.findParent((path) => path.isStatement() || path.parent.type === 'ClassBody');
  if (member?.parent.type !== 'ClassBody' || holderOf(use)?.type !== 'TSTypeReference') return false;
  return (
    isDecorated(member.node) || (member.isClassMethod({ kind: 'constructor' }) && isDecorated(member.parentPath.parent))
  );
}
