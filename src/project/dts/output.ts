// Brings .wildcard/ up to date. It removes or replaces only files that bear our signature, and follows no link.
import fs from 'node:fs';
import path from 'node:path';
import { WildcardError } from '../../core/errors';
import { Disk, isInside, isTemporary, readSource, removeAbandoned, upwards, writeIfChanged } from '../../core/fs';
import { OUTPUT, SIGNATURE } from '../../service';
import { ownersFile } from './owners';

export interface Changes {
  readonly written: readonly string[];
  readonly removed: readonly string[];
}

function lstat(target: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(target, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const isOurs = (file: string): boolean =>
  lstat(file)?.isFile() === true && (readSource(file) ?? '').slice(0, 300).includes(SIGNATURE);

/** Whether a file can be written in .wildcard/ with nothing of the user's in its way. */
export function isFree(root: string, file: string): boolean {
  const folders = [...upwards(path.dirname(file))].filter((folder) => isInside(path.join(root, OUTPUT), folder));
  return folders.every((folder) => lstat(folder)?.isDirectory() !== false) && (!lstat(file) || isOurs(file));
}

function listContents(target: string): string[] {
  if (!lstat(target)?.isDirectory()) return [target];
  return new Disk().peek(target).flatMap((entry) => listContents(path.join(target, entry.spelling)));
}

function removeWithFolders(file: string): void {
  fs.rmSync(file);
  for (const folder of upwards(path.dirname(file))) {
    if (fs.readdirSync(folder).length > 0 || path.basename(folder) === OUTPUT) return;
    fs.rmdirSync(folder);
  }
}

interface OutputOptions {
  /** Only say what would change. */
  readonly dry: boolean;
  /** Whether a file stays, though it isn't among those to write. */
  isKept(file: string): boolean;
}

export function writeOutput(root: string, files: ReadonlyMap<string, string>, { dry, isKept }: OutputOptions): Changes {
  const output = path.join(root, OUTPUT);
  if (lstat(output)?.isDirectory() === false)
    throw new WildcardError(
      `${output} is a file or a link, but the types need a folder of their own there. Remove it.`,
    );
  const gitignore = path.join(output, '.gitignore');
  const due = [...files].filter(([file, text]) => (file === gitignore ? !lstat(file) : readSource(file) !== text));
  const blocked = due.find(([file]) => !isFree(root, file));
  if (blocked)
    throw new WildcardError(
      `Something that we didn't write is in the way of ${blocked[0]}. Move it out of ${OUTPUT}/.`,
    );
  if (!dry) removeAbandoned(listContents(output));
  const removed = ['types', 'modules']
    .flatMap((name) => listContents(path.join(output, name)))
    .filter((file) => !files.has(file) && !isKept(file) && !isTemporary(path.basename(file)) && isOurs(file));
  if (!dry) removed.forEach(removeWithFolders);
  if (!dry) for (const [file, text] of due) writeIfChanged(file, text);
  // The record of importers gives no type, so it is never what makes the types stale.
  const givesTypes = (file: string): boolean => file !== ownersFile(root);
  return { written: due.map(([file]) => file).filter(givesTypes), removed: removed.filter(givesTypes) };
}
