// The files that are wrong for a wildcard, given how much of it the importer can reach.
import path from 'node:path';
import { withSlashes } from '../fs';
import { formatList } from '../messages';
import { without, withParameter } from '../resolve/glob/specifier';
import { describeMissingExport } from '../resolve/members/choose-export';
import { hasEffects, leavesOf, modulesOf, pathsOf, type Value } from '../resolve/members/values';
import type { Scanned } from '../resolve/wildcard';
import type { Findings } from './findings';
import type { Checked } from './problem';

/** What the code takes from one of a wildcard's values. */
export interface Reach {
  readonly value: Value;
  /** The members, and the whole objects, that it uses. */
  readonly used: readonly Value[];
  /** It has uses, and each is a plain read of a file's export, so no object is built. */
  isStatic(): boolean;
}

const isLeaf = (value: Value): boolean => value.kind === 'module' || value.kind === 'string';

/** A member needs an export, unless the code only reads other keys. */
function findMissingExport({ syntax, wildcard }: Checked, { value, used }: Reach): string | undefined {
  const modules = modulesOf(used).filter((module) => module.missingExport);
  const [first, ...others] = new Map(modules.map((module) => [module.path, module])).values();
  if (!first) return undefined;
  const { specifier } = syntax;
  const file = path.resolve(wildcard.scanned!.importer, '..', first.path);
  const rest = others.length > 0 ? ` The same goes for ${formatList(others.map((module) => module.path))}.` : '';
  const cause = describeMissingExport(first.path, file, wildcard.exports!) + rest;
  const merging = 'shape=merge for the names that they export';
  if (modulesOf([value]).every((module) => module.missingExport))
    return `${cause} For whole modules, write '${withParameter(specifier, 'import=*')}', or add ${merging}.`;
  const leaving = without(
    specifier,
    [first, ...others].map((module) => module.below),
  );
  return `${cause} To leave ${others.length > 0 ? 'them' : 'it'} out, write '${leaving}'. Or add import=* for whole modules, or ${merging}.`;
}

function findThenable({ syntax, findings }: Checked, { value, used }: Reach): string | undefined {
  const isPromised = syntax.form === 'import()';
  if (isPromised && value.kind === 'object' && value.members.some(([key]) => key === 'then'))
    return `"${syntax.specifier}" has the key "then", so the promise of its import() would never settle. Use another "case", or "exclude" the file.`;
  const loaded = findings.thenables?.length ? (isPromised ? [value] : used).flatMap(pathsOf) : [];
  const file = findings.thenables?.find((thenable) => loaded.includes(thenable));
  return file && `${file} exports "then", so the promise of its import() would never settle. Rename that export.`;
}

export function findUnnamedIgnored(scanned: Scanned, findings: Findings, reach: Reach): string | undefined {
  if (!findings.ignored?.length) return undefined;
  const { specifier, importer, index } = scanned;
  const ignored = new Set(findings.ignored);
  const named = new Set(reach.used.filter(isLeaf).flatMap(pathsOf));
  const isStatic = reach.isStatic();
  const isLoaded = (leaf: Value): boolean =>
    leaf.kind !== 'module' || (leaf.isType ? leaf.runs === true : !isStatic || hasEffects(leaf));
  const leaves = leavesOf(reach.value).filter((leaf) => ignored.has(leaf.path) && !named.has(leaf.path));
  const files = leaves.filter(isLoaded).map((leaf) => leaf.path);
  if (files.length === 0) return undefined;

  const below = files.map((file) =>
    withSlashes(path.relative(index.bases[0]!.folder, path.resolve(importer, '..', file))),
  );
  return (
    `Git ignores ${formatList(files)}, but "${specifier}" would put ${files.length > 1 ? 'them' : 'it'} in the build. ` +
    `To leave out what is private, write '${without(specifier, below)}'. ` +
    `To take what is generated, write '${withParameter(specifier, 'includeIgnored')}'.`
  );
}

export function findWrongFile(checked: Checked, reach: Reach): string | undefined {
  // Code that names each member which it uses can't be missing one.
  const namesAll = reach.used.length > 0 && reach.used.every(isLeaf);
  return (
    findUnnamedIgnored(checked.wildcard.scanned!, checked.findings, reach) ??
    (namesAll ? undefined : checked.findings.doubt) ??
    findThenable(checked, reach) ??
    // A file that is imported by name was checked as it was selected.
    (isLeaf(reach.value) ? undefined : findMissingExport(checked, reach))
  );
}
