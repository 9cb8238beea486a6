// What to tell someone who asked for a member that isn't there.
import path from 'node:path';
import { byName, nfc, splitName } from '../../fs';
import { formatList, nearest, quoted } from '../../messages';
import type { Base } from '../base/locate';
import type { Reason, Scan } from '../files/scan';
import { lettersOf } from './choose-export';

export const REASONS: Record<Reason, string> = {
  pattern: "doesn't match the pattern",
  extension: 'its extension isn\'t in the pattern or in "exts"',
  exclude: 'left out by "exclude"',
  importer: 'the importer itself',
  declaration: 'a declaration file',
  litter: "a system's or an editor's own file",
  dangling: 'a link to nothing',
  special: 'not a regular file',
  hidden: "hidden or node_modules, and the pattern doesn't name it",
  cycle: 'a link back to a folder above it',
  'no-entry': 'a folder with no entry file; ** looks inside',
  shadowed: 'a file of the same name wins',
  platform: 'for another platform',
  test: 'a test, story or mock, which a synced barrel leaves out unless the pattern names it',
  ignored: "ignored by git, and the pattern doesn't name it",
};

/** Where `'./ui*'` stands beside a folder `ui`, the slash that `'./ui/*'` has was probably forgotten. */
export function adviseOnMissingSlash(bases: readonly Base[]): string | undefined {
  for (const { pattern, tree, folder, specifier } of bases) {
    const [, name = '', rest] = /^([^*/]+)(\*[^/]*)$/.exec(pattern) ?? [];
    if (rest !== undefined && byName(tree.list(folder)).get(nfc(name))?.kind === 'folder')
      return `For the files in the folder ${name}, write '${specifier}/${name}/${rest}'.`;
  }
  return undefined;
}

/** Names the file that would have given a key, and why it was passed over. */
function describePassedOver(key: string, { passedOver }: Scan): string | undefined {
  const wouldGiveKey = ({ relativePath }: Scan['passedOver'][number]): boolean => {
    const whole = relativePath.replace(/(\/index)?(\.d)?\.[^./]+$/, '');
    return [whole, path.posix.basename(whole)].some((name) => lettersOf(name) === lettersOf(key));
  };
  const file = lettersOf(key) === '' ? undefined : passedOver.find(wouldGiveKey);
  if (!file) return undefined;
  const { ext } = splitName(path.posix.basename(file.relativePath));
  const remedy = file.reason === 'extension' && ext ? ` End the pattern with .${ext}, or add "${ext}" to "exts".` : '';
  return `${file.base.specifier}/${file.relativePath} was passed over: ${REASONS[file.reason]}.${remedy}`;
}

/** The key that differs from this one only in its case or its separators. */
export const findRespelling = (key: string, keys: readonly string[]): string | undefined =>
  keys.find((other) => lettersOf(other) === lettersOf(key));

export function describeAbsent(
  key: string,
  keys: readonly string[],
  { scan, bases }: { readonly scan: Scan; readonly bases: readonly Base[] },
): string {
  const respelt = findRespelling(key, keys);
  const cause = respelt === undefined ? describePassedOver(key, scan) : undefined;
  if (cause !== undefined) return cause;
  const closest = respelt ?? nearest(key, keys);
  if (closest !== undefined) return `Did you mean "${closest}"?`;
  const listing =
    keys.length > 0
      ? `The members are ${formatList(keys.map((other) => quoted([other])))}.`
      : 'The pattern matches nothing: check it, and the "exts" option.';
  return adviseOnMissingSlash(bases) ?? listing;
}
