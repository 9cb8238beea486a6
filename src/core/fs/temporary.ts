// The files that hold a new text until it is moved into place. A process that is killed in between leaves one behind,
// so each is named in a way that lets a later run remove it.
import fs from 'node:fs';
import path from 'node:path';
import { codeOf, ignoreAnyError } from '../errors';
import { crypto } from '../lazy';

/** It starts as an editor's lock file does, so no pattern matches it. It captures the writer's process id. */
const NAME = /^\.#wildcard-(\d+)-[\da-f-]{36}\.tmp$/;
/** No save takes this long. A file that is older was left by another process that had the same id. */
const MAX_AGE_MS = 60_000;

export const temporaryBeside = (file: string): string =>
  path.join(path.dirname(file), `.#wildcard-${process.pid}-${crypto().randomUUID()}.tmp`);

export const isTemporary = (name: string): boolean => NAME.test(name);

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Removes those of these files that are temporary files of ours, and whose writer has gone. */
export function removeAbandoned(files: readonly string[]): void {
  for (const file of files) {
    const pid = NAME.exec(path.basename(file))?.[1];
    if (pid === undefined) continue;
    ignoreAnyError(() => {
      if (!isRunning(Number(pid)) || Date.now() - fs.statSync(file).mtimeMs > MAX_AGE_MS) fs.rmSync(file);
    });
  }
}
