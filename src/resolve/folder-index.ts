// One index of a pattern's files, keys and exported names, shared by all its importers.
import path from 'node:path';
import { Disk, type Dependencies } from '../fs';
import type { SharedDependencies } from '../fs/dependencies';
import { Stamp } from '../fs/freshness';
import { RecordingDisk } from '../fs/recording';
import { orNothing } from '../errors';
import type { Exports } from '../exports';
import { isRegExp } from '../guards';
import type { FileContext } from '../config/context';
import type { Base } from './base/locate';
import { type Match, scan, type Scan, type ScanOptions } from './files/scan';
import type { Branch } from './members/tree';

const MAX_INDEXES = 2000;

export interface IndexRequest extends ScanOptions {
  readonly bases: readonly Base[];
  /** Its aliases serve to follow the members' re-exports. */
  readonly context: FileContext;
  createLookup(disk: Disk): Exports;
}

export class FolderIndex implements SharedDependencies {
  private readonly disk = new RecordingDisk();
  readonly dependencies: Dependencies = this.disk.dependencies;
  readonly bases: readonly Base[];
  readonly scan: Scan;
  readonly lookup: Exports;
  /** The tree of keys, by whether the files' exports were read for it. */
  readonly trees = new Map<boolean, Branch>();
  private stamp = new Stamp();
  /** It starts as true, and so stays true if the scan fails. */
  private isStale = true;
  /** The user's `exclude` or `rename` is a function, whose answers may rest on things that we can't check. */
  private readonly hasCallbacks: boolean;
  private byFile: Map<string, Match> | undefined;

  /**
   * `dependents` learns of the index before the scan, so that a host still watches the folders if that fails. An index
   * for a wildcard among another's members reads through that one's `outer` disk, and so is checked along with it.
   */
  constructor(request: IndexRequest, dependents: Dependencies, outer?: Disk) {
    if (!outer) dependents.shared.add(this);
    this.hasCallbacks = [request.options.rename, ...request.options.exclude].some((it) => typeof it === 'function');
    this.bases = request.bases.map(({ folder, pattern, specifier, tree }) => ({
      folder,
      pattern,
      specifier,
      tree: tree instanceof Disk ? (outer ?? this.disk) : tree,
    }));
    this.lookup = request.createLookup(this.disk);
    this.scan = scan(this.bases, request);
    this.isStale = false;
  }

  /** Checks everything, unless that was done in this build and within the last second. */
  isCurrent(): boolean {
    return this.stamp.isFresh ? !this.isStale : this.checkAll();
  }

  checkAll(): boolean {
    this.isStale ||= !this.lookup.refresh() || this.hasCallbacks || !this.disk.isUnchanged();
    this.stamp = new Stamp();
    return !this.isStale;
  }

  /** Checks only the bases, these files and their folders. */
  checkFiles(files: readonly string[]): boolean {
    const folders = new Set([...this.bases.map((base) => base.folder), ...files.map((file) => path.dirname(file))]);
    this.isStale ||= ![...folders].every((it) => this.disk.isListingUnchanged(it)) || !this.lookup.refresh(files);
    return !this.isStale;
  }

  /** The match that a file is, by its real path. */
  findMatch(file: string): Match | undefined {
    this.byFile ??= new Map(
      this.scan.matches.flatMap((match) =>
        (match.entry.variants ?? [match.entry]).map((it) => [it.real, match] as const),
      ),
    );
    return this.byFile.get(file);
  }
}

const indexes = new Map<string, FolderIndex>();
const functionIds = new WeakMap<object, number>();
let functionCount = 0;

function toJson(_key: string, value: unknown): unknown {
  if (isRegExp(value)) return { regExp: String(value) };
  if (typeof value !== 'function') return value;
  if (!functionIds.has(value)) functionIds.set(value, functionCount++);
  return { function: functionIds.get(value) };
}

/** Gives `undefined` where the index can't be shared: for a synced barrel, a package's `exports`, or options that refer to themselves. */
function cacheKey({ bases, context, ...scanOptions }: IndexRequest): string | undefined {
  if (scanOptions.leaveOut || !bases.every((base) => base.tree instanceof Disk)) return undefined;
  const { settings, hostSettings, moduleResolver, root, cwd, output, writesTypes } = context;
  const places = bases.map(({ folder, pattern, specifier }) => [folder, pattern, specifier]);
  const surroundings = [
    settings,
    { ...hostSettings, digest: null },
    moduleResolver,
    root,
    cwd,
    context.startOf('alias'),
    output,
    writesTypes,
  ];
  return orNothing(() => JSON.stringify([places, { ...scanOptions, createLookup: null }, surroundings], toJson));
}

/** Gives the index that is kept for a request if it passes the check, or else a new one. */
export function openIndex(
  request: IndexRequest,
  dependents: Dependencies,
  check: (index: FolderIndex) => boolean,
): FolderIndex {
  const key = cacheKey(request);
  const kept = key === undefined ? undefined : indexes.get(key);
  const index = kept && check(kept) ? kept : new FolderIndex(request, dependents);
  dependents.shared.add(index);
  if (key === undefined) return index;
  // A Map keeps its keys in order of insertion, so the first is the one that has gone unused for longest.
  indexes.delete(key);
  indexes.set(key, index);
  if (indexes.size > MAX_INDEXES) indexes.delete(indexes.keys().next().value!);
  return index;
}
