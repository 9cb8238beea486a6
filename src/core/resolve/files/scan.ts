// From a base to the files that match, and the reason for each one that doesn't.
import path from 'node:path';
import type { Host } from '../../config';
import { byName, importName, nfc, splitName, tooMany, unreadable, walk } from '../../fs';
import type { Disk, Entry, Folder, Listed } from '../../fs';
import { once } from '../../lazy';
import type { Options, WildcardFile } from '../../options';
import type { Base } from '../base/locate';
import { Budget } from '../glob/match';
import { compilePattern, type Step, withSkips } from '../glob/pattern';
import { asDeclared } from './declarations';
import { compileExclusions } from './exclude';
import { sortByPath } from './order';
import { createFolding, type Folded } from './platforms';
import { createFindUnmeant } from './unmeant';

/** A file or folder whose name gives one level of a key. */
export interface Level {
  readonly name: string;
  readonly relativePath: string;
  readonly isDirectory: boolean;
  /** Under `keyFrom=capture`, what stands for its name, less any extension. */
  readonly captured?: string;
}

export interface Match extends Listed {
  readonly base: Base;
  readonly entry: Folded;
  readonly levels: readonly Level[];
  /** Its place among the matches, once they are sorted. */
  order: number;
}

export type Reason =
  | 'pattern'
  | 'extension'
  | 'exclude'
  | 'importer'
  | 'declaration'
  | 'litter'
  | 'dangling'
  | 'special'
  | 'hidden'
  | 'cycle'
  | 'no-entry'
  | 'shadowed'
  | 'platform'
  | 'test'
  | 'dot-file'
  | 'ignored';

export interface PassedOver {
  readonly base: Base;
  readonly relativePath: string;
  readonly reason: Reason;
  /** What it would have been, if it fits the pattern. */
  readonly match?: Match;
}

export interface Scan {
  /** A file or folder was passed over for a namesake. */
  readonly hasShadowed?: boolean;
  readonly matches: readonly Match[];
  readonly passedOver: readonly PassedOver[];
}

interface ScanState {
  readonly steps: readonly Step[];
  readonly levels: readonly Level[];
  /** The folder's name, if the folder itself matched and so is a member by its entry file. */
  readonly member?: string;
  /** The steps that the folder matched. */
  readonly matched?: readonly Step[];
}

export function describeFile(base: Base, { name, relativePath, isDirectory }: Level): WildcardFile {
  return { path: path.join(base.folder, relativePath), relativePath, name, isDirectory };
}

/** Of the names in a folder, its entry file: `index`, else the folder's name, by the order of `exts`. */
export function entryFile(
  names: readonly string[],
  folder: string,
  exts: readonly string[],
  indexNames: readonly string[] = ['index'],
): string | undefined {
  for (const wanted of [...indexNames, folder]) {
    const named = names.filter((name) => splitName(name).stem === wanted);
    for (const ext of exts) {
      const found = named.find((name) => splitName(name).ext.toLowerCase() === ext);
      if (found !== undefined) return found;
    }
  }
  return undefined;
}

/** The names by which TypeScript lets an import spell a source file. */
function compiledNames(name: string): string[] {
  const [, stem, flavour, x] = /^(.*)\.([cm]?)ts(x?)$/s.exec(name) ?? [];
  return stem === undefined ? [] : [`${stem}.${flavour}js`, ...(x ? [`${stem}.jsx`] : [])];
}

/** What a synced list adds to the rules. Each is given a file's absolute path. */
export interface ListRules {
  /** The list has the file already, which names it as well as a pattern could. */
  has(file: string): boolean;
  /** Git ignores the file, and the pattern doesn't ask for it. `below` is its path from the base. */
  ignores(file: string, below: string): boolean;
}

/** All that a scan depends on, besides its bases and the disk. */
export interface ScanOptions {
  readonly options: Options;
  readonly host: Host;
  /** The real path of the importer, which is never its own member. Without it, the scan suits any importer. */
  readonly importer?: string;
  readonly list?: ListRules;
  /** The host's extensions, in the order that it tries them, if any has a suffix: `web.js`, `js`. */
  readonly suffixes?: readonly string[];
  /** In a TypeScript importer, `*.js` finds a.ts too. */
  readonly readsJsAsTs: boolean;
}

const LITTER = /^\.(_|#|git|DS_Store$)|^(Thumbs\.db|desktop\.ini)$/;

function scanBase(base: Base, { options, host, importer, readsJsAsTs, list, suffixes }: ScanOptions, disk: Disk): Scan {
  const budget = new Budget();
  const pattern = compilePattern(base.pattern, options, budget);
  const excludes = compileExclusions(options.exclude, budget);
  const findUnmeant = createFindUnmeant(base.folder, disk);
  const fold = createFolding(base.pattern, options.platforms ?? host.platforms, host.platform, suffixes);

  const matches: Match[] = [];
  const passedOver: PassedOver[] = [];

  function pass(relativePath: string, reason: Reason, match?: Match): void {
    passedOver.push({ base, relativePath, reason, match });
  }

  function isExcluded(prefix: string, { name, spelling, kind }: Entry): boolean {
    return (
      excludes?.(describeFile(base, { name, relativePath: prefix + spelling, isDirectory: kind === 'folder' })) ?? false
    );
  }

  /** Why a file is no member, though the pattern fits it. `fitting` gives the steps that do. */
  function objection(prefix: string, entry: Folded, fitting: () => readonly Step[]): Reason | undefined {
    if (LITTER.test(entry.name)) return 'litter';
    if (/\.d\.[cm]?ts$/i.test(entry.name)) return 'declaration';
    if (entry.real === importer || entry.variants?.some((variant) => variant.real === importer)) return 'importer';
    if (entry.kind === 'missing') return 'dangling';
    if (entry.kind === 'special') return 'special';
    if (isExcluded(prefix, entry) || entry.variants?.every((variant) => isExcluded(prefix, variant))) return 'exclude';
    const below = prefix + entry.spelling;
    const unmeant = findUnmeant(prefix, entry.name, fitting);
    if (unmeant && !list?.has(entry.real)) return unmeant;
    if (entry.unbuilt) return 'platform';
    return list?.ignores(path.join(base.folder, below), below) ? 'ignored' : undefined;
  }

  function matchOf({ prefix, state, entries }: Folder<ScanState>, entry: Folded, step: Step | undefined): Match {
    const relativePath = prefix + entry.spelling;
    const captured = step?.capture?.(splitName(entry.name).stem);
    const isKeyed = step?.keys(entry.name) && (!step.capture || captured !== undefined);
    const own = { name: entry.name, relativePath, isDirectory: false, captured };
    const levels = isKeyed || state.levels.length === 0 ? state.levels.concat([own]) : state.levels;
    const siblings = host.readsDeclarations ? [] : entries;
    return { base, relativePath, entry, siblings, levels, order: 0 };
  }

  /** Takes a file that fits the pattern, or says why not. A folder's entry file has no step of its own. */
  function admit(folder: Folder<ScanState>, entry: Folded, step: Step | undefined): Reason | undefined {
    const { steps, matched = [] } = folder.state;
    const fits = (it: Step): boolean => it.file(entry.name) === true || twinOf(folder, entry, it) !== undefined;
    const reason = objection(folder.prefix, entry, () => (step ? steps.filter(fits) : matched));
    const match = matchOf(folder, entry, step);
    if (reason) pass(match.relativePath, reason, match);
    else if (entry.kind === 'unreadable') throw unreadable(entry.real);
    else if (matches.push(match) > options.maxFiles) throw tooMany('matches', 'files', options.maxFiles);
    return reason;
  }

  /** The name that a TypeScript file matches under, unless a file of that name stands beside it. */
  function twinOf({ entries }: Folder<ScanState>, { name }: Entry, step: Step): string | undefined {
    const twin = readsJsAsTs ? compiledNames(name).find(step.spells) : undefined;
    return twin !== undefined && !byName(entries).has(twin) ? twin : undefined;
  }

  /** Says whether the file is a member. */
  function visitFile(folder: Folder<ScanState>, entry: Folded): boolean {
    const { prefix } = folder;
    let reason: Reason = 'pattern';
    for (const step of folder.state.steps) {
      const verdict = step.file(entry.name);
      const twin = verdict === true ? undefined : twinOf(folder, entry, step);
      if (verdict === 'extension') reason = verdict;
      if (verdict !== true && twin === undefined) continue;
      if (twin !== undefined && isExcluded(prefix, { ...entry, name: twin, spelling: twin })) {
        reason = 'exclude';
        break;
      }
      return !admit(folder, entry, step);
    }
    // Another extension wouldn't make a member of a file that has some other objection to it.
    const objected = reason === 'extension' ? objection(prefix, entry, () => []) : undefined;
    pass(prefix + entry.spelling, objected === 'test' || objected === 'platform' ? 'pattern' : (objected ?? reason));
    return false;
  }

  function visitFolder(folder: Folder<ScanState>, entry: Entry, taken: () => Set<string>): Reason | undefined {
    const { name } = entry;
    const matching = folder.state.steps.filter((step) => step.folder(name));
    const steps = withSkips(matching.flatMap((step) => (step.globstar ? step : (step.next ?? []))));
    const named = !pattern.deep && matching.some((step) => step.last);
    if (steps.length === 0 && !named) return name === 'node_modules' || name.startsWith('.') ? 'hidden' : 'pattern';
    if (isExcluded(folder.prefix, entry)) return 'exclude';
    const member = named && !taken().has(name) ? name : undefined;
    if (steps.length === 0 && member === undefined) return 'shadowed';
    const captured = matching.map((step) => step.capture?.(name)).find((text) => text !== undefined && text !== name);
    const own = { name, relativePath: folder.prefix + entry.spelling, isDirectory: true, captured };
    const levels = matching.some((step) => step.keys(name)) ? [...folder.state.levels, own] : folder.state.levels;
    return folder.descend(entry, { steps, levels, member, matched: matching }) ? undefined : 'cycle';
  }

  function visit(folder: Folder<ScanState>): void {
    const { prefix, state } = folder;
    const listed = host.readsDeclarations ? asDeclared(folder.entries) : folder.entries;
    let entries = fold(listed);

    if (state.member !== undefined) {
      const files = entries.filter((entry) => entry.kind === 'file' && !entry.unbuilt);
      const names = files.map((entry) => entry.name);
      const name = entryFile(names, state.member, options.exts, host.indexNames);
      const main = files.find((entry) => entry.name === name);
      if (main) admit(folder, main, undefined);
      else pass(prefix, 'no-entry');
      if (state.steps.length === 0) return;
      entries = entries.filter((entry) => entry !== main);
    }

    const files = entries.filter((entry) => entry.kind !== 'folder' && visitFile(folder, entry));
    const takenStems = once(() => new Set(files.map(({ name }) => splitName(name).stem)));
    for (const entry of entries) {
      const reason = entry.kind === 'folder' ? visitFolder(folder, entry, takenStems) : undefined;
      if (reason) pass(`${prefix}${entry.spelling}/`, reason);
    }
  }

  walk({ tree: base.tree, base: base.folder, maxFiles: options.maxFiles, visit }, { steps: pattern.start, levels: [] });
  return { matches, passedOver };
}

/** The first base to have a file of this name answers it. */
function requestOf({ relativePath }: Match): string {
  return nfc(importName(relativePath));
}

export function scan(bases: readonly Base[], scanOptions: ScanOptions, disk: Disk): Scan {
  const scans = bases.map((base) => scanBase(base, scanOptions, disk));
  const passedOver = scans.flatMap((found) => found.passedOver);
  const unsorted: Match[] = [];
  for (const found of scans) {
    const answered = new Set(unsorted.map(requestOf));
    for (const match of found.matches) {
      if (answered.size === 0 || !answered.has(requestOf(match))) unsorted.push(match);
      else passedOver.push({ base: match.base, relativePath: match.relativePath, reason: 'shadowed' });
    }
  }
  const matches = sortByPath(unsorted, (match) => nfc(match.relativePath), scanOptions.options.sortBy);
  matches.forEach((match, at) => (match.order = at));
  return { matches, passedOver, hasShadowed: passedOver.some((file) => file.reason === 'shadowed') };
}
