// A file that git ignores, among others that it doesn't, may be a private override or a generated locale.
import path from 'node:path';
import { importName, INSTALLED, nfc, realPath, splitName, upwards } from '../fs';
import { GitIgnore, isCheckout } from '../fs/gitignore';
import { groupBy } from '../guards';
import { derived } from '../lazy';
import type { Match } from '../resolve/files/scan';
import type { FolderIndex } from '../resolve/folder-index';
import { listLiteralPaths } from '../resolve/glob/pattern';
import { pathsFrom } from '../resolve/members/modules';
import type { Scanned } from '../resolve/wildcard';

/** The .gitignore files become the index's own dependencies, so the answer lasts as long as it does. */
const listIgnored = derived(({ bases, scan, disk }: FolderIndex): Match[] => {
  const isRoot = (folder: string): boolean =>
    isCheckout(folder) || disk.kind(path.join(folder, 'package.json')) === 'file';

  return bases.flatMap((base) => {
    const start = realPath(base.folder);
    if (INSTALLED.test(start + path.sep)) return [];
    const rules = new GitIgnore([...upwards(start)].find(isRoot) ?? start, disk);
    const own = scan.matches.filter((match) => match.base === base);
    const byFolder = groupBy(own, ({ relativePath }) => relativePath.slice(0, relativePath.lastIndexOf('/') + 1));
    return [...byFolder].flatMap(([below, matches]) => {
      // Git doesn't follow a link, so it is the real folder that counts.
      const folder = path.join(realPath(path.join(start, below)), path.sep);
      if (INSTALLED.test(folder)) return [];
      return matches.filter(({ entry }) => rules.ignores(folder + (entry.variants?.[0] ?? entry).spelling));
    });
  });
});

/** Their paths from the importer. If all the files are ignored they are generated, and one that the pattern spells out is meant. */
export function findIgnored({ index, importer, options }: Scanned): Set<string> {
  const ignored = options.includeIgnored ? [] : listIgnored(index);
  if (ignored.length === 0) return new Set();
  const own = index.findMatch(realPath(importer));
  const others = (matches: readonly Match[]): Match[] => matches.filter((match) => match !== own);
  if (others(ignored).length === others(index.scan.matches).length) return new Set();
  const named = new Set(listLiteralPaths(index.bases[0]!.pattern));
  const isNamed = (file: string): boolean => [file, splitName(file).stem, importName(file)].some((it) => named.has(it));
  const unnamed = ignored.filter(({ relativePath }) => !isNamed(nfc(relativePath)));
  return new Set(unnamed.map(pathsFrom({ importer })));
}
