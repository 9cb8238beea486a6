// Jest extracts a file's dependencies once, and again only when the file's time changes. This index lists the files
// whose dependencies come from a folder, so that they can be touched when the folder changes.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { printOptions } from '../../core/options';
import {
  type Analysis,
  type CacheEntry,
  type ConfigInput,
  createCacheEntry,
  type Dependencies,
  Disk,
  hash,
  type HostContext,
  ignoreAnyError,
  type Importer,
  isAnsweredByFile,
  readSource,
  type Service,
  type Snapshot,
  SnapshotStore,
  statKind,
  touch,
  validateCacheEntry,
  writeIfChanged,
} from '../../service';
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
  private readonly snapshots: SnapshotStore;
  private readonly guess: ReturnType<typeof createGuesser>;

  constructor(
    private readonly setup: JestSetup,
    private readonly service: Service,
  ) {
    this.entries = path.join(setup.folder, 'importers');
    this.snapshots = new SnapshotStore(path.join(setup.folder, 'folders'), service.cache);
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
    const root = findRoot(file, this.setup.written, disk);
    const input = { filename: file, hostContext: hostSettings?.hostContext ?? this.guess(file, root) };
    const found = this.service.analyze({ ...input, source, isWholeFile: true, disk });
    const matters =
      found.digest !== '' || [...found.dependencies.existence].some((checked) => !isAnsweredByFile(checked));
    const cacheEntry = matters ? createCacheEntry(found, this.entries, this.service.cache) : undefined;
    const snapshot = this.snapshots.take(found, disk);
    const inputs = snapshot && { root, options: this.describeOptions(input, disk), snapshot };
    if (cacheEntry) this.write({ file, cacheEntry, inputs, hostSettings });
    else if (stored) fs.rmSync(path.join(this.entries, hash(file)), { force: true });
    return found;
  }

  /**
   * Records the real host context. The cache entry stays, so that the next review sees whether our guess at the context
   * was wrong. If two Jest projects share this file, the first one's settings are kept.
   */
  recordContext(file: string, hostContext: HostContext, rootDir: string): void {
    const { cacheEntry = { digest: '' }, inputs, hostSettings } = this.read(hash(file)) ?? {};
    if (!hostSettings || hostSettings.rootDir === rootDir)
      this.write({ file, cacheEntry, inputs, hostSettings: { hostContext, rootDir } });
  }

  /** Touches the importers that are stale, and returns every importer. Only those whose inputs changed are parsed. */
  review(): Map<string, Importer> {
    const { service, snapshots } = this;
    service.invalidate();
    const [importers, logs] = [new Map<string, Importer>(), new Set<string>()];
    const [disk, validate] = [new Disk(service.cache), snapshots.createValidator()];
    const findUnchanged = ({ file, inputs, hostSettings }: IndexEntry): Dependencies | undefined => {
      // An edit to the importer itself makes Jest extract it again.
      if (!inputs || statKind(file) !== 'file') return undefined;
      const input = { filename: file, hostContext: hostSettings?.hostContext ?? this.guess(file, inputs.root) };
      return this.describeOptions(input, disk) === inputs.options ? validate(inputs.snapshot) : undefined;
    };
    for (const { name, real } of disk.peek(this.entries)) {
      const entry = name.startsWith('.') ? undefined : this.read(name);
      if (!entry) continue;
      const { file, cacheEntry } = entry;
      const reanalyze = (): Analysis | undefined => {
        const source = readSource(file);
        return source === undefined ? undefined : this.add(file, source);
      };
      const unchanged = findUnchanged(entry);
      const dependencies = unchanged ?? validateCacheEntry(cacheEntry, this.entries, service.cache, reanalyze);
      if (!dependencies) touch(file);
      const state = dependencies ? { dependencies, digest: cacheEntry.digest } : reanalyze();
      if (state)
        importers.set(file, {
          digest: state.digest,
          dependencies: state.dependencies,
          reanalyze,
          onStale: () => touch(file),
        });
      else fs.rmSync(real, { force: true });
      for (const log of (unchanged ? entry : this.read(name))?.inputs?.snapshot.logs ?? []) logs.add(log);
    }
    snapshots.removeLogsExcept(logs);
    return importers;
  }

  /** A config may be a program, so what it gives is compared, rather than its text. */
  private describeOptions(input: ConfigInput, disk: Disk): string {
    const context = this.service.findSharedContext(input) ?? this.service.loadContext(input);
    const tsconfig = disk.findUp(path.dirname(input.filename), ['tsconfig.json', 'jsconfig.json']);
    return hash(
      printOptions([input.hostContext, context.settings, context.moduleResolver, context.packageJson, tsconfig]),
    );
  }

  private read(name: string): IndexEntry | undefined {
    const file = path.join(this.entries, name);
    return fs.existsSync(file) ? ignoreAnyError(() => JSON.parse(fs.readFileSync(file, 'utf8'))) : undefined;
  }

  private write(entry: IndexEntry): void {
    writeIfChanged(path.join(this.entries, hash(entry.file)), JSON.stringify(entry));
  }
}
