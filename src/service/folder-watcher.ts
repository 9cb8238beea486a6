import fs from 'node:fs';
import path from 'node:path';
import type { Cache } from '../core/cache';
import { codeOf, ignoreAnyError } from '../core/errors';
import { type Dependencies, isInside, type SharedDependencies, statKind, upwards } from '../core/fs';
import { derived } from '../core/lazy';
import { warnOnce } from '../core/warnings';
import { FolderPoller } from './folder-poller';

/** The folder in which a change to this path would first show. */
export function nearestFolder(target: string): string {
  return [...upwards(path.dirname(target))].find((folder) => statKind(folder) === 'folder') ?? path.dirname(target);
}

export function foldersOf({ folders, files, existence }: Dependencies): Set<string> {
  const parents = new Map([...files, ...existence].map((target) => [path.dirname(target), target]));
  return new Set([...folders, ...[...parents.values()].map(nearestFolder)]);
}

/** On Windows, hosts differ in the case that they give a drive's letter. */
const fold = (target: string): string => (path.sep === '/' ? target : target.toLowerCase());

/** Tests whether these changed paths bear on a result. An edit that leaves a member's exports alone bears on none. */
export function affectedBy(changed: ReadonlySet<string>): (dependencies: Dependencies) => boolean {
  const parents = new Set([...changed].map((target) => fold(path.dirname(target))));
  const verdicts = new Map([...changed].map((target) => [fold(target), true]));
  const isAtOrBelowChange = (target: string): boolean => {
    if (!verdicts.has(target))
      verdicts.set(target, target !== path.dirname(target) && isAtOrBelowChange(path.dirname(target)));
    return verdicts.get(target)!;
  };
  const isTouched = ({ folders, files, existence }: Dependencies): boolean =>
    [...folders].some((folder) => parents.has(fold(folder))) ||
    [...folders, ...files, ...existence].some((target) => isAtOrBelowChange(fold(target)));
  const isOutdated = derived((index: SharedDependencies) => isTouched(index.dependencies) && !index.isCurrent());
  return (dependencies) => isTouched(dependencies) || [...dependencies.shared].some(isOutdated);
}

/** It opens nothing, since the process may have no file descriptor to spare. */
function isReadableFolder(folder: string): boolean {
  const check = (): boolean => {
    fs.accessSync(folder, fs.constants.R_OK);
    return statKind(folder) === 'folder';
  };
  return ignoreAnyError(check) ?? false;
}

export interface WatchOptions {
  /** Keep the process alive. */
  readonly persistent?: boolean;
  /** How long to gather events, so that a rename or a checkout is one change. Vite's adapter sets it late. */
  readonly settleMs?: number;
  /** With this, each event restarts that wait, up to this long in all. */
  readonly maxWaitMs?: number;
}

/**
 * Watches folders one by one, which works the same on every system. One that can't be watched is polled.
 *
 * No library fits. chokidar 4 watches each file too: for 20,000 files in 1,000 folders it takes 1.2 s of CPU time to our
 * 0.03 s, and bench/dev-server.js allows 0.5 s in all. @parcel/watcher 2.6 is quick, but it can't poll, and a
 * subscription keeps the process alive, so a run of Babel or Jest would never end.
 */
export class FolderWatcher {
  private readonly watchers = new Map<string, { close(): void }>();
  private readonly poller: FolderPoller;
  private changed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private firstEventTime = 0;

  constructor(
    private readonly cache: Cache,
    private readonly onChange: (changed: ReadonlySet<string>) => void,
    private readonly options: WatchOptions = {},
  ) {
    this.poller = new FolderPoller(
      (target, isReplaced) => this.notice(target, isReplaced),
      options.persistent ?? false,
    );
  }

  /** Returns the folders that are new: a change in one may have come before its watcher did. */
  add(folders: Iterable<string>): string[] {
    const added: string[] = [];
    for (const folder of folders) {
      if (this.watchers.has(folder)) continue;
      try {
        this.watchers.set(folder, this.watch(folder));
      } catch (error) {
        if (isReadableFolder(folder)) this.poll(folder, error);
      }
      if (this.watchers.has(folder)) added.push(folder);
    }
    if (added.length > 0) this.cache.invalidate();
    return added;
  }

  private watch(folder: string): fs.FSWatcher {
    const fail = (cause?: unknown): void => {
      if (this.watchers.get(folder) !== watcher) return;
      watcher.close();
      // A new watcher would only fail again, and each failure would bring a rescan.
      const isThere = statKind(folder) === 'folder';
      if (isThere) this.poll(folder, cause);
      this.notice(folder, !isThere);
    };
    const watcher = fs.watch(folder, { persistent: this.options.persistent ?? false }, (event, name) => {
      // Once a watched folder is deleted, Windows gives its whole path, as \\?\C:\…, again and again.
      if (name !== null && (name.startsWith('\\\\?\\') || path.isAbsolute(name))) return fail();
      // Linux gives the folder's own name when it is removed or moved.
      if (event === 'rename' && name === path.basename(folder)) this.forget(folder);
      this.notice(path.join(folder, name ?? ''), event === 'rename');
    });
    return watcher.on('error', fail);
  }

  private poll(folder: string, cause: unknown): void {
    this.watchers.set(folder, this.poller.add(folder));
    const code = codeOf(cause) === undefined ? '' : ` (${String(codeOf(cause))})`;
    warnOnce(
      `Some folders can't be watched${code}, so they are polled, and a change may show a few seconds late. ` +
        "If this recurs, raise the system's limits on open files and file watchers.",
    );
  }

  /** The watcher of a folder that is removed or replaced gets no more events, so it is dropped. */
  private notice(target: string, isReplaced: boolean): void {
    if (isReplaced) this.forget(target);
    this.report(target);
  }

  report(changed: string): void {
    this.cache.invalidate();
    this.changed.add(changed);
    const { settleMs = 20, maxWaitMs = 0, persistent } = this.options;
    if (settleMs === 0) return this.flush();
    if (!this.timer) this.firstEventTime = Date.now();
    else if (Date.now() - this.firstEventTime < maxWaitMs) this.timer.refresh();
    this.timer ??= setTimeout(() => this.flush(), settleMs);
    if (!persistent) this.timer.unref();
  }

  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
  }

  private flush(): void {
    const { changed } = this;
    [this.changed, this.timer] = [new Set(), undefined];
    this.cache.invalidate();
    this.onChange(changed);
  }

  private forget(gone: string): void {
    if (!this.watchers.has(gone)) return;
    for (const [folder, watcher] of this.watchers) {
      if (!isInside(gone, folder)) continue;
      watcher.close();
      this.watchers.delete(folder);
      this.changed.add(folder);
    }
  }
}
