// One comment's list as it stands: which members have entries, which are missing, and which entries' files are gone.
import path from 'node:path';
import type { Exports } from '../../../core/exports';
import { isInside, isScriptFile, upwards } from '../../../core/fs';
import { derived } from '../../../core/lazy';
import { hasOnlyTypes } from '../../../core/parse/statements';
import type { Wildcard } from '../../../core/resolve/wildcard';
import { listCommentedOut, type WildcardComment } from './comments';
import { type DeletedFile, findDeleted, isAlive } from './dead';
import { type Entry, isReexport, pathsOf, readEntries } from './entries';
import { type Excluded, readExcluded } from './excluded';
import type { ListFile } from './file';
import { holdsOnlyTypes, isEmpty, isPending, isReadable, isSynced, listMembers, type Member } from './members';
import type { ModulePath } from './paths';
import { findUsed, type Use } from './places';
import { ALSO_TRIED, findFile, identify, listTargets } from './targets';

export interface List {
  readonly comment: WildcardComment;
  readonly listFile: ListFile;
  readonly lookup: Exports;
  /** What a form asks of each member. A plain pattern's entries show that by themselves. */
  readonly use: Use | undefined;
  readonly members: readonly Member[];
  /** Every member that the file refers to has one, even if that doesn't make it listed. */
  readonly entries: ReadonlyMap<Member, Entry<Member>>;
  readonly listed: readonly Entry<Member>[];
  /** The members that aren't listed. Some of them may need no entry. */
  readonly missing: readonly Member[];
  readonly commentedOut: readonly Member[];
  readonly excluded: Excluded;
  readonly dead: readonly Entry<DeletedFile>[];
}

export const isDeleted = (owner: Member | DeletedFile): owner is DeletedFile => !('file' in owner);

/** Returns a function that gives the member that a specifier leads to, or that it reaches into. */
function createMemberFinder(
  members: readonly Member[],
  listFile: ListFile,
  lookup: Exports,
  mayReachIn: boolean,
): (specifier: string) => Member | undefined {
  const byFile = new Map<string, Member>();
  const byFolder = new Map<string, Member>();
  for (const member of members) {
    const { file, covers, module } = member;
    for (const own of [...covers, file])
      byFile.set(identify(own, listFile).toLowerCase(), member).set(identify(own, listFile), member);
    const isIndex = module.below.includes('/') && /^index\./.test(path.basename(file)) && isScriptFile(file);
    if (isIndex && mayReachIn && covers.length === 0) byFolder.set(path.dirname(file), member);
  }
  // Some tools find `a.vue` or `a.json` for `./a`, but only where there is no script of that name.
  const byStem = new Map(members.map((member) => [member.file.replace(ALSO_TRIED, '').toLowerCase(), member]));
  const exactly = new Map(members.map((member) => [member.file, member]));

  function findAlike(target: string): Member | undefined {
    const id = identify(target, listFile);
    const member = byFile.get(id);
    return member && [member.file, ...member.covers].some((own) => identify(own, listFile) === id) ? member : undefined;
  }

  /** A line that reaches past a folder's index, to a file that the index loads, lists part of the index. */
  function findIndex(target: string): Member | undefined {
    const folder = [...upwards(path.dirname(target))].find((above) => byFolder.has(above));
    const index = folder === undefined ? undefined : byFolder.get(folder)!;
    return index && lookup.loads(index.file, target, (file) => isInside(folder!, file)) ? index : undefined;
  }

  return (specifier) => {
    const target = findFile(specifier, listFile);
    if (target !== undefined) return exactly.get(target) ?? findAlike(target) ?? findIndex(target);
    // Where the system ignores case, a path in another case still loads its file.
    const there = listTargets(specifier, listFile).filter((typed) => isAlive(typed, listFile));
    const ids = there.map((typed) => identify(typed, listFile).toLowerCase());
    return ids.map((id) => byFile.get(id) ?? byStem.get(id)).find(Boolean);
  };
}

/** A script beside the TypeScript source of its name is that one's output. */
function dropCompiled(members: readonly Member[]): Member[] {
  const sources = new Set(members.flatMap(({ file }) => /^(.*)\.tsx?$/s.exec(file)?.[1] ?? []));
  return members.filter(({ file }) => !file.endsWith('.js') || !sources.has(file.slice(0, -'.js'.length)));
}

/** The files that a subfolder's index passes on, but that no line leads to, where the lines reach past that index. */
export function listUnreached(entry: Entry<Member>, { listFile, lookup }: Pick<List, 'listFile' | 'lookup'>): string[] {
  const { file, covers, module } = entry.owner;
  if (!module.below.includes('/')) return [];
  const reached = new Set(
    pathsOf(entry).map(({ specifier }) => identify(findFile(specifier, listFile) ?? file, listFile)),
  );
  if (reached.has(identify(file, listFile))) return [];
  const loaded = isSynced(file, { listFile, lookup })
    ? lookup.summary(file).loads.flatMap((typed) => lookup.target(typed, file) ?? [])
    : [];
  const behind = covers.length > 0 ? covers : loaded.filter((target) => isInside(path.dirname(file), target));
  return behind.filter((target) => !reached.has(identify(target, listFile)));
}

/** Whether each path of an entry stands in a `try` or an `if` of its own, as that of a file which may be absent does. */
function isOptional({ references, parts, otherUses }: Entry, { tree }: ListFile): boolean {
  const own = new Set([...parts.map(({ node }) => node), ...otherUses]);
  const isGuarded = ({ holder }: ModulePath): boolean => {
    const outer = tree.listOuter(holder);
    const inEntry = outer.slice(0, outer.findIndex((node) => own.has(node)) + 1);
    return inEntry.some(({ type }) => /^(Try|If)Statement$|^(Conditional|Logical)Expression$/.test(type));
  };
  return references.every(({ path: modulePath }) => !modulePath || isGuarded(modulePath));
}

export function readList(comment: WildcardComment, wildcard: Wildcard, listFile: ListFile): List {
  const lookup = wildcard.exports!;
  const use = comment.form && (comment.form === 'import' ? 'load' : 'export');
  const members = dropCompiled(listMembers(comment, wildcard, listFile));
  const findMember = createMemberFinder(members, listFile, lookup, use !== 'load');
  const owners = new Map<ModulePath, Member | DeletedFile>();
  for (const modulePath of listFile.paths) {
    const member = findMember(modulePath.specifier);
    if (member) owners.set(modulePath, member);
  }
  // A string that is given to a function of the user's own is a path only if that function is given members too.
  const loaders = new Set([undefined, ...[...owners.keys()].map(({ callee }) => callee)]);
  const others = listFile.paths.filter((other) => !owners.has(other) && loaders.has(other.callee));
  for (const [modulePath, deleted] of findDeleted(others, wildcard, listFile)) owners.set(modulePath, deleted);

  const all = readEntries(listFile.tree, owners);
  const present = all.filter((entry): entry is Entry<Member> => !isDeleted(entry.owner));
  const areOptional = (): boolean => present.length > 1 && present.every((entry) => isOptional(entry, listFile));
  const isDead = (entry: (typeof all)[number]): entry is Entry<DeletedFile> =>
    isDeleted(entry.owner) && (!isOptional(entry, listFile) || areOptional());
  const dead = all.filter(isDead);
  const used = findUsed([...present, ...dead], use, listFile);
  const isWhole = (entry: Entry<Member>): boolean =>
    entry.owner.covers.length === 0 || listUnreached(entry, { listFile, lookup }).length === 0;
  const listed = present.filter((entry) => used.has(entry) && isWhole(entry));

  const inComments = new Set(listCommentedOut(listFile.script.ast).map(findMember));
  const hasEntry = new Set(listed.map(({ owner }) => owner));
  // a.mjs and a.cjs are two builds of one module, so one entry serves both.
  const builds = new Set(listed.map(({ owner }) => identify(owner.file, listFile)));
  const isOtherBuild = ({ file }: Member): boolean => /\.[cm][jt]s$/.test(file) && builds.has(identify(file, listFile));
  const unlisted = members.filter((member) => !hasEntry.has(member) && !isOtherBuild(member));
  return {
    comment,
    listFile,
    lookup,
    use,
    members,
    entries: new Map(present.map((entry) => [entry.owner, entry])),
    listed,
    missing: unlisted.filter((member) => !inComments.has(member)),
    commentedOut: unlisted.filter((member) => inComments.has(member)),
    excluded: readExcluded(comment, wildcard, listFile),
    dead,
  };
}

/** Whether most of a list's entries only re-export. */
export const listsReexports = derived(({ listed, dead }: List): boolean => {
  const entries = [...listed, ...dead];
  const reexports = entries.filter((entry) => isReexport(entry) && entry.parts.some(({ role }) => role === 'export'));
  return reexports.length * 2 > entries.length;
});

/** Whether most of a list's entries re-export, or take nothing but types. */
const takesTypes = derived((list: List): boolean => {
  const isOfTypes = (entry: Entry<Member>): boolean =>
    pathsOf(entry).every(({ holder }) => hasOnlyTypes(holder)) || holdsOnlyTypes(entry.owner.file, list.lookup);
  return (
    list.listed.length === 0 || listsReexports(list) || list.listed.filter(isOfTypes).length * 2 > list.listed.length
  );
});

/** An empty file needs no entry. As for an inline wildcard, nor does a file of types in a list of values. */
export function needsEntry(member: Member, list: List): boolean {
  const { file } = member;
  const { lookup, listFile, use } = list;
  if (!isReadable(member) || isPending(member, listFile)) return true;
  if (!holdsOnlyTypes(file, lookup)) return !isEmpty(file, lookup);
  if (use === undefined) return takesTypes(list);
  return lookup.summary(file).runs || (list.comment.form === 'export' && listFile.script.isTypeScript);
}

/** The members that a list lacks, and needs. */
export const listUnlisted = (list: List): Member[] => list.missing.filter((member) => needsEntry(member, list));

/** How many files a list leaves out by name. With any, a person decides on each new one. */
export const countLeftOut = ({ excluded, commentedOut }: List): number => excluded.count + commentedOut.length;
