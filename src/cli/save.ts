// Changes the user's own files: all of them, or none.
import fs from 'node:fs';
import { messageOf, orNothing, WildcardError } from '../errors';
import { realPath } from '../fs';
import { replaceFile, temporaryBeside } from '../fs/io';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

interface Write {
  readonly file: string;
  readonly text: string | undefined;
  readonly before?: { readonly bytes: Buffer; readonly stats: fs.Stats };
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
function withSignalsDeferred(action: () => void): void {
  if (!isDeferring) {
    isDeferring = true;
    for (const signal of SIGNALS) process.on(signal, resend);
    // A signal is delivered between two turns of the event loop.
    setImmediate(() => setImmediate(stopDeferring));
  }
  action();
}

function prepare(write: Write): void {
  const { file, text, before } = write;
  // Root may write to any file, so the mode is checked as well.
  if (before && (before.stats.mode & 0o222) === 0) throw new Error('it is read-only. Make it writable.');
  if (before) fs.accessSync(file, fs.constants.W_OK);
  // Replacing a file would part it from its other hard links.
  if (text === undefined || (before && before.stats.nlink > 1)) return;
  const temporary = (write.temporary = temporaryBeside(file));
  fs.writeFileSync(temporary, text);
  if (!before) return;
  const { uid, gid, mode } = before.stats;
  orNothing(() => fs.chownSync(temporary, uid, gid));
  fs.chmodSync(temporary, mode);
  if (fs.statSync(temporary).uid === uid) return;
  fs.rmSync(temporary);
  write.temporary = undefined;
}

/**
 * A file with no text is removed. One that is a link stays one, and each keeps its permissions and its owner. `read` has
 * the text that a change was made from: if the file has been saved since, nothing is written.
 */
export function saveAll(changes: ReadonlyMap<string, string | undefined>, read?: ReadonlyMap<string, string>): void {
  const [writes, done]: [Write[], Write[]] = [[], []];
  const expected = new Map([...(read ?? [])].map(([file, text]) => [realPath(file), text]));
  let current = '';
  withSignalsDeferred(() => {
    try {
      for (const [named, text] of changes) {
        const file = (current = text === undefined ? named : realPath(named));
        const stats = fs.statSync(file, { throwIfNoEntry: false });
        writes.push({ file, text, before: stats && { stats, bytes: fs.readFileSync(file) } });
        prepare(writes.at(-1)!);
      }
      for (const write of writes) {
        const { text, temporary } = write;
        current = write.file;
        // Another run, such as a watcher's, may have just made the same change.
        if (expected.has(current) && ![expected.get(current), text].includes(fs.readFileSync(current, 'utf8')))
          throw new Error('it was saved after we read it. Run this again.');
        if (text === undefined) fs.rmSync(current);
        else if (temporary) replaceFile(temporary, current);
        else fs.writeFileSync(current, text);
        done.push(write);
      }
    } catch (error) {
      for (const { file, before } of done) {
        if (before) fs.writeFileSync(file, before.bytes, { mode: before.stats.mode });
        else fs.rmSync(file);
      }
      const outcome = changes.size > 1 ? 'every file is as it was' : 'it is as it was';
      throw new WildcardError(`Can't write ${current}, so ${outcome}: ${messageOf(error)}`);
    } finally {
      for (const { temporary } of writes) if (temporary) orNothing(() => fs.rmSync(temporary));
    }
  });
}
