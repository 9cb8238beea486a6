// `./dir` means `./dir/*` where no ordinary import could load it.
import path from 'node:path';
import type { FileContext } from '../../config';
import { type Disk, isRelative, relativePath, statKind } from '../../fs';
import { aliasOption, moduleResolverAlias } from './aliases';
import { findEntry, isBareFolder } from './entry';
import type { Base } from './locate';

/** The folder that a typed path names, if it is of a kind that may mean its files. */
export function folderOf(typed: string, context: FileContext, disk: Disk): string | undefined {
  if (isRelative(typed)) return path.resolve(context.importer, '..', typed);
  if (typed.startsWith('/') || !(context.settings.alias ?? context.moduleResolver)) return undefined;
  const place = aliasOption(context, disk)(typed)[0] ?? moduleResolverAlias(context, disk)(typed)[0];
  return place?.from === undefined ? undefined : path.resolve(place.from, place.pattern);
}

/** The base that `./dir` means, if it means `./dir/*`. */
export function locateBare(typed: string, context: FileContext, disk: Disk, isNamespace = false): Base | undefined {
  const folder = folderOf(typed, context, disk);
  if (folder === undefined) return undefined;
  const { importer, hostSettings } = context;
  if (!isBareFolder({ typed, folder, importer, mainFiles: hostSettings.mainFiles, isNamespace }, disk))
    return undefined;
  const specifier = relativePath(path.dirname(importer), folder);
  const isLoadedByHost = hostSettings.aliases?.some(
    (alias) => alias.exact && 'prefix' in alias && alias.prefix === specifier,
  );
  return isLoadedByHost ? undefined : { folder, tree: disk, pattern: '*', specifier };
}

/** For an import of a folder that is left alone, the file that makes it an ordinary one. */
export function ordinaryEntry(typed: string, context: FileContext, disk: Disk): string | undefined {
  const folder = folderOf(typed, context, disk);
  if (folder === undefined || statKind(folder) !== 'folder') return undefined;
  return findEntry({ typed, folder, importer: context.importer }, disk);
}
