import fs from 'node:fs';
import path from 'node:path';
import { WildcardError } from '../errors';
import { readSource, writeIfChanged } from '../disk/io';
import { Disk, realPath } from '../disk';
import { upwards } from '../disk/paths';
import { OUTPUT } from './tsconfig';

export interface Changes {
  readonly written: readonly string[];
  readonly removed: readonly string[];
}

/** What is in our two folders and shouldn't be. A link is never followed, so nothing outside them is touched. */
function strays(root: string, files: ReadonlyMap<string, string>): string[] {
  const disk = new Disk();
  const folders = new Set([...files.keys()].flatMap((file) => [...upwards(path.dirname(file))]));
  const visit = (folder: string, only?: readonly string[]): string[] => {
    const real = realPath(folder);
    return disk
      .list(folder)
      .filter((entry) => only?.includes(entry.name) ?? true)
      .flatMap((entry) => {
        const target = path.join(folder, entry.spelling);
        const isLink = entry.real !== path.join(real, entry.spelling) || entry.kind === 'missing';
        if (!isLink && entry.kind === 'folder' && folders.has(target)) return visit(target);
        return !isLink && entry.kind === 'file' && files.has(target) ? [] : [target];
      });
  };
  return visit(path.join(root, OUTPUT), ['types', 'modules']);
}

/** Makes .wildcard/ hold just these files. With `dry`, it only says what that would take. */
export function sync(root: string, files: ReadonlyMap<string, string>, dry = false): Changes {
  const output = path.join(root, OUTPUT);
  if (fs.lstatSync(output, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new WildcardError(
      `${output} is a file or a link, but the types need a folder of their own there. Remove it.`,
    );
  const removed = strays(root, files);
  if (!dry) for (const target of removed) fs.rmSync(target, { recursive: true, force: true });
  const written = [...files].filter(([file, text]) => (dry ? readSource(file) !== text : writeIfChanged(file, text)));
  return { written: written.map(([file]) => file), removed };
}
