// Watches a whole project, for `babel-wildcard watch` and for dev servers.
import path from 'node:path';
import { messageOf, WildcardError } from '../core/errors';
import { DependencyQueue, Disk, isInside, removeAbandoned, touch } from '../core/fs';
import { plural } from '../core/messages';
import { foldersOf, FolderWatcher, OUTPUT, Service } from '../service';
import { ListWatcher, GRACE_MS } from './lists/watcher';
import { Git, isGitAtWork } from './git';
import { listSources, type SourceList } from './sources';
import { listTypedFolders, updateTypes } from './types';
import { shown, Workspace } from './workspace';

const WATCHING = { persistent: true, settleMs: 100, maxWaitMs: 800 };
const CONFIG = /^(\.babelrc|babel\.config\.|package\.json$|[jt]sconfig.*\.json$|\.gitignore$)/;

/**
 * The paths that may have changed, or `undefined` if a config is among them, and so any may have. A folder that is moved
 * into place brings no event for its files, though they have the names of the old ones.
 */
function listChanges(events: ReadonlySet<string>, { files, others }: SourceList): Set<string> | undefined {
  const changed = new Set([...events, ...[...files, ...others].filter((file) => events.has(path.dirname(file)))]);
  return [...changed].some((target) => CONFIG.test(path.basename(target))) ? undefined : changed;
}

export interface ProjectWatcherOptions {
  readonly env?: string;
  /** With no adapter, an importer whose matches change must be touched, and its errors shown. */
  readonly touchesImporters: boolean;
}

export class ProjectWatcher {
  private readonly workspace: Workspace;
  private readonly lists: ListWatcher;
  private readonly service = new Service();
  private readonly watcher = new FolderWatcher(this.service.cache, (changed) => this.enqueue(changed), WATCHING);
  private queue = Promise.resolve();
  private said = new Set<string>();
  /** By package, what its types last gave the user to know. */
  private readonly typeRemarks = new Map<string, readonly string[]>();
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly root: string,
    private readonly options: ProjectWatcherOptions,
  ) {
    this.workspace = new Workspace(root, options.env, this.service);
    this.lists = new ListWatcher(root, options.env, this.service.cache);
  }

  async start(): Promise<{ wildcards: number; lists: number }> {
    const started = this.refresh();
    this.queue = started.catch(() => this.watcher.close());
    await started;
    const wildcards = [...this.workspace.sources.values()].flatMap((source) => source.analysis.imports).length;
    return { wildcards, lists: this.lists.states.size };
  }

  private enqueue(changed: ReadonlySet<string>): void {
    this.queue = this.queue
      .then(() => this.refresh(changed))
      .catch((error: unknown) => console.error(messageOf(error)));
  }

  /** Git's own folder isn't watched, so only a timer can tell when it has finished. */
  private retryLater(hasSaid = false): void {
    this.retry = setTimeout(() => {
      const waiting = [...this.lists.states.values()].filter(({ isWaiting }) => isWaiting);
      // A list may be in another repository than the root, such as a submodule.
      if (!waiting.every(({ file }) => isGitAtWork(path.dirname(file)))) return this.enqueue(new Set());
      if (!hasSaid) console.log('Synced lists wait until git has finished. "git status" shows what it is doing.');
      this.retryLater(true);
    }, GRACE_MS);
  }

  private async refresh(given?: ReadonlySet<string>): Promise<void> {
    const disk = new Disk(this.service.cache);
    const git = new Git(this.root, disk);
    const listed = listSources(this.root, disk, git);
    const { files, folders } = listed;
    const changed = given && listChanges(given, listed);
    removeAbandoned(listed.temporaries);
    // The watchers come first, so that nothing that changes while the files are being read is missed.
    this.watcher.add(folders);
    const { problems, isWaiting } = await this.lists.update(files, git, changed);
    clearTimeout(this.retry);
    if (isWaiting) this.retryLater();
    const messages = new Set([...problems, ...(await this.refreshImporters(listed, changed))]);
    for (const message of messages) if (!this.said.has(message)) console.error(message);
    this.said = messages;

    const analyses = [...this.workspace.sources.values()].map((source) => source.analysis);
    const imports = [...this.lists.states.values()].flatMap((state) => state.imports);
    const [unseen, withWildcards] = [new DependencyQueue(), analyses.filter(({ digest }) => digest !== '')];
    const read = [...withWildcards, ...imports].flatMap(({ dependencies }) => [
      ...foldersOf(unseen.take(dependencies)),
    ]);
    if (this.watcher.add(read)) await this.refresh();
  }

  /** Touches the importers whose matches changed, and updates the types. It returns what the user should know. */
  private async refreshImporters(
    listed: SourceList,
    changed: ReadonlySet<string> | undefined,
  ): Promise<readonly string[]> {
    const { workspace, options } = this;
    const typed = listTypedFolders(this.root, listed);
    if (typed.length === 0 && !options.touchesImporters) return [];
    const updated = await workspace.update(listed.files, changed);
    for (const [file, before] of updated) {
      const now = workspace.sources.get(file);
      // A host rebuilds an edited file by itself.
      const isUnedited = before && now && before.text === now.text;
      if (!options.touchesImporters || !isUnedited || before.analysis.digest === now.analysis.digest) continue;
      touch(file);
      console.log(`Touched ${shown(file)}`);
    }
    const touched = [...(changed ?? []), ...updated.keys()];
    for (const folder of typed) {
      const isDue = !changed || !this.typeRemarks.has(folder) || touched.some((target) => isInside(folder, target));
      if (isDue) this.typeRemarks.set(folder, this.refreshTypes(folder));
    }
    return [
      ...(options.touchesImporters ? workspace.errors() : []),
      ...typed.flatMap((folder) => this.typeRemarks.get(folder)!),
    ];
  }

  /** It returns what the user should know. One package's broken tsconfig doesn't hold up the others. */
  private refreshTypes(folder: string): readonly string[] {
    try {
      const { changed, remarks } = updateTypes(folder, this.workspace, false);
      if (changed.length > 0 && this.options.touchesImporters)
        console.log(`Updated ${plural(changed.length, 'file')} in ${shown(path.join(folder, OUTPUT))}/`);
      return remarks;
    } catch (error) {
      if (error instanceof WildcardError) return [error.message];
      throw error;
    }
  }
}
