import type { Reads } from '../disk';
import { affects, FolderWatcher, foldersOf, type WatchOptions } from './folders';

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

  constructor(options?: WatchOptions) {
    this.folders = new FolderWatcher((changed) => this.check(changed), options);
  }

  track(id: string, importer: Importer): void {
    const folders = foldersOf(importer.reads);
    if (folders.size === 0) this.importers.delete(id);
    else this.importers.set(id, importer);
    if (this.folders.add(folders) && importer.digest !== '') this.refresh(id, importer);
  }

  /** For a change that a host's own watcher saw, which may poll where ours gets no events. */
  report(changed: string): void {
    this.folders.report(changed);
  }

  /** Looks again at the importers that these paths bear on, or at all of them. */
  check(changed?: ReadonlySet<string>): void {
    for (const [id, importer] of [...this.importers]) {
      if (!changed || [...changed].some((target) => affects(importer.reads, target))) this.refresh(id, importer);
      else if (changed.size > 0) this.folders.add(importer.reads.folders);
    }
  }

  close(): void {
    this.folders.close();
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
