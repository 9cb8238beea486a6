// Reading, writing and naming single files, for the tools around the plugin.
import fs from 'node:fs';
import path from 'node:path';
import { codeOf, ignoreAnyError, messageOf } from '../errors';
import { crypto } from '../lazy';
import { warn } from '../warnings';
import { temporaryBeside } from './temporary';

export function hash(text: string, length = 16): string {
  return crypto().createHash('sha256').update(text).digest('hex').slice(0, length);
}

export function warnOfFailedTouch(file: string, error: unknown): void {
  warn(`Can't mark ${file} as changed, so save it to rebuild it: ${messageOf(error)}`);
}

/** Updates a file's modification time, so that a host's own watcher sees it as changed. Only its owner can. */
export function touch(file: string, onFailure = warnOfFailedTouch): void {
  try {
    // Hosts compare times in whole milliseconds.
    const time = new Date(Math.max(Date.now(), Math.ceil(fs.statSync(file).mtimeMs) + 1));
    fs.utimesSync(file, time, time);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') onFailure(file, error);
  }
}

export function readSource(file: string): string | undefined {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes(String(codeOf(error)))) return undefined;
    throw error;
  }
}

/** The same, for callers to whom a file that can't be read is as good as none. */
export const tryRead = (file: string): string | undefined => ignoreAnyError(() => readSource(file));

/** Windows refuses to replace a file for as long as another process, such as a virus scanner, has it open. */
export function replaceFile(temporary: string, file: string): void {
  for (let waitMs = 10; ; waitMs *= 2) {
    try {
      return fs.renameSync(temporary, file);
    } catch (error) {
      const isBusy = process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(String(codeOf(error)));
      if (!isBusy || waitMs > 1000) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
}

/**
 * Writes a file unless it holds this text already, and says whether it did. No reader sees it half written.
 *
 * write-file-atomic 5 to 7 ignores a short write: with room for 8 KB of 100, it moves the 8 into place, and throws
 * nothing. Nor does it wait for Windows, or give its temporary file a name that a later run can know.
 */
export function writeIfChanged(file: string, text: string): boolean {
  if (readSource(file) === text) return false;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const temporary = temporaryBeside(file);
  try {
    fs.writeFileSync(temporary, text);
    replaceFile(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
  return true;
}
