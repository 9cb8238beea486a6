import path from 'node:path';
import { messageOf } from '../../errors';
import { DependencyQueue } from '../../fs/dependencies';
import { touch } from '../../fs/io';
import { statKind } from '../../fs';
import { FolderWatcher, foldersOf } from '../../transform/folder-watcher';
import { OUTPUT } from '../../generated';
import { inspectTsconfig } from '../../dts/tsconfig';
import { plural, updateTypes } from './types';
import { shown, Workspace } from '../workspace';

const CONFIG = /^(\.babelrc|babel\.config\.|package\.json$|[jt]sconfig.*\.json$)/;

/** Runs until the process is stopped. */
export async function watch(root: string, env?: string): Promise<number> {
  const workspace = new Workspace(root, env);
  let said = new Set<string>();
  let queue = Promise.resolve();

  function refreshTypes(): readonly string[] {
    const isWanted =
      statKind(path.join(root, OUTPUT, '.gitignore')) === 'file' || inspectTsconfig(root).advice === undefined;
    if (!isWanted) return [];
    const { changed, remarks } = updateTypes(workspace, false);
    if (changed.length > 0) console.log(`Updated ${plural(changed.length, 'file')} in ${OUTPUT}/`);
    return remarks;
  }

  async function refresh(changed?: ReadonlySet<string>): Promise<void> {
    const isConfig = [...(changed ?? [])].some((target) => CONFIG.test(path.basename(target)));
    for (const [file, before] of await workspace.update(isConfig ? undefined : changed)) {
      const now = workspace.sources.get(file);
      // A host rebuilds an edited file by itself.
      if (!before || !now || before.text !== now.text || before.analysis.digest === now.analysis.digest) continue;
      touch(file);
      console.log(`Touched ${shown(file)}`);
    }
    const analyses = [...workspace.sources.values()].map((source) => source.analysis);
    const messages = new Set([...workspace.errors(), ...refreshTypes()]);
    for (const message of messages) if (!said.has(message)) console.error(message);
    said = messages;
    const unseen = new DependencyQueue();
    const read = analyses
      .filter((analysis) => analysis.digest !== '')
      .flatMap((analysis) => [...foldersOf(unseen.take(analysis.dependencies))]);
    if (watcher.add([...workspace.folders, ...read])) await refresh();
  }

  const watcher = new FolderWatcher(
    (changed) => {
      queue = queue.then(() => refresh(changed)).catch((error: unknown) => console.error(messageOf(error)));
    },
    { persistent: true },
  );
  const started = refresh();
  queue = started.catch(() => watcher.close());
  await started;
  const count = [...workspace.sources.values()].flatMap((source) => source.analysis.imports).length;
  console.log(`Watching ${plural(count, 'wildcard')}. Press Ctrl+C to stop.`);
  return 0;
}
