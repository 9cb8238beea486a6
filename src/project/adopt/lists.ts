// Finds the lists that one file keeps by hand, and what each leaves out.
import type * as t from '@babel/types';
import {
  type Entry,
  escapeGlob,
  findFile,
  findHiddenValue,
  isStarred,
  type List,
  type ListFile,
  listsReexports,
  listUnlisted,
  type Member,
  pathsOf,
  readList,
  type WildcardComment,
} from '../sync';
import { nameExclusions } from '../lists/answers';
import { resolveComment } from '../lists/resolve';
import { findLeastReexports, isDeep, isList } from './evidence';
import { type Candidate, listCandidates } from './patterns';

export interface FoundList {
  readonly pattern: string;
  /** The folder that the pattern looks in. */
  readonly folder: string;
  /** The list, without the files that are excluded. */
  readonly list: List;
  /** The names for its `exclude` lines. */
  readonly excluded: readonly string[];
  /** The files that it has no entry for. */
  readonly unlisted: readonly string[];
}

/**
 * Of two lists with the same entries, the one that looks less far and leaves less out comes first. Failing that, re-exports take in any new file,
 * and code that runs takes only one of the same kind, as under `*.service`.
 */
function compare(a: List, b: List): number {
  const countStars = ({ comment }: List): number => comment.specifier.split('*').length;
  const longerFirst = b.comment.specifier.length - a.comment.specifier.length;
  return (
    b.listed.length - a.listed.length ||
    Number(isDeep(a)) - Number(isDeep(b)) ||
    listUnlisted(a).length - listUnlisted(b).length ||
    countStars(a) - countStars(b) ||
    (listsReexports(a) ? -longerFirst : longerFirst)
  );
}

/**
 * The listed members whose lines `sync` would warn of, or replace, though today's file shows that they are meant: those
 * that pass on only a file's types, and an odd `export *` that reaches past a folder's index.
 */
function listIrregular(list: List): Member[] {
  const reachesPast = (entry: Entry<Member>): boolean =>
    isStarred(entry) &&
    pathsOf(entry).every(({ specifier }) => findFile(specifier, list.listFile) !== entry.owner.file);
  const past = list.listed.filter(reachesPast);
  const typesOnly = list.listed.filter((entry) => findHiddenValue(entry, list) !== undefined);
  return [...typesOnly, ...(past.length * 2 <= list.listed.length ? past : [])].map(({ owner }) => owner);
}

export class ListFinder {
  /** By a candidate's id, how many members it has. So the many importers of a large folder don't each read it. */
  private readonly sizes = new Map<string, number>();

  /** No entry goes to two patterns. `isNamed` says that the user asked for this very file. */
  find(listFile: ListFile, isNamed: boolean): FoundList[] {
    const candidates = listCandidates(listFile);
    const lists = candidates.flatMap((candidate) => this.tryCandidate(candidate, listFile, isNamed) ?? []);
    const pathsIn = (list: List | undefined): t.Node[] =>
      [...(list?.entries.values() ?? [])].flatMap(({ references }) =>
        references.flatMap(({ path }) => path?.node ?? []),
      );
    const taken = new Set(listFile.comments.flatMap((comment) => pathsIn(this.read(comment, listFile))));
    return lists.sort(compare).flatMap((list) => {
      const own = pathsIn(list);
      if (own.some((node) => taken.has(node))) return [];
      for (const node of own) taken.add(node);
      const { pattern, folder } = candidates.find((candidate) => candidate.pattern === list.comment.specifier)!;
      return { pattern, folder, ...this.exclude(list) };
    });
  }

  private read(comment: WildcardComment, listFile: ListFile): List | undefined {
    const { wildcard } = resolveComment(comment, listFile);
    return wildcard && readList(comment, wildcard, listFile);
  }

  private tryCandidate({ pattern, id, size }: Candidate, listFile: ListFile, isNamed: boolean): List | undefined {
    const [count, share] = findLeastReexports(listFile, pattern, isNamed);
    if (size < count) return undefined;
    const node = listFile.script.ast.program;
    const comment = { node, last: node, specifier: pattern, excluded: [] };
    if (!this.sizes.has(id)) this.sizes.set(id, resolveComment(comment, listFile).wildcard?.files().length ?? 0);
    // The factor of two allows for members that need no entry.
    const list = size * 2 >= this.sizes.get(id)! * share ? this.read(comment, listFile) : undefined;
    return list && isList(list, isNamed) ? list : undefined;
  }

  /** Leaves out what the list lacks. That can show up another member as used apart from the rest, so it is read again. */
  private exclude(
    list: List,
    excluded: readonly string[] = [],
    unlisted: readonly string[] = [],
  ): Omit<FoundList, 'pattern' | 'folder'> {
    const missing = listUnlisted(list);
    const fresh = nameExclusions([...missing, ...listIrregular(list)], list).filter((name) => !excluded.includes(name));
    const names = [...new Set([...excluded, ...fresh])];
    const next = fresh.length > 0 && this.read({ ...list.comment, excluded: names.map(escapeGlob) }, list.listFile);
    if (!next) return { list, excluded, unlisted };
    const absent = missing.filter((member) => !list.entries.has(member) && member.name !== 'index');
    return this.exclude(next, names, [...unlisted, ...absent.map(({ file }) => file)]);
  }
}
