import path from 'node:path';
import { messageOf } from '../errors';
import { ReadsQueue } from '../disk/dependencies';
import { touch } from '../disk/io';
import { kindOf } from '../disk';
import { FolderWatcher, foldersOf } from '../survey/folders';
import { OUTPUT } from '../generated';
import { inspectTsconfig } from '../types/tsconfig';
import { plural, updateTypes } from './types';
import { shown, Workspace } from './workspace';

const CONFIG = /^(\.babelrc|babel\.config\.|package\.json$|[jt]sconfig.*\.json$)/;

/** Runs until the process is stopped. */
export async function watch(root: string, env?: string): Promise<number> {
  const workspace = new Workspace(root, env);
  let said = new Set<string>();
  let queue = Promise.resolve();

  function refreshTypes(): readonly string[] {
    const isWanted =
      kindOf(path.join(root, OUTPUT, '.gitignore')) === 'file' || inspectTsconfig(root).advice === undefined;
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
      if (!before || !now || before.text !== now.text || before.survey.digest === now.survey.digest) continue;
      touch(file);
      console.log(`Touched ${shown(file)}`);
    }
    const surveys = [...workspace.sources.values()].map((source) => source.survey);
    const messages = new Set([...workspace.errors(), ...refreshTypes()]);
    for (const message of messages) if (!said.has(message)) console.error(message);
    said = messages;
    const unseen = new ReadsQueue();
    const read = surveys
      .filter((survey) => survey.digest !== '')
      .flatMap((survey) => [...foldersOf(unseen.take(survey.reads))]);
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
  const count = [...workspace.sources.values()].flatMap((source) => source.survey.findings).length;
  console.log(`Watching ${plural(count, 'wildcard')}. Press Ctrl+C to stop.`);
  return 0;
}
