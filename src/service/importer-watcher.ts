import type { Cache } from '../core/cache';
import { type Dependencies, DependencyQueue } from '../core/fs';
import { affectedBy, foldersOf, FolderWatcher, type WatchOptions } from './folder-watcher';

export interface ImporterState {
  readonly digest: string;
  readonly dependencies: Dependencies;
}

export interface Importer extends ImporterState {
  /** Analyzes the importer again. It returns `undefined` once the file is gone. */
  reanalyze(): ImporterState | undefined;
  onStale(): void;
}

/** Tells each importer when its matches change. */
export class ImporterWatcher {
  private readonly importers = new Map<string, Importer>();
  private readonly folders: FolderWatcher;
  /** The dependencies of each index whose folders are being watched. */
  private queue = new DependencyQueue();

  constructor(cache: Cache, options: WatchOptions) {
    this.folders = new FolderWatcher(cache, (changed) => this.check(changed), options);
  }

  track(id: string, importer: Importer): void {
    const folders = foldersOf(this.queue.take(importer.dependencies));
    if (folders.size + importer.dependencies.shared.size === 0) this.importers.delete(id);
    else this.importers.set(id, importer);
    if (this.folders.add(folders).length > 0 && importer.digest !== '') this.refresh(id, importer);
  }

  report(changed: string): void {
    this.folders.report(changed);
  }

  /** Looks again at the importers that these paths bear on. */
  private check(changed: ReadonlySet<string>): void {
    const isAffected = affectedBy(changed);
    // A folder that was replaced has lost its watcher, and needs a new one.
    const queue = (this.queue = new DependencyQueue());
    const affected = [...this.importers].filter(([, importer]) => isAffected(importer.dependencies));
    for (const [id, importer] of affected) this.refresh(id, importer);
    for (const { dependencies } of this.importers.values()) this.folders.add(queue.take(dependencies).folders);
  }

  close(): void {
    this.folders.close();
    this.queue = new DependencyQueue();
    this.importers.clear();
  }

  private refresh(id: string, importer: Importer): void {
    let now: ImporterState | undefined;
    try {
      now = importer.reanalyze();
    } catch {
      // The config may be broken. The host reports that when it compiles the file, whereas a watcher that threw would
      // crash the host.
      now = { digest: 'broken', dependencies: importer.dependencies };
    }
    if (!now) return void this.importers.delete(id);
    if (now.digest !== importer.digest) importer.onStale();
    this.track(id, { ...importer, digest: now.digest, dependencies: now.dependencies });
  }
}
