// From an ordinary specifier to its file, for following what a member re-exports.
import path from 'node:path';
import type { FileContext } from '../../config';
import { ignoreUserError } from '../../errors';
import { byName, type Disk, nfc, realPath, splitName } from '../../fs';
import { isString } from '../../guards';
import { MODULE_EXTENSIONS } from '../../options';
import { suffixesFor } from '../files/platforms';
import type { Place } from './aliases';
import { findPlaces } from './locate';
import { conditionsOf, findPackage, matchSubpath, targetOf } from './packages';

/** The names that a specifier's last part may stand for, best first. */
function* namesFor(name: string, { settings, host }: FileContext): Generator<string> {
  const { stem, ext } = splitName(name);
  const platforms = settings.platforms ?? host.platforms;
  const flavour = /^([cm]?)jsx?$/.exec(ext)?.[1];
  const declarations = [`${name}.d.ts`, ...(flavour === undefined ? [] : [`${stem}.d.${flavour}ts`])];
  if (host.readsDeclarations) yield* declarations;
  yield name;
  if (flavour !== undefined) yield* [`${stem}.${flavour}ts`, `${stem}.tsx`, `${stem}.jsx`];
  const suffixes = platforms ? suffixesFor(platforms, host.platform) : [''];
  for (const tried of MODULE_EXTENSIONS)
    for (const suffix of suffixes) yield suffix ? `${name}.${suffix}.${tried}` : `${name}.${tried}`;
  yield* declarations;
}

function fileAt(target: string, context: FileContext, disk: Disk, mayBeFolder = true): string | undefined {
  const [folder, name] = [path.dirname(target), nfc(path.basename(target))];
  const entries = byName(disk.peek(folder));
  for (const tried of namesFor(name, context)) if (entries.get(tried)?.kind === 'file') return entries.get(tried)!.real;
  if (!mayBeFolder || entries.get(name)?.kind !== 'folder') {
    // The file may be created later under any of its names, so the folder becomes a dependency.
    if (entries.size > 0) disk.list(folder);
    return undefined;
  }
  const manifest = byName(disk.peek(target)).get('package.json');
  const { module, main } = manifest ? disk.json(manifest.real) : {};
  const mains = [module, main, ...(context.hostSettings.mainFiles ?? []), 'index'].filter(isString);
  let file: string | undefined;
  for (const entry of mains) file ??= fileAt(path.join(target, entry), context, disk, false);
  return file;
}

export function fileAtPlace({ from, pattern }: Place, context: FileContext, disk: Disk): string | undefined {
  if (from !== undefined) return fileAt(path.resolve(from, pattern), context, disk);
  const pkg = findPackage(pattern, context.importer, disk);
  if (!pkg?.exports) return pkg && fileAt(path.join(realPath(pkg.folder), pkg.pattern), context, disk);
  const match = matchSubpath(pkg.exports, pkg.pattern ? `./${pkg.pattern}` : '.');
  const target = match && targetOf(pkg.exports[match.key], conditionsOf(context))?.replaceAll('*', match.star);
  return target && fileAt(path.join(pkg.folder, target), context, disk, false);
}

export function findModule(specifier: string, context: FileContext, disk: Disk): string | undefined {
  return ignoreUserError(() => {
    for (const [places] of findPlaces(specifier, context, disk)) {
      const file = places.map((place) => fileAtPlace(place, context, disk)).find(isString);
      if (file !== undefined) return file;
    }
    return undefined;
  });
}
