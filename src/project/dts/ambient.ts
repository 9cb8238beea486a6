// Declares a specifier by its name, where no file can stand at the path that it resolves to.
//
// `declare module` with a star declares a pattern, not a name. But augmenting a name that matches a pattern gives that
// one name a module of its own. So each specifier gets an empty pattern to match, and an augmentation with its members.
import path from 'node:path';
import { ignoreAnyError } from '../../core/errors';
import { findSpecifiers } from '../../core/exports/specifiers';
import { isScriptExtension, readSource, splitName } from '../../core/fs';
import { HEADER } from '../../service';
import { literal } from './render';

export interface Ambient {
  readonly specifier: string;
  /** The declaration file with its members, as a specifier from the folder of its names.d.ts. */
  readonly members: string;
  readonly hasDefault: boolean;
}

/** The narrowest pattern that matches a specifier. It must not be spelt like one, or TypeScript takes it for that. */
function patternOf(specifier: string): [prefix: string, suffix: string] {
  if (!specifier.includes('*')) return [specifier, ''];
  const [prefix, suffix] = [
    specifier.slice(0, specifier.indexOf('*')),
    specifier.slice(specifier.lastIndexOf('*') + 1),
  ];
  if (/^[./]/.test(specifier)) return [prefix, suffix];
  return suffix ? [prefix, suffix.slice(1)] : [prefix.slice(0, -1), ''];
}

/**
 * Our patterns take precedence over the user's `*.css`, so each asset import that they would capture is redirected to
 * the user's declaration.
 */
function capturedAssets(patterns: readonly [string, string][], sources: Iterable<string>): Set<string> {
  const assets = new Set<string>();
  for (const source of sources) {
    for (const { specifier } of findSpecifiers(source)) {
      if (/\*|\$\{/.test(specifier)) continue;
      const { ext } = splitName(path.posix.basename(specifier));
      const isAsset = specifier.includes('?') || (ext !== '' && !isScriptExtension(ext));
      if (isAsset && patterns.some(([prefix, suffix]) => specifier.startsWith(prefix) && specifier.endsWith(suffix)))
        assets.add(specifier);
    }
  }
  return assets;
}

/** TypeScript understands these forms, but only allows them in files that it doesn't check. */
const unchecked = (lines: readonly string[]): string =>
  `${[HEADER, '// @ts-nocheck', ...[...new Set(lines)].sort()].join('\n')}\n`;

export function renderPatterns(specifiers: readonly string[], sources: Iterable<string>): string {
  const patterns = specifiers.map(patternOf);
  const assets = [...capturedAssets(patterns, sources)].filter(
    (asset) => !specifiers.some((specifier) => specifier.startsWith(asset)),
  );
  // With this export, a default import of a mistyped path is an error. All share one, or two `export *` would clash.
  const empty = [
    'declare module "wildcard:empty" { export type __esModule = never; }',
    ...patterns.map(
      (parts) => `declare module ${literal(parts.join('*'))} { export { __esModule } from "wildcard:empty"; }`,
    ),
  ];
  const handedBack = assets.map(
    (asset) =>
      `declare module ${literal(`${asset}*`)} { import asset = require(${literal(`asset:${path.posix.basename(asset)}`)}); export = asset; }`,
  );
  return unchecked([...empty, ...handedBack]);
}

export function renderNames(folder: string, ambients: readonly Ambient[]): [file: string, text: string] {
  // TypeScript resolves only the specifiers that it finds at the top of a file, hence the first import.
  const names = ambients.map(
    ({ specifier, members, hasDefault }) =>
      `import ${literal(members)};\ndeclare module ${literal(specifier)} {\n  export * from ${literal(members)};\n` +
      `${hasDefault ? `  export { default } from ${literal(members)};\n` : ''}}`,
  );
  return [path.join(folder, 'names.d.ts'), unchecked(names)];
}

/** What `renderNames` last wrote in a folder. */
export function readNames(folder: string): Ambient[] {
  const text = readSource(path.join(folder, 'names.d.ts')) ?? '';
  const declared = text.matchAll(/^declare module (".*") \{\n {2}export \* from (".*");\n( {2}export)?/gm);
  const toAmbient = ([, specifier, members, more]: RegExpExecArray): Ambient => ({
    specifier: JSON.parse(specifier!),
    members: JSON.parse(members!),
    hasDefault: more !== undefined,
  });
  return ignoreAnyError(() => [...declared].map(toAmbient)) ?? [];
}
