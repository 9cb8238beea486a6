// A project's listing, kept current from the paths that a watcher reports.
import path from 'node:path';
import type { Cache } from '../core/cache';
import { Disk, removeAbandoned, statKind, upwards } from '../core/fs';
import { groupBy } from '../core/guards';
import type { Git } from './git';
import { listSources } from './sources';

export class SourceSet {
  readonly files = new Set<string>();
  readonly others = new Set<string>();
  private readonly folders = new Set<string>();
  /** Further paths that are known to exist, such as those that git ignores or that lie outside the project. */
  private readonly seen = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly cache: Cache,
    /** It is called before a folder is read, so that nothing which comes meanwhile is missed. */
    private readonly watch: (folder: string) => void,
  ) {}

  /** It is a file that was there before, or one that came and went, as an editor's `a.js~` does during a save. */
  isAsListed(target: string): boolean {
    if (this.folders.has(target)) return false;
    if ([this.files, this.others, this.seen].some((paths) => paths.has(target))) return statKind(target) === 'file';
    return this.folders.has(path.dirname(target)) && statKind(target) === 'missing';
  }

  listAll(git: Git): void {
    for (const paths of [this.files, this.others, this.folders, this.seen]) paths.clear();
    this.list(this.root, git);
  }

  /**
   * Lists these paths again. It returns them, with each file that was or is below one: a folder that is moved into
   * place brings no event for its files.
   */
  relist(targets: ReadonlySet<string>, git: Git): Set<string> {
    const changed = new Set(targets);
    const replaced = new Set([...targets].filter((target) => this.folders.has(target)));
    const isReplaced = (target: string): boolean => [...upwards(target)].some((folder) => replaced.has(folder));
    for (const paths of [this.files, this.others, this.folders, this.seen]) {
      if (replaced.size > 0) for (const target of paths) if (isReplaced(target)) changed.add(target);
      for (const target of changed) paths.delete(target);
    }

    const inListedFolders = [...targets].filter((target) => this.folders.has(path.dirname(target)));
    for (const [parent] of groupBy(inListedFolders, path.dirname)) {
      const isWanted = (target: string): boolean => targets.has(target) || path.dirname(target) !== parent;
      for (const file of this.list(parent, git, isWanted)) changed.add(file);
    }
    for (const target of targets) if (statKind(target) !== 'missing') this.seen.add(target);
    return changed;
  }

  private list(folder: string, git: Git, isWanted?: (target: string) => boolean): string[] {
    const listed = listSources(folder, new Disk(this.cache), git, { isWanted, onFolder: this.watch });
    removeAbandoned(listed.temporaries);
    for (const kind of ['files', 'others', 'folders'] as const)
      for (const target of listed[kind]) this[kind].add(target);
    for (const target of listed.skipped) this.seen.add(target);
    return listed.files.concat(listed.others);
  }
}
