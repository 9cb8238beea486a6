// The files that a comment leaves out by their names. Each shows that a person chooses what the list holds.
import path from 'node:path';
import { importName, nfc, splitName } from '../../../core/fs';
import { groupBy, isString } from '../../../core/guards';
import { readQuery } from '../../../core/options';
import { isTest } from '../../../core/resolve/files/unmeant';
import { expandLists, literalOf, parseGlob, splitSegments } from '../../../core/resolve/glob/parse';
import { splitSpecifier } from '../../../core/resolve/glob/specifier';
import type { Wildcard } from '../../../core/resolve/wildcard';
import { listCommentedOut, type WildcardComment } from './comments';
import type { ListFile } from './file';

export interface Excluded {
  /** The files and folders that are there, or were in the last commit. */
  readonly count: number;
  /** The names that leave nothing out. */
  readonly stale: readonly string[];
}

/** `a` and `b`, for `{a,b}`. A glob such as `_*` is a rule, and has none. */
function listNames(exclusion: string): string[] {
  return expandLists(parseGlob(exclusion)).flatMap((tokens) => {
    const isGlob = tokens.some((token) => token.kind === 'one' && token.source === '?');
    const segments = splitSegments(tokens).map(literalOf);
    return isGlob || segments.includes(undefined) ? [] : segments.filter((name) => name && name !== '.').join('/');
  });
}

export function readExcluded(comment: WildcardComment, wildcard: Wildcard, listFile: ListFile): Excluded {
  const { specifier, excluded } = comment;
  const inQuery = readQuery(splitSpecifier(specifier).query).settings.exclude ?? [];
  const names = [...inQuery.filter(isString), ...excluded].flatMap(listNames).map(nfc);
  const passedOver = names.length > 0 ? wildcard.passedOver() : [];
  const spellings = passedOver.flatMap((file) => {
    const whole = nfc(file.path).replace(/\/$/, '');
    return [whole, splitName(whole).stem].map((spelling) => ({ file, spelling }));
  });
  const byLastName = groupBy(spellings, ({ spelling }) => path.posix.basename(spelling));
  const find = (name: string): typeof passedOver =>
    (byLastName.get(path.posix.basename(name)) ?? []).flatMap(({ file, spelling }) =>
      spelling.endsWith(`/${name}`) ? file : [],
    );
  const files = names.flatMap(find).filter((file) => file.reason === 'exclude' && !isTest(file.path));
  // `[id]` may be a name, but `[a-c]` is a glob.
  const stale = names.filter((name) => !name.includes('[') && find(name).length === 0);
  // A file that has only just gone may have been renamed, and would join the list under its new name.
  const gone = [...stale, ...listCommentedOut(listFile.script.ast)];
  const lastNames = new Set(gone.map((name) => path.posix.basename(importName(name))));
  const isLeftOut = (name: string): boolean => lastNames.has(name) || lastNames.has(splitName(name).stem);
  const deleted = gone.length > 0 ? wildcard.bases.flatMap((base) => listFile.git.listDeleted(base)) : [];
  const renamed = deleted.filter((below) => below.some(isLeftOut));
  return { count: new Set(files).size + renamed.length, stale };
}
