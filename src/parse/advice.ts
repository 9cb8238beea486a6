// Warnings about the way that an importer uses a wildcard.
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { nearest } from '../errors';
import { isString } from '../guards';
import { natural } from '../resolve/files/order';
import { hasPattern, isForeign, MOCKING, splitSpecifier } from '../resolve/glob/specifier';
import type { Members, Value } from '../resolve/members/values';
import type { FoundWildcard, Parsed } from '.';
import { importArguments } from './calls';
import { type ImportBinding, stringOf } from './syntax';
import { calleeOf, isCall, isWrapper } from './static';
import { follower, isWritten, type Reached, valueUses } from './uses';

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

/** Whether the code looks to see if a value is there, or puts it there. */
function isTested(read: NodePath): boolean {
  const { parent, key, parentPath } = read.find((path) => !isWrapper(path.parent)) ?? read;
  if (read.isOptionalMemberExpression({ optional: true }) || isWritten(read)) return true;
  if (parent.type === 'LogicalExpression') return key === 'left' || isTested(parentPath!);
  if (parent.type === 'UnaryExpression') return parent.operator === 'typeof' || parent.operator === '!';
  if (parent.type === 'BinaryExpression') return /^[=!]==?$/.test(parent.operator);
  return key === 'test' || ('optional' in parent && parent.optional === true && (key === 'object' || key === 'callee'));
}

/** The key in `'a' in X`, `Object.hasOwn(X, 'a')` or `X.hasOwnProperty('a')`. */
function keyAsked({ path: { parent } }: Reached): string | undefined {
  if (parent.type === 'BinaryExpression' && parent.operator === 'in') return stringOf(parent.left);
  return isCall(parent) ? parent.arguments.map(stringOf).find(isString) : undefined;
}

/** The keys that `const { a } = X` reads with no default. */
function destructured({ path: { parent }, at }: Reached): { key: string; within: Members }[] {
  if (at?.kind !== 'object' || at.entry || parent.type !== 'VariableDeclarator' || parent.id.type !== 'ObjectPattern')
    return [];
  return parent.id.properties.flatMap((it) =>
    it.type === 'ObjectProperty' &&
    !it.computed &&
    it.key.type === 'Identifier' &&
    it.value.type !== 'AssignmentPattern'
      ? { key: it.key.name, within: at }
      : [],
  );
}

function missingKeys(specifier: string, reads: readonly Reached[]): string | undefined {
  const absent = reads.filter((read) => read.at === undefined);
  const tested = new Set([...absent.filter((it) => isTested(it.path)).map((it) => it.key), ...reads.map(keyAsked)]);
  const lines = [...absent, ...reads.flatMap(destructured)].flatMap(({ key = '', within }) => {
    const keys = within?.members?.map(([name]) => name) ?? [];
    const missing = within?.kind === 'pool' ? within.absent?.find(([name]) => name === key) : undefined;
    const mayExist = within?.kind === 'pool' ? !missing : keys.includes(key);
    if (tested.has(key) || key in Object.prototype || mayExist) return [];
    const closest = missing ? missing[1] : nearest(key, keys);
    return `"${specifier}" has no member "${key}". ${closest === undefined ? 'It matches nothing: check the pattern.' : `Did you mean "${closest}"?`}`;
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
  return binding ? (binding.constant ? valueUses(binding) : undefined) : held && [held];
}

export function adviceOn(found: FoundWildcard, values: readonly Value[], file: Parsed): string[] {
  const { specifier, bindings, dialect, form, node } = found.syntax;
  return bindings.flatMap((importBinding, at) => {
    const value = values[at]!;
    if (
      dialect ||
      importBinding.isType ||
      (value.kind !== 'object' && value.kind !== 'pool') ||
      node.type === 'ExportAllDeclaration'
    )
      return [];
    const reads = usesOf(found, importBinding, file)?.map(follower(value));
    const jumped = (reads?.map((it) => it.at) ?? [value]).map(jumpedKeys).find(Boolean);
    const isSpied = reads?.some(
      ({ path, at: read, within }) =>
        read?.kind !== 'module' &&
        within?.kind !== 'pool' &&
        path.key === 0 &&
        /^(jest|vi)\.spyOn$/.test(calleeOf(path.parent) ?? ''),
    );
    const hasThen = form === 'import()' && value.kind === 'object' && value.members.some(([key]) => key === 'then');
    return [
      reads && missingKeys(specifier, reads),
      jumped &&
        `JavaScript lists the integer keys of "${specifier}" out of order: "${jumped[0]}" before "${jumped[1]}". Where order matters, use the array: import list from '${specifier}'.`,
      isSpied && `A spy on the object of "${specifier}" can't reach the code under test. ${OWN_OBJECT}`,
      hasThen &&
        `"${specifier}" has the key "then", so the promise of its import() would never settle. Use another "case", or "exclude" the file.`,
    ].filter(isString);
  });
}
