// One declaration for several meanings of a specifier, where Windows leaves no way to give each its own.
import path from 'node:path';
import { relativePath } from '../../core/fs';
import { HEADER } from '../../service';
import { type Declarable, isWord, literal, nameOf, render } from './render';

function keysOf({ object, array, quotesNames }: Declarable): string[] {
  const members = object.kind === 'object' ? object.members : [];
  const keys = members
    .filter(([key, member]) => (quotesNames || isWord(key)) && !(member.kind === 'module' && member.missingExport))
    .map(([key]) => key);
  return array ? [...keys, 'default'] : keys;
}

/** A key that several give has all their types at once, so that each importer's use of it passes. */
export function renderUnion(subjects: readonly Declarable[], file: string, stem: string): Map<string, string> {
  const parts = subjects.map((subject, at) => ({
    subject: { ...subject, starred: true },
    stem: `${stem}-u${at}`,
    keys: keysOf(subject),
  }));
  const from = (part: { stem: string }): string => literal(relativePath(path.dirname(file), `${part.stem}.js`));
  const lines = [HEADER, '// @ts-nocheck', ...parts.map((part) => `export * from ${from(part)};`)];
  for (const [at, key] of [...new Set(parts.flatMap((part) => part.keys))].entries()) {
    const exporters = parts.filter((part) => part.keys.includes(key));
    if (exporters.length === 1 && key !== 'default') continue;
    const type = exporters.map((part) => `(typeof import(${from(part)}))[${literal(key)}]`).join(' & ');
    lines.push(`declare const _${at}: ${type};`, `export { _${at} as ${nameOf(key)} };`);
  }
  const files = parts.flatMap((part) => [...render(part.subject, `${part.stem}.d.ts`, part.stem)]);
  return new Map([...files, [file, `${lines.join('\n')}\n`]]);
}
