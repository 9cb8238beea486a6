// The project's source files, less those that git ignores.
import path from 'node:path';
import { attempt } from '../errors';
import { type Disk, realPath } from '../fs';
import { GitIgnore } from '../fs/gitignore';
import { isComponentFile, isScriptFile } from '../fs/paths';
import { OUTPUT } from '../generated';
import { warn } from '../warnings';

export interface SourceList {
  readonly files: string[];
  readonly folders: string[];
  /** The files of other kinds, such as stylesheets. */
  readonly others: string[];
}

export function listSources(root: string, disk: Disk, obeysGit = true): SourceList {
  const list: SourceList = { files: [], folders: [], others: [] };
  const git = obeysGit ? new GitIgnore(root, disk) : undefined;

  function visit(folder: string, realFolder: string): void {
    const entries = attempt(() => disk.list(folder));
    if (!entries) return warn(`Can't read ${folder}, so its wildcards are skipped. Check its permissions.`);
    const [prefix, realPrefix] = [path.join(folder, path.sep), path.join(realFolder, path.sep)];
    list.folders.push(folder);
    for (const { name, spelling, kind, real } of entries) {
      const target = prefix + spelling;
      if (kind === 'file' && !name.startsWith('._') && !git?.ignores(target))
        (isScriptFile(name) || isComponentFile(name) ? list.files : list.others).push(target);
      // As in git, a link to a folder isn't followed.
      if (kind !== 'folder' || real !== realPrefix + spelling || ['node_modules', '.git', OUTPUT].includes(name))
        continue;
      if (!git?.ignores(target, true)) visit(target, real);
    }
  }

  visit(root, realPath(root));
  return list;
}
