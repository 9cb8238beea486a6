// The entry point of the thread in which a dev server keeps synced lists and types current.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../core/errors';
import { warn } from '../core/warnings';
import { ProjectWatcher } from './project-watcher';

// In a thread, `exit` ends only that thread. A save is synchronous, so this never runs during one.
parentPort?.once('message', () => process.exit()).unref();

const { root, syncsLists } = workerData as { root: string; syncsLists: boolean };

new ProjectWatcher(root, { touchesImporters: false, syncsLists })
  .start()
  .catch((error: unknown) => warn(`Lists and types won't be kept current: ${messageOf(error)}`));
