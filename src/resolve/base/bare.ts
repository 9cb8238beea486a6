// `./dir` means `./dir/*` where no ordinary import could load it.
import path from 'node:path';
import { type Disk, kindOf } from '../../disk';
import { isRelative, relativePath } from '../../disk/paths';
import type { Located } from '../../project/project';
import { aliasOption, moduleResolverAlias } from './aliases';
import { entryOf, isBareFolder } from './entry';
import type { Base } from './locate';

/** The folder that a typed path names, if it is of a kind that may mean its files. */
function folderOf(typed: string, project: Located, disk: Disk): string | undefined {
  if (isRelative(typed)) return path.resolve(project.importer, '..', typed);
  if (typed.startsWith('/') || !(project.settings.alias ?? project.moduleResolver)) return undefined;
  const place = aliasOption(project, disk)(typed)[0] ?? moduleResolverAlias(project, disk)(typed)[0];
  return place?.from === undefined ? undefined : path.resolve(place.from, place.pattern);
}

/** The base that `./dir` means, if it means `./dir/*`. */
export function locateBare(typed: string, project: Located, disk: Disk): Base | undefined {
  const folder = folderOf(typed, project, disk);
  if (folder === undefined || !isBareFolder(folder, project.importer, disk, project.told.mainFiles)) return undefined;
  return { folder, tree: disk, pattern: '*', specifier: relativePath(path.dirname(project.importer), folder) };
}

/** For an import of a folder that is left alone, the file that makes it an ordinary one. */
export function ordinaryEntry(typed: string, project: Located, disk: Disk): string | undefined {
  const folder = folderOf(typed, project, disk);
  return folder !== undefined && kindOf(folder) === 'folder' ? entryOf(folder, project.importer, disk) : undefined;
}
