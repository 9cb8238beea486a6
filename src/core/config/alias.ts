// An alias as a host reports it, and how it rewrites a typed path.

export type Alias =
  | { readonly prefix: string; readonly targets: readonly string[]; readonly exact?: boolean }
  | { readonly source: string; readonly flags: string; readonly targets: readonly string[]; readonly exact?: boolean };

// Path functions read a backslash as a separator, and `replace` expands `$&` and its like. Both are swapped for private
// characters on the way through. Any other `$` stays, so that an alias such as `$lib` still matches.
export const shield = (typed: string): string => typed.replaceAll('\\', '\ue000').replace(/\$(?=[$&`'<\d])/g, '\ue001');
export const unshield = (text: string): string => text.replaceAll('\ue000', '\\').replaceAll('\ue001', '$');

/** Returns `undefined` if the alias doesn't match. One that matches may have no target, like webpack's `false`. */
function applyAlias(alias: Alias, typed: string): string[] | undefined {
  if ('source' in alias) {
    const find = new RegExp(alias.source, alias.flags);
    return typed.search(find) < 0 ? undefined : alias.targets.map((target) => typed.replace(find, target));
  }
  const prefix = shield(alias.prefix.replace(/\/\*?$/, ''));
  if (typed !== prefix && (alias.exact || !typed.startsWith(`${prefix}/`))) return undefined;
  return alias.targets.map((target) => target.replace(/\/\*?$/, '') + typed.slice(prefix.length));
}

export function rewriteByAliases(aliases: readonly Alias[], typed: string): string[] {
  return aliases.map((alias) => applyAlias(alias, shield(typed))).find((targets) => targets?.length) ?? [];
}

export function findAlias(aliases: readonly Alias[], typed: string): Alias | undefined {
  return aliases.find((alias) => applyAlias(alias, shield(typed)));
}
