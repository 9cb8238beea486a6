// Changes the user's own files: all of them, or none.
import fs from 'node:fs';
import { setImmediate } from 'node:timers';
import { ignoreAnyError, messageOf, WildcardError } from '../core/errors';
import { readSource, realPath, replaceFile, temporaryBeside } from '../core/fs';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A file's two texts. `undefined` stands for no file, so a change can also create one or remove one. */
export interface FileChange {
  /** The text that the change was made from. If the file holds any other by now, nothing is written. */
  readonly before: string | undefined;
  readonly after: string | undefined;
}

interface Write extends FileChange {
  readonly file: string;
  readonly original?: { readonly bytes: Buffer; readonly stats: fs.Stats };
  /** Holds the new text until it is moved into place. Without one, the file is written where it is. */
  temporary?: string;
}

let isDeferring = false;

function stopDeferring(): void {
  isDeferring = false;
  for (const signal of SIGNALS) process.off(signal, resend);
}

function resend(signal: NodeJS.Signals): void {
  stopDeferring();
  process.kill(process.pid, signal);
}

/** Node runs a signal's listener only once synchronous code has finished, so a listener puts off Ctrl-C until then. */
function deferSignals(): void {
  if (isDeferring) return;
  isDeferring = true;
  for (const signal of SIGNALS) process.on(signal, resend);
  // A signal is delivered between two turns of the event loop.
  setImmediate(() => setImmediate(stopDeferring));
}

function assertUnchanged({ file, before, after }: Write): void {
  const now = readSource(file);
  // Another run, such as a watcher's, may have just made the same change.
  if (now !== before && now !== after)
    throw new Error(`it was ${now === undefined ? 'removed' : 'saved'} after we read it. Run this again.`);
}

/** Gives a new file the owner, group and permissions of an old one. It says whether this user was allowed to. */
function copyAccess({ uid, gid, mode }: fs.Stats, file: string): boolean {
  ignoreAnyError(() => fs.chownSync(file, uid, gid));
  fs.chmodSync(file, mode);
  const now = fs.statSync(file);
  return now.uid === uid && now.gid === gid;
}

function prepare(write: Write): void {
  const { file, after, original } = write;
  assertUnchanged(write);
  // Root may write to any file, so the mode is checked as well.
  if (original && (original.stats.mode & 0o222) === 0) throw new Error('it is read-only. Make it writable.');
  if (original) fs.accessSync(file, fs.constants.W_OK);
  // Replacing a file would part it from its other hard links.
  if (after === undefined || (original && original.stats.nlink > 1)) return;
  const temporary = (write.temporary = temporaryBeside(file));
  fs.writeFileSync(temporary, after);
  if (!original) return;
  if (copyAccess(original.stats, temporary)) return;
  // Only a write in place keeps an owner or a group that this user can't give.
  fs.rmSync(temporary);
  write.temporary = undefined;
}

/**
 * Writes a file where it is, without emptying it first. It grows to its new size before any old byte changes, so a full
 * disk fails harmlessly. Spaces fill the difference, so the file holds a whole text between any two steps.
 */
function overwrite(file: string, bytes: Buffer): void {
  const { size } = fs.statSync(file);
  const spaces = (length: number): Buffer => Buffer.alloc(Math.max(length, 0), ' ');
  fs.appendFileSync(file, spaces(bytes.length - size));
  fs.writeFileSync(file, Buffer.concat([bytes, spaces(size - bytes.length)]), { flag: 'r+' });
  fs.truncateSync(file, bytes.length);
}

function commit({ file, after, temporary }: Write): void {
  if (after === undefined) fs.rmSync(file, { force: true });
  else if (temporary) replaceFile(temporary, file);
  else overwrite(file, Buffer.from(after));
}

/** Undoes a write, which may have been made only in part. It says whether the file is now as it was. */
function undo({ file, original }: Write): boolean {
  if (!original) {
    ignoreAnyError(() => fs.rmSync(file));
    return !fs.existsSync(file);
  }
  const { bytes, stats } = original;
  const isIntact = (): boolean => ignoreAnyError(() => fs.readFileSync(file).equals(bytes)) ?? false;
  if (isIntact()) return true;
  ignoreAnyError(() => {
    if (!fs.existsSync(file)) {
      fs.writeFileSync(file, bytes, { mode: stats.mode });
      copyAccess(stats, file);
      return;
    }
    // This gives back the space first, as what follows may need it or fail.
    if (fs.statSync(file).size > bytes.length) fs.truncateSync(file, bytes.length);
    overwrite(file, bytes);
  });
  return isIntact();
}

/** A file that is a link stays one, and each keeps its permissions, its owner and its group. */
export function saveAll(changes: ReadonlyMap<string, FileChange>): void {
  const [writes, begun]: [Write[], Write[]] = [[], []];
  let current = '';
  deferSignals();
  try {
    for (const [named, change] of changes) {
      const file = (current = change.after === undefined ? named : realPath(named));
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      writes.push({ ...change, file, original: stats && { stats, bytes: fs.readFileSync(file) } });
      prepare(writes.at(-1)!);
    }
    // Only a write in place can still run out of space, so those go first, while there is least to undo.
    const isInPlace = ({ after, temporary }: Write): boolean => after !== undefined && !temporary;
    for (const write of [...writes.filter(isInPlace), ...writes.filter((other) => !isInPlace(other))]) {
      current = write.file;
      assertUnchanged(write);
      begun.push(write);
      commit(write);
    }
  } catch (error) {
    for (const { temporary } of writes) if (temporary) ignoreAnyError(() => fs.rmSync(temporary));
    const altered = begun.filter((write) => !undo(write)).map(({ file }) => file);
    if (altered.length > 0)
      throw new WildcardError(
        `Can't write ${current}: ${messageOf(error)}\nThese couldn't be put back as they were, so check each one:\n  ${altered.join('\n  ')}`,
      );
    const outcome = changes.size > 1 ? 'every file is as it was' : 'it is as it was';
    throw new WildcardError(`Can't write ${current}, so ${outcome}: ${messageOf(error)}`);
  }
}
