// Rules out a pattern with no parse. A file that imports 3 of a folder's 20 modules keeps no list of them.
import path from 'node:path';
import { isScriptFile, upwards } from '../../core/fs';
import { listOf } from '../../core/guards';
import { derived } from '../../core/lazy';
import type { Wildcard } from '../../core/resolve/wildcard';
import { ALSO_TRIED, findFile, identify, type ListFile, listTargets, mayHaveComment, memberFile } from '../sync';
import { isIndex } from './patterns';

interface Counted {
  /** What a path must lead to or into, for the file to be listed. */
  readonly id: string;
  /** Its text shows that a list would need an entry for it. */
  readonly isNeeded: boolean;
}

/** What a pattern matches. One census serves all the importers of a folder. */
export interface Census {
  readonly size: number;
  readonly files: readonly Counted[];
}

/** The same for all that `./a` may load, such as a.ts, A.ts and a.vue. */
const idOf = (file: string, listFile: ListFile): string =>
  identify(file, listFile).replace(ALSO_TRIED, '').toLowerCase();

export function takeCensus(wildcard: Wildcard | undefined, listFile: ListFile): Census {
  if (!wildcard) return { size: 0, files: [] };
  const lookup = wildcard.exports!;
  const matched = wildcard.files().map((below) => memberFile(listFile, { path: below }));
  // A wildcard leaves out its own importer, which may be a member for the next.
  const files = [...matched, listFile.file];
  // One entry for button/index.ts may stand for all of button/.
  const isInnerBarrel = (file: string): boolean =>
    isScriptFile(file) &&
    !wildcard.bases.includes(path.dirname(file)) &&
    (isIndex(file) || mayHaveComment(lookup.source(file).text ?? ''));
  const withBarrel = new Set(matched.filter(isInnerBarrel).map((file) => path.dirname(file)));

  function count(file: string): Counted {
    if (isInnerBarrel(file)) return { id: path.dirname(file).toLowerCase(), isNeeded: false };
    const isCovered = withBarrel.size > 0 && [...upwards(file)].some((above) => withBarrel.has(above));
    const hasValue = !isScriptFile(file) || lookup.source(file).hasPlainValue();
    return { id: idOf(file, listFile), isNeeded: hasValue && !isCovered && file !== listFile.file };
  }
  return { size: matched.length, files: files.map(count) };
}

/** The ids of the files that its paths lead to, and of the folders above them. */
const listReached = derived((listFile: ListFile): ReadonlySet<string> => {
  const reached = new Set<string>();
  for (const { specifier } of listFile.paths) {
    for (const file of listOf(findFile(specifier, listFile) ?? listTargets(specifier, listFile)))
      for (let id = idOf(file, listFile); !reached.has(id); id = path.dirname(id)) reached.add(id);
  }
  return reached;
});

/** At most how many members a file lists, and at least how many it lacks. */
export function countAtBest({ files }: Census, listFile: ListFile): { listed: number; lacking: number } {
  const reached = listReached(listFile);
  const ownId = idOf(listFile.file, listFile);
  const lacking = files.filter(({ id, isNeeded }) => isNeeded && id !== ownId && !reached.has(id));
  return {
    listed: files.filter(({ id }) => reached.has(id)).length,
    // a.ts and its output, a.js, need one entry.
    lacking: new Set(lacking.map(({ id }) => id)).size,
  };
}
