// The members of one `@wildcard` comment, and the line that each would get.
import path from 'node:path';
import { WildcardError } from '../../core/errors';
import type { Exports } from '../../core/exports';
import { isScriptFile, splitName, upwards } from '../../core/fs';
import { append } from '../../core/guards';
import { optionsOf, readQuery } from '../../core/options';
import { splitSpecifier } from '../../core/resolve/glob/specifier';
import { listValueExports } from '../../core/resolve/members/choose-export';
import { leavesOf, type Module, modulesOf, type Value } from '../../core/resolve/members/values';
import type { Wildcard } from '../../core/resolve/wildcard';
import { type Barrel, memberFile } from './barrel';
import { mayBeBarrel, type WildcardComment } from './comments';

export interface Member {
  readonly module: Module;
  /** Its real path. */
  readonly file: string;
  /** Absent under `shape=merge`, and for a bare import. */
  readonly key?: string;
  /** For a subfolder's barrel, the matched files that it stands for. */
  readonly covers: readonly string[];
}

/** What a line does, before it is given the barrel's own quotes and semicolons. */
export type LineShape =
  | { readonly kind: 'load' | 'all' | 'types' }
  | {
      readonly kind: 'named' | 'required';
      readonly key: string;
      readonly importedName: string;
      readonly isType?: boolean;
    };

const isSynced = (file: string, lookup: Exports): boolean =>
  isScriptFile(file) && mayBeBarrel(lookup.source(file).text ?? '');

/** The files that a subfolder's barrel stands for: a synced index for all of them, and any other for those that it passes on. */
function findCovered(
  file: string,
  nearby: readonly string[],
  form: WildcardComment['form'],
  lookup: Exports,
): string[] {
  const isIndex = splitName(path.basename(file)).stem === 'index';
  if (!isScriptFile(file) || !(isIndex || isSynced(file, lookup))) return [];
  const beside = nearby.filter((other) => other !== file);
  if (beside.length === 0 || (isIndex && isSynced(file, lookup))) return beside;
  const reached = new Set([file]);
  for (const at of reached) {
    const { stars, values, types, loads } = lookup.summary(at);
    const passedOn = [...stars, ...values.values(), ...types.values()].flatMap((it) => ('from' in it ? it.from : []));
    for (const specifier of form === 'import' ? loads : passedOn) {
      const target = lookup.target(specifier, at);
      if (target !== undefined && beside.includes(target)) reached.add(target);
    }
  }
  return beside.filter((it) => reached.has(it));
}

export function listBarrelMembers({ form, specifier }: WildcardComment, wildcard: Wildcard, barrel: Barrel): Member[] {
  const options = optionsOf(barrel.context.settings, readQuery(splitSpecifier(specifier).query).settings);
  if (options.load !== 'eager' && form !== 'import')
    throw new WildcardError(
      `A synced barrel's lines are plain imports, so it can't have load=${options.load}. Use an inline wildcard, or load=eager.`,
    );
  if (options.shape === 'merge' && form === 'require')
    throw new WildcardError(
      "A CommonJS barrel has one key for each file, so it can't have shape=merge. Drop that, or use export * from.",
    );
  const lookup = wildcard.exports!;
  const withCovers = (modules: readonly Module[]): Member[] => {
    const files = modules.map((module) => memberFile(barrel, module));
    const byAncestor = new Map<string, string[]>();
    for (const file of files) for (const folder of upwards(path.dirname(file))) append(byAncestor, folder, file);
    const covers = modules.map(({ below }, at) =>
      below.includes('/') ? findCovered(files[at]!, byAncestor.get(path.dirname(files[at]!))!, form, lookup) : [],
    );
    const covered = new Set(covers.flat());
    return modules
      .map((module, at) => ({ module, file: files[at]!, covers: covers[at]! }))
      .filter((it) => !covered.has(it.file));
  };
  if (form === 'import' || options.shape === 'merge')
    return withCovers(modulesOf([wildcard.select({ kind: 'effects' })]));

  function toMember([key, value]: readonly [string, Value]): Member[] {
    if (value.kind === 'module') {
      const file = memberFile(barrel, value);
      // With flat keys, an inner barrel's files are members by themselves.
      return value.missingExport && options.shape !== 'nested' && isSynced(file, lookup)
        ? []
        : [{ module: value, file, key, covers: [] }];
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

/**
 * The lines for a member that isn't listed yet. An empty file gets none, and a string says why some other file can't
 * have one. `isPending` is for an inner barrel whose own new lines aren't on disk.
 */
export function shapeLines(
  { module, file, key }: Member,
  comment: WildcardComment,
  barrel: Barrel,
  lookup: Exports,
  isPending: boolean,
): LineShape[] | string {
  const { importedName } = module;
  const isRead = isScriptFile(file) && !isPending && !splitSpecifier(module.specifier).query;
  const summary = isRead ? lookup.summary(file) : undefined;
  if (summary?.format === 'script' && !summary.runs && summary.types.size === 0) return [];
  const isTypes = isRead && holdsOnlyTypes(file, lookup);
  if (comment.form === 'import') return isTypes && !summary?.runs ? [] : [{ kind: 'load' }];
  if (key === '__proto__' || (key === 'default' && comment.form === 'export'))
    return `its key would be "${key}". Use another "case", or rename it`;
  if (comment.form === 'require') {
    const isOwnDefault =
      importedName === 'default' &&
      !/^(module|compiled)$/.test(summary?.format ?? '') &&
      !summary?.values.has('default');
    return isTypes ? [] : [{ kind: 'required', key: key!, importedName: isOwnDefault ? '*' : importedName }];
  }

  if (summary?.failure)
    throw new WildcardError(
      `${module.path} doesn't parse: ${summary.failure}\nMend it, write its line by hand, or leave it out with "exclude".`,
    );
  if (isTypes) {
    const hasAlias = key !== undefined && module.isType && importedName !== '*' && importedName !== key;
    const alias: LineShape[] = hasAlias ? [{ kind: 'named', key, importedName, isType: true }] : [];
    return barrel.script.isTypeScript ? [{ kind: 'types' }, ...alias] : [];
  }
  if (summary?.format === 'script') return 'it exports nothing';
  const isKnown = summary?.format === 'module' && !lookup.isOpen(file);
  if (key === undefined) {
    const hasNames = isKnown ? [...lookup.names(file)].some((name) => name !== 'default') : isScriptFile(file);
    return hasNames ? [{ kind: 'all' }] : 'it has no named export for shape=merge to pass on';
  }
  if (module.missingExport)
    return 'it has no default export, and no one export under its own name. Use import=* or shape=merge';
  if (isKnown && importedName !== '*' && !lookup.names(file).has(importedName))
    return `it has no export "${importedName}"`;
  return [{ kind: 'named', key, importedName }];
}
