import path from 'node:path';
import {
  type Exports,
  HEADER,
  isScriptExtension,
  isScriptFile,
  relativePath,
  splitName,
  type Value,
} from '../../service';

/**
 * The names that come through `export *`, other than from `.js` files. The plugins follow `export *` only into files with
 * the extensions of their own settings, and would take a folder of TypeScript for one with no exports.
 */
export function pooledNames(value: Value, importerFolder: string, lookup: Exports): string[] {
  const types = value.kind === 'object' ? (value.types ?? []) : [];
  const modules = value.kind === 'pool' ? value.modules : types.flatMap(([, it]) => (it.kind === 'module' ? [it] : []));
  const keys = ['default', ...(value.kind === 'object' ? [...value.members, ...types] : []).map(([key]) => key)];
  const files = modules
    .map((it) => path.resolve(importerFolder, it.path))
    .filter((it) => isScriptFile(it) && !it.endsWith('.js'));
  return [...new Set(files.flatMap((file) => [...lookup.names(file)]))].filter((name) => !keys.includes(name));
}

/** An ES module with the value's members as its exports, by file. A folder's members are in a file of their own. */
export function renderStubs(
  value: Value,
  stem: string,
  importerFolder: string,
  hasDefault: boolean,
  names: readonly string[],
  isTop = true,
): Map<string, string> {
  const stubs = new Map<string, string>();
  const from = (target: string): string =>
    JSON.stringify(relativePath(path.dirname(stem), path.resolve(importerFolder, target)));
  const lines = [HEADER, 'export {};'];
  // A name that needs quotes needs ES2022. In a file of their own, such names can't spoil the rest for an older parser.
  const quoted = [HEADER];
  if (value.kind === 'pool') lines.push(...value.modules.map((module) => `export * from ${from(module.path)};`));
  const named = names.map((name): [string, Value] => [name, { kind: 'string', text: '', path: '' }]);
  const [members, types] = value.kind === 'object' ? [value.members, value.types ?? []] : [[], []];
  for (const [, type] of types) if (type.kind === 'module') lines.push(`export * from ${from(type.path)};`);

  for (const [at, [key, member]] of [...members, ...types, ...named].entries()) {
    // A top-level member with no fitting export can't be imported by name, so it is left out. In a nested folder it can
    // still be read.
    const isModule = member.kind === 'module';
    if (
      (key === 'default' && hasDefault) ||
      (isModule && ((member.missingExport && isTop) || (member.isType && member.importedName === '*')))
    )
      continue;
    const isWord = /^[\p{IDS}$_][\p{IDC}$]*$/u.test(key);
    const isFolder = member.kind === 'object' && !member.entry;
    if (isFolder)
      for (const stub of renderStubs(member, `${stem}-${at}`, importerFolder, false, [], false)) stubs.set(...stub);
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
    (isWord ? lines : quoted).push(binding, `export { _${at} as ${isWord ? key : JSON.stringify(key)} };`);
  }
  if (quoted.length > 1) {
    stubs.set(`${stem}-quoted.js`, `${quoted.join('\n')}\n`);
    lines.push(`export * from ${from(`${stem}-quoted.js`)};`);
  }
  if (hasDefault) lines.push('export default [];');
  return stubs.set(`${stem}.js`, `${lines.join('\n')}\n`);
}
