// Whether an ordinary import could load a folder. It takes no config to tell.
import path from 'node:path';
import { type Disk, type Entry, nfc, realPath, statKind, TEST } from '../../fs';
import { MODULE_EXTENSIONS } from '../../options';

/** No host tries these endings either, but they don't always mean a test: messages.cy.js may be Welsh. */
const OTHER_TEST = /\.(cy|e2e|tests|bench)\./;

/** An import that may name a folder. */
export interface FolderImport {
  /** The path as it was typed. */
  readonly typed: string;
  readonly folder: string;
  readonly importer: string;
  readonly mainFiles?: readonly string[];
}

export const relativeImport = (typed: string, importer: string): FolderImport => ({
  typed,
  importer,
  folder: path.resolve(importer, '..', typed),
});

/** Whether a file answers to a name. Any extension counts, since a host may be set to try it, but a test's doesn't. */
function answersTo(stem: string, { name, kind }: Entry, folder: string): boolean {
  const start = `${stem}.`;
  if (kind !== 'file' || !name.toLowerCase().startsWith(start.toLowerCase())) return false;
  const ending = name.slice(stem.length);
  if (TEST.test(ending) || OTHER_TEST.test(ending)) return false;
  // Where the system ignores case, Index.js answers to index.js.
  return name.startsWith(start) || statKind(path.join(folder, stem + ending)) === 'file';
}

/** The file that an ordinary import of a folder could load. */
export function findEntry({ typed, folder, importer, mainFiles = [] }: FolderImport, disk: Disk): string | undefined {
  const [parent, name] = [path.dirname(folder), nfc(path.basename(folder))];
  const stems = ['index', name, ...mainFiles];
  const isEntry = (entry: Entry): boolean =>
    (entry.kind === 'file' && entry.name === 'package.json') || stems.some((stem) => answersTo(stem, entry, folder));
  const inside = disk.peek(folder).find(isEntry);
  if (inside) return path.join(folder, inside.spelling);
  // As in Node, a closing slash, `.` or `..` names the folder alone.
  if (/(^|\/)\.{0,2}$/.test(typed)) return undefined;
  // An importer that stands beside the folder can't mean itself.
  const beside = disk.peek(parent).find((entry) => answersTo(name, entry, parent) && entry.real !== realPath(importer));
  return beside && path.join(parent, beside.spelling);
}

export function isBareFolder(request: FolderImport, disk: Disk): boolean {
  const { folder } = request;
  const kind = disk.kind(folder);
  if (kind === 'missing') disk.dependencies.existence.add(folder);
  if (kind !== 'folder') return false;
  const entry = findEntry(request, disk);
  // Watching the whole parent for a file that appears beside the folder would wake the host at every edit in it.
  const existence = entry ? [entry] : MODULE_EXTENSIONS.map((ext) => `${folder}.${ext}`);
  for (const checked of existence) disk.dependencies.existence.add(checked);
  return entry === undefined;
}
