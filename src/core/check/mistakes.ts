// Code that takes a wildcard for another kind of value than it is, and would fail only at run time.
import { resolve } from 'node:path';
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { surelyLacksDefault } from '../exports/default-property';
import { nameOf } from '../exports/module';
import { listOf } from '../guards';
import { calleeOf, dottedName, isCall, outermost } from '../parse/static';
import type { ImportBinding } from '../parse/syntax';
import { isResultTested, isTested, isWritten, keyRead, type Reached } from '../parse/uses';
import { withParameter } from '../resolve/glob/specifier';
import { isWholeObject, type Module, type Value } from '../resolve/members/values';
import type { Checked, Problem } from './problem';
import { keyOf, usesOfTarget } from './reads';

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
function destructuredKeys({ parent }: NodePath): string[] {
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

const isArrayKey = (key: string): boolean => key in Array.prototype || /^\d+$/.test(key);

/** For the array that a default import gives. */
function arrayAsObject(specifier: string, name: string, uses: readonly NodePath[]): Problem | undefined {
  if (uses.some(asksKind) || uses.some(isExtended)) return undefined;
  const tested = new Set(uses.flatMap((use) => (keyRead(use) && isResultTested(use.parentPath!) ? keyRead(use) : [])));
  const findKey = (use: NodePath): string | undefined =>
    listOf(keyRead(use) ?? destructuredKeys(use)).find((key) => !isArrayKey(key) && !tested.has(key));
  const use = uses.find((it) => findKey(it) !== undefined || isCalled(it));
  if (!use) return undefined;
  const key = findKey(use);
  const message =
    `The default import of "${specifier}" is an array of its modules, so ${key === undefined ? `${name} can't be called` : `it has no "${key}"`}. ` +
    `For the members by name, write: import * as ${name} from '${specifier}'.`;
  return { node: use.node, message };
}

function objectAsArrayOrFunction(specifier: string, reads: readonly Reached[]): Problem | undefined {
  const uses = reads.filter(({ at }) => isWholeObject(at)).map(({ path }) => path);
  const use = uses.some(asksKind) ? undefined : uses.find((it) => isIterated(it) || isCalled(it));
  if (!use) return undefined;
  const message = isIterated(use)
    ? `"${specifier}" gives an object, which can't be iterated. Write Object.values(${String(use)}) for its members.`
    : `"${specifier}" gives an object, which can't be called. Call one of its members, or each of Object.values(${String(use)}).`;
  return { node: use.node, message };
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

const usesOfItem = (item: NodePath | undefined): NodePath[] => (item && usesOfTarget(item)) ?? [];

/** The uses of each member in a loop over `Object.values(X)` or `Object.entries(X)`, given the `X`. */
function usesOfListed(object: NodePath): NodePath[] {
  const entry = listedBy('Object.entries', object);
  const value = entry?.isArrayPattern() ? (entry.get('elements')[1] as NodePath | undefined) : undefined;
  return usesOfItem(value ?? listedBy('Object.values', object));
}

/** The `X[key]`, given the `X`. */
export const computedRead = ({ key, parent, parentPath }: NodePath): NodePath[] =>
  key === 'object' && 'computed' in parent && parent.computed ? [parentPath!] : [];

const EXTENDERS = /\.(assign|extend|merge|defaults|set|defineProperty|defineProperties|setPrototypeOf)$/;

/** `X[key] = value`, `Object.assign(X, more)` or `_.extend(X, more)`, given the `X`. */
export function isExtended(use: NodePath): boolean {
  const { key, parent } = outermost(use);
  return computedRead(use).some(isWritten) || (key === 0 && EXTENDERS.test(calleeOf(parent) ?? ''));
}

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

function assignedMember(specifier: string, reads: readonly Reached[]): Problem | undefined {
  const isDeleted = (path: NodePath): boolean => isWritten(path) && outermost(path).parent.type === 'UnaryExpression';
  if (reads.some(({ path, at }) => isWholeObject(at) && computedRead(path).some(isDeleted))) return undefined;
  const deleted = new Set(reads.filter(({ path }) => isDeleted(path)).map(({ key }) => key));
  for (const read of reads) {
    const isPlain = isGetter(read.at) && isWritten(read.path);
    const key = (isPlain ? [read.key] : findAssignedKeys(read, reads)).find((name) => !deleted.has(name));
    if (key === undefined) continue;
    const object = isPlain ? printObjectOf(read.path) : String(read.path);
    const message = `The member "${key}" of "${specifier}" can't be assigned, as no import can. Assign to a copy: { ...${object} }.`;
    return { node: read.path.node, message };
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

interface MemberUse {
  /** The members that it may be: all, for `X[key]` or an item of `Object.values(X)`. */
  readonly modules: readonly Module[];
  readonly use: NodePath;
}

/** Each expression that holds a member which is one export of its file. */
function findMemberUses({ path, at }: Reached): MemberUse[] {
  const isObject = at?.kind === 'object' && !at.entry;
  const paths = isObject ? [...computedRead(path), ...usesOfListed(path)] : [path];
  const modules = isObject && paths.length > 0 ? at.members.map(([, member]) => member) : [at];
  const isExport = (value: Value | undefined): value is Module =>
    value?.kind === 'module' && value.importedName !== '*';
  return modules.length > 0 && modules.every(isExport) ? paths.map((use) => ({ modules, use })) : [];
}

/** `X.A.default`, where `X.A` is the export already. */
function defaultOfExport({ syntax, wildcard }: Checked, members: readonly MemberUse[]): Problem | undefined {
  const { importer, index } = wildcard.scanned!;
  const lacksDefault = ({ path, specifier, importedName }: Module): boolean =>
    !specifier.includes('?') && surelyLacksDefault(resolve(importer, '..', path), importedName, index.lookup);
  const uses = members.flatMap(({ modules, use }) => {
    const loaded = loadedFrom(use, modules[0]!);
    return loaded ? { modules, use: outermost(loaded) } : [];
  });
  const inspected = new Set(uses.filter(({ use }) => isInspected(use)).flatMap(({ modules }) => modules));
  const wrong = uses.find(
    ({ use, modules }) => readsDefault(use) && modules.every((one) => !inspected.has(one) && lacksDefault(one)),
  );
  if (!wrong) return undefined;
  const message =
    `In "${syntax.specifier}", the member for ${wrong.modules[0]!.path} is that file's export already, and has no "default". ` +
    'Drop the .default, or add import=* to the query for whole modules.';
  return { node: wrong.use.node, message };
}

/** `lazy(…)` or `React.lazy(…)`, where that is imported from React. */
function isReactLazy(call: NodePath | null): boolean {
  if (!call?.isCallExpression()) return false;
  const callee = call.get('callee');
  const isOfReact = (object: NodePath): boolean =>
    object.referencesImport('react', 'default') || object.referencesImport('react', '*');
  if (!callee.isMemberExpression()) return callee.referencesImport('react', 'lazy');
  return keyRead(callee.get('object')) === 'lazy' && isOfReact(callee.get('object'));
}

/** React wants a promise of a module, and under load=async a member gives its file's export. */
function lazyExport(specifier: string, members: readonly MemberUse[]): Problem | undefined {
  const wrong = members.find(
    ({ modules, use }) => modules[0]!.load === 'async' && use.key === 0 && isReactLazy(use.parentPath),
  );
  if (!wrong) return undefined;
  const message = `React.lazy needs a whole module, but this loads only its file's export. Give it async () => ({ default: await ${String(wrong.use)}() }), or import from '${withParameter(specifier, 'import=*')}'.`;
  return { node: wrong.use.node, message };
}

const SPY = /^((jest|vi)\.(spyOn|replaceProperty)|sinon\.(spy|stub|replace))$/;

/** `expect(X.A)`, `jest.mocked(X.A)` or `X.A.mockClear()`, which look at a spy and never call it. */
function isAboutSpy(member: NodePath): boolean {
  const outer = outermost(member);
  const { parent, key } = outer;
  if (key !== 0 || !isCall(parent)) return /^mock/.test(keyRead(outer) ?? '');
  return parent.callee.type === 'Identifier'
    ? parent.callee.name === 'expect'
    : /\.mocked$/.test(calleeOf(parent) ?? '');
}

/** Each importer has its own object, so a spy on this one sees only the calls that go through it. */
function idleSpy(specifier: string, reads: readonly Reached[]): Problem | undefined {
  const isSpy = ({ path, at }: Reached): boolean =>
    isWholeObject(at) && outermost(path).key === 0 && SPY.test(calleeOf(outermost(path).parent) ?? '');
  const spy = reads.find(isSpy);
  if (!spy || !reads.every((read) => isSpy(read) || (!isWholeObject(read.at) && isAboutSpy(read.path))))
    return undefined;
  const message =
    `A spy on the object of "${specifier}" can't reach the code under test, as each importer has its own object. ` +
    "Mock the member's file instead.";
  return { node: spy.path.node, message };
}

export function findMistake(
  checked: Checked,
  { as }: ImportBinding,
  value: Value,
  reads: readonly Reached[],
): Problem | undefined {
  const { specifier, form } = checked.syntax;
  if (value.kind === 'array')
    return arrayAsObject(
      specifier,
      nameOf(as!),
      reads.map(({ path }) => path),
    );
  const members = reads.flatMap(findMemberUses);
  const isAssignable = form === 'require' || value.kind === 'module';
  return (
    objectAsArrayOrFunction(specifier, reads) ??
    (isAssignable ? undefined : assignedMember(specifier, reads)) ??
    idleSpy(specifier, reads) ??
    defaultOfExport(checked, members) ??
    lazyExport(specifier, members)
  );
}
