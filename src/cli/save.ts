// Changes the user's own files: all of them, or none.
import fs from 'node:fs';
import { realPath } from '../disk';
import { draftBeside, replaceFile } from '../disk/io';
import { messageOf, WildcardError } from '../errors';

/** A file with no text is removed. One that is a link stays one, and each keeps its permissions. */
export function saveAll(changes: ReadonlyMap<string, string | undefined>): void {
  const steps = [...changes].map(([named, text]) => {
    const file = text === undefined ? named : realPath(named);
    return { file, text, draft: draftBeside(file), backup: fs.existsSync(file) ? draftBeside(file) : undefined };
  });
  const done: typeof steps = [];
  let current = '';
  try {
    for (const { file, text, draft, backup } of steps) {
      current = file;
      if (backup) fs.accessSync(file, fs.constants.W_OK);
      if (backup) fs.copyFileSync(file, backup);
      if (text !== undefined) fs.writeFileSync(draft, text);
      if (text !== undefined && backup) fs.chmodSync(draft, fs.statSync(file).mode);
    }
    for (const step of steps) {
      current = step.file;
      if (step.text === undefined) fs.rmSync(step.file);
      else replaceFile(step.draft, step.file);
      done.push(step);
    }
  } catch (error) {
    for (const { file, backup } of done) {
      if (backup) replaceFile(backup, file);
      else fs.rmSync(file);
    }
    throw new WildcardError(`Can't write ${current}, so every file is as it was: ${messageOf(error)}`);
  } finally {
    for (const file of steps.flatMap(({ draft, backup }) => [draft, backup ?? draft]))
      if (fs.existsSync(file)) fs.rmSync(file);
  }
}
