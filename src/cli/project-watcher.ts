// Watches a whole project, for `babel-wildcard watch` and for dev servers.
import path from 'node:path';
import { hasTypesSetUp } from '../dts/tsconfig';
import { messageOf } from '../errors';
import { Disk } from '../fs';
import { type Dependencies, DependencyQueue } from '../fs/dependencies';
import { touch } from '../fs/io';
import { isScriptFile } from '../fs/paths';
import { OUTPUT } from '../generated';
import { affectedBy, FolderWatcher, foldersOf } from '../transform/folder-watcher';
import { BarrelWatcher } from './barrel-watcher';
import { hasComment } from './barrels';
import { plural, updateTypes } from './commands/types';
import { listSources } from './sources';
import { shown, Workspace } from './workspace';

const CONFIG = /^(\.babelrc|babel\.config\.|package\.json$|[jt]sconfig.*\.json$|\.gitignore$)/;

export interface ProjectWatcherOptions {
  readonly env?: string;
  /** With no adapter, an importer whose matches change must be touched, and its errors shown. */
  readonly touchesImporters: boolean;
}

export class ProjectWatcher {
  private readonly workspace: Workspace;
  private readonly barrels: BarrelWatcher;
  private readonly watcher = new FolderWatcher((changed) => this.enqueue(changed), {
    persistent: true,
    settleMs: 100,
    maxWaitMs: 800,
  });
  private queue = Promise.resolve();
  private said = new Set<string>();
  private barrelProblems: readonly string[] = [];
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly root: string,
    private readonly options: ProjectWatcherOptions,
  ) {
    this.workspace = new Workspace(root, options.env);
    this.barrels = new BarrelWatcher(root, options.env);
  }

  async start(): Promise<{ wildcards: number; barrels: number }> {
    const started = this.refresh();
    this.queue = started.catch(() => this.watcher.close());
    await started;
    const wildcards = [...this.workspace.sources.values()].flatMap((source) => source.analysis.imports).length;
    return { wildcards, barrels: this.barrels.results.length };
  }

  private enqueue(changed: ReadonlySet<string>): void {
    this.queue = this.queue
      .then(() => this.refresh(changed))
      .catch((error: unknown) => console.error(messageOf(error)));
  }

  private async refresh(given?: ReadonlySet<string>): Promise<void> {
    const changed = [...(given ?? [])].some((target) => CONFIG.test(path.basename(target))) ? undefined : given;
    const { files, folders } = listSources(this.root, new Disk());
    // The watchers come first, so that nothing that changes while the files are being read is missed.
    const hasNewFolder = this.watcher.add(folders);
    if (!changed || hasNewFolder || this.bearsOnBarrels(changed)) await this.refreshBarrels(files, changed);
    const messages = new Set([...this.barrelProblems, ...(await this.refreshImporters(changed))]);
    for (const message of messages) if (!this.said.has(message)) console.error(message);
    this.said = messages;

    const analyses = [...this.workspace.sources.values()]
      .map((source) => source.analysis)
      .filter((it) => it.digest !== '');
    const unseen = new DependencyQueue();
    const read = [...analyses.map((it) => it.dependencies), ...this.barrelDependencies()].flatMap((it) => [
      ...foldersOf(unseen.take(it)),
    ]);
    if (this.watcher.add(read)) await this.refresh();
  }

  private barrelDependencies(): Dependencies[] {
    return this.barrels.results.flatMap((result) => result.imports.map((it) => it.dependencies));
  }

  /** An empty set of changes is the retry for a dead line. */
  private bearsOnBarrels(changed: ReadonlySet<string>): boolean {
    return (
      changed.size === 0 ||
      this.barrels.results.some(({ file, error }) => error !== undefined || changed.has(file)) ||
      [...changed].some((file) => isScriptFile(file) && hasComment(file)) ||
      this.barrelDependencies().some(affectedBy(changed))
    );
  }

  private async refreshBarrels(files: readonly string[], changed: ReadonlySet<string> | undefined): Promise<void> {
    const { problems, retryMs } = await this.barrels.update(files, changed);
    this.barrelProblems = problems;
    clearTimeout(this.retry);
    if (retryMs !== undefined) this.retry = setTimeout(() => this.enqueue(new Set()), retryMs);
  }

  /** Touches the importers whose matches changed, and updates the types. It returns what the user should know. */
  private async refreshImporters(changed: ReadonlySet<string> | undefined): Promise<readonly string[]> {
    const { workspace, options } = this;
    const hasTypes = hasTypesSetUp(this.root);
    if (!hasTypes && !options.touchesImporters) return [];
    for (const [file, before] of await workspace.update(changed)) {
      const now = workspace.sources.get(file);
      // A host rebuilds an edited file by itself.
      if (
        !options.touchesImporters ||
        !before ||
        !now ||
        before.text !== now.text ||
        before.analysis.digest === now.analysis.digest
      )
        continue;
      touch(file);
      console.log(`Touched ${shown(file)}`);
    }
    const { changed: written, remarks } = hasTypes ? updateTypes(workspace, false) : { changed: [], remarks: [] };
    if (written.length > 0 && options.touchesImporters)
      console.log(`Updated ${plural(written.length, 'file')} in ${OUTPUT}/`);
    return [...(options.touchesImporters ? workspace.errors() : []), ...remarks];
  }
}
