// Warnings about code that takes a wildcard for another kind of value than it is, and would fail only at run time.
import type { NodePath } from '@babel/traverse';
import type { Module, Value } from '../resolve/members/values';
import { isCall, outermost } from './static';
import { isTested, isWritten, keyRead, type Reached } from './uses';

function isCalled(use: NodePath): boolean {
  const { key, parent } = outermost(use);
  if (parent.type === 'JSXOpeningElement') return true;
  return key === 'callee' && (parent.type === 'CallExpression' || parent.type === 'NewExpression');
}

function isIterated(use: NodePath): boolean {
  const { key, parent, parentPath } = outermost(use);
  if (parent.type === 'SpreadElement') return parentPath?.parent.type !== 'ObjectExpression';
  if (parent.type === 'VariableDeclarator') return key === 'init' && parent.id.type === 'ArrayPattern';
  return parent.type === 'ForOfStatement' && key === 'right';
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

const isArrayKey = (key: string): boolean => key in Array.prototype || /^\d+$/.test(key);

/** For the array that a default import gives. */
export function arrayAsObject(specifier: string, name: string, uses: readonly NodePath[]): string | undefined {
  const tested = new Set(uses.flatMap((use) => (keyRead(use) && isTested(use.parentPath!) ? keyRead(use) : [])));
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

/** A member that loads a file is a getter. Only what `require` gives has setters too. */
export function assignedMember(specifier: string, reads: readonly Reached[]): string | undefined {
  const isGetter = ({ at }: Reached): boolean => at?.kind === 'module' && at.load !== 'async';
  const isDeleted = ({ path }: Reached): boolean => outermost(path).parent.type === 'UnaryExpression';
  const deleted = new Set(reads.filter((read) => isWritten(read.path) && isDeleted(read)).map(({ key }) => key));
  const assigned = reads.find((read) => isGetter(read) && isWritten(read.path) && !deleted.has(read.key));
  return (
    assigned &&
    `The member "${assigned.key}" of "${specifier}" can't be assigned, as no import can. Assign to a copy: { ...${printObjectOf(assigned.path)} }.`
  );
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

/** `X.A.default`, where `X.A` is the export already. `lacksDefault` looks at the member's file. */
export function defaultOfExport(
  specifier: string,
  reads: readonly Reached[],
  lacksDefault: (module: Module) => boolean,
): string | undefined {
  const uses = reads.flatMap(({ path, at }) => {
    if (at?.kind !== 'module' || at.importedName === '*') return [];
    const loaded = loadedFrom(path, at);
    return loaded ? { module: at, use: outermost(loaded) } : [];
  });
  const inspected = new Set(uses.filter(({ use }) => isInspected(use)).map(({ module }) => module));
  const module = uses.find(
    (found) => keyRead(found.use) === 'default' && !inspected.has(found.module) && lacksDefault(found.module),
  )?.module;
  if (!module) return undefined;
  return `In "${specifier}", the member for ${module.path} is that file's export already, and has no "default". Drop the .default, or add import=* to the query for whole modules.`;
}
