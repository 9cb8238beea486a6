// One comment's list as it stands: which members have entries, which are missing, and which entries' files are gone.
import path from 'node:path';
import type * as t from '@babel/types';
import { WildcardError } from '../../../core/errors';
import type { Exports } from '../../../core/exports';
import { importName, isInside, isScriptFile, upwards, withSlashes } from '../../../core/fs';
import { groupBy } from '../../../core/guards';
import { babelCore, derived } from '../../../core/lazy';
import type { Wildcard } from '../../../core/resolve/wildcard';
import type { Git } from '../../git';
import type { ListFile } from './file';
import { listCommentedOut, type WildcardComment } from './comments';
import { type Entry, type Reference, type ListedFile, pathsOf, readEntries } from './entries';
import { ALSO_TRIED, findFile, findGone, identify, listTargets, mayExist } from './targets';
import { holdsOnlyTypes, isEmpty, isReadable, isSynced, listMembers, type Member, ownName } from './members';
import type { ModulePath } from './paths';
import { findExportedNodes, hasOnlyTypes, loadsModule } from '../../../core/parse/statements';
import { findUsed } from './places';

/** A file that an entry names, and that is no longer there. */
export interface DeletedFile extends ListedFile {
  readonly specifier: string;
  /** Its likely path below the base. */
  readonly below: string;
  readonly key: string;
}

export interface List {
  readonly comment: WildcardComment;
  readonly barrel: ListFile;
  readonly lookup: Exports;
  readonly members: readonly Member[];
  /** Every member that the file mentions has one, even if that doesn't make it listed. */
  readonly entries: ReadonlyMap<Member, Entry<Member>>;
  readonly listed: readonly Entry<Member>[];
  readonly missing: readonly Member[];
  readonly commentedOut: readonly Member[];
  readonly gone: readonly Entry<DeletedFile>[];
  /** Whether a mention of a member exports it, or under `import './*'` loads it. */
  passesOn(mention: Reference): boolean;
}

export const isDeleted = (owner: Member | DeletedFile): owner is DeletedFile => !('file' in owner);

/** Returns a function that gives the member that a specifier leads to, or that it reaches into. */
function createMemberFinder(
  members: readonly Member[],
  barrel: ListFile,
  lookup: Exports,
  mayReachIn: boolean,
): (specifier: string) => Member | undefined {
  const byFile = new Map<string, Member>();
  const byFolder = new Map<string, Member>();
  for (const member of members) {
    const { file, covers, module } = member;
    for (const own of [...covers, file])
      byFile.set(identify(own, barrel).toLowerCase(), member).set(identify(own, barrel), member);
    const isIndex = module.below.includes('/') && /^index\./.test(path.basename(file)) && isScriptFile(file);
    if (isIndex && mayReachIn && covers.length === 0) byFolder.set(path.dirname(file), member);
  }
  // Some tools find `a.vue` or `a.json` for `./a`, but only where there is no script of that name.
  const byStem = new Map(members.map((member) => [member.file.replace(ALSO_TRIED, '').toLowerCase(), member]));
  const exactly = new Map(members.map((member) => [member.file, member]));

  function findAlike(target: string): Member | undefined {
    const id = identify(target, barrel);
    const member = byFile.get(id);
    return member && [member.file, ...member.covers].some((own) => identify(own, barrel) === id) ? member : undefined;
  }

  /** A line that reaches past a folder's index, to a file that the index loads, lists part of the index. */
  function findIndex(target: string): Member | undefined {
    const folder = [...upwards(path.dirname(target))].find((above) => byFolder.has(above));
    const index = folder === undefined ? undefined : byFolder.get(folder)!;
    return index && lookup.loads(index.file, target, (file) => isInside(folder!, file)) ? index : undefined;
  }

  return (specifier) => {
    const target = findFile(specifier, barrel);
    if (target !== undefined) return exactly.get(target) ?? findAlike(target) ?? findIndex(target);
    // Where the system ignores case, a path in another case still loads its file.
    const there = listTargets(specifier, barrel).filter((typed) => mayExist(typed, barrel));
    const ids = there.map((typed) => identify(typed, barrel).toLowerCase());
    return ids.map((id) => byFile.get(id) ?? byStem.get(id)).find(Boolean);
  };
}

/** A script beside the TypeScript source of its name is that one's output. */
function dropCompiled(members: readonly Member[]): Member[] {
  const sources = new Set(members.flatMap(({ file }) => /^(.*)\.tsx?$/s.exec(file)?.[1] ?? []));
  return members.filter(({ file }) => !file.endsWith('.js') || !sources.has(file.slice(0, -'.js'.length)));
}

/** The files that a subfolder's index passes on, but that no line leads to, where the lines reach past that index. */
export function listUnreached(entry: Entry<Member>, { barrel, lookup }: Pick<List, 'barrel' | 'lookup'>): string[] {
  const { file, covers, module } = entry.owner;
  if (!module.below.includes('/')) return [];
  const reached = new Set(pathsOf(entry).map(({ specifier }) => identify(findFile(specifier, barrel) ?? file, barrel)));
  if (reached.has(identify(file, barrel))) return [];
  const loaded = isSynced(file, { barrel, lookup })
    ? lookup.summary(file).loads.flatMap((typed) => lookup.target(typed, file) ?? [])
    : [];
  const behind = covers.length > 0 ? covers : loaded.filter((target) => isInside(path.dirname(file), target));
  return behind.filter((target) => !reached.has(identify(target, barrel)));
}

/** Two scripts that differ only in their extensions answer to one path, so a missing one can't be given its own. */
function withoutTwins(missing: readonly Member[], members: readonly Member[], barrel: ListFile): Member[] {
  const byIdentity = groupBy(members, ({ file }) => identify(file, barrel));
  const isMissing = new Set(missing);
  const isAmbiguous = ({ file }: Member): boolean => /\.[jt]sx?$/.test(file);
  return missing.filter((member) => {
    const twins = byIdentity.get(identify(member.file, barrel))!.filter((other) => other !== member);
    const rival = isAmbiguous(member) ? twins.find(isAmbiguous) : undefined;
    if (!rival) return twins.every((twin) => isMissing.has(twin));
    throw new WildcardError(
      `${rival.module.path} and ${member.module.path} differ only in their extensions, so one path leads to both. Rename one, or leave it out with "exclude".`,
    );
  });
}

export function readList(comment: WildcardComment, wildcard: Wildcard, barrel: ListFile, git: Git): List {
  const [{ form }, { script }, lookup] = [comment, barrel, wildcard.exports!];
  const members = dropCompiled(listMembers(comment, wildcard, barrel));
  const findMember = createMemberFinder(members, barrel, lookup, form !== 'import');
  const owners = new Map<ModulePath, Member | DeletedFile>();
  const paths = barrel.paths.filter(({ callee }) => callee === undefined || form === undefined);
  for (const own of paths) {
    const member = findMember(own.specifier);
    if (member) owners.set(own, member);
  }

  // A string that is given to a function of the user's own is a path only if that function is given members too.
  const loaders = new Set([undefined, ...[...owners.keys()].map(({ callee }) => callee)]);
  const others = paths.filter((other) => !owners.has(other) && loaders.has(other.callee));
  const goneFiles = findGone(new Set(others.map(({ specifier }) => specifier)), wildcard, barrel, git);
  const goneOwners = new Map<string, DeletedFile>();
  for (const other of others.filter(({ specifier }) => goneFiles.has(specifier))) {
    const { file, key } = goneFiles.get(other.specifier)!;
    const below = withSlashes(
      path.relative(
        wildcard.bases.find((base) => isInside(base, file))!,
        file,
      ),
    );
    const id = importName(file);
    if (!goneOwners.has(id)) goneOwners.set(id, { name: ownName(below), specifier: other.specifier, below, key });
    owners.set(other, goneOwners.get(id)!);
  }

  const all = [...readEntries(script.ast.program, owners, babelCore().types).values()];
  const present = all.filter((entry): entry is Entry<Member> => !isDeleted(entry.owner));
  const exported = findExportedNodes(script.ast.program);
  const isExportFrom = (node: t.Node): boolean => node.type.startsWith('Export');
  const passesOn = ({ node }: Reference): boolean =>
    form === 'import' ? loadsModule(node, script) : isExportFrom(node) || exported.has(node);
  const used = form === undefined ? findUsed(all, barrel.text, passesOn) : undefined;
  const isUsed = (entry: Entry): boolean => used?.has(entry) ?? entry.mentions.some(passesOn);
  const isWhole = (entry: Entry<Member>): boolean =>
    entry.owner.covers.length === 0 || listUnreached(entry, { barrel, lookup }).length === 0;
  const listed = present.filter((entry) => isUsed(entry) && isWhole(entry));

  const inComments = new Set(form === undefined ? listCommentedOut(script.ast).map(findMember) : []);
  const hasEntry = new Set(listed.map(({ owner }) => owner));
  const unlisted = members.filter((member) => !hasEntry.has(member));
  // A form answers for imports and for what is exported, but not for a `require` that may be meant to fail.
  const counts = ({ mentions }: Entry): boolean =>
    form === undefined || mentions.some((mention) => mention.node === mention.statement || exported.has(mention.node));
  return {
    comment,
    barrel,
    lookup,
    members,
    entries: new Map(present.map((entry) => [entry.owner, entry])),
    listed,
    missing: withoutTwins(
      unlisted.filter((member) => !inComments.has(member)),
      members,
      barrel,
    ),
    commentedOut: unlisted.filter((member) => inComments.has(member)),
    gone: all.filter((entry): entry is Entry<DeletedFile> => isDeleted(entry.owner) && counts(entry)),
    passesOn,
  };
}

/** Whether an entry does no more than re-export its file, or load it. */
export const isReexport = ({ parts, otherUses }: Entry): boolean =>
  otherUses.length === 0 && parts.some(({ role }) => role !== 'import') && parts.every(({ role }) => role !== 'code');

/** Whether most of a list's entries only re-export. */
export function listsReexports({ listed, gone }: List): boolean {
  const entries = [...listed, ...gone];
  const reexports = entries.filter((entry) => isReexport(entry) && entry.parts.some(({ role }) => role === 'export'));
  return reexports.length * 2 > entries.length;
}

/** Whether most of a list's entries re-export, or take nothing but types. */
const takesTypes = derived((list: List): boolean => {
  const isOfTypes = (entry: Entry<Member>): boolean =>
    pathsOf(entry).every(({ holder }) => hasOnlyTypes(holder)) || holdsOnlyTypes(entry.owner.file, list.lookup);
  return (
    list.listed.length === 0 || listsReexports(list) || list.listed.filter(isOfTypes).length * 2 > list.listed.length
  );
});

/** The members that a list lacks, and needs. */
export const listUnlisted = (list: List): Member[] => list.missing.filter((member) => needsEntry(member, list));

/** Under a plain pattern, an empty file needs no entry. As for an inline wildcard, nor does a file of types in a list of values. */
export function needsEntry(member: Member, list: List): boolean {
  const [{ file }, { lookup }] = [member, list];
  if (!isReadable(member)) return true;
  return !isEmpty(file, lookup) && (!holdsOnlyTypes(file, lookup) || takesTypes(list));
}
