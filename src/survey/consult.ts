// A host's options show only part of how it resolves: its plugins and rules can send `@/ui/a` anywhere. So its own
// resolver is asked where each member's name leads, and what differs from our answer comes back as aliases.
import path from 'node:path';
import { Disk, kindOf, realPath } from '../disk';
import { importName, isRelative, withSlashes } from '../disk/paths';
import { attempt } from '../errors';
import type { Alias, Located } from '../project/project';
import { resolveWildcard } from '../resolve';
import { splitSpecifier } from '../resolve/glob/specifier';
import type { Module } from '../resolve/members/values';
import { modulesOf } from '../resolve/members/warnings';
import type { Wildcard } from '../resolve/wildcard';
import type { Answer, Finding, Query, Survey } from './question';

/** Each batch of queries that it yields is to be answered in order. */
export type Asking<Result> = Generator<Query[], Result, Answer[]>;

interface Subject {
  readonly finding: Finding;
  readonly project: Located;
  /** The specifier's start, up to its pattern. */
  readonly prefix: string;
}

/** What the host makes of a member's name, as a person would write it. */
interface Sighting {
  readonly module: Module;
  readonly spelling: string;
  readonly answer: Answer;
  readonly isSame: boolean;
}

const SAMPLE = 10;

const allOf = (wildcard: Wildcard | undefined): Module[] =>
  attempt(() => wildcard && modulesOf([wildcard.select({ kind: 'effects' })])) ?? [];

const usedOf = (finding: Finding): Module[] =>
  finding.status === 'expanded' ? modulesOf(finding.values) : allOf(finding.wildcard);

const isSubpathImport = ({ specifier }: Module): boolean => specifier.startsWith('#');

function queryOf({ finding }: Subject, specifier: string, module?: Module): Query {
  return { specifier, kind: finding.site.form === 'require' || module?.load === 'lazy' ? 'require' : 'import' };
}

/** An alias plugin answers even for a name that no file has. */
const ifReal = (answer: Answer): Answer =>
  answer !== undefined && path.isAbsolute(answer) && kindOf(answer) !== 'file' ? undefined : answer;

function* sightEach(subject: Subject, modules: readonly Module[]): Asking<Sighting[]> {
  const { prefix, project } = subject;
  const short = modules.map((it) =>
    isSubpathImport(it) ? splitSpecifier(it.specifier).path : `${prefix}/${importName(it.below)}`,
  );
  const first = yield modules.map((it, at) => queryOf(subject, short[at]!, it));
  const spellings = modules.map((it, at) => (ifReal(first[at]) ? short[at]! : `${prefix}/${it.below}`));
  const answers = yield modules.map((it, at) => queryOf(subject, spellings[at]!, it));
  return modules.map((module, at) => {
    const [answer, file] = [ifReal(answers[at]), path.resolve(project.importer, '..', module.path)];
    const isFile = answer !== undefined && path.isAbsolute(answer);
    const isSame = isFile && (answer === file || importName(realPath(answer)) === importName(realPath(file)));
    return { module, spelling: spellings[at]!, answer, isSame };
  });
}

function* sight(subject: Subject, modules: readonly Module[]): Asking<Sighting[]> {
  // Any other keeps its typed name already.
  const open = modules.filter((it) => isRelative(it.specifier) || isSubpathImport(it));
  // A search that fails is slow, and webpack watches every path that it tried. The host may not know this alias at all.
  const sample = yield* sightEach(subject, open.slice(0, SAMPLE));
  if (sample.every((it) => it.answer === undefined)) return sample;
  return [...sample, ...(yield* sightEach(subject, open.slice(SAMPLE)))];
}

/** Those that the host sends elsewhere by their typed name, though not by ours, as a `browser` field would. */
function* straysOf(subject: Subject, sightings: readonly Sighting[]): Asking<Sighting[]> {
  const apart = sightings.filter((it) => it.answer !== undefined && !it.isSame);
  const ours = yield apart.map(({ module }) => queryOf(subject, splitSpecifier(module.specifier).path, module));
  return apart.filter((it, at) => isSubpathImport(it.module) || it.answer !== ours[at]);
}

/** The folder in which the host found a member's namesake. */
function folderOf({ module, answer = '' }: Sighting): string | undefined {
  const [found, tail] = [importName(answer), `/${importName(module.below)}`];
  return path.isAbsolute(answer) && found.endsWith(tail) ? path.resolve(found.slice(0, -tail.length)) : undefined;
}

/** Some resolvers find folders. An alias plugin finds none, but rewrites a name whether or not a file has it. */
function* folderAt(subject: Subject): Asking<string | undefined> {
  const [folder, absent] = yield [
    { specifier: subject.prefix, kind: 'folder' },
    queryOf(subject, `${subject.prefix}/_`),
  ];
  const found = folder ?? (absent && path.basename(absent) === '_' ? path.dirname(absent) : undefined);
  return found && path.isAbsolute(found) && kindOf(found) === 'folder' ? found : undefined;
}

const aliasTo = (prefix: string, folders: readonly string[]): Alias => ({
  prefix,
  targets: folders.map((it) => withSlashes(it)),
});

function sightAllIn(folder: string, subject: Subject): Asking<Sighting[]> {
  const { finding, prefix, project } = subject;
  const there = { ...project, told: { ...project.told, aliases: [aliasTo(prefix, [folder])] } };
  return sight(subject, allOf(attempt(() => resolveWildcard(finding.site, there, new Disk()))));
}

/** The folders that the prefix stands for, if the host has any that we lack. */
function* basesOf(subject: Subject): Asking<string[]> {
  const { finding } = subject;
  // Rollup would warn of a name that the package's `imports` lack.
  const named = finding.wildcard && subject.prefix.startsWith('#') ? undefined : yield* folderAt(subject);
  if (!finding.wildcard) return named === undefined ? [] : [named];

  const { bases } = finding.wildcard;
  const isKnown = (folder: string | undefined): boolean => bases.some((it) => realPath(it) === realPath(folder ?? ''));
  const strays = yield* straysOf(subject, yield* sight(subject, usedOf(finding)));
  const found: string[] = [];
  let hasMoved = false;
  // A package that happens to have the alias's name is no part of it.
  for (const folder of new Set([named?.includes('node_modules') ? undefined : named, ...strays.map(folderOf)])) {
    if (folder === undefined || isKnown(folder) || kindOf(folder) !== 'folder') continue;
    // Otherwise it is only where a stub or two are kept.
    const sightings = yield* sightAllIn(folder, subject);
    if (!sightings.every((it) => it.isSame || (it.answer !== undefined && !isKnown(folderOf(it))))) continue;
    found.push(folder);
    hasMoved ||= sightings.length > 0;
  }
  for (const base of found.length > 0 ? bases : []) {
    if (!hasMoved || (yield* sightAllIn(base, subject)).some((it) => it.isSame)) found.push(base);
  }
  return found;
}

/** The names that are left for the host to resolve. */
function* keptNamesOf(subject: Subject, keepsAll: boolean): Asking<string[]> {
  const sightings = yield* sight(subject, usedOf(subject.finding));
  if (keepsAll) return sightings.filter((it) => it.answer !== undefined).map((it) => it.spelling);
  const strays = (yield* straysOf(subject, sightings)).filter((it) => !isSubpathImport(it.module));
  if (strays.length === 0) return [];
  // A host that takes any bare name for an external one knows nothing of this alias.
  const [absent] = yield [queryOf(subject, `${subject.prefix}/_`)];
  const takesAny = absent !== undefined && !path.isAbsolute(absent);
  return strays.filter((it) => !takesAny || path.isAbsolute(it.answer!)).map((it) => it.spelling);
}

function subjectsOf({ findings, config }: Survey): Subject[] {
  return findings.flatMap((finding) => {
    const prefix = finding.wildcard?.hostPrefix ?? (finding.status === 'failed' ? finding.lost : undefined);
    return config && prefix && !isRelative(prefix) ? { finding, project: config.project, prefix } : [];
  });
}

/** `again` surveys the same source with more aliases. */
export function* consult(first: Survey, again: (learnt: readonly Alias[]) => Survey): Asking<Survey> {
  const moved = new Map<string, string[]>();
  for (const subject of subjectsOf(first)) {
    const folders = yield* basesOf(subject);
    if (folders.length > 0) moved.set(subject.prefix, [...new Set([...(moved.get(subject.prefix) ?? []), ...folders])]);
  }
  const bases = [...moved].sort(([a], [b]) => b.length - a.length).map(([prefix, folders]) => aliasTo(prefix, folders));
  const second = bases.length > 0 ? again(bases) : first;
  const names: string[] = [];
  // Whoever loads a conditional `#import` may have conditions of their own.
  const conditional = subjectsOf(first).filter(
    (it) => moved.has(it.prefix) && usedOf(it.finding).some(isSubpathImport),
  );
  for (const subject of subjectsOf(second)) {
    const keepsAll = conditional.some((it) => it.prefix === subject.prefix);
    names.push(...(yield* keptNamesOf(subject, keepsAll)));
  }
  return names.length > 0
    ? again([...names.map((prefix) => ({ prefix, targets: [], exact: true })), ...bases])
    : second;
}
