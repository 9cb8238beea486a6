// Watches a whole project, for `babel-wildcard watch` and for dev servers.
import path from 'node:path';
import { messageOf, WildcardError } from '../core/errors';
import { type Dependencies, DependencyQueue, Disk, isInside, touch } from '../core/fs';
import { plural } from '../core/messages';
import { affectedBy, foldersOf, FolderWatcher, OUTPUT, Service } from '../service';
import { ListWatcher, GRACE_MS } from './lists/watcher';
import { Git, isGitAtWork } from './git';
import { SourceSet } from './source-set';
import { listTypedFolders, type Outcome, summarizeForTypes, updateTypes } from './types';
import { shown, Workspace, type WorkspaceFile } from './workspace';

const WATCHING = { persistent: true, settleMs: 100, maxWaitMs: 800 };
const CONFIG = /^(\.babelrc|babel\.config\.|package\.json$|[jt]sconfig.*\.json$|\.gitignore$)/;

const isConfig = (target: string): boolean => CONFIG.test(path.basename(target));

interface Changes {
  /** The paths that may have changed. It is absent if any may have. */
  readonly changed?: ReadonlySet<string>;
  /** No file came or went, and none that was saved can be a config. */
  readonly isSave: boolean;
}

type TypesOutcome = Pick<Outcome, 'remarks'> & Partial<Pick<Outcome, 'broken'>>;

export interface ProjectWatcherOptions {
  readonly env?: string;
  /** With no adapter, an importer whose matches change must be touched, and its errors shown. */
  readonly touchesImporters: boolean;
  readonly syncsLists?: boolean;
}

export class ProjectWatcher {
  private readonly workspace: Workspace;
  private readonly lists: ListWatcher;
  private readonly service = new Service();
  private readonly watcher = new FolderWatcher(this.service.cache, (changed) => this.enqueue(changed), WATCHING);
  private readonly sources: SourceSet;
  /** It starts git only when it is first asked, and its answers hold until a file comes or goes. */
  private git: Git;
  /** The folders whose types are kept. */
  private typed: string[] = [];
  /** Those whose folders have been handed to the watcher. */
  private followed = new WeakSet<Dependencies>();
  private queue = Promise.resolve();
  private said = new Set<string>();
  /** By package, what came of the last update of its types. */
  private readonly outcomes = new Map<string, TypesOutcome>();
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly root: string,
    private readonly options: ProjectWatcherOptions,
  ) {
    this.workspace = new Workspace(root, options.env, this.service);
    this.lists = new ListWatcher(root, options.env, this.service.cache);
    this.sources = new SourceSet(root, this.service.cache, (folder) => this.watcher.add([folder]));
    this.git = new Git(root);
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

  private async refresh(events?: ReadonlySet<string>): Promise<void> {
    const changes = this.updateSources(events);
    const problems = [...(await this.refreshLists(changes)), ...(await this.refreshImporters(changes))];
    const messages = new Set(problems);
    for (const message of messages) if (!this.said.has(message)) console.error(message);
    this.said = messages;

    const added = this.watchDependencies(changes);
    if (added.length > 0) await this.refresh(new Set(added));
  }

  /** A save lists nothing. What came or went is listed alone, unless it is a config, which may bear on any file. */
  private updateSources(events: ReadonlySet<string> | undefined): Changes {
    const { sources, root } = this;
    const targets = [...(events ?? [root])];
    const isAll = targets.some((target) => target === root || isConfig(target));
    const hasMoved = isAll || !targets.every((target) => sources.isAsListed(target));
    // Such a list may be waiting for git, or have been refused by it.
    const hasStuckList = [...this.lists.states.values()].some(({ error, isWaiting }) => error || isWaiting);
    if (hasMoved || hasStuckList) this.git = new Git(root, new Disk(this.service.cache));
    // A tsconfig may extend any JSON file.
    if (!hasMoved) return { changed: events, isSave: !targets.some((target) => target.endsWith('.json')) };

    const changed = isAll ? undefined : sources.relist(new Set(targets), this.git);
    if (changed && ![...changed].some(isConfig)) return { changed, isSave: false };
    sources.listAll(this.git);
    return { isSave: false };
  }

  /** It returns what the user should know. */
  private async refreshLists({ changed }: Changes): Promise<readonly string[]> {
    if (this.options.syncsLists === false) return [];
    const { problems, isWaiting } = await this.lists.update(this.sources.files, this.git, changed);
    clearTimeout(this.retry);
    if (isWaiting) this.retryLater();
    return problems;
  }

  /** Touches the importers whose matches changed, and updates the types. It returns what the user should know. */
  private async refreshImporters({ changed, isSave }: Changes): Promise<readonly string[]> {
    const { workspace, options, outcomes } = this;
    if (!isSave) this.typed = listTypedFolders(this.root, this.sources);
    if (this.typed.length === 0 && !options.touchesImporters) {
      workspace.sources.clear();
      return [];
    }
    const saved = isSave ? changed : undefined;
    const updated = await (saved ? workspace.updateSaved(saved) : workspace.update([...this.sources.files], changed));
    for (const [file, before] of updated) {
      const now = workspace.sources.get(file);
      // A host rebuilds an edited file by itself.
      const isUnedited = before && now && before.text === now.text;
      if (!options.touchesImporters || !isUnedited || before.analysis.digest === now.analysis.digest) continue;
      touch(file);
      console.log(`Touched ${shown(file)}`);
    }

    const touched = saved ? this.findRetyped(updated, saved) : [...(changed ?? []), ...updated.keys()];
    for (const folder of this.typed) {
      const isDue = !changed || !outcomes.has(folder) || touched.some((target) => isInside(folder, target));
      if (isDue) outcomes.set(folder, this.refreshTypes(folder));
    }
    return [
      ...(options.touchesImporters ? workspace.errors() : []),
      ...this.typed.flatMap((folder) => outcomes.get(folder)!.remarks),
    ];
  }

  /** Of the files that a save had analyzed again, those that may give other types now. */
  private findRetyped(updated: ReadonlyMap<string, WorkspaceFile | undefined>, saved: ReadonlySet<string>): string[] {
    const isAffected = affectedBy(saved);
    return [...updated.keys()].filter((file) => {
      const before = updated.get(file);
      const now = this.workspace.sources.get(file)!;
      if (!before || this.typed.some((folder) => this.outcomes.get(folder)?.broken?.has(file))) return true;
      const hasOtherMembers = before.analysis.imports.length > 0 && isAffected(before.analysis.dependencies);
      return hasOtherMembers || summarizeForTypes(file, before) !== summarizeForTypes(file, now);
    });
  }

  /** A wildcard may read folders that aren't listed, such as another package's. It returns those that are new. */
  private watchDependencies({ isSave }: Changes): string[] {
    // A folder that was replaced has lost its watcher.
    if (!isSave) this.followed = new WeakSet();
    const read = [...this.lists.states.values()].flatMap((state) => state.imports.map((found) => found.dependencies));
    for (const { analysis } of this.workspace.sources.values())
      if (analysis.digest !== '') read.push(analysis.dependencies);
    const unfollowed = read.filter((dependencies) => !this.followed.has(dependencies));
    for (const dependencies of unfollowed) this.followed.add(dependencies);
    const queue = new DependencyQueue();
    return this.watcher.add(unfollowed.flatMap((dependencies) => [...foldersOf(queue.take(dependencies))]));
  }

  /** One package's broken tsconfig doesn't hold up the others. */
  private refreshTypes(folder: string): TypesOutcome {
    try {
      const { changed, remarks, broken } = updateTypes(folder, this.workspace, false);
      if (changed.length > 0 && this.options.touchesImporters)
        console.log(`Updated ${plural(changed.length, 'file')} in ${shown(path.join(folder, OUTPUT))}/`);
      return { remarks, broken };
    } catch (error) {
      if (error instanceof WildcardError) return { remarks: [error.message] };
      throw error;
    }
  }
}
