// Finds the lists that one file keeps by hand, and what each leaves out.
import type * as t from '@babel/types';
import { realPath, tryRead } from '../../core/fs';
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
  readListFile,
  type SyncContext,
  type WildcardComment,
} from '../sync';
import { nameExclusions } from '../lists/answers';
import { resolveComment } from '../lists/resolve';
import { type Census, countAtBest, takeCensus } from './census';
import { findLeastReexports, isDeep, isList } from './evidence';
import { type Candidate, isIndex, listCandidates, mayHoldList, scanPaths } from './patterns';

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

function commentFor({ pattern }: Candidate, { script }: ListFile): WildcardComment {
  const node = script.ast.program;
  return { node, last: node, specifier: pattern, excluded: [] };
}

/** An empty module in a file's place, which counts as having these paths. */
async function createStandIn(file: string, specifiers: readonly string[], context: SyncContext): Promise<ListFile> {
  const empty = await readListFile(file, 'export {};', context);
  const node = empty.tree.program;
  const paths = specifiers.map((specifier) => ({ specifier, node, holder: node, names: [] }));
  // Nothing is written for it, and to spell each member with its alias is slow.
  const host = { ...empty.context.host, keepsAliases: false };
  return { ...empty, paths, context: { ...empty.context, host } };
}

export class ListFinder {
  /** By a candidate's id. So the many importers of a large folder don't each read it. */
  private readonly censuses = new Map<string, Census>();

  /**
   * The patterns that a file's text leaves possible, or `undefined` where only a parse can tell. They are tried on a
   * stand-in with every path in the text, which so reaches every member that the file could.
   */
  async screen(source: string, context: SyncContext): Promise<ReadonlySet<string> | undefined> {
    const specifiers = scanPaths(tryRead(source)?.replaceAll('\0', '') ?? '');
    if (!mayHoldList(source, specifiers)) return new Set();
    // What an index must list depends on its code.
    const file = realPath(source);
    if (isIndex(file)) return undefined;
    try {
      const standIn = await createStandIn(file, specifiers, context);
      const possible = listCandidates(standIn).filter((candidate) => this.mayBeList(candidate, standIn));
      return new Set(possible.map(({ pattern }) => pattern));
    } catch {
      // The file itself will give the error to report.
      return undefined;
    }
  }

  /** No entry goes to two patterns. `isNamed` says that the user asked for this very file. */
  find(listFile: ListFile, isNamed: boolean, possible?: ReadonlySet<string>): FoundList[] {
    const candidates = listCandidates(listFile).filter(({ pattern }) => possible?.has(pattern) ?? true);
    const lists = candidates
      .filter((candidate) => this.hasEnoughPaths(candidate, listFile, isNamed))
      .flatMap((candidate) => this.read(commentFor(candidate, listFile), listFile) ?? [])
      .filter((list) => isList(list, isNamed));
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

  private censusOf(candidate: Candidate, listFile: ListFile): Census {
    if (!this.censuses.has(candidate.id)) {
      const { wildcard } = resolveComment(commentFor(candidate, listFile), listFile);
      this.censuses.set(candidate.id, takeCensus(wildcard, listFile));
    }
    return this.censuses.get(candidate.id)!;
  }

  private hasEnoughPaths(candidate: Candidate, listFile: ListFile, isNamed: boolean): boolean {
    const [count, share] = findLeastReexports(listFile, candidate.pattern, isNamed);
    // The factor of two allows for members that need no entry.
    return candidate.size >= count && candidate.size * 2 >= this.censusOf(candidate, listFile).size * share;
  }

  private mayBeList(candidate: Candidate, standIn: ListFile): boolean {
    if (!this.hasEnoughPaths(candidate, standIn, false)) return false;
    const [count, share] = findLeastReexports(standIn, candidate.pattern, false);
    const { listed, lacking } = countAtBest(this.censusOf(candidate, standIn), standIn);
    return listed >= count && listed / (listed + lacking) >= share;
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
