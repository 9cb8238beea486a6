// What a cache keeps beside a compiled file, to tell later whether it still holds.
import path from 'node:path';
import type { Cache } from '../core/cache';
import { readPackageConfig } from '../core/config';
import { ignoreUserError } from '../core/errors';
import { type Dependencies, type Disk, emptyDependencies, hash, type Kind, statKind, withSlashes } from '../core/fs';
import { MODULE_EXTENSIONS } from '../core/options';
import type { FolderIndex } from '../core/resolve/folder-index';
import type { Analysis } from './analysis';
import { createFactCheck, takeFacts } from './facts';

/** JSON with no absolute path, so that it can travel in a shared cache. */
export interface CacheEntry {
  readonly digest: string;
  /** The source didn't parse, or changed while it was compiled, so don't use this digest as a cache key. */
  readonly unsure?: boolean;
  /** For a source with no wildcard: what made its imports ordinary, such as a folder's index file. */
  readonly existence?: Readonly<Record<string, Kind>>;
  /** For a source with no wildcard: the package.json whose options applied, and their digest. */
  readonly packageJson?: readonly [file: string, options: string];
}

/** Gives `undefined` where no change on disk could matter. */
export function createCacheEntry(
  { digest, syntaxError, dependencies, packageJson: file }: Analysis,
  root: string,
  cache: Cache,
): CacheEntry | undefined {
  if (digest !== '') return { digest, unsure: syntaxError === undefined ? undefined : true };
  const from = (target: string): string => withSlashes(path.relative(root, target));
  const packageJson =
    file === undefined || file.includes('node_modules')
      ? undefined
      : ([from(file), digestOptions(file, cache)] as const);
  if (dependencies.existence.size === 0 && !packageJson) return undefined;
  return {
    digest,
    packageJson,
    existence: Object.fromEntries([...dependencies.existence].map((target) => [from(target), statKind(target)])),
  };
}

const digestOptions = (manifest: string, cache: Cache): string =>
  hash(ignoreUserError(() => readPackageConfig(manifest, cache))?.text ?? '');

/** Returns a cache entry's current dependencies, or `undefined` if the entry is stale. */
export function validateCacheEntry(
  { digest, existence, packageJson }: CacheEntry,
  root: string,
  cache: Cache,
  reanalyze: () => Analysis | undefined,
): Dependencies | undefined {
  const known = Object.entries(existence ?? {}).map(
    ([relative, kind]) => [path.resolve(root, relative), kind] as const,
  );
  const files = packageJson ? [path.resolve(root, packageJson[0])] : [];
  const isSame = known.every(([target, kind]) => statKind(target) === kind);
  if (existence && isSame && files.every((file) => digestOptions(file, cache) === packageJson?.[1]))
    return { ...emptyDependencies(), files: new Set(files), existence: new Set(known.map(([target]) => target)) };
  const now = reanalyze();
  return now?.digest === digest ? now.dependencies : undefined;
}

/** Whether a missing path is only a plain `./utils` that utils.js answers, which isn't worth a watcher of its own. */
export function isAnsweredByFile(checked: string): boolean {
  return statKind(checked) === 'missing' && MODULE_EXTENSIONS.some((ext) => statKind(`${checked}.${ext}`) === 'file');
}

/** Whether a source has a wildcard, or an import that a change to a folder could turn into one. */
export function dependsOnFolders({ digest, dependencies }: Analysis): boolean {
  return digest !== '' || [...dependencies.existence].some((checked) => !isAnsweredByFile(checked));
}

/**
 * For a cache in memory: returns a function that tells whether an analysis still holds, and that keeps no syntax tree
 * alive. `disk` is the one that the analysis read.
 */
export function createFreshnessCheck({ digest, imports, dependencies }: Analysis, disk: Disk): () => boolean {
  const { cache } = disk;
  const facts = takeFacts({ dependencies, disk }).filter(([kind]) => digest !== '' || kind === 'existence');
  const indexes = [...dependencies.shared] as FolderIndex[];
  const isByName = imports.every(({ syntax }) => syntax.bindings.every(({ selection }) => selection.kind === 'member'));
  // As in the resolver, an import by name doesn't pay for a look at every member.
  const holds = (index: FolderIndex): boolean =>
    isByName ? index.isCurrent() && index.checkFiles([]) : index.checkAll();
  return () => indexes.every(holds) && facts.every(createFactCheck(cache));
}
