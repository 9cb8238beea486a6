import path from 'node:path';
import { relativePath } from '../../disk/paths';
import type { Value } from '../../resolve/members/values';

/** An ES module with the value's members as its exports, by file. A folder's members are in a file of their own. */
export function stubsOf(value: Value, stem: string, importerFolder: string, hasDefault: boolean): Map<string, string> {
  const stubs = new Map<string, string>();
  const from = (target: string): string =>
    JSON.stringify(relativePath(path.dirname(stem), path.resolve(importerFolder, target)));
  const lines = ['export {};'];
  if (value.kind === 'pool') lines.push(...value.modules.map((module) => `export * from ${from(module.path)};`));

  for (const [at, [key, member]] of (value.kind === 'object' ? value.members : []).entries()) {
    if (key === 'default' && hasDefault) continue;
    // A string here needs ES2022, which a parser must allow anyway before the user can name such a member.
    const name = /^[\p{IDS}$_][\p{IDC}$]*$/u.test(key) ? key : undefined;
    const isFolder = member.kind === 'object' && !member.entry;
    const isWhole = member.kind === 'module' && member.take === '*' && member.load !== 'async';
    if (isFolder) for (const stub of stubsOf(member, `${stem}-${at}`, importerFolder, false)) stubs.set(...stub);
    const target = isFolder ? `${stem}-${at}.js` : isWhole ? member.path : undefined;
    lines.push(
      target ? `import * as _${at} from ${from(target)};` : `const _${at} = 0;`,
      `export { _${at} as ${name ?? JSON.stringify(key)} };`,
    );
  }
  if (hasDefault) lines.push('export default [];');
  return stubs.set(`${stem}.js`, `${lines.join('\n')}\n`);
}
