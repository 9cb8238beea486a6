// What may be wrong with the entries of listed members: a name that the file no longer has, or a value that is left out.
import type * as t from '@babel/types';
import { nameOf } from '../../../core/exports/module';
import { importName, withoutScriptExtension } from '../../../core/fs';
import { splitSpecifier } from '../../../core/resolve/glob/specifier';
import { lettersOf, listValueExports } from '../../../core/resolve/members/choose-export';
import { type Entry, isStarred, listTaken, pathsOf } from '../read/entries';
import { findFile } from '../read/targets';
import { createLineTest } from '../template/form';
import type { List } from '../read/list';
import { isEmpty, isReadable, type Member } from '../read/members';
import { findExport } from '../template/naming';
import type { ModulePath, TakenName } from '../read/paths';
import { hasOnlyTypes } from '../../../core/parse/statements';

export interface DeadName extends TakenName {
  readonly path: ModulePath;
}

/** Whether a file surely lacks a name. A script's types may come from a declaration beside it, or from its JSDoc. */
function lacks(file: string, name: string, { barrel, lookup }: List): boolean {
  if (name === '__esModule' || findExport(file, name, lookup)) return false;
  const source = lookup.source(file);
  const mayBeInJsDoc = /@(typedef|callback)\b/.test(source.text ?? '') && source.mentions(name);
  const isDeclared = barrel.disk.kind(`${withoutScriptExtension(file)}.d.ts`) === 'file';
  if (!/\.[cm]?tsx?$/.test(file) && (isDeclared || mayBeInJsDoc)) return false;
  // A script with no exports has a default under a bundler's interop.
  return name !== 'default' || lookup.summary(file).format !== 'script' || isEmpty(file, lookup);
}

/** The names that an entry takes from a file that lacks them. */
export function findDeadNames(entry: Entry, list: List): DeadName[] {
  const { barrel, comment, passesOn } = list;
  // A form answers for imports and for what is exported, but not for any other `require`.
  const mentions = entry.mentions.filter(
    (mention) => comment.form === undefined || mention.node === mention.statement || passesOn(mention),
  );
  return mentions.flatMap(({ path }) => {
    const taken = path && !splitSpecifier(path.specifier).query ? listTaken(path, entry) : [];
    const file = path && taken.length > 0 ? findFile(path.specifier, barrel) : undefined;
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
  const [actual, spelt] = [kindOf(module.path), kindOf(module.specifier)];
  const isOwn = (typed: string): boolean => importName(typed) === importName(module.specifier);
  return pathsOf(entry).find(
    ({ specifier }) => isOwn(specifier) && ![undefined, actual, spelt].includes(kindOf(specifier)),
  );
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
export function findHiddenValue(entry: Entry<Member>, { comment, lookup }: List): string | undefined {
  const { owner, mentions } = entry;
  const areStars = isStarred(entry);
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
