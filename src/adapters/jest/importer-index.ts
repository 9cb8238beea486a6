// Jest extracts a file's dependencies once, and again only when the file's time changes. This index lists the files
// whose dependencies come from a folder, so that they can be touched when the folder changes.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { hash, readSource, touch, writeIfChanged } from '../../fs/io';
import { Disk } from '../../fs';
import { expireIndex } from '../../fs/freshness';
import type { HostContext } from '../../config/search';
import { emptyAnalysis, analyze, type Analysis } from '../../transform/analyze';
import { isAnsweredByFile, type CacheEntry, createCacheEntry, validateCacheEntry } from '../../transform/cache-entry';
import { hasNoWildcard, prefilter } from '../../transform/prefilter';
import type { Importer } from '../../transform/importer-watcher';
import { guessHostContext } from './guess';
import type { JestSetup } from './setup';

interface IndexEntry {
  readonly file: string;
  readonly cacheEntry: CacheEntry;
  /** The host context that the transformer was given, and the root of its Jest project. */
  readonly hostSettings?: { readonly hostContext: HostContext; readonly rootDir: string };
}

export class ImporterIndex {
  readonly entries: string;

  constructor(private readonly setup: JestSetup) {
    this.entries = path.join(setup.folder, 'importers');
  }

  /** The id changes when the index is deleted, which makes Jest extract every file's dependencies again. */
  id(): string {
    const file = path.join(this.setup.folder, 'id');
    if (readSource(file) === undefined) writeIfChanged(file, randomUUID());
    return readSource(file) ?? '';
  }

  /** Analyzes a file, and adds it to the index if a folder can affect it. */
  add(file: string, source: string): Analysis {
    const { hostSettings } = this.read(hash(file)) ?? {};
    const disk = new Disk();
    const found = hasNoWildcard(prefilter(source), file, disk)
      ? emptyAnalysis(disk)
      : analyze({
          source,
          filename: file,
          hostContext: hostSettings?.hostContext ?? guessHostContext(file, this.setup.written),
          isWholeFile: true,
          tracksChanges: true,
        });
    const matters =
      found.digest !== '' || [...found.dependencies.existence].some((checked) => !isAnsweredByFile(checked));
    const cacheEntry = matters ? createCacheEntry(found, this.entries) : undefined;
    if (cacheEntry) this.write({ file, cacheEntry, hostSettings });
    else if (fs.existsSync(path.join(this.entries, hash(file))))
      fs.rmSync(path.join(this.entries, hash(file)), { force: true });
    return found;
  }

  /**
   * Records the real host context. The cache entry stays, so that the next review sees whether our guess at the context
   * was wrong. If two Jest projects share this file, the first one's settings are kept.
   */
  recordContext(file: string, hostContext: HostContext, rootDir: string): void {
    const { cacheEntry = { digest: '' }, hostSettings } = this.read(hash(file)) ?? {};
    if (!hostSettings || hostSettings.rootDir === rootDir)
      this.write({ file, cacheEntry, hostSettings: { hostContext, rootDir } });
  }

  /** Touches the importers that are stale, and returns every importer. */
  review(): Map<string, Importer> {
    const importers = new Map<string, Importer>();
    expireIndex();
    for (const { name, real } of new Disk().list(this.entries)) {
      const entry = name.startsWith('.') ? undefined : this.read(name);
      if (!entry) continue;
      const { file, cacheEntry } = entry;
      const reanalyze = (): Analysis | undefined => {
        const source = readSource(file);
        return source === undefined ? undefined : this.add(file, source);
      };
      const dependencies = validateCacheEntry(cacheEntry, this.entries, reanalyze);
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
    }
    return importers;
  }

  private read(name: string): IndexEntry | undefined {
    const file = path.join(this.entries, name);
    const text = fs.existsSync(file) ? readSource(file) : undefined;
    return text === undefined ? undefined : JSON.parse(text);
  }

  private write(entry: IndexEntry): void {
    writeIfChanged(path.join(this.entries, hash(entry.file)), JSON.stringify(entry));
  }
}
