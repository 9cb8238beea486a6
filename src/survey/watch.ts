import type { Reads } from '../disk';
import { ReadsQueue } from '../disk/dependencies';
import { affectedBy, FolderWatcher, foldersOf, type WatchOptions } from './folders';

export interface State {
  readonly digest: string;
  readonly reads: Reads;
}

export interface Importer extends State {
  /** Surveys it afresh. It gives `undefined` once the file is gone. */
  look(): State | undefined;
  onStale(): void;
}

/** Tells each importer when its matches change. */
export class ImporterWatcher {
  private readonly importers = new Map<string, Importer>();
  private readonly folders: FolderWatcher;
  /** The dependencies of each index whose folders are being watched. */
  private queue = new ReadsQueue();

  constructor(options?: WatchOptions) {
    this.folders = new FolderWatcher((changed) => this.check(changed), options);
  }

  track(id: string, importer: Importer): void {
    const folders = foldersOf(this.queue.take(importer.reads));
    if (folders.size + importer.reads.shared.size === 0) this.importers.delete(id);
    else this.importers.set(id, importer);
    if (this.folders.add(folders) && importer.digest !== '') this.refresh(id, importer);
  }

  /** For a change that a host's own watcher saw, which may poll where ours gets no events. */
  report(changed: string): void {
    this.folders.report(changed);
  }

  /** Looks again at the importers that these paths bear on. */
  private check(changed: ReadonlySet<string>): void {
    const isAffected = affectedBy(changed);
    // A folder that was replaced has lost its watcher, and needs a new one.
    const queue = (this.queue = new ReadsQueue());
    const affected = [...this.importers].filter(([, importer]) => isAffected(importer.reads));
    for (const [id, importer] of affected) this.refresh(id, importer);
    for (const { reads } of this.importers.values()) this.folders.add(queue.take(reads).folders);
  }

  close(): void {
    this.folders.close();
    this.queue = new ReadsQueue();
    this.importers.clear();
  }

  private refresh(id: string, importer: Importer): void {
    let now: State | undefined;
    try {
      now = importer.look();
    } catch {
      // A broken config, say. The host reports it when it compiles the file; a watcher that threw would end the host.
      now = { digest: 'broken', reads: importer.reads };
    }
    if (!now) return void this.importers.delete(id);
    if (now.digest !== importer.digest) importer.onStale();
    this.track(id, { ...importer, digest: now.digest, reads: now.reads });
  }
}
