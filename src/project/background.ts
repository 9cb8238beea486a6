// Under a dev server, synced lists and types are kept current in a thread of their own, so no request waits for them.
import path from 'node:path';
import type { Worker } from 'node:worker_threads';
import { messageOf } from '../core/errors';
import { warn } from '../core/warnings';
import { load } from '../service';
import { findProjectRoot } from './root';

/** Returns a function that stops the thread. It never keeps the process alive. */
export function startBackgroundSync(hostRoot: string, { syncsLists = true } = {}): () => void {
  const threads: { Worker: typeof Worker } = load('node:worker_threads');
  const entry = path.join(path.dirname(load.resolve('../../package.json')), 'dist/project/worker.js');
  const workerData = { root: findProjectRoot(hostRoot, 'package'), syncsLists };
  const worker = new threads.Worker(entry, { workerData, execArgv: [] });
  worker.on('error', (error) => warn(`Lists and types are no longer kept current: ${messageOf(error)}`));
  worker.unref();
  // `terminate` could stop it in the middle of a save.
  return () => worker.postMessage('stop');
}
