// What may be wrong with the entries of listed members: a name that the file no longer has, or a value that is left out.
import type * as t from '@babel/types';
import { nameOf } from '../../../core/exports/module';
import { importName, isTypeScriptFile, withoutScriptExtension } from '../../../core/fs';
import { splitSpecifier } from '../../../core/resolve/glob/specifier';
import { lettersOf, listValueExports } from '../../../core/resolve/members/choose-export';
import { type Entry, isStarred, listTaken, pathsOf } from '../read/entries';
import { findFile } from '../read/targets';
import type { List } from '../read/list';
import { isEmpty, isReadable, type Member } from '../read/members';
import { findExport } from '../template/naming';
import type { ModulePath, TakenName } from '../read/paths';
import { hasOnlyTypes } from '../../../core/parse/statements';

export interface DeadName extends TakenName {
  readonly path: ModulePath;
}

/** Whether a file surely lacks a name. A script's types may come from a declaration beside it, or from its JSDoc. */
function lacks(file: string, name: string, { listFile, lookup }: List): boolean {
  if (name === '__esModule' || findExport(file, name, lookup)) return false;
  const source = lookup.source(file);
  const mayBeInJsDoc = /@(typedef|callback)\b/.test(source.text ?? '') && source.mentions(name);
  const isDeclared = listFile.disk.kind(`${withoutScriptExtension(file)}.d.ts`) === 'file';
  if (!isTypeScriptFile(file) && (isDeclared || mayBeInJsDoc)) return false;
  // A script with no exports has a default under a bundler's interop.
  return name !== 'default' || lookup.summary(file).format !== 'script' || isEmpty(file, lookup);
}

/** The names that an entry takes from a file that lacks them. */
export function findDeadNames(entry: Entry, list: List): DeadName[] {
  const { listFile } = list;
  return entry.references.flatMap(({ path }) => {
    const taken = path && !splitSpecifier(path.specifier).query ? listTaken(path, entry) : [];
    const file = path && taken.length > 0 ? findFile(path.specifier, listFile) : undefined;
    if (!path || file === undefined) return [];
    const dead = taken.filter(({ name }) => lacks(file, name, list));
    // A property may be optional, as `page.loader` is, so it counts only if the file has none of those that are read.
    const isStatic = 'source' in path.holder && path.holder.type !== 'ImportExpression' && path.variable === undefined;
    return isStatic || dead.length === taken.length ? dead.map((name) => ({ ...name, path })) : [];
  });
}

/** A path such as `./a.js`, where the file is a.mjs. Only a compiler that renames its output makes that right. */
export function findWrongExtension(entry: Entry<Member>): ModulePath | undefined {
  const kindOf = (typed: string): string | undefined => /\.([cm]?)[jt]sx?$/.exec(splitSpecifier(typed).path)?.[1];
  const { module } = entry.owner;
  const actual = kindOf(module.path);
  const spelt = kindOf(module.specifier);
  const isOwn = (typed: string): boolean => importName(typed) === importName(module.specifier);
  return pathsOf(entry).find(
    ({ specifier }) => isOwn(specifier) && ![undefined, actual, spelt].includes(kindOf(specifier)),
  );
}

/** The specifier that exports a dead name under a form's key, if the file has another export that fits the key. */
export function findMendable(
  { path, node }: DeadName,
  member: Member,
  { listFile, lookup }: List,
): t.ExportSpecifier | undefined {
  const { module, file, key } = member;
  const specifiers = path.holder.type === 'ExportNamedDeclaration' ? path.holder.specifiers : [];
  const specifier = specifiers.find((own) => own.type === 'ExportSpecifier' && own.local === node);
  const hasOther = !module.missingExport && !module.isType && lookup.names(file).has(module.importedName);
  const isOwn =
    specifier?.type === 'ExportSpecifier' &&
    nameOf(specifier.exported) === key &&
    findFile(path.specifier, listFile) === file;
  return isOwn && hasOther ? specifier : undefined;
}

/** The value that an entry leaves out because it passes on only types, as it may have been written when there was none. */
export function findHiddenValue(entry: Entry<Member>, { use, lookup }: List): string | undefined {
  const { owner } = entry;
  const isBareImport = (node: t.Node): boolean => node.type === 'ImportDeclaration' && node.specifiers.length === 0;
  const nodes = entry.references.map(({ node }) => node).filter((node) => !isBareImport(node));
  const areTypes = nodes.length > 0 && nodes.every((node) => node.type.startsWith('Export') && hasOnlyTypes(node));
  const hasKey = owner.key !== undefined;
  if (!isReadable(owner) || !(areTypes || (hasKey && isStarred(entry)))) return undefined;
  const values = listValueExports(owner.file, lookup);
  const named = values.filter((name) => name !== 'default');
  // A plain `export *` passes on every value but the default.
  if (!areTypes) return named.length === 0 ? values[0] : undefined;
  if (nodes.some(({ type }) => type === 'ExportAllDeclaration')) return hasKey ? values[0] : named[0];
  // Under a form, types that are exported by name are a person's choice.
  return use ? undefined : values.find((name) => name === 'default' || lettersOf(name) === lettersOf(owner.name));
}
