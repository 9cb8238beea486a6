// A look at a source's text that spares nearly every file a parse. It may see too much, but never too little.
import { findSpecifiers } from '../core/exports/specifiers';
import { type Disk, isRelative } from '../core/fs';
import { isBareFolder, relativeImport } from '../core/resolve/base/entry';
import { hasPattern, isForeign, MOCKING, splitSpecifier } from '../core/resolve/glob/specifier';

export interface Candidates {
  readonly patterns: string[];
  /** Specifiers that are wildcards if they name a bare folder. */
  readonly folders: string[];
  /** One of them may be taken by `import * as`, for which more folders are bare. */
  readonly hasNamespace?: boolean;
  /** Only a parse can tell: there is a dialect's call, an escape in a specifier, or a mock of a pattern. */
  readonly needsParse: boolean;
  /** The offset of each pattern and folder. */
  readonly offsets: ReadonlyMap<string, number>;
}

// Bundlers' own RegExps are slow with a lookahead.
const NOT_DEFAULT = String.raw`([^d\s]|d([^e]|e([^f]|f([^a]|a([^u]|u([^l]|l([^t]|t\S)))))))`;

/**
 * A coarse filter, which a bundler can apply without calling us. Files with only default imports and re-exports don't
 * match it.
 */
export const MAY_HOLD_WILDCARD = new RegExp(
  [
    String.raw`\brequire\b|\.(${MOCKING})\b`,
    String.raw`\bimport\s*(type\s*)?[^\w\s$]`,
    String.raw`\bexport\s*(type\s*)?([*/]|\{\s*${NOT_DEFAULT})`,
    String.raw`\bfrom\s*(/|['"][^\n]*[*{(\\])`,
  ].join('|'),
);

/**
 * A narrower filter, for a host that can find bare folders by itself when its resolver fails. It passes over imports
 * and exports by name, unless they have a pattern or attributes, or end in `/` or `.`, which a resolver may overlook.
 */
export const MAY_HOLD_PATTERN = new RegExp(
  [
    String.raw`\brequire\b|\.(${MOCKING})\b`,
    String.raw`\b(import|export)\s*(type\s*)?[(*./]`,
    String.raw`\b(from|import)\s*(/|'[^'\n]*([*{(\\]|[./]'|'\s*(with|assert)\b)|"[^"\n]*([*{(\\]|[./]"|"\s*(with|assert)\b))`,
  ].join('|'),
);

/** A query by which a script is imported for its text or its URL, rather than to be run. */
export const ASSET_QUERY = /[?&](raw|url)\b/;

const DIALECT = /\.\s*(?:glob(?:Eager\w*)?|webpackContext|context)\s*[<(?]/;
const MOCKED = new RegExp(String.raw`\.(?:${MOCKING})(?:<[^\n]*>)?\(\s*['"\`][^'"\`\n]*[*{(]`);
const DEFAULT_ONLY = /(?:^|[\n;])(?:import [\w$]+|export \{ default as [\w$]+ \}) $/;

export function prefilter(source: string): Candidates {
  const patterns: string[] = [];
  const folders: string[] = [];
  const offsets = new Map<string, number>();
  if (!MAY_HOLD_WILDCARD.test(source)) return { patterns, folders, offsets, needsParse: false };
  let needsParse = DIALECT.test(source) && /\bimport\s*\.\s*meta\b|\brequire\b[^;(]*\.\s*context\b/.test(source);
  needsParse ||= MOCKED.test(source);
  for (const { specifier, keyword, index, isCall, hasMore } of findSpecifiers(source)) {
    if (isForeign(specifier)) continue;
    if (!offsets.has(specifier)) offsets.set(specifier, index);
    if (specifier.includes('\\') || (keyword === 'require' && hasMore)) needsParse = true;
    else if (hasPattern(splitSpecifier(specifier).path)) patterns.push(specifier);
    else if (!isCall && (keyword === 'import' || !DEFAULT_ONLY.test(source.slice(Math.max(0, index - 60), index))))
      folders.push(specifier);
  }
  const hasNamespace = /\bimport\s*(type\s*)?[*/]/.test(source);
  return { patterns, folders, offsets, needsParse, hasNamespace };
}

/** Whether no candidate is a wildcard, given a test for a path that is not a bare folder. */
export function isOrdinary(
  { patterns, folders, needsParse }: Candidates,
  isNoFolder: (typed: string) => boolean,
): boolean {
  if (patterns.length > 0 || needsParse) return false;
  return folders.every((specifier) => isNoFolder(splitSpecifier(specifier).path));
}

/** Whether a source can be dismissed with no look at its config. */
export function hasNoWildcard(candidates: Candidates, filename: string, disk: Disk): boolean {
  const isBare = (typed: string): boolean =>
    isBareFolder({ ...relativeImport(typed, filename), isNamespace: candidates.hasNamespace }, disk);
  return isOrdinary(candidates, (typed) => isRelative(typed) && !isBare(typed));
}
