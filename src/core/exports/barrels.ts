// What can go wrong when one file re-exports many: two give one name, or one reads the barrel before it is complete.
import path from 'node:path';
import { isRelative, isScriptFile } from '../fs';
import { append } from '../guards';
import { once } from '../lazy';
import type { Exports, Origin } from '.';
import { findStaticLoads } from './specifiers';

export interface Clash {
  readonly name: string;
  /** The first two files that differ over it. */
  readonly files: readonly [string, string];
  readonly origins: readonly Origin[];
}

/** The names that `export *` from each of these files would leave ambiguous. */
export function findClashes(files: readonly string[], lookup: Exports): Clash[] {
  const exporters = new Map<string, string[]>();
  for (const file of files.filter(isScriptFile)) {
    // A file is parsed only if it seems to share a name.
    for (const name of new Set(lookup.source(file).likelyExports() ?? lookup.names(file)))
      append(exporters, name, file);
  }
  exporters.delete('default');
  return [...exporters].flatMap(([name, likely]): Clash[] => {
    const all = likely.length < 2 ? [] : likely.filter((file) => lookup.origins(file, name).length > 0);
    if (all.length < 2) return [];
    const origins = all.map((file) => lookup.origins(file, name));
    const ids = origins.map((list) => list.map((origin) => origin.id));
    const other = ids.findIndex((list) => list.some((id) => !ids[0]!.includes(id)));
    return other < 0 ? [] : [{ name, files: [all[0]!, all[other]!], origins: origins.flat() }];
  });
}

/** Returns a function that gives those of these files whose `export *` passes on a value of some name. */
export function createExporterFinder(files: readonly string[], lookup: Exports): (name: string) => string[] {
  const byWord = once(() => {
    const index = new Map<string, string[]>();
    for (const file of files) for (const word of lookup.possibleNames(file)) append(index, word, file);
    return index;
  });
  const found = new Map<string, string[]>([['default', []]]);
  return (name) => {
    const hasValue = (file: string): boolean => lookup.origins(file, name).some((origin) => !origin.isType);
    if (!found.has(name)) found.set(name, (byWord().get(name) ?? []).filter(hasValue));
    return found.get(name)!;
  };
}

export interface EarlyBarrelRead {
  /** The file that reads the name while it loads. */
  readonly reader: string;
  readonly name: string;
  /** The member that gives the name, and has not loaded by then. */
  readonly exporter: string;
}

/** `members` are in the order in which the barrel loads them. `findGiver` gives the one that a name comes from. */
export function findEarlyBarrelReads(
  barrel: string,
  members: readonly string[],
  findGiver: (name: string) => string | undefined,
  lookup: Exports,
): EarlyBarrelRead[] {
  const found: EarlyBarrelRead[] = [];
  const seen = new Set([barrel]);
  const positions = new Map(members.map((member, at) => [member, at]));
  // The members of a folder tend to import the same things, and an alias leads to the same file from each of them.
  const resolved = new Map<string, string>();
  const resolve = (specifier: string, file: string): string => {
    const id = isRelative(specifier) ? `${path.dirname(file)}\0${specifier}` : specifier;
    if (!resolved.has(id)) resolved.set(id, lookup.target(specifier, file) ?? '');
    return resolved.get(id)!;
  };
  const leadsToBarrel = (specifier: string, file: string): boolean => resolve(specifier, file) === barrel;

  for (const [at, member] of members.entries()) {
    // With a member come the files of its own folder that it imports.
    const [files, folder] = [[member], path.dirname(member) + path.sep];
    for (const file of files) {
      if (!isScriptFile(file) || seen.size === seen.add(file).size) continue;
      const loads = findStaticLoads(lookup.source(file).text);
      const targets = loads.filter(isRelative).map((specifier) => resolve(specifier, file));
      files.push(...targets.filter((target) => target.startsWith(folder) && !target.includes('\0')));
      if (!loads.some((specifier) => leadsToBarrel(specifier, file))) continue;
      const reads = lookup.source(file).earlyReads(lookup.babel());
      for (const name of new Set(reads.filter((read) => leadsToBarrel(read.from, file)).map((read) => read.imported))) {
        const giving = positions.get(findGiver(name) ?? '') ?? -1;
        if (giving >= at) found.push({ reader: file, name, exporter: members[giving]! });
      }
    }
  }
  return found;
}
