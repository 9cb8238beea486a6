// For a host that keeps running, and compiles a file again when its time changes. This watches what the claims rest on,
// and touches the importer of each one that breaks. It never keeps a process alive.
import { touch } from '../../core/fs';
import { foldersOf, FolderWatcher } from '../../service';
import { checker } from './checker';
import type { Claim } from './claims';

/** Watching starts once nothing has been compiled for this long, so most single builds have ended by then. */
const IDLE_MS = 200;

class ClaimWatcher {
  private readonly claims = new Map<string, Claim>();
  /** Claims that were broken when last checked. If one is broken even as it is made again, a touch would start a loop. */
  private readonly broken = new Set<string>();
  private readonly folders = new FolderWatcher(checker.cache, () => this.review(), { settleMs: 5 });
  private timer: NodeJS.Timeout | undefined;

  add(claims: readonly Claim[]): void {
    if (claims.length === 0) return;
    for (const claim of claims) this.claims.set(claim.id, claim);
    if (claims.some(({ id }) => this.broken.has(id))) this.review();
    this.timer ??= setTimeout(() => this.review(), IDLE_MS).unref();
    this.timer.refresh();
  }

  private review(): void {
    const holds = checker.createCheck();
    const stale = new Set<string>();
    for (const [id, claim] of this.claims) {
      if (holds(claim)) {
        this.broken.delete(id);
        continue;
      }
      if (!this.broken.has(id)) stale.add(claim.importer);
      this.broken.add(id);
      this.claims.delete(id);
    }
    stale.forEach((importer) => touch(importer));
    // A change in a new folder may have come before its watcher did.
    const added = this.folders.add(foldersOf(checker.dependenciesOf([...this.claims.values()])));
    if (added.length > 0) this.review();
  }
}

export const watcher = new ClaimWatcher();
