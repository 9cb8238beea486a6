// Changes the user's own files: all of them, or none.
import fs from 'node:fs';
import { realPath } from '../fs';
import { temporaryBeside, replaceFile } from '../fs/io';
import { messageOf, WildcardError } from '../errors';

/** A file with no text is removed. One that is a link stays one, and each keeps its permissions. */
export function saveAll(changes: ReadonlyMap<string, string | undefined>): void {
  const steps = [...changes].map(([named, text]) => {
    const file = text === undefined ? named : realPath(named);
    return {
      file,
      text,
      temporary: temporaryBeside(file),
      backup: fs.existsSync(file) ? temporaryBeside(file) : undefined,
    };
  });
  const done: typeof steps = [];
  let current = '';
  try {
    for (const { file, text, temporary, backup } of steps) {
      current = file;
      if (backup) fs.accessSync(file, fs.constants.W_OK);
      if (backup) fs.copyFileSync(file, backup);
      if (text !== undefined) fs.writeFileSync(temporary, text);
      if (text !== undefined && backup) fs.chmodSync(temporary, fs.statSync(file).mode);
    }
    for (const step of steps) {
      current = step.file;
      if (step.text === undefined) fs.rmSync(step.file);
      else replaceFile(step.temporary, step.file);
      done.push(step);
    }
  } catch (error) {
    for (const { file, backup } of done) {
      if (backup) replaceFile(backup, file);
      else fs.rmSync(file);
    }
    throw new WildcardError(`Can't write ${current}, so every file is as it was: ${messageOf(error)}`);
  } finally {
    for (const file of steps.flatMap(({ temporary, backup }) => [temporary, backup ?? temporary]))
      if (fs.existsSync(file)) fs.rmSync(file);
  }
}
