// Stands in for `fs.watch` where the system has no watcher to spare.
import fs from 'node:fs';
import path from 'node:path';
import { performance } from 'node:perf_hooks';
import { ignoreAnyError } from '../core/errors';

const INTERVAL_MS = 1000;
/** The wait between two rounds is at least this many times as long as a round takes. */
const IDLE_FACTOR = 10;

/** By name, what identifies each entry of a folder. It is `undefined` once the folder is gone. */
type Snapshot = ReadonlyMap<string, { readonly ino: number; readonly version: string }> | undefined;

function takeSnapshot(folder: string): Snapshot {
  const entries = ignoreAnyError(() => fs.readdirSync(folder))?.map((name) => {
    const stats = ignoreAnyError(() => fs.lstatSync(path.join(folder, name)));
    // A subfolder's times change with its contents, which are for its own watcher to report.
    const version = stats?.isDirectory() ? '' : `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
    return [name, { ino: stats?.ino ?? 0, version }] as const;
  });
  return entries && new Map(entries);
}

export class FolderPoller {
  private readonly snapshots = new Map<string, Snapshot>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    /** `isReplaced` is true for a path that came, went, or is another file now. */
    private readonly onChange: (target: string, isReplaced: boolean) => void,
    private readonly persistent: boolean,
  ) {}

  add(folder: string): { close(): void } {
    this.snapshots.set(folder, takeSnapshot(folder));
    this.schedule(INTERVAL_MS);
    return { close: () => void this.snapshots.delete(folder) };
  }

  private schedule(waitMs: number): void {
    if (this.timer || this.snapshots.size === 0) return;
    this.timer = setTimeout(() => this.compare(), waitMs);
    if (!this.persistent) this.timer.unref();
  }

  private compare(): void {
    const start = performance.now();
    const changes = new Map<string, boolean>();
    for (const [folder, before] of this.snapshots) {
      const now = takeSnapshot(folder);
      this.snapshots.set(folder, now);
      if (before && !now) changes.set(folder, true);
      for (const name of new Set([...(before?.keys() ?? []), ...(now?.keys() ?? [])])) {
        const [old, current] = [before?.get(name), now?.get(name)];
        const isReplaced = old?.ino !== current?.ino;
        if (isReplaced || old?.version !== current?.version) changes.set(path.join(folder, name), isReplaced);
      }
    }
    this.timer = undefined;
    this.schedule(Math.max(INTERVAL_MS, (performance.now() - start) * IDLE_FACTOR));
    for (const [target, isReplaced] of changes) this.onChange(target, isReplaced);
  }
}
