// The members of one `@wildcard` comment.
import path from 'node:path';
import { WildcardError } from '../../../core/errors';
import type { Exports } from '../../../core/exports';
import { isScriptFile, nfc, splitName, upwards } from '../../../core/fs';
import { append } from '../../../core/guards';
import { splitSpecifier } from '../../../core/resolve/glob/specifier';
import { listValueExports } from '../../../core/resolve/members/choose-export';
import { leavesOf, type Module, modulesOf, type Value } from '../../../core/resolve/members/values';
import type { Wildcard } from '../../../core/resolve/wildcard';
import { type ListFile, commentOptions } from './file';
import { mayHaveComment, type WildcardComment } from './comments';
import type { ListedFile } from './entries';
import { memberFile } from './targets';
import type { List } from './list';

export interface Member extends ListedFile {
  readonly module: Module;
  /** Its real path. */
  readonly file: string;
  /** Only a form gives keys, and none under `shape=merge` or for a bare import. */
  readonly key?: string;
  /** For a subfolder's barrel, the matched files that it stands for. */
  readonly covers: readonly string[];
}

export const isSynced = (file: string, { listFile, lookup }: Pick<List, 'listFile' | 'lookup'>): boolean =>
  isScriptFile(file) && mayHaveComment(listFile.unsaved?.get(file) ?? lookup.source(file).text ?? '');

/** The files that a subfolder's barrel stands for: a synced index for all of them, and any other for those that it passes on. */
function findCovered(
  file: string,
  nearby: readonly string[],
  form: WildcardComment['form'],
  list: Pick<List, 'listFile' | 'lookup'>,
): string[] {
  const { lookup } = list;
  const isIndex = splitName(path.basename(file)).stem === 'index';
  if (!isScriptFile(file) || !(isIndex || isSynced(file, list))) return [];
  const beside = nearby.filter((other) => other !== file);
  if (beside.length === 0 || (isIndex && isSynced(file, list))) return beside;
  const reached = new Set([file]);
  for (const at of reached) {
    const { stars, values, types, loads } = lookup.summary(at);
    const passedOn = [...stars, ...values.values(), ...types.values()].flatMap((binding) =>
      'from' in binding ? binding.from : [],
    );
    for (const specifier of form === 'import' ? loads : passedOn) {
      const target = lookup.target(specifier, at);
      if (target !== undefined && beside.includes(target)) reached.add(target);
    }
  }
  return beside.filter((other) => reached.has(other));
}

/** A file's name with no extension, or for an index, its folder's. */
export function ownName(below: string): string {
  const [name = '', folder] = below.split('/').reverse();
  const { stem } = splitName(name);
  return nfc(stem === 'index' ? (folder ?? stem) : stem);
}

export function listMembers(comment: WildcardComment, wildcard: Wildcard, listFile: ListFile): Member[] {
  const { form } = comment;
  const options = commentOptions(comment, listFile);
  if (options.load !== 'eager' && (form === 'export' || form === 'require'))
    throw new WildcardError(
      `A form's lines are plain imports, so it can't have load=${options.load}. Use an inline wildcard, or load=eager.`,
    );
  if (options.shape === 'merge' && form === 'require')
    throw new WildcardError(
      "A CommonJS form has one key for each file, so it can't have shape=merge. Drop that, or use export * from.",
    );
  const lookup = wildcard.exports!;
  const withCovers = (modules: readonly Module[]): Member[] => {
    const files = modules.map((module) => memberFile(listFile, module));
    const byAncestor = new Map<string, string[]>();
    for (const file of files) for (const folder of upwards(path.dirname(file))) append(byAncestor, folder, file);
    const covers = modules.map(({ below }, at) =>
      below.includes('/')
        ? findCovered(files[at]!, byAncestor.get(path.dirname(files[at]!))!, form, { listFile, lookup })
        : [],
    );
    const covered = new Set(covers.flat());
    return modules
      .map((module, at) => ({ module, name: ownName(module.below), file: files[at]!, covers: covers[at]! }))
      .filter(({ file }) => !covered.has(file));
  };
  if (form === undefined || form === 'import' || options.shape === 'merge')
    return withCovers(modulesOf([wildcard.select({ kind: 'effects' })]));

  function toMember([key, value]: readonly [string, Value]): Member[] {
    if (value.kind === 'module') {
      const file = memberFile(listFile, value);
      // With flat keys, an inner barrel's files are members by themselves.
      return value.missingExport && options.shape !== 'nested' && isSynced(file, { listFile, lookup })
        ? []
        : [{ module: value, name: ownName(value.below), file, key, covers: [] }];
    }
    const [only, ...others] = withCovers(modulesOf(leavesOf(value)));
    if (only && others.length === 0 && only.covers.length > 0)
      return [
        { ...only, key, module: { ...only.module, importedName: '*', missingExport: undefined, isType: undefined } },
      ];
    throw new WildcardError(
      `"${key}" would be a nested object, which no line can export. Give its folder an index with a @wildcard comment, or use shape=flat.`,
    );
  }
  const object = wildcard.select({ kind: 'object' });
  const members = object.kind === 'object' ? [...object.members, ...(object.types ?? [])].flatMap(toMember) : [];
  return members.sort((a, b) => a.module.order - b.module.order);
}

export function holdsOnlyTypes(file: string, lookup: Exports): boolean {
  return (
    isScriptFile(file) &&
    lookup.names(file).size > 0 &&
    listValueExports(file, lookup).length === 0 &&
    !lookup.isOpen(file)
  );
}

/** Whether a member is an inner list whose new entries aren't saved, so that its exports aren't known. */
export const isPending = ({ file }: Member, { pending }: ListFile): boolean => pending?.has(file) ?? false;

/** Whether a member is a script whose own exports are what its import gives. A query, such as `?raw`, changes them. */
export const isReadable = ({ file, module }: Member): boolean =>
  isScriptFile(file) && !splitSpecifier(module.specifier).query;

export function isEmpty(file: string, lookup: Exports): boolean {
  const { format, runs, types } = lookup.summary(file);
  return format === 'script' && !runs && types.size === 0;
}

/** Whether `export *` would pass on anything of a file, as far as can be known. */
export function hasNamedExports(file: string, lookup: Exports): boolean {
  if (!isScriptFile(file)) return false;
  const isKnown = /^(module|script)$/.test(lookup.summary(file).format) && !lookup.isOpen(file);
  return !isKnown || [...lookup.names(file)].some((name) => name !== 'default');
}
