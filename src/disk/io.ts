// Reading, writing and naming single files, for the tools around the plugin.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { codeOf, messageOf } from '../errors';
import { warn } from '../warnings';

export function hash(text: string, length = 16): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length);
}

/** Makes a host's own watcher take a file for changed. Its contents stay as they are. */
export function touch(file: string): void {
  try {
    // Hosts compare times in whole milliseconds.
    const time = new Date(Math.max(Date.now(), Math.ceil(fs.statSync(file).mtimeMs) + 1));
    fs.utimesSync(file, time, time);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT')
      warn(`Can't mark ${file} as changed, so save it to rebuild it: ${messageOf(error)}`);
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

/** Writes a file unless it holds this text already, and says whether it did. No reader sees it half written. */
export function writeIfChanged(file: string, text: string): boolean {
  if (readSource(file) === text) return false;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const draft = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
  fs.writeFileSync(draft, text);
  fs.renameSync(draft, file);
  return true;
}
