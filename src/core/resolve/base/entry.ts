// Whether an ordinary import could load a folder. It takes no config to tell.
import path from 'node:path';
import { type Disk, type Entry, isDeclarationFile, isScriptFile, nfc, realPath, statKind } from '../../fs';
import { MODULE_EXTENSIONS } from '../../options';
import { isTestSuffix } from '../files/unmeant';

/** No host tries a test's ending, whatever its extension. */
const namesTest = (ending: string): boolean =>
  ending
    .split('.')
    .slice(0, -1)
    .some((part) => isTestSuffix(part) || part === 'e2e' || part === 'tests');
/** What editors, merges and compilers leave beside a file. */
const LITTER = /(~|\.(bak|old|orig|rej|swp|tmp)|\.\w+\.map)$/i;

/** An import that may name a folder. */
export interface FolderImport {
  /** The path as it was typed. */
  readonly typed: string;
  readonly folder: string;
  readonly importer: string;
  readonly mainFiles?: readonly string[];
  /** It is `import * as`, which takes the folder's files even if one has the folder's name, as cave/cave.js does. */
  readonly isNamespace?: boolean;
}

export const relativeImport = (typed: string, importer: string): FolderImport => ({
  typed,
  importer,
  folder: path.resolve(importer, '..', typed),
});

/** Whether a file answers to a name. Any extension counts, since a host may be set to try it, but not a test's or litter's. */
function answersTo(stem: string, { name, kind }: Entry, folder: string): boolean {
  const start = `${stem}.`;
  if (kind !== 'file' || !name.toLowerCase().startsWith(start.toLowerCase())) return false;
  const ending = name.slice(stem.length);
  if (namesTest(ending) || LITTER.test(ending)) return false;
  // Where the system ignores case, Index.js answers to index.js.
  return name.startsWith(start) || statKind(path.join(folder, stem + ending)) === 'file';
}

/** The files that an ordinary import of a folder could load. */
function* findEntries(
  { typed, folder, importer, mainFiles = [], isNamespace }: FolderImport,
  disk: Disk,
): Generator<string, undefined> {
  const [parent, name] = [path.dirname(folder), nfc(path.basename(folder))];
  const stems = ['index', ...(isNamespace ? [] : [name]), ...mainFiles];
  const isEntry = (entry: Entry): boolean =>
    (entry.kind === 'file' && entry.name === 'package.json') || stems.some((stem) => answersTo(stem, entry, folder));
  for (const entry of disk.peek(folder)) if (isEntry(entry)) yield path.join(folder, entry.spelling);
  // As in Node, a closing slash, `.` or `..` names the folder alone.
  if (/(^|\/)\.{0,2}$/.test(typed)) return;
  // An importer that stands beside the folder can't mean itself.
  for (const entry of disk.peek(parent))
    if (answersTo(name, entry, parent) && entry.real !== realPath(importer)) yield path.join(parent, entry.spelling);
}

/** The one to name in a message, which is a script if any is. */
export function findEntry(request: FolderImport, disk: Disk): string | undefined {
  const entries = [...findEntries(request, disk)];
  return entries.find((file) => isScriptFile(file) && !isDeclarationFile(file)) ?? entries[0];
}

export function isBareFolder(request: FolderImport, disk: Disk): boolean {
  const { folder } = request;
  const kind = disk.kind(folder);
  if (kind === 'missing') disk.dependencies.existence.add(folder);
  if (kind !== 'folder') return false;
  const [entry] = findEntries(request, disk);
  // Watching the whole parent for a file that appears beside the folder would wake the host at every edit in it.
  const existence = entry ? [entry] : MODULE_EXTENSIONS.map((ext) => `${folder}.${ext}`);
  for (const checked of existence) disk.dependencies.existence.add(checked);
  return entry === undefined;
}
