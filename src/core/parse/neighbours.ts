// A package with no "type" may still build ES modules, whose imports need extensions. Only its own imports show that.
import type * as t from '@babel/types';
import type { BabelContext } from '../config';
import { typeKindOf } from '../exports/module';
import { type Disk, isRelative, isScriptFile } from '../fs';
import { isBareFolder, relativeImport } from '../resolve/base/entry';
import { hasPattern } from '../resolve/glob/specifier';

/** `js` if the file's relative imports of scripts all end as `./a.js` does, and `keep` if as `./a.ts`. */
export function findNeighbourExt(
  { body }: t.Program,
  importer: string | undefined,
  disk: Disk,
): ReturnType<NonNullable<BabelContext['neighbourExt']>> {
  const specifiers = body
    .flatMap((node) => ('source' in node && node.source && !typeKindOf(node) ? node.source.value : []))
    .filter((specifier) => isRelative(specifier) && !hasPattern(specifier) && !specifier.includes('?'));
  const spelt = specifiers.filter((specifier) => /\.(js|tsx?)$/.test(specifier));
  if (spelt.length === 0 || importer === undefined) return undefined;
  const lacksExtension = (specifier: string): boolean => {
    const request = { ...relativeImport(specifier, importer), isNamespace: true };
    // ./logo.svg is a file, and ./user.service isn't.
    return !isScriptFile(specifier) && disk.kind(request.folder) !== 'file' && !isBareFolder(request, disk);
  };
  if (specifiers.some(lacksExtension)) return undefined;
  return spelt.some((specifier) => specifier.endsWith('.js')) ? 'js' : 'keep';
}
