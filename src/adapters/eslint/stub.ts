import path from 'node:path';
import { isScriptExtension, isScriptFile, relativePath, splitName } from '../../core/fs';
import { type Exports, HEADER, starredModulesOf, type Value } from '../../service';

const isWord = (key: string): boolean => /^[\p{IDS}$_][\p{IDC}$]*$/u.test(key);

/**
 * The names that come through `export *`, each with its file. The plugins would search every file for each name that is
 * imported, and only those with the extensions of their own settings, so the stub spells the names out.
 */
export function listPooledNames(value: Value, importerFolder: string, lookup: Exports): Map<string, string> {
  const files = starredModulesOf(value).map((module) => path.resolve(importerFolder, module.path));
  const names = new Map(
    files.filter(isScriptFile).flatMap((file) => [...lookup.names(file)].map((name) => [name, file] as const)),
  );
  for (const [key] of value.kind === 'object' ? [...value.members, ...(value.types ?? [])] : []) names.delete(key);
  names.delete('default');
  return names;
}

/** An ES module with the value's members as its exports, by file. A folder's members are in a file of their own. */
export function renderStubs(
  value: Value,
  stem: string,
  importerFolder: string,
  hasDefault: boolean,
  names: ReadonlyMap<string, string>,
  isTop = true,
): Map<string, string> {
  const stubs = new Map<string, string>();
  const from = (target: string): string =>
    JSON.stringify(relativePath(path.dirname(stem), path.resolve(importerFolder, target)));
  const lines = [HEADER, 'export {};'];
  // A name that needs quotes needs ES2022. In a file of their own, such names can't spoil the rest for an older parser.
  const quoted = [HEADER];
  const named: [string, Value][] = [];
  for (const [name, file] of names) {
    if (!file.endsWith('.js')) named.push([name, { kind: 'string', text: '', path: '' }]);
    else if (isWord(name)) lines.push(`export { ${name} } from ${from(file)};`);
  }
  const [members, types] = value.kind === 'object' ? [value.members, value.types ?? []] : [[], []];
  for (const module of starredModulesOf(value)) lines.push(`export * from ${from(module.path)};`);

  for (const [at, [key, member]] of [...members, ...types, ...named].entries()) {
    // A top-level member with no fitting export can't be imported by name, so it is left out. In a nested folder it can
    // still be read.
    const isModule = member.kind === 'module';
    if (
      (key === 'default' && hasDefault) ||
      (isModule && ((member.missingExport && isTop) || (member.isType && member.importedName === '*')))
    )
      continue;
    const isFolder = member.kind === 'object' && !member.entry;
    if (isFolder)
      for (const stub of renderStubs(member, `${stem}-${at}`, importerFolder, false, new Map(), false))
        stubs.set(...stub);
    const loads =
      isModule && member.load === 'eager' && !member.isType && isScriptExtension(splitName(member.path).ext);
    const isWhole = isModule && member.importedName === '*' && member.load !== 'async';
    const target = isFolder ? `${stem}-${at}.js` : isWhole ? member.path : undefined;
    // A member is imported, not just named, so that `no-cycle` can follow it.
    const binding = target
      ? `import * as _${at} from ${from(target)};`
      : loads
        ? `import * as _file${at} from ${from(member.path)}; const _${at} = 0;`
        : `const _${at} = 0;`;
    (isWord(key) ? lines : quoted).push(binding, `export { _${at} as ${isWord(key) ? key : JSON.stringify(key)} };`);
  }
  if (quoted.length > 1) {
    stubs.set(`${stem}-quoted.js`, `${quoted.join('\n')}\n`);
    lines.push(`export * from ${from(`${stem}-quoted.js`)};`);
  }
  if (hasDefault) lines.push('export default [];');
  return stubs.set(`${stem}.js`, `${lines.join('\n')}\n`);
}
