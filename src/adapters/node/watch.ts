// `node --watch` runs the program in a child process, and restarts it when a path that the child reported changes.
// While the program runs, our own watcher touches each importer whose matches change. The parent is given the folders
// only at exit, since it restarts for any change in them, even to the program's own log.
import fs from 'node:fs';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { type Dependencies, statKind } from '../../core/fs';
import { nearestFolder } from '../../service';

export const IS_WATCHED = Boolean(process.env.WATCH_REPORT_DEPENDENCIES);

/** The parent can watch only what exists. To wait for a .gitignore, it would have to watch every folder above. */
export function pathsToWatch({ folders, files, existence }: Dependencies): string[] {
  const isAwaited = (target: string): boolean => !/node_modules|\.gitignore$/.test(target);
  const missing = [...existence].filter((target) => statKind(target) === 'missing' && isAwaited(target));
  return [...folders, ...files, ...missing.map(nearestFolder)];
}

/**
 * On Linux the parent keeps one watcher for each path, which is dead once its folder is deleted, as by a checkout.
 * So a folder that is made again gets another spelling: its identity in binary, as in `/app/routes/.///./.`.
 */
function spell(target: string, stats: fs.Stats): string {
  if (process.platform !== 'linux' || !stats.isDirectory()) return target;
  const identity = (stats.ino + Math.floor(stats.birthtimeMs)).toString(2);
  return target + identity.replaceAll('0', '/').replaceAll('1', '/.');
}

function reportToParent(port: MessagePort): void {
  const paths = new Set<string>();
  for (let received; (received = receiveMessageOnPort(port));) for (const target of received.message) paths.add(target);
  const spelled = [...paths]
    .filter((target) => fs.existsSync(target))
    .map((target) => spell(target, fs.statSync(target)));
  // This is the message by which Node reports each module that it loads.
  if (process.connected && spelled.length > 0) process.send?.({ 'watch:require': spelled });
}

/** The paths that are posted to this port go to the parent at exit. Nothing listens, so it keeps no process alive. */
export function openWatchPort(): MessagePort | undefined {
  if (!IS_WATCHED) return undefined;
  const { port1: sender, port2: receiver } = new MessageChannel();
  process.once('exit', () => reportToParent(receiver));
  return sender;
}
