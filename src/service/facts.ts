// What an analysis saw on disk, in a form that a later process can check without parsing the importer again.
import type { Cache } from '../core/cache';
import { ignoreUserError } from '../core/errors';
import { DEPENDENCY_KINDS, type Dependencies, Disk, emptyDependencies, hash, isScriptFile, tryRead } from '../core/fs';
import { derived } from '../core/lazy';
import type { FolderIndex } from '../core/resolve/folder-index';
import { loadParser } from './service';

/** Besides the dependencies, the disk's listings and kinds count, though no host is asked to watch them. */
const FACT_KINDS = [...DEPENDENCY_KINDS, 'listings', 'kinds'] as const;

/**
 * A path, and the digest of its listing or its text, or its kind. Facts are saved where others can read them, so they
 * never hold a file's text.
 */
export type Fact = readonly [kind: (typeof FACT_KINDS)[number], target: string, state: string, exportsDigest?: string];
type Reads = Pick<FolderIndex, 'dependencies'> & Partial<Pick<FolderIndex, 'lookup'>> & { readonly disk: Disk };

const hashListing = derived((entries: object) => hash(JSON.stringify(entries)));

function describe(kind: Fact[0], target: string, disk: Disk): string {
  if (kind === 'existence' || kind === 'kinds') return disk.kind(target);
  if (kind === 'files') return disk.cache.textHashes.get(target, () => hash(tryRead(target) ?? '')) ?? '';
  return ignoreUserError(() => hashListing(disk.peek(target))) ?? '';
}

/** Each of the lists only grows. `counts` says how much of each was taken before, and is brought up to date. */
export function takeFacts({ dependencies, disk, lookup }: Reads, counts = new Map<string, number>()): Fact[] {
  const lists = { ...dependencies, listings: disk.listings, kinds: disk.kinds };
  return FACT_KINDS.flatMap((kind) => {
    const taken = counts.get(kind) ?? 0;
    const targets = taken < lists[kind].size ? [...lists[kind].keys()].slice(taken) : [];
    counts.set(kind, taken + targets.length);
    return targets.map((target): Fact => {
      // The file may have changed since the index read it.
      const text = kind === 'files' ? lookup?.source(target).text : undefined;
      return [kind, target, text === undefined ? describe(kind, target, disk) : hash(text)];
    });
  });
}

/** Makes an index's fact outlast an edit that keeps a member's exports, at the cost of parsing that member. */
export function withExports(fact: Fact, { lookup }: FolderIndex): Fact {
  const [kind, target, state] = fact;
  if (kind !== 'files' || !isScriptFile(target)) return fact;
  const exportsDigest = lookup.source(target).digestExports(lookup.babel());
  return exportsDigest === undefined ? fact : [kind, target, state, exportsDigest];
}

export function toDependencies(facts: Iterable<Fact>): Dependencies {
  const dependencies = emptyDependencies();
  for (const [kind, target] of facts) if (kind !== 'listings' && kind !== 'kinds') dependencies[kind].add(target);
  return dependencies;
}

/** Returns a function that tells whether a fact holds at this moment. */
export function createFactCheck(cache: Cache): (fact: Fact) => boolean {
  const disk = new Disk(cache);
  const states = new Map<string, string>();
  return ([kind, target, state, exportsDigest]) => {
    if (!states.has(kind + target)) states.set(kind + target, describe(kind, target, disk));
    if (states.get(kind + target) === state) return true;
    return exportsDigest !== undefined && loadParser().digestExports(target, cache) === exportsDigest;
  };
}
