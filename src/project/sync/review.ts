// What may be wrong with the entries of listed members: a name that the file no longer has, or a value that is left out.
import { nameOf } from '../../core/exports/module';
import { isScriptFile, withoutScriptExtension } from '../../core/fs';
import { splitSpecifier } from '../../core/resolve/glob/specifier';
import { lettersOf, listValueExports } from '../../core/resolve/members/choose-export';
import type * as t from '@babel/types';
import { type Entry, pathsOf } from './entries';
import { findFile } from './files';
import { createLineTest } from './forms';
import type { List } from './list';
import { isReadable, type Member } from './members';
import { findExport } from './naming';
import type { ModulePath, TakenName } from './paths';
import { hasOnlyTypes } from './statements';

export interface DeadName extends TakenName {
  readonly path: ModulePath;
}

/** The names that an entry takes from an ES module that surely lacks them. */
export function findDeadNames(entry: Entry, { barrel, lookup }: List): DeadName[] {
  return pathsOf(entry).flatMap((path) => {
    const file =
      path.names.length === 0 || splitSpecifier(path.specifier).query ? undefined : findFile(path.specifier, barrel);
    const lacking = path.names.filter(({ name }) => file !== undefined && !findExport(file, name, lookup));
    if (file === undefined || lacking.length === 0) return [];
    // A script's types, and its default where it has no exports, may come from elsewhere.
    const { format } = lookup.summary(file);
    const isDeclared =
      !/\.[cm]?tsx?$/.test(file) && barrel.disk.kind(`${withoutScriptExtension(file)}.d.ts`) === 'file';
    const isDead = ({ name }: TakenName): boolean => format === 'module' || (format === 'script' && name !== 'default');
    return isDeclared || !isScriptFile(file) ? [] : lacking.filter(isDead).map((name) => ({ ...name, path }));
  });
}

/** The specifier that exports a dead name under a form's key, if the file has another export that fits the key. */
export function findMendable(
  { path, node }: DeadName,
  member: Member,
  { barrel, lookup }: List,
): t.ExportSpecifier | undefined {
  const { module, file, key } = member;
  const specifiers = path.holder.type === 'ExportNamedDeclaration' ? path.holder.specifiers : [];
  const specifier = specifiers.find((own) => own.type === 'ExportSpecifier' && own.local === node);
  const hasOther = !module.missingExport && !module.isType && lookup.names(file).has(module.importedName);
  const isOwn =
    specifier?.type === 'ExportSpecifier' &&
    nameOf(specifier.exported) === key &&
    findFile(path.specifier, barrel) === file;
  return isOwn && hasOther ? specifier : undefined;
}

/** The value that an entry leaves out because it passes on only types, as it may have been written when there was none. */
export function findHiddenValue({ owner, mentions }: Entry<Member>, { comment, lookup }: List): string | undefined {
  const areStars = mentions.every(({ node }) => node.type === 'ExportAllDeclaration');
  const areTypes = mentions.every(({ node }) => node.type.startsWith('Export') && hasOnlyTypes(node));
  const mayHide = areStars ? areTypes || owner.key !== undefined : areTypes && comment.form === undefined;
  if (!mayHide || !isReadable(owner)) return undefined;
  const values = listValueExports(owner.file, lookup);
  const named = values.filter((name) => name !== 'default');
  // A plain `export *` passes on every value but the default.
  if (!areTypes) return named.length === 0 ? values[0] : undefined;
  const main = values.find((name) => name === 'default' || lettersOf(name) === lettersOf(owner.name));
  return areStars && owner.key === undefined ? named[0] : main;
}

const LEAST_TO_JUDGE = 3;

/** A warning where a form wouldn't have written most of the lines below it. */
export function judgeForm(list: List): string | undefined {
  const { comment, entries } = list;
  if (comment.form === undefined || entries.size < LEAST_TO_JUDGE) return undefined;
  const isLine = createLineTest(list);
  const others = [...entries.values()].filter(({ parts, owner }) => !parts.some(({ node }) => isLine(node, owner.key)));
  if (others.length * 2 <= entries.size) return undefined;
  const pattern = splitSpecifier(comment.specifier).path;
  return (
    `The comment on line ${comment.node.loc?.start.line} would write ${others.length} of its ${entries.size} entries in another way. ` +
    `To have new ones written as those are, make it // @wildcard '${pattern}', with any "exclude" that it has.`
  );
}
