// Whether a pattern would match a file that isn't there.
import path from 'node:path';
import { type Disk, type Entry, isInside, nfc, type Tree } from '../../fs';
import type { Base } from '../base/locate';
import { type Match, scan, type ScanOptions } from './scan';

/** A tree that holds one file, and the folders on the way to it. */
function treeWith(file: string): Tree {
  return {
    list(folder): Entry[] {
      const [spelling = '', ...rest] = path.relative(folder, file).split(path.sep);
      return [
        { name: nfc(spelling), spelling, kind: rest.length > 0 ? 'folder' : 'file', real: path.join(folder, spelling) },
      ];
    },
  };
}

export function matchHypothetical(
  file: string,
  bases: readonly Base[],
  options: ScanOptions,
  disk: Disk,
): Match | undefined {
  const holding = bases
    .filter((base) => isInside(base.folder, file))
    .map((base) => ({ ...base, tree: treeWith(file) }));
  return scan(holding, options, disk).matches[0];
}
