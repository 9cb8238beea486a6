// Jest extracts a file's dependencies once, and again only when the file's time changes. This index lists the files
// whose dependencies come from a folder, so that they can be touched when the folder changes.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { type ConfigInput, findSharedContext, type HostContext, loadConfigSync } from '../../core/config';
import { ignoreAnyError } from '../../core/errors';
import { type Dependencies, Disk, hash, readSource, statKind, touch, writeIfChanged } from '../../core/fs';
import { printOptions } from '../../core/options';
import { createCacheEntry, dependsOnFolders, SnapshotStore, validateCacheEntry } from '../../service';
import type { Analysis, CacheEntry, Importer, Service, Snapshot } from '../../service';
import { AddedOrDeleted } from '../changes/added-or-deleted';
import { createGuesser, findRoot } from './guess';
import type { JestSetup } from './setup';

interface IndexEntry {
  readonly file: string;
  readonly cacheEntry: CacheEntry;
  /** What a file with wildcards was analyzed from: its likely root, the digest of its options, and the disk. */
  readonly inputs?: { readonly root: string; readonly options: string; readonly snapshot: Snapshot };
  /** The host context that the transformer was given, and the root of its Jest project. */
  readonly hostSettings?: { readonly hostContext: HostContext; readonly rootDir: string };
}

export class ImporterIndex {
  readonly entries: string;
  /** Called for a stale importer that can't be touched, as when another user owns it. */
  onFailedTouch?: (file: string, error: unknown) => void;
  /** Every file needs its root, so the search for it is remembered. */
  private readonly layout = new Disk();
  private readonly snapshots: SnapshotStore;
  private readonly guess: ReturnType<typeof createGuesser>;

  constructor(
    private readonly setup: JestSetup,
    private readonly service: Service,
  ) {
    this.entries = path.join(setup.folder, 'importers');
    this.snapshots = new SnapshotStore(path.join(setup.folder, 'logs'), service.cache);
    this.guess = createGuesser(setup.written);
  }

  /** The id changes when the index is deleted, which makes Jest extract every file's dependencies again. */
  id(): string {
    const file = path.join(this.setup.folder, 'id');
    if (readSource(file) === undefined) writeIfChanged(file, randomUUID());
    return readSource(file) ?? '';
  }

  /** Analyzes a file, and adds it to the index if a folder can affect it. */
  add(file: string, source: string): Analysis {
    const stored = this.read(hash(file));
    const { hostSettings } = stored ?? {};
    const disk = new Disk(this.service.cache);
    const input = this.inputOf(file, stored);
    const found = this.service.analyze({ ...input, source, isWholeFile: true, disk });
    const cacheEntry = dependsOnFolders(found) ? createCacheEntry(found, this.entries, this.service.cache) : undefined;
    const inputs = this.takeInputs(input, found, disk);
    if (cacheEntry) this.write({ file, cacheEntry, inputs, hostSettings });
    else if (stored) fs.rmSync(path.join(this.entries, hash(file)), { force: true });
    return found;
  }

  /**
   * Records the real host context. If it gave another digest than our guess did, the next review sees that. If two Jest
   * projects share this file, the first one's settings are kept.
   */
  recordContext(file: string, found: Analysis, disk: Disk, hostSettings: Required<IndexEntry>['hostSettings']): void {
    const { cacheEntry = { digest: '' }, hostSettings: before } = this.read(hash(file)) ?? {};
    if (before && (before.rootDir !== hostSettings.rootDir || JSON.stringify(before) === JSON.stringify(hostSettings)))
      return;
    const input = { filename: file, hostContext: hostSettings.hostContext };
    // The real context may look in places that the guess didn't, even where the two give the same digest.
    const inputs = cacheEntry.digest === found.digest ? this.takeInputs(input, found, disk) : undefined;
    this.write({ file, cacheEntry, inputs, hostSettings });
  }

  /** Touches the importers that are stale, and returns every importer. Only those whose inputs changed are parsed. */
  review(): Map<string, Importer> {
    const { service, snapshots } = this;
    service.invalidate();
    const [importers, logs] = [new Map<string, Importer>(), new Set<string>()];
    const validate = snapshots.createValidator();
    const findUnchanged = ({ file, inputs, hostSettings }: IndexEntry): Dependencies | undefined => {
      // An edit to the importer itself makes Jest extract it again.
      if (!inputs || statKind(file) !== 'file') return undefined;
      const input = { filename: file, hostContext: hostSettings?.hostContext ?? this.guess(file, inputs.root) };
      return this.describeOptions(input) === inputs.options ? validate(inputs.snapshot) : undefined;
    };
    for (const { name, real } of new Disk().peek(this.entries)) {
      if (name.startsWith('.')) continue;
      const entry = this.read(name);
      if (!entry) {
        // A damaged entry doesn't say which file to touch, so the id goes too, and Jest extracts every file again.
        this.dropId();
        fs.rmSync(real, { force: true });
        continue;
      }
      const { file, cacheEntry } = entry;
      const reanalyze = (): Analysis | undefined => {
        const source = readSource(file);
        return source === undefined ? undefined : this.add(file, source);
      };
      const unchanged = findUnchanged(entry);
      const dependencies = unchanged ?? validateCacheEntry(cacheEntry, this.entries, service.cache, reanalyze);
      const onStale = (): void => this.markStale(file);
      if (!dependencies) onStale();
      const state = dependencies ? { dependencies, digest: cacheEntry.digest } : reanalyze();
      if (state) importers.set(file, { digest: state.digest, dependencies: state.dependencies, reanalyze, onStale });
      else fs.rmSync(real, { force: true });
      for (const [log] of (unchanged ? entry : this.read(name))?.inputs?.snapshot.logs ?? []) logs.add(log);
    }
    snapshots.removeLogsExcept(logs);
    return importers;
  }

  /** The importers that someone would have edited along with adding or deleting these files. */
  findAffected(addedOrDeleted: readonly string[]): string[] {
    if (addedOrDeleted.length === 0) return [];
    const changes = new AddedOrDeleted(addedOrDeleted);
    const isAffected = (file: string): boolean => {
      const input = { ...this.inputOf(file, this.read(hash(file))), source: readSource(file) ?? '', isWholeFile: true };
      return changes.affect(file, this.service.analyze(input));
    };
    const candidates = [...this.review()].filter(([, { dependencies }]) => changes.mayAffect(dependencies));
    return candidates.map(([file]) => file).filter(isAffected);
  }

  /** Makes Jest extract a file's dependencies again. If it can't be touched, the next run extracts every file's. */
  private markStale(file: string): void {
    touch(file, (_, error) => {
      this.dropId();
      this.onFailedTouch?.(file, error);
    });
  }

  private dropId(): void {
    fs.rmSync(path.join(this.setup.folder, 'id'), { force: true });
  }

  private inputOf(file: string, stored: IndexEntry | undefined): ConfigInput {
    const root = findRoot(file, this.setup.written, this.layout);
    return { filename: file, hostContext: stored?.hostSettings?.hostContext ?? this.guess(file, root) };
  }

  private takeInputs(input: ConfigInput, found: Analysis, disk: Disk): IndexEntry['inputs'] {
    const snapshot = this.snapshots.take(found, disk);
    const options = snapshot && this.describeOptions(input);
    return options ? { root: findRoot(input.filename, this.setup.written, this.layout), options, snapshot } : undefined;
  }

  /** A config may be a program, so what it gives is compared, rather than its text. */
  private describeOptions(input: ConfigInput): string | undefined {
    const { cache } = this.service;
    return ignoreAnyError(() => {
      const context = findSharedContext(input, cache) ?? loadConfigSync(input, cache).context;
      return hash(printOptions([input.hostContext, context.settings, context.moduleResolver, context.packageJson]));
    });
  }

  private read(name: string): IndexEntry | undefined {
    const file = path.join(this.entries, name);
    const entry = fs.existsSync(file) && ignoreAnyError(() => JSON.parse(fs.readFileSync(file, 'utf8')));
    return entry?.file && entry.cacheEntry ? entry : undefined;
  }

  private write(entry: IndexEntry): void {
    writeIfChanged(path.join(this.entries, hash(entry.file)), JSON.stringify(entry));
  }
}
