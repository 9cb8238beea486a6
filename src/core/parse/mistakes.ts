// Warnings about code that takes a wildcard for another kind of value than it is, and would fail only at run time.
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { nameOf } from '../exports/module';
import type { Module, Value } from '../resolve/members/values';
import { calleeOf, dottedName, isCall, outermost } from './static';
import { isResultTested, isTested, isWritten, keyRead, type Reached } from './uses';

function isCalled(use: NodePath): boolean {
  const { key, parent } = outermost(use);
  if (parent.type === 'JSXOpeningElement') return true;
  return key === 'callee' && (parent.type === 'CallExpression' || parent.type === 'NewExpression');
}

function isIterated(use: NodePath): boolean {
  const { key, parent, parentPath } = outermost(use);
  if (parent.type === 'SpreadElement') return parentPath?.parent.type !== 'ObjectExpression';
  if (parent.type === 'VariableDeclarator') return key === 'init' && parent.id.type === 'ArrayPattern';
  if (key === 0) return /^(Array\.from|Promise\.all)$/.test(calleeOf(parent) ?? '');
  return parent.type === 'ForOfStatement' && key === 'right';
}

/** Whether the code asks what kind of value it has, and so is ready for another kind. */
export function asksKind(use: NodePath): boolean {
  const outer = outermost(use);
  const { key, parent } = outer;
  if (parent.type === 'UnaryExpression') return parent.operator === 'typeof';
  if (parent.type === 'BinaryExpression')
    return parent.operator === 'instanceof' || dottedName(parent.left) === 'Symbol.iterator';
  if (key === 0) return calleeOf(parent) === 'Array.isArray';
  return keyRead(outer) === '__esModule' || ('property' in parent && dottedName(parent.property) === 'Symbol.iterator');
}

/** The keys that `const { a } = X` reads with no default. */
export function destructuredKeys({ parent }: NodePath): string[] {
  if (parent.type !== 'VariableDeclarator' || parent.id.type !== 'ObjectPattern') return [];
  return parent.id.properties.flatMap((property) =>
    property.type === 'ObjectProperty' &&
    !property.computed &&
    property.key.type === 'Identifier' &&
    property.value.type !== 'AssignmentPattern'
      ? property.key.name
      : [],
  );
}

function keyOf(property: t.Node): string | undefined {
  if (!('key' in property) || ('computed' in property && property.computed)) return undefined;
  return property.key.type === 'Identifier' || property.key.type === 'StringLiteral' ? nameOf(property.key) : undefined;
}

const isArrayKey = (key: string): boolean => key in Array.prototype || /^\d+$/.test(key);

/** For the array that a default import gives. */
export function arrayAsObject(specifier: string, name: string, uses: readonly NodePath[]): string | undefined {
  if (uses.some(asksKind)) return undefined;
  const tested = new Set(uses.flatMap((use) => (keyRead(use) && isResultTested(use.parentPath!) ? keyRead(use) : [])));
  const key = uses
    .flatMap((use) => keyRead(use) ?? destructuredKeys(use))
    .find((read) => !isArrayKey(read) && !tested.has(read));
  if (key === undefined && !uses.some(isCalled)) return undefined;
  return (
    `The default import of "${specifier}" is an array of its modules, so ${key === undefined ? `${name} can't be called` : `it has no "${key}"`}. ` +
    `For the members by name, write: import * as ${name} from '${specifier}'.`
  );
}

const isWholeObject = (value: Value | undefined): boolean =>
  value?.kind === 'pool' || (value?.kind === 'object' && !value.entry);

export function objectAsArrayOrFunction(specifier: string, reads: readonly Reached[]): string | undefined {
  const uses = reads.filter(({ at }) => isWholeObject(at)).map(({ path }) => path);
  if (uses.some(asksKind)) return undefined;
  const [iterated, called] = [uses.find(isIterated), uses.find(isCalled)];
  if (iterated)
    return `"${specifier}" gives an object, which can't be iterated. Write Object.values(${String(iterated)}) for its members.`;
  return (
    called &&
    `"${specifier}" gives an object, which can't be called. Call one of its members, or each of Object.values(${String(called)}).`
  );
}

/** The text of the `X.Sub` in `X.Sub.A`. */
export const printObjectOf = (read: NodePath): string => String(read.get('object'));

/** The variable or pattern that takes each item in `for (const item of list)` or `list.map((item) => …)`. */
function itemOf(list: NodePath, loop = 'ForOfStatement'): NodePath | undefined {
  const outer = outermost(list);
  const { key, parent, parentPath } = outer;
  if (parent.type === loop && key === 'right') {
    const left = parentPath!.get('left') as NodePath;
    return left.isVariableDeclaration() ? left.get('declarations')[0]!.get('id') : undefined;
  }
  const call = /^(map|flatMap|forEach)$/.test(keyRead(outer) ?? '') ? parentPath!.parentPath : undefined;
  const callback = call?.isCallExpression() && parentPath!.key === 'callee' ? call.get('arguments')[0] : undefined;
  return callback?.isFunction() ? (callback.get('params') as NodePath[])[0] : undefined;
}

/** The item of a loop over `Object.keys(X)` or `Object.values(X)`, given the `X`. */
const listedBy = (lister: string, { key, parent, parentPath }: NodePath): NodePath | undefined =>
  key === 0 && calleeOf(parent) === lister ? itemOf(parentPath!) : undefined;

/** The uses of a variable that is never assigned again. A pattern is its own use. */
function usesOfItem(item: NodePath | undefined): NodePath[] {
  if (!item?.isIdentifier()) return item ? [item] : [];
  const binding = item.scope.getBinding(item.node.name);
  return binding?.constant ? binding.referencePaths : [];
}

/** The `X[key]`, given the `X`. */
const computedRead = ({ key, parent, parentPath }: NodePath): NodePath[] =>
  key === 'object' && 'computed' in parent && parent.computed ? [parentPath!] : [];

/** The members that `Object.assign(X, { A })` sets, or `X[key] = …` in a loop over the keys of `X`. */
function findAssignedKeys({ path, at }: Reached, reads: readonly Reached[]): string[] {
  if (at?.kind !== 'object' || at.entry) return [];
  const getters = (): string[] => at.members.flatMap(([key, member]) => (isGetter(member) ? key : []));
  if (path.key === 0 && isCall(path.parent) && calleeOf(path.parent) === 'Object.assign') {
    const given = path.parent.arguments.flatMap((source): t.Node[] =>
      source.type === 'ObjectExpression' ? source.properties : [],
    );
    return getters().filter((key) => given.some((property) => keyOf(property) === key));
  }
  const [written] = computedRead(path).filter(isWritten);
  if (!written) return [];
  const keys = reads
    .filter((other) => other.at === at)
    .flatMap((other) => usesOfItem(listedBy('Object.keys', other.path) ?? itemOf(other.path, 'ForInStatement')));
  return keys.some((key) => key.parent === written.node) ? getters() : [];
}

/** A member that loads a file is a getter. Only what `require` gives has setters too. */
const isGetter = (value: Value | undefined): boolean => value?.kind === 'module' && value.load !== 'async';

export function assignedMember(specifier: string, reads: readonly Reached[]): string | undefined {
  const isDeleted = (path: NodePath): boolean => isWritten(path) && outermost(path).parent.type === 'UnaryExpression';
  if (reads.some(({ path, at }) => isWholeObject(at) && computedRead(path).some(isDeleted))) return undefined;
  const deleted = new Set(reads.filter(({ path }) => isDeleted(path)).map(({ key }) => key));
  for (const read of reads) {
    const isPlain = isGetter(read.at) && isWritten(read.path);
    const key = (isPlain ? [read.key] : findAssignedKeys(read, reads)).find((name) => !deleted.has(name));
    if (key !== undefined)
      return `The member "${key}" of "${specifier}" can't be assigned, as no import can. Assign to a copy: { ...${isPlain ? printObjectOf(read.path) : String(read.path)} }.`;
  }
  return undefined;
}

/** The expression that has a member's export. Under load=async, that is `await X.A()`. */
function loadedFrom(path: NodePath, { load }: Module): NodePath | undefined {
  if (load !== 'async') return path;
  const call = path.key === 'callee' && isCall(path.parent) ? outermost(path.parentPath!) : undefined;
  return call?.parent.type === 'AwaitExpression' ? call.parentPath! : undefined;
}

/** Whether the code looks to see what kind of value it has, as in `X.A.__esModule ? … : …` or `'default' in X.A`. */
function isInspected(use: NodePath): boolean {
  const { parent, parentPath } = use;
  if (parent.type === 'BinaryExpression' || parent.type === 'UnaryExpression') return true;
  return (keyRead(use) !== undefined || isCall(parent)) && isTested(parentPath!);
}

/** `use.default`, or a pattern that takes `default` with no fallback and no test. With `...rest`, it may only omit the key. */
function readsDefault(use: NodePath): boolean {
  const pattern = use.key === 'init' && use.parentPath?.isVariableDeclarator() ? use.parentPath.get('id') : use;
  if (!pattern.isObjectPattern()) return keyRead(use) === 'default';
  const properties = pattern.get('properties');
  const taken = properties.find((property) => keyOf(property.node) === 'default')?.get('value') as NodePath | undefined;
  if (!taken || taken.isAssignmentPattern() || properties.some((property) => property.isRestElement())) return false;
  return !usesOfItem(taken).some(isTested);
}

/** Each expression that holds a member's export, with the members that it may be: all, for `X[key]` or an item of `Object.values(X)`. */
function findExportUses({ path, at }: Reached): { modules: readonly Module[]; use: NodePath }[] {
  const isObject = at?.kind === 'object' && !at.entry;
  const paths = isObject ? [...computedRead(path), ...usesOfItem(listedBy('Object.values', path))] : [path];
  const modules = isObject && paths.length > 0 ? at.members.map(([, member]) => member) : [at];
  const isExport = (value: Value | undefined): value is Module =>
    value?.kind === 'module' && value.importedName !== '*';
  if (modules.length === 0 || !modules.every(isExport)) return [];
  return paths
    .flatMap((held) => loadedFrom(held, modules[0]!) ?? [])
    .map((loaded) => ({ modules, use: outermost(loaded) }));
}

/** `X.A.default`, where `X.A` is the export already. `lacksDefault` looks at the member's file. */
export function defaultOfExport(
  specifier: string,
  reads: readonly Reached[],
  lacksDefault: (module: Module) => boolean,
): string | undefined {
  const uses = reads.flatMap(findExportUses);
  const inspected = new Set(uses.filter(({ use }) => isInspected(use)).flatMap(({ modules }) => modules));
  const module = uses.find(
    ({ use, modules }) => readsDefault(use) && modules.every((one) => !inspected.has(one) && lacksDefault(one)),
  )?.modules[0];
  if (!module) return undefined;
  return `In "${specifier}", the member for ${module.path} is that file's export already, and has no "default". Drop the .default, or add import=* to the query for whole modules.`;
}
