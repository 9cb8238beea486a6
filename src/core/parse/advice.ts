// Warnings about the way that an importer uses a wildcard.
import { resolve } from 'node:path';
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { surelyLacksDefault } from '../exports/default-property';
import { nameOf } from '../exports/module';
import { isComponentFile } from '../fs';
import { isString } from '../guards';
import { natural } from '../resolve/files/order';
import { hasPattern, isForeign, MOCKING, splitSpecifier } from '../resolve/glob/specifier';
import { findRespelling } from '../resolve/members/absent';
import type { Members, Module, Pool, Value } from '../resolve/members/values';
import type { Wildcard } from '../resolve/wildcard';
import type { FoundWildcard, Parsed } from '.';
import { importArguments } from './calls';
import {
  arrayAsObject,
  asksKind,
  assignedMember,
  defaultOfExport,
  destructuredKeys,
  objectAsArrayOrFunction,
  printObjectOf,
} from './mistakes';
import { calleeOf, isCall } from './static';
import { type ImportBinding, stringOf, type WildcardSyntax } from './syntax';
import { follower, isTested, type Reached, valueUses } from './uses';

interface Advised extends FoundWildcard {
  readonly wildcard: Wildcard;
  /** One value for each of its bindings. */
  readonly values: readonly Value[];
}

const MOCK = new RegExp(String.raw`\b(?:jest|vi)\s*\.\s*(?:${MOCKING})\b`);
const OWN_OBJECT = "Each importer has its own object, so mock the member's file instead.";

export function mockWarnings({ code, ast }: Parsed, types: typeof t): string[] {
  const specifiers = new Set<string>();
  if (!MOCK.test(code)) return [];
  types.traverseFast(ast.program, (node) => {
    const named = isCall(node) && MOCK.test(calleeOf(node) ?? '') ? node.arguments[0] : undefined;
    // Vitest also takes `vi.mock(import('…'))`.
    const specifier = named && stringOf(importArguments(named)?.[0] ?? named);
    if (specifier && !isForeign(specifier) && hasPattern(splitSpecifier(specifier).path)) specifiers.add(specifier);
  });
  return [...specifiers].map((specifier) => `A mock of the wildcard "${specifier}" can't work. ${OWN_OBJECT}`);
}

/** The key in `'a' in X`, `Object.hasOwn(X, 'a')` or `X.hasOwnProperty('a')`. */
function keyAsked({ path: { parent } }: Reached): string | undefined {
  if (parent.type === 'BinaryExpression' && parent.operator === 'in') return stringOf(parent.left);
  return isCall(parent) ? parent.arguments.map(stringOf).find(isString) : undefined;
}

function destructured({ path, at }: Reached): Reached[] {
  return at?.kind === 'object' && !at.entry
    ? destructuredKeys(path).map((key) => ({ path, at: undefined, key, within: at }))
    : [];
}

/** The keys that lead from a value down to an object inside it. */
function findKeysTo(inner: Value | undefined, value: Value): string[] | undefined {
  if (value === inner) return [];
  for (const [key, member] of value.kind === 'object' ? value.members : []) {
    const below = findKeysTo(inner, member);
    if (below) return [key, ...below];
  }
  return undefined;
}

function missingKeys({ syntax, wildcard, values }: Advised, reads: readonly Reached[]): string | undefined {
  const isKindTest = ({ path, at, key }: Reached): boolean =>
    at ? at.kind !== 'module' && asksKind(path) : key === '__esModule';
  if (reads.some(isKindTest)) return undefined;
  const absent = reads.filter((read) => read.at === undefined);
  const tested = new Set([
    ...absent.filter((read) => isTested(read.path)).map((read) => read.key),
    ...reads.map(keyAsked),
  ]);
  const lines = [...absent, ...reads.flatMap(destructured)].flatMap((read) => {
    const { path, key = '', within } = read;
    const keys = within?.members?.map(([other]) => other) ?? [];
    const missing = within?.kind === 'pool' ? within.absent?.find(([other]) => other === key) : undefined;
    const mayExist = within?.kind === 'pool' ? !missing : keys.includes(key);
    if (tested.has(key) || key in Object.prototype || mayExist) return [];
    const lacks = `"${syntax.specifier}" has no member "${key}".`;
    if ((key in Array.prototype || key === '0') && findRespelling(key, keys) === undefined) {
      const isDestructured = !absent.includes(read);
      const object = isDestructured ? String(path) : printObjectOf(path);
      return `${lacks} It gives an object, so for an array write Object.values(${object}).`;
    }
    const above = syntax.bindings.flatMap(({ selection }, at) => {
      const below = findKeysTo(within, values[at]!);
      return below && selection.kind === 'member' ? [selection.key, ...below] : (below ?? []);
    });
    if (!missing) return `${lacks} ${wildcard.adviseOnAbsent?.(key, keys, above)}`;
    return `${lacks} ${missing[1] === undefined ? 'No matched file exports it.' : `Did you mean "${missing[1]}"?`}`;
  });
  return lines.length === 0
    ? undefined
    : `${[...new Set(lines)].join(' ')} If it may be absent, test for it, as with ?. or ??.`;
}

/** Two keys that JavaScript lists the other way round, where that is neither our order nor the numbers' own. */
function jumpedKeys(value: Value | undefined): [string, string] | undefined {
  if (value?.kind !== 'object') return undefined;
  const keys = value.members.map(([key]) => key);
  const listed = keys.some((key) => /^\d+$/.test(key)) ? Object.keys(Object.fromEntries(value.members)) : keys;
  const at = listed.findIndex((key, i) => key !== keys[i]);
  const isNumeric = at >= 0 && keys.toSorted(natural).every((key, i) => key === listed[i]);
  if (at >= 0 && !isNumeric) return [listed[at]!, keys[at]!];
  return value.members.map(([, member]) => jumpedKeys(member)).find(Boolean);
}

/** The places where an object is used, or `undefined` where it leaves the file whole. */
function usesOf({ syntax, path }: FoundWildcard, { as }: ImportBinding, file: Parsed): NodePath[] | undefined {
  const held = syntax.form === 'import()' && path?.parent.type === 'AwaitExpression' ? path.parentPath! : path;
  if (syntax.form === 'export' || (syntax.form === 'import()' && held === path)) return undefined;
  const id = !held ? as : held.parent.type === 'VariableDeclarator' ? held.parent.id : undefined;
  const binding = id?.type === 'Identifier' ? (held ?? file.path).scope.getBinding(id.name) : undefined;
  if (!binding) return held && [held];
  // Babel doesn't call an imported name constant, since its module may change it.
  return binding.constantViolations.length === 0 ? valueUses(binding) : undefined;
}

/** Whether an import binds the whole object, and nothing refers to that. A component's markup may do so unseen. */
export function isUnusedObject({ form, bindings }: WildcardSyntax, file: Parsed, importer: string): boolean {
  const isUnused = ({ selection, as }: ImportBinding): boolean =>
    selection.kind === 'object' && as !== undefined && file.path.scope.getBinding(nameOf(as))?.referenced === false;
  return form === 'import' && !isComponentFile(importer) && bindings.every(isUnused);
}

function objectAdvice(
  advised: Advised,
  value: Members | Pool,
  reads?: readonly Reached[],
): (string | false | undefined)[] {
  const { specifier, form } = advised.syntax;
  const jumped = (reads?.map((read) => read.at) ?? [value]).map(jumpedKeys).find(Boolean);
  const isSpied = reads?.some(
    ({ path, at: read, within }) =>
      read?.kind !== 'module' &&
      within?.kind !== 'pool' &&
      path.key === 0 &&
      /^(jest|vi)\.spyOn$/.test(calleeOf(path.parent) ?? ''),
  );
  const hasThen = form === 'import()' && value.kind === 'object' && value.members.some(([key]) => key === 'then');
  return [
    reads && missingKeys(advised, reads),
    reads && objectAsArrayOrFunction(specifier, reads),
    reads && form !== 'require' && assignedMember(specifier, reads),
    jumped &&
      `JavaScript lists the integer keys of "${specifier}" out of order: "${jumped[0]}" before "${jumped[1]}". Where order matters, use the array: import list from '${specifier}'.`,
    isSpied && `A spy on the object of "${specifier}" can't reach the code under test. ${OWN_OBJECT}`,
    hasThen &&
      `"${specifier}" has the key "then", so the promise of its import() would never settle. Use another "case", or "exclude" the file.`,
  ];
}

export function adviceOn(advised: Advised, file: Parsed, importer: string): string[] {
  const { syntax, wildcard, values } = advised;
  const { specifier, bindings, dialect, node } = syntax;
  if (dialect || node.type === 'ExportAllDeclaration') return [];
  const lacksDefault = ({ path, specifier: member, importedName }: Module): boolean =>
    !member.includes('?') &&
    wildcard.exports !== undefined &&
    surelyLacksDefault(resolve(importer, '..', path), importedName, wildcard.exports);
  // Finding the uses of a name takes a crawl of the scope, which a plain import by name is spared.
  const mayReadDefault = !file.code || /\.\s*default\b|\[\s*['"`]default|[{,]\s*default\s*:/.test(file.code);

  return bindings.flatMap((importBinding, at) => {
    const value = values[at]!;
    if (importBinding.isType || (value.kind === 'module' && !mayReadDefault)) return [];
    const uses = usesOf(advised, importBinding, file);
    const reads = uses?.map(follower(value));
    return [
      ...(value.kind === 'object' || value.kind === 'pool' ? objectAdvice(advised, value, reads) : []),
      uses && value.kind === 'array' && arrayAsObject(specifier, nameOf(importBinding.as!), uses),
      reads && defaultOfExport(specifier, reads, lacksDefault),
    ].filter(isString);
  });
}
