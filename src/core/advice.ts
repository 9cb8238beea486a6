// What to tell someone who asked for a member that isn't there.
import path from 'node:path';
import { byName, nfc, splitName } from './fs';
import { formatList, nearest, quoted } from './messages';
import type { Options } from './options';
import type { Base } from './resolve/base/locate';
import type { PassedOver, Reason, Scan } from './resolve/files/scan';
import { Budget, extensionReadings, matcher } from './resolve/glob/match';
import { expandLists, parseGlob, splitSegments } from './resolve/glob/parse';
import { splitSpecifier } from './resolve/glob/specifier';
import { lettersOf } from './resolve/members/choose-export';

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
  test: "a test, story or mock, and the pattern doesn't name its kind, as *.test would",
  'dot-file': "a tool's config or other dot file, and the pattern doesn't start with a dot",
  ignored: "ignored by git, and the pattern doesn't name it",
};

/** Where `'./ui*'` stands beside a folder `ui`, the slash that `'./ui/*'` has was probably forgotten. */
export function adviseOnMissingSlash(bases: readonly Base[], typed: string): string | undefined {
  const { query } = splitSpecifier(typed);
  for (const { pattern, tree, folder, specifier } of bases) {
    const [, name = '', rest] = /^([^*/]+)(\*[^/]*)$/.exec(pattern) ?? [];
    if (rest !== undefined && byName(tree.list(folder)).get(nfc(name))?.kind === 'folder')
      return `For the files in the folder ${name}, write '${specifier}/${name}/${rest}${query && `?${query}`}'.`;
  }
  return undefined;
}

/** A key that an object with these `keys` lacks. `above` has the keys that lead to the object. */
interface Absent {
  readonly key: string;
  readonly keys: readonly string[];
  readonly above: readonly string[];
  readonly specifier: string;
  readonly shape: Options['shape'];
}

/** Whether `exts` could let a file in. It can't where the pattern spells another extension, as `*.js` does for logo.svg. */
export function extsMayMend({ base, relativePath }: PassedOver): boolean {
  const [{ stem }, budget] = [splitName(path.posix.basename(relativePath)), new Budget()];
  return expandLists(parseGlob(base.pattern))
    .map((tokens) => splitSegments(tokens).at(-1)!)
    .some((last) => extensionReadings(last, budget).length === 0 || matcher(last, budget)(stem));
}

/** Names the file that would have given a key, and why it was passed over. */
function describePassedOver({ key, above, shape }: Absent, { passedOver }: Scan): string | undefined {
  const wanted = [...above, key].map(lettersOf).join('/');
  const wouldGiveKey = ({ base, relativePath }: PassedOver): boolean => {
    // Before any `**`, a literal segment gives no key.
    const segments = base.pattern.split('**')[0]!.split('/');
    const names = relativePath
      .replace(/\/$|(\/index)?(\.d)?\.[^./]+$/, '')
      .split('/')
      .filter((name, at, all) => name !== segments[at] || all.length === 1)
      .map(lettersOf);
    return (shape === 'name' ? names.at(-1) : names.join(shape === 'nested' ? '/' : '')) === wanted;
  };
  const file = lettersOf(key) === '' ? undefined : passedOver.find(wouldGiveKey);
  if (!file) return undefined;
  const { ext } = splitName(path.posix.basename(file.relativePath));
  const start = `${file.base.specifier}/${file.relativePath} was passed over:`;
  if (file.reason !== 'extension' || !ext) return `${start} ${REASONS[file.reason]}.`;
  return extsMayMend(file)
    ? `${start} ${REASONS.extension}. End the pattern with .${ext}, or add "${ext}" to "exts".`
    : `${start} its extension isn't in the pattern. End the pattern with .${ext}.`;
}

/** The key that differs from this one only in its case or its separators. */
export const findRespelling = (key: string, keys: readonly string[]): string | undefined =>
  keys.find((other) => lettersOf(other) === lettersOf(key));

export function describeAbsent(
  absent: Absent,
  { scan, bases }: { readonly scan: Scan; readonly bases: readonly Base[] },
): string {
  const { key, keys, specifier } = absent;
  const respelt = findRespelling(key, keys);
  const cause = respelt === undefined ? describePassedOver(absent, scan) : undefined;
  if (cause !== undefined) return cause;
  const closest = respelt ?? nearest(key, keys);
  if (closest !== undefined) return `Did you mean "${closest}"?`;
  const listing =
    keys.length > 0
      ? `The members are ${formatList(keys.map((other) => quoted([other])))}.`
      : 'The pattern matches nothing: check it, and the "exts" option.';
  return adviseOnMissingSlash(bases, specifier) ?? listing;
}
