// The project's source files, less those that git ignores.
import fs from 'node:fs';
import path from 'node:path';
import { ignoreUserError, WildcardError } from '../core/errors';
import { decode, Disk, isComponentFile, isScriptFile, isTemporary, readSource, realPath, statKind } from '../core/fs';
import { warn } from '../core/warnings';
import { hasNoWildcard, OUTPUT, prefilter } from '../service';
import { Git } from './git';

export interface SourceList {
  readonly files: string[];
  readonly folders: string[];
  /** The files of other kinds, such as stylesheets. */
  readonly others: string[];
  /** Our own temporary files, whether or not git ignores them. */
  readonly temporaries: string[];
  /** The rest, such as what git ignores. A folder stands for all that is in it. */
  readonly skipped: string[];
}

const NEVER_LISTED = ['node_modules', '.git', OUTPUT];

interface ListOptions {
  /** A file or a folder that isn't wanted is passed over. */
  isWanted?(target: string): boolean;
  /** It is called before each folder is read. */
  onFolder?(folder: string): void;
}

/** With `git` as `null`, it lists what git ignores too. */
export function listSources(
  root: string,
  disk: Disk,
  git: Git | null = new Git(root, disk),
  { isWanted, onFolder }: ListOptions = {},
): SourceList {
  const list: SourceList = { files: [], folders: [], others: [], temporaries: [], skipped: [] };

  function visit(folder: string, realFolder: string): void {
    onFolder?.(folder);
    const entries = ignoreUserError(() => disk.list(folder));
    if (!entries) return warn(`Can't read ${folder}, so its wildcards are skipped. Check its permissions.`);
    const [prefix, realPrefix] = [path.join(folder, path.sep), path.join(realFolder, path.sep)];
    list.folders.push(folder);
    for (const { name, spelling, kind, real } of entries) {
      const target = prefix + spelling;
      if (isWanted?.(target) === false) continue;
      // As in git, a link to a folder isn't followed.
      const isOwnFolder = kind === 'folder' && real === realPrefix + spelling && !NEVER_LISTED.includes(name);
      if (isTemporary(name)) list.temporaries.push(target);
      else if (kind === 'file' && !name.startsWith('._') && !git?.ignores(target))
        (isScriptFile(name) || isComponentFile(name) ? list.files : list.others).push(target);
      else if (isOwnFolder && !git?.ignores(target, true)) visit(target, real);
      else list.skipped.push(target);
    }
  }

  visit(root, realPath(root));
  return list;
}

/** The sources at a path from the command line. A folder that git ignores whole counts, since it was asked for. */
export function listNamedSources(name: string, disk: Disk): Pick<SourceList, 'files' | 'others'> {
  const target = path.resolve(name);
  const kind = statKind(target);
  if (kind === 'file') return { files: [target], others: [] };
  if (kind !== 'folder') throw new WildcardError(`There is no file or folder at ${target}.`);
  const listed = listSources(target, disk);
  return listed.files.length > 0 ? listed : listSources(target, disk, null);
}

/** A source's text. In UTF-16, its wildcards would otherwise go unseen. */
export function readScript(file: string): string | undefined {
  const text = readSource(file);
  if (!text?.includes('\0')) return text;
  // Read as UTF-8, it starts with two invalid bytes, which are its mark, or with an ASCII character and a NUL.
  const isUtf16 = /^(\ufffd\ufffd|[^\0]\0|\0)/.test(text);
  if (!isUtf16) return text;
  const decoded = decode(fs.readFileSync(file), { mayBeUtf16: true }).replaceAll('\0', '');
  if (hasNoWildcard(prefilter(decoded), file, new Disk())) return text;
  throw new WildcardError(`${file} is in UTF-16, which Babel and bundlers can't read. Save it as UTF-8.`);
}
