// Where a member would be `any`. TypeScript would report these in the generated files, but `skipLibCheck` hides that.
import path from 'node:path';
import { isRelative, isScriptExtension, splitName, statKind } from '../../core/fs';
import { leavesOf, type Module } from '../../core/resolve/members/values';
import type { Declarable } from './render';
import type { Tsconfig } from './tsconfig';

/** `sources` has the text of each of the project's files, by path. */
export function gapFinder(sources: ReadonlyMap<string, string>): (subject: Declarable, tsconfig: Tsconfig) => string[] {
  const declarations = [...sources]
    .filter(([file]) => /\.d\.[cm]?ts$/.test(file))
    .map(([, text]) => text)
    .join('\n');
  const suffixes = [...declarations.matchAll(/declare\s+module\s+['"][^'"*]*\*([^'"]*)['"]/g)].map(
    (match) => match[1] ?? '',
  );
  // Packages such as vite/client declare assets too, and we don't look inside them.
  const referenced = [...declarations.matchAll(/<reference\s+types=['"]([^'"]+)/g)].map((match) => match[1] ?? '');
  const mayDeclareAssets = ({ types }: Tsconfig): boolean =>
    [...types, ...referenced].some((name) => !/^(node|jest|mocha|vitest\/globals)$/.test(name));

  function gapOf(
    { importedName, missingExport, isType, unparsed }: Module,
    file: string,
    query: string,
    tsconfig: Tsconfig,
  ): string | undefined {
    const { stem, ext } = splitName(file);
    const hasOwnTypes = (): boolean =>
      [`${stem}.d.${ext.replace(/jsx?$/, 'ts')}`, `${stem}.d.${ext}.ts`, `${file}.d.ts`].some(
        (other) => statKind(other) === 'file',
      );
    if (query || !isScriptExtension(ext)) {
      const isKnown = ext === 'json' ? tsconfig.resolvesJson : /^(vue|svelte|astro)$/.test(ext);
      if (
        isKnown ||
        hasOwnTypes() ||
        mayDeclareAssets(tsconfig) ||
        suffixes.some((suffix) => (file + query).endsWith(suffix))
      )
        return undefined;
      return `has no type. Add declare module '*${query || `.${ext}`}' to a .d.ts file`;
    }
    if (!ext.includes('ts') && !tsconfig.allowsJs && !hasOwnTypes()) return 'has no type. Turn on "allowJs"';
    if (unparsed !== undefined) return `doesn't parse, so its export is a guess: ${unparsed.replace(/\.$/, '')}`;
    const text = sources.get(file);
    if (missingExport)
      return 'has no export "default", nor one under its own name. Use import=* or shape=merge, or leave it out with "exclude"';
    if (
      isType ||
      importedName === '*' ||
      text === undefined ||
      text.includes(importedName) ||
      /\bexports\b|\bexport\s*[=*]/.test(text)
    )
      return undefined;
    return `has no export "${importedName}". Add one, use import=*, or leave it out with "exclude"`;
  }

  return ({ object, importerFolder, query }, tsconfig) => {
    const firstByGap = new Map<string, string>();
    for (const leaf of leavesOf(object)) {
      const gap =
        leaf.kind === 'module' &&
        isRelative(leaf.specifier) &&
        gapOf(leaf, path.resolve(importerFolder, leaf.path), query, tsconfig);
      if (gap && !firstByGap.has(gap)) firstByGap.set(gap, leaf.path);
    }
    return [...firstByGap].map(([gap, file]) => `${file} ${gap}.`);
  };
}
