import { plural } from '../../core/messages';
import { ProjectWatcher } from '../../project/project-watcher';

/** Runs until the process is stopped. */
export async function watch(root: string, env?: string): Promise<number> {
  const { wildcards, barrels } = await new ProjectWatcher(root, { env, touchesImporters: true }).start();
  const synced = barrels > 0 ? ` and ${plural(barrels, 'synced list')}` : '';
  console.log(`Watching ${plural(wildcards, 'wildcard')}${synced}. Press Ctrl+C to stop.`);
  return 0;
}
