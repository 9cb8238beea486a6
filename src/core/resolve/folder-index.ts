// One index of a pattern's files, keys and exported names, shared by all its importers.
import path from 'node:path';
import type { Stamp } from '../cache';
import { type FileContext, listContextFacts } from '../config';
import { ignoreAnyError } from '../errors';
import type { Exports } from '../exports';
import { type Dependencies, Disk, type SharedDependencies } from '../fs';
import { RecordingDisk } from '../fs/recording';
import { append } from '../guards';
import { derived } from '../lazy';
import { printOptions } from '../options';
import type { Base } from './base/locate';
import { type Match, scan, type Scan, type ScanOptions } from './files/scan';
import { isScript } from './members/choose-export';
import type { Branch } from './members/tree';

const MAX_INDEXES = 2000;

export interface IndexRequest extends ScanOptions {
  readonly bases: readonly Base[];
  /** Its aliases serve to follow the members' re-exports. */
  readonly context: FileContext;
  createLookup(disk: Disk): Exports;
}

export class FolderIndex implements SharedDependencies {
  readonly disk: RecordingDisk;
  readonly dependencies: Dependencies;
  readonly bases: readonly Base[];
  /** The one importer that it serves, if it must leave that out. */
  readonly importer: string | undefined;
  readonly scan: Scan;
  readonly lookup: Exports;
  /** The tree of keys, by whether the files' exports were read for it. */
  readonly trees = new Map<boolean, Branch>();
  private isFresh: Stamp;
  /** It starts as true, and so stays true if the scan fails. */
  private isStale = true;
  /** The user's `exclude` or `rename` is a function, whose answers may rest on things that we can't check. */
  private readonly hasCallbacks: boolean;
  private byWord: Map<string, Match[]> | undefined;
  private byFile: Map<string, Match> | undefined;

  /**
   * The `reader` depends on the index before the scan, so that a host still watches the folders if that fails. An index
   * for a wildcard among another's members `isInner`: it lists through that one's disk, and so is checked along with it.
   */
  constructor(request: IndexRequest, reader: Disk, isInner = false) {
    this.disk = new RecordingDisk(reader.cache);
    this.dependencies = this.disk.dependencies;
    this.isFresh = reader.cache.stamp();
    if (!isInner) reader.dependencies.shared.add(this);
    this.hasCallbacks = [request.options.rename, ...request.options.exclude].some(
      (option) => typeof option === 'function',
    );
    this.bases = request.bases.map(({ folder, pattern, specifier, tree }) => ({
      folder,
      pattern,
      specifier,
      tree: tree instanceof Disk ? (isInner ? reader : this.disk) : tree,
    }));
    this.importer = request.importer;
    this.lookup = request.createLookup(this.disk);
    this.scan = scan(this.bases, request, this.disk);
    this.isStale = false;
  }

  /** Checks everything, unless that was done in this build and within the last second. */
  isCurrent(): boolean {
    return this.isFresh() ? !this.isStale : this.checkAll();
  }

  checkAll(): boolean {
    this.isStale ||= !this.lookup.refresh() || this.hasCallbacks || !this.disk.isUnchanged();
    this.isFresh = this.disk.cache.stamp();
    return !this.isStale;
  }

  /** Checks all but the members' exports. */
  checkFolders(): boolean {
    this.isStale ||= !this.disk.isUnchanged();
    return !this.isStale;
  }

  /** Checks only the bases, these files and their folders. */
  checkFiles(files: readonly string[]): boolean {
    const folders = new Set([...this.bases.map((base) => base.folder), ...files.map((file) => path.dirname(file))]);
    this.isStale ||=
      ![...folders].every((folder) => this.disk.isListingUnchanged(folder)) || !this.lookup.refresh(files);
    return !this.isStale;
  }

  /** The matched files that may export a name. They are indexed once, for all the names that will be asked for. */
  findCandidates(name: string): readonly Match[] {
    if (!/^[\w$]+$/.test(name)) return this.scan.matches.filter(isScript);
    if (!this.byWord) {
      const byWord = new Map<string, Match[]>();
      for (const match of this.scan.matches.filter(isScript))
        for (const word of this.lookup.possibleNames(match.entry.real)) append(byWord, word, match);
      this.byWord = byWord;
    }
    return this.byWord.get(name) ?? [];
  }

  /** The match that a file is, by its real path. */
  findMatch(file: string): Match | undefined {
    this.byFile ??= new Map(
      this.scan.matches.flatMap((match) =>
        (match.entry.variants ?? [match.entry]).map((entry) => [entry.real, match] as const),
      ),
    );
    return this.byFile.get(file);
  }
}

const identify = derived(() => Math.random());

/** Gives `undefined` where the index can't be shared: for a synced list, a package's `exports`, or options that refer to themselves. */
function cacheKey({ bases, context, ...scanOptions }: IndexRequest): string | undefined {
  if (scanOptions.list || !bases.every((base) => base.tree instanceof Disk)) return undefined;
  const places = bases.map(({ folder, pattern, specifier }) => [folder, pattern, specifier]);
  const facts = [places, { ...scanOptions, host: null, createLookup: null }, listContextFacts(context)];
  return ignoreAnyError(() => printOptions(facts, identify));
}

/** Gives the index that is kept for a request if it passes the check, or else a new one. */
export function openIndex(request: IndexRequest, reader: Disk, check: (index: FolderIndex) => boolean): FolderIndex {
  const { indexes } = reader.cache;
  const key = cacheKey(request);
  const kept = key === undefined ? undefined : indexes.get(key);
  const index = kept && check(kept) ? kept : new FolderIndex(request, reader);
  reader.dependencies.shared.add(index);
  if (key === undefined) return index;
  // A Map keeps its keys in order of insertion, so the first is the one that has gone unused for longest.
  indexes.delete(key);
  indexes.set(key, index);
  if (indexes.size > MAX_INDEXES) indexes.delete(indexes.keys().next().value!);
  return index;
}
