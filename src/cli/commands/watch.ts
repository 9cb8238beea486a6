import { plural } from '../../core/messages';
import { ProjectWatcher } from '../../project/project-watcher';

/** Runs until the process is stopped. */
export async function watch(root: string, env?: string): Promise<number> {
  const { wildcards, lists } = await new ProjectWatcher(root, { env, touchesImporters: true }).start();
  const synced = lists > 0 ? ` and ${plural(lists, 'synced list')}` : '';
  console.log(`Watching ${plural(wildcards, 'wildcard')}${synced}. Press Ctrl+C to stop.`);
  return 0;
}
