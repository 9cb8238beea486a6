// A host's options show only part of how it resolves, since its plugins and rules can send `@/ui/a` anywhere. So we ask
// its own resolver where each member's name leads, and turn each difference from our answer into an alias.
import path from 'node:path';
import type { Alias, FileContext } from '../core/config';
import { ignoreAnyError, ignoreUserError } from '../core/errors';
import { type Disk, importName, isRelative, nfc, realPath, statKind, withSlashes } from '../core/fs';
import { resolveWildcard } from '../core/resolve';
import type { Base } from '../core/resolve/base/locate';
import { splitSpecifier } from '../core/resolve/glob/specifier';
import { type Module, modulesOf } from '../core/resolve/members/values';
import type { Wildcard } from '../core/resolve/wildcard';
import { perform, type Task } from '../core/task';
import type { Analysis, AnalyzeInput, Answer, Query, ResolvedImport } from './analysis';

/** What the imports of one source share. */
interface HostResolver {
  /** Gives the answers in the order of the queries. */
  ask(queries: readonly Query[]): Task<Answer[]>;
  readonly disk: Disk;
}

interface AliasedImport extends HostResolver {
  readonly resolved: ResolvedImport;
  readonly context: FileContext;
  /** The specifier's start, up to its pattern. */
  readonly prefix: string;
}

/** Where the host resolves a member's specifier, written as a person would write it. */
interface ResolvedMember {
  readonly module: Module;
  readonly spelling: string;
  readonly answer: Answer;
  readonly isSame: boolean;
}

const SAMPLE = 10;

const allOf = (wildcard: Wildcard | undefined): Module[] =>
  ignoreUserError(() => wildcard && modulesOf([wildcard.select({ kind: 'effects' })])) ?? [];

const usedOf = (resolved: ResolvedImport): Module[] =>
  resolved.status === 'expanded' ? modulesOf(resolved.values) : allOf(resolved.wildcard);

const isSubpathImport = ({ specifier }: Module): boolean => specifier.startsWith('#');

function queryOf({ resolved }: AliasedImport, specifier: string, module?: Module): Query {
  return { specifier, kind: resolved.syntax.form === 'require' || module?.load === 'lazy' ? 'require' : 'import' };
}

/** An alias plugin answers even for a name that no file has. */
const ifReal = (answer: Answer): Answer =>
  answer !== undefined && path.isAbsolute(answer) && statKind(answer) !== 'file' ? undefined : answer;

function* resolveEach(subject: AliasedImport, modules: readonly Module[]): Task<ResolvedMember[]> {
  const { prefix, context } = subject;
  const short = modules.map((module) =>
    isSubpathImport(module) ? splitSpecifier(module.specifier).path : `${prefix}/${importName(module.below)}`,
  );
  const first = yield* subject.ask(modules.map((module, at) => queryOf(subject, short[at]!, module)));
  const spellings = modules.map((module, at) => (ifReal(first[at]) ? short[at]! : `${prefix}/${module.below}`));
  const answers = yield* subject.ask(modules.map((module, at) => queryOf(subject, spellings[at]!, module)));
  return modules.map((module, at) => {
    const [answer, file] = [ifReal(answers[at]), path.resolve(context.importer, '..', module.path)];
    const isFile = answer !== undefined && path.isAbsolute(answer);
    const isSame = isFile && (answer === file || importName(realPath(answer)) === importName(realPath(file)));
    return { module, spelling: spellings[at]!, answer, isSame };
  });
}

function* resolveMembers(subject: AliasedImport, modules: readonly Module[]): Task<ResolvedMember[]> {
  // Other members are imported by the name that was typed, so the host resolves them anyway.
  const open = modules.filter((module) => isRelative(module.specifier) || isSubpathImport(module));
  // Try a sample first. The host may not know this alias at all, a failed search is slow, and webpack watches every
  // path that it tried.
  const sample = yield* resolveEach(subject, open.slice(0, SAMPLE));
  if (sample.every((member) => member.answer === undefined)) return sample;
  return [...sample, ...(yield* resolveEach(subject, open.slice(SAMPLE)))];
}

/**
 * The members whose typed name the host resolves to another file than it does our relative one. A `browser` field
 * redirects both, and so doesn't count.
 */
function* findMismatches(subject: AliasedImport, members: readonly ResolvedMember[]): Task<ResolvedMember[]> {
  const apart = members.filter((member) => member.answer !== undefined && !member.isSame);
  const ours = yield* subject.ask(
    apart.map(({ module }) => queryOf(subject, splitSpecifier(module.specifier).path, module)),
  );
  return apart.filter((member, at) => isSubpathImport(member.module) || member.answer !== ours[at]);
}

/** The folder in which the host found a member's namesake. */
function folderOf({ module, answer = '' }: ResolvedMember): string | undefined {
  const [found, tail] = [importName(answer), `/${importName(module.below)}`];
  return path.isAbsolute(answer) && found.endsWith(tail) ? path.resolve(found.slice(0, -tail.length)) : undefined;
}

/** Some resolvers find folders. An alias plugin finds none, but rewrites a name whether or not a file has it. */
function* folderAt(subject: AliasedImport): Task<string | undefined> {
  const [folder, absent] = yield* subject.ask([
    { specifier: subject.prefix, kind: 'folder' },
    queryOf(subject, `${subject.prefix}/_`),
  ]);
  const found = folder ?? (absent && path.basename(absent) === '_' ? path.dirname(absent) : undefined);
  return found && path.isAbsolute(found) && statKind(found) === 'folder' ? found : undefined;
}

const aliasTo = (prefix: string, folders: readonly string[]): Alias => ({
  prefix,
  targets: folders.map((folder) => withSlashes(folder)),
});

function resolveAllIn(folder: string, subject: AliasedImport): Task<ResolvedMember[]> {
  const { resolved, prefix, context } = subject;
  const there = { ...context, hostSettings: { ...context.hostSettings, aliases: [aliasTo(prefix, [folder])] } };
  return resolveMembers(
    subject,
    allOf(ignoreUserError(() => resolveWildcard(resolved.syntax, there, subject.disk.fork()))),
  );
}

/** The folders that the prefix stands for, if the host has any that we lack. */
function* findBases(subject: AliasedImport): Task<string[]> {
  const { resolved } = subject;
  // Rollup would warn of a name that the package's `imports` lack.
  const named = resolved.wildcard && subject.prefix.startsWith('#') ? undefined : yield* folderAt(subject);
  if (!resolved.wildcard) return named === undefined ? [] : [named];

  const { bases } = resolved.wildcard;
  const isKnown = (folder: string | undefined): boolean =>
    bases.some((base) => realPath(base) === realPath(folder ?? ''));
  const mismatches = yield* findMismatches(subject, yield* resolveMembers(subject, usedOf(resolved)));
  const found: string[] = [];
  let hasMoved = false;
  // A package that happens to have the alias's name is no part of it.
  for (const folder of new Set([named?.includes('node_modules') ? undefined : named, ...mismatches.map(folderOf)])) {
    if (folder === undefined || isKnown(folder) || statKind(folder) !== 'folder') continue;
    // Skip the folder if only some members resolve there: it holds overrides, and isn't the alias's target.
    const members = yield* resolveAllIn(folder, subject);
    if (!members.every((member) => member.isSame || (member.answer !== undefined && !isKnown(folderOf(member)))))
      continue;
    found.push(folder);
    hasMoved ||= members.length > 0;
  }
  for (const base of found.length > 0 ? bases : []) {
    if (!hasMoved || (yield* resolveAllIn(base, subject)).some((member) => member.isSame)) found.push(base);
  }
  return found;
}

/** The names that are left for the host to resolve. */
function* findKeptNames(subject: AliasedImport, keepsAll: boolean): Task<string[]> {
  const members = yield* resolveMembers(subject, usedOf(subject.resolved));
  if (keepsAll) return members.filter((member) => member.answer !== undefined).map((member) => member.spelling);
  const mismatches = (yield* findMismatches(subject, members)).filter((member) => !isSubpathImport(member.module));
  if (mismatches.length === 0) return [];
  // A host that takes any bare name for an external one knows nothing of this alias.
  const [absent] = yield* subject.ask([queryOf(subject, `${subject.prefix}/_`)]);
  const takesAny = absent !== undefined && !path.isAbsolute(absent);
  return mismatches.filter((member) => !takesAny || path.isAbsolute(member.answer!)).map((member) => member.spelling);
}

function createHostResolver({ resolve, resolveAsync }: AnalyzeInput, disk: Disk): HostResolver {
  const answers = new Map<string, Answer>();
  const idOf = ({ kind, specifier }: Query): string => `${kind} ${specifier}`;
  function* ask(queries: readonly Query[]): Task<Answer[]> {
    const open = queries.filter((query) => !answers.has(idOf(query)));
    const given = yield* perform({
      sync: () => open.map((query) => ignoreAnyError(() => resolve?.(query))),
      async: () => Promise.all(open.map((query) => resolveAsync?.(query).catch(() => undefined))),
    });
    open.forEach((query, at) => answers.set(idOf(query), given[at]));
    return queries.map((query) => answers.get(idOf(query)));
  }
  return { ask, disk };
}

/** Some hosts load cave/cave.js for `./cave`. These are the bare folders for which this one does. */
function* findLoadedFolders({ imports }: Analysis, { ask }: HostResolver): Task<string[]> {
  const bases = imports.flatMap(({ wildcard }) => (wildcard?.scanned?.isBare ? wildcard.scanned.index.bases : []));
  const hasNamesake = ({ folder, tree }: Base): boolean =>
    tree.list(folder).some(({ name }) => name.toLowerCase().startsWith(`${nfc(path.basename(folder)).toLowerCase()}.`));
  const specifiers = bases.filter(hasNamesake).map(({ specifier }) => specifier);
  const answers = yield* ask(specifiers.map((specifier) => ({ specifier, kind: 'import' })));
  return specifiers.filter((_, at) => path.isAbsolute(ifReal(answers[at]) ?? ''));
}

/** Corrects an analysis by the host's resolver. `again` analyzes the same source with more aliases. */
export function* resolveWithHost(
  first: Analysis,
  input: AnalyzeInput,
  disk: Disk,
  again: (learnt: readonly Alias[]) => Analysis,
): Task<Analysis> {
  const resolver = createHostResolver(input, disk);
  const subjectsOf = ({ imports, config }: Analysis): AliasedImport[] =>
    imports.flatMap((resolved) => {
      const prefix = resolved.wildcard?.hostPrefix ?? (resolved.status === 'failed' ? resolved.lost : undefined);
      return config && prefix && !isRelative(prefix) ? { ...resolver, resolved, context: config.context, prefix } : [];
    });
  const moved = new Map<string, string[]>();
  for (const subject of subjectsOf(first)) {
    const folders = yield* findBases(subject);
    if (folders.length > 0) moved.set(subject.prefix, [...new Set([...(moved.get(subject.prefix) ?? []), ...folders])]);
  }
  const bases = [...moved].sort(([a], [b]) => b.length - a.length).map(([prefix, folders]) => aliasTo(prefix, folders));
  const second = bases.length > 0 ? again(bases) : first;
  const names = yield* findLoadedFolders(first, resolver);
  // Whoever loads a conditional `#import` may have conditions of their own.
  const conditional = subjectsOf(first).filter(
    (subject) => moved.has(subject.prefix) && usedOf(subject.resolved).some(isSubpathImport),
  );
  for (const subject of subjectsOf(second)) {
    const keepsAll = conditional.some((other) => other.prefix === subject.prefix);
    names.push(...(yield* findKeptNames(subject, keepsAll)));
  }
  return names.length > 0
    ? again([...names.map((prefix) => ({ prefix, targets: [], exact: true })), ...bases])
    : second;
}
