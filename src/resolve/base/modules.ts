// From an ordinary specifier to its file, for following what a member re-exports.
import path from 'node:path';
import { byName, type Disk, realPath } from '../../disk';
import { nfc, splitName } from '../../disk/paths';
import { attempt } from '../../errors';
import { isString } from '../../guards';
import { optionsOf } from '../../options';
import type { Located } from '../../project/project';
import { suffixesFor } from '../files/platforms';
import type { Place } from './aliases';
import { placesOf } from './locate';
import { conditionsOf, findPackage, matchSubpath, targetOf } from './packages';

/** The names that a specifier's last part may stand for, best first. */
function namesFor(name: string, project: Located): string[] {
  const { stem, ext } = splitName(name);
  const { exts } = optionsOf({});
  const platforms = project.settings.platforms ?? project.host.platforms;
  const flavour = /^([cm]?)jsx?$/.exec(ext)?.[1];
  const declarations = [`${name}.d.ts`, ...(flavour === undefined ? [] : [`${stem}.d.${flavour}ts`])];
  const sources = flavour === undefined ? [] : [`${stem}.${flavour}ts`, `${stem}.tsx`];
  const suffixes = platforms ? suffixesFor(platforms, project.host.platform) : [''];
  const extended = [...exts, 'json'].flatMap((it) =>
    suffixes.map((suffix) => [name, suffix, it].filter(Boolean).join('.')),
  );
  const scripts = [name, ...sources, ...extended];
  return project.host.readsDeclarations ? [...declarations, ...scripts] : [...scripts, ...declarations];
}

function fileAt(target: string, project: Located, disk: Disk, mayBeFolder = true): string | undefined {
  const [folder, name] = [path.dirname(target), nfc(path.basename(target))];
  const entries = byName(disk.peek(folder));
  const found = namesFor(name, project).find((it) => entries.get(it)?.kind === 'file');
  if (found !== undefined) return entries.get(found)!.real;
  if (!mayBeFolder || entries.get(name)?.kind !== 'folder') {
    // It may be about to be written, under any of its names.
    if (entries.size > 0) disk.list(folder);
    return undefined;
  }
  const manifest = byName(disk.peek(target)).get('package.json');
  const { module, main } = manifest ? disk.json(manifest.real) : {};
  const mains = [module, main, ...(project.told.mainFiles ?? []), 'index'].filter(isString);
  return mains.reduce<string | undefined>(
    (file, it) => file ?? fileAt(path.join(target, it), project, disk, false),
    undefined,
  );
}

export function fileAtPlace({ from, pattern }: Place, project: Located, disk: Disk): string | undefined {
  if (from !== undefined) return fileAt(path.resolve(from, pattern), project, disk);
  const pkg = findPackage(pattern, project.importer, disk);
  if (!pkg?.exports) return pkg && fileAt(path.join(realPath(pkg.folder), pkg.pattern), project, disk);
  const match = matchSubpath(pkg.exports, pkg.pattern ? `./${pkg.pattern}` : '.');
  const target = match && targetOf(pkg.exports[match.key], conditionsOf(project))?.replaceAll('*', match.star);
  return target && fileAt(path.join(pkg.folder, target), project, disk, false);
}

export function findModule(specifier: string, project: Located, disk: Disk): string | undefined {
  return attempt(() => {
    for (const [places] of placesOf(specifier, project, disk)) {
      const file = places.map((place) => fileAtPlace(place, project, disk)).find(isString);
      if (file !== undefined) return file;
    }
    return undefined;
  });
}
