// `./dir` means `./dir/*` where no ordinary import could load it.
import path from 'node:path';
import { type Disk, type Entry, kindOf, realPath } from '../../disk';
import { isRelative, nfc, relativePath } from '../../disk/paths';
import { optionsOf } from '../../options';
import type { Located } from '../../project/project';
import { aliasOption, moduleResolverAlias } from './aliases';
import type { Base } from './locate';

/** The file that an ordinary import of a folder could load. An importer that stands beside it can't mean itself. */
function entryOf(folder: string, importer: string, disk: Disk): string | undefined {
  const name = nfc(path.basename(folder));
  const loaders: [string, string[]][] = [
    [folder, ['index.', `${name}.`]],
    [path.dirname(folder), [`${name}.`]],
  ];
  for (const [within, starts] of loaders) {
    // Where the system ignores case, Index.js answers to index.js.
    const answers = (entry: Entry, start: string): boolean =>
      entry.name.startsWith(start) ||
      (entry.name.toLowerCase().startsWith(start.toLowerCase()) &&
        kindOf(path.join(within, start + entry.name.slice(start.length))) === 'file');
    const loads = (entry: Entry): boolean =>
      within === folder
        ? entry.name === 'package.json' || starts.some((start) => answers(entry, start))
        : starts.some((start) => answers(entry, start)) && entry.real !== realPath(importer);
    const found = disk.peek(within).find((entry) => entry.kind === 'file' && loads(entry));
    if (found) return path.join(within, found.spelling);
  }
  return undefined;
}

/** The folder that a typed path names, if it is of a kind that may mean its files. */
function folderOf(typed: string, project: Located, disk: Disk): string | undefined {
  if (isRelative(typed)) return path.resolve(project.importer, '..', typed);
  if (typed.startsWith('/')) return undefined;
  const place = aliasOption(project, disk)(typed)[0] ?? moduleResolverAlias(project, disk)(typed)[0];
  return place?.from === undefined ? undefined : path.resolve(place.from, place.pattern);
}

export function isBareFolder(folder: string, importer: string, disk: Disk): boolean {
  const kind = kindOf(folder);
  if (kind === 'missing') disk.reads.probes.add(folder);
  if (kind !== 'folder') return false;
  const entry = entryOf(folder, importer, disk);
  // Watching the whole parent for a file that appears beside the folder would wake the host at every edit in it.
  const probes = entry ? [entry] : [...optionsOf({}).exts, 'json'].map((ext) => `${folder}.${ext}`);
  for (const probe of probes) disk.reads.probes.add(probe);
  return entry === undefined;
}

/** The base that `./dir` means, if it means `./dir/*`. */
export function locateBare(typed: string, project: Located, disk: Disk): Base | undefined {
  const folder = folderOf(typed, project, disk);
  if (folder === undefined || !isBareFolder(folder, project.importer, disk)) return undefined;
  return { folder, tree: disk, pattern: '*', specifier: relativePath(path.dirname(project.importer), folder) };
}

/** For an import of a folder that is left alone, the file that makes it an ordinary one. */
export function ordinaryEntry(typed: string, project: Located, disk: Disk): string | undefined {
  const folder = folderOf(typed, project, disk);
  return folder !== undefined && kindOf(folder) === 'folder' ? entryOf(folder, project.importer, disk) : undefined;
}
