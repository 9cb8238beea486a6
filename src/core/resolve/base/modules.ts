// From an ordinary specifier to its file, for following what a member re-exports.
import path from 'node:path';
import type { FileContext } from '../../config/context';
import { ignoreUserError } from '../../errors';
import { byName, type Disk, realPath } from '../../fs';
import { nfc, splitName } from '../../fs/paths';
import { isString } from '../../guards';
import { optionsOf } from '../../options';
import { suffixesFor } from '../files/platforms';
import type { Place } from './aliases';
import { findPlaces } from './locate';
import { conditionsOf, findPackage, matchSubpath, targetOf } from './packages';

const EXTENSIONS = [...optionsOf({}).exts, 'json'];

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
  for (const it of EXTENSIONS)
    for (const suffix of suffixes) yield suffix ? `${name}.${suffix}.${it}` : `${name}.${it}`;
  yield* declarations;
}

function fileAt(target: string, context: FileContext, disk: Disk, mayBeFolder = true): string | undefined {
  const [folder, name] = [path.dirname(target), nfc(path.basename(target))];
  const entries = byName(disk.peek(folder));
  for (const it of namesFor(name, context)) if (entries.get(it)?.kind === 'file') return entries.get(it)!.real;
  if (!mayBeFolder || entries.get(name)?.kind !== 'folder') {
    // The file may be created later under any of its names, so the folder becomes a dependency.
    if (entries.size > 0) disk.list(folder);
    return undefined;
  }
  const manifest = byName(disk.peek(target)).get('package.json');
  const { module, main } = manifest ? disk.json(manifest.real) : {};
  const mains = [module, main, ...(context.hostSettings.mainFiles ?? []), 'index'].filter(isString);
  return mains.reduce<string | undefined>(
    (file, it) => file ?? fileAt(path.join(target, it), context, disk, false),
    undefined,
  );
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
