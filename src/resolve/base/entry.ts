// Whether an ordinary import could load a folder. It takes no config to tell.
import path from 'node:path';
import { type Disk, type Entry, statKind, realPath } from '../../fs';
import { nfc } from '../../fs/paths';
import { optionsOf } from '../../options';

/** The file that an ordinary import of a folder could load. An importer that stands beside it can't mean itself. */
export function findEntry(
  folder: string,
  importer: string,
  disk: Disk,
  mainFiles: readonly string[] = [],
): string | undefined {
  const name = nfc(path.basename(folder));
  const loaders: [string, string[]][] = [
    [folder, ['index', name, ...mainFiles].map((it) => `${it}.`)],
    [path.dirname(folder), [`${name}.`]],
  ];
  for (const [within, starts] of loaders) {
    // Where the system ignores case, Index.js answers to index.js.
    const answers = (entry: Entry, start: string): boolean =>
      entry.name.startsWith(start) ||
      (entry.name.toLowerCase().startsWith(start.toLowerCase()) &&
        statKind(path.join(within, start + entry.name.slice(start.length))) === 'file');
    const loads = (entry: Entry): boolean =>
      within === folder
        ? entry.name === 'package.json' || starts.some((start) => answers(entry, start))
        : starts.some((start) => answers(entry, start)) && entry.real !== realPath(importer);
    const found = disk.peek(within).find((entry) => entry.kind === 'file' && loads(entry));
    if (found) return path.join(within, found.spelling);
  }
  return undefined;
}

export function isBareFolder(folder: string, importer: string, disk: Disk, mainFiles?: readonly string[]): boolean {
  const kind = disk.kind(folder);
  if (kind === 'missing') disk.dependencies.existence.add(folder);
  if (kind !== 'folder') return false;
  const entry = findEntry(folder, importer, disk, mainFiles);
  // Watching the whole parent for a file that appears beside the folder would wake the host at every edit in it.
  const existence = entry ? [entry] : [...optionsOf({}).exts, 'json'].map((ext) => `${folder}.${ext}`);
  for (const checked of existence) disk.dependencies.existence.add(checked);
  return entry === undefined;
}
