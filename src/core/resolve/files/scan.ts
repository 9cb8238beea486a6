// From a base to the files that match, and the reason for each one that doesn't.
import path from 'node:path';
import type { Host } from '../../config';
import { byName, importName, nfc, splitName, tooMany, unreadable, walk } from '../../fs';
import type { Entry, Folder, Listed } from '../../fs';
import type { Options, WildcardFile } from '../../options';
import type { Base } from '../base/locate';
import { Budget } from '../glob/match';
import { compilePattern, type Step, withSkips } from '../glob/pattern';
import { asDeclared } from './declarations';
import { compileExclusions } from './exclude';
import { ORDERS } from './order';
import { type Folded, foldVariants, namesVariant, platformAssets } from './platforms';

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
  | 'ignored';

export interface Scan {
  /** A file or folder was passed over for a namesake. */
  readonly hasShadowed?: boolean;
  readonly matches: readonly Match[];
  /** Each platform's own file of an asset. It is a member only for code that reads it by name. */
  readonly byNameOnly: readonly Match[];
  readonly passedOver: readonly { readonly base: Base; readonly relativePath: string; readonly reason: Reason }[];
}

interface ScanState {
  readonly steps: readonly Step[];
  readonly levels: readonly Level[];
  /** The folder's name, if the folder itself matched and so is a member by its entry file. */
  readonly member?: string;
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

/** All that a scan depends on, besides its bases and the disk. */
export interface ScanOptions {
  readonly options: Options;
  readonly host: Host;
  /** The real path of the importer, which is never its own member. Without it, the scan suits any importer. */
  readonly importer?: string;
  /** A further reason to pass over a file, given its absolute path and its path below the base. */
  readonly leaveOut?: (file: string, relativePath: string) => Reason | undefined;
  /** In a TypeScript importer, `*.js` finds a.ts too. */
  readonly readsJsAsTs: boolean;
}

function scanBase(base: Base, { options, host, importer, readsJsAsTs, leaveOut }: ScanOptions): Scan {
  const budget = new Budget();
  const pattern = compilePattern(base.pattern, options, budget);
  const excludes = compileExclusions(options.exclude, budget);

  const platforms = options.platforms ?? host.platforms ?? [];
  const folds = platforms.length > 0 && !namesVariant(base.pattern, platforms);
  const matches: Match[] = [];
  const byNameOnly: Match[] = [];
  const passedOver: Scan['passedOver'][number][] = [];

  function isExcluded(prefix: string, { name, spelling, kind }: Entry): boolean {
    return (
      excludes?.(describeFile(base, { name, relativePath: prefix + spelling, isDirectory: kind === 'folder' })) ?? false
    );
  }

  /** Why a file can be no member, whatever the pattern. */
  function objection(prefix: string, entry: Folded): Reason | undefined {
    if (/^\.(_|#|git|DS_Store$)/.test(entry.name)) return 'litter';
    if (/\.d\.[cm]?ts$/i.test(entry.name)) return 'declaration';
    if (entry.real === importer || entry.variants?.some((variant) => variant.real === importer)) return 'importer';
    if (entry.kind === 'missing') return 'dangling';
    if (entry.kind === 'special') return 'special';
    if (isExcluded(prefix, entry) || entry.variants?.every((variant) => isExcluded(prefix, variant))) return 'exclude';
    const below = prefix + entry.spelling;
    return entry.unbuilt ? 'platform' : leaveOut?.(path.join(base.folder, below), below);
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

  /** A folder's entry file has no step of its own. */
  function addMatch(folder: Folder<ScanState>, entry: Folded, step: Step | undefined): void {
    if (entry.kind === 'unreadable') throw unreadable(entry.real);
    if (matches.push(matchOf(folder, entry, step)) > options.maxFiles)
      throw tooMany('matches', 'files', options.maxFiles);
  }

  /** The name that a TypeScript file matches under, unless a file of that name stands beside it. */
  function twinOf({ entries }: Folder<ScanState>, { name }: Entry, step: Step): string | undefined {
    const twin = readsJsAsTs ? compiledNames(name).find(step.spells) : undefined;
    return twin !== undefined && !byName(entries).has(twin) ? twin : undefined;
  }

  function visitFile(folder: Folder<ScanState>, entry: Folded): Reason | undefined {
    let reason: Reason = 'pattern';
    for (const step of folder.state.steps) {
      const verdict = step.file(entry.name);
      const twin = verdict === true ? undefined : twinOf(folder, entry, step);
      if (verdict === 'extension') reason = verdict;
      if (verdict !== true && twin === undefined) continue;
      if (twin !== undefined && isExcluded(folder.prefix, { ...entry, name: twin, spelling: twin })) return 'exclude';
      const objected = objection(folder.prefix, entry);
      if (!objected) addMatch(folder, entry, step);
      if (objected !== 'exclude')
        byNameOnly.push(...platformAssets(entry).map((asset) => matchOf(folder, asset, step)));
      return objected;
    }
    return reason === 'extension' ? (objection(folder.prefix, entry) ?? reason) : reason;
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
    return folder.descend(entry, { steps, levels, member }) ? undefined : 'cycle';
  }

  function visit(folder: Folder<ScanState>): void {
    const { prefix, state } = folder;
    const listed = host.readsDeclarations ? asDeclared(folder.entries) : folder.entries;
    let entries: readonly Folded[] = folds ? foldVariants(listed, platforms, host.platform) : listed;
    const pass = (relativePath: string, reason: Reason | undefined): unknown =>
      reason && passedOver.push({ base, relativePath, reason });

    if (state.member !== undefined) {
      const files = entries.filter((entry) => entry.kind === 'file' && !entry.unbuilt);
      const names = files.map((entry) => entry.name);
      const name = entryFile(names, state.member, options.exts, host.indexNames);
      const main = files.find((entry) => entry.name === name);
      const objected = main ? objection(prefix, main) : 'no-entry';
      if (main && !objected) addMatch(folder, main, undefined);
      pass(prefix + (main?.spelling ?? ''), objected);
      if (state.steps.length === 0) return;
      entries = entries.filter((entry) => entry !== main);
    }

    const stems: string[] = [];
    for (const entry of entries) {
      if (entry.kind === 'folder') continue;
      const reason = visitFile(folder, entry);
      if (reason) pass(prefix + entry.spelling, reason);
      else stems.push(entry.name);
    }
    let taken: Set<string> | undefined;
    const takenStems = (): Set<string> => (taken ??= new Set(stems.map((name) => splitName(name).stem)));
    for (const entry of entries) {
      if (entry.kind === 'folder') pass(`${prefix}${entry.spelling}/`, visitFolder(folder, entry, takenStems));
    }
  }

  walk({ tree: base.tree, base: base.folder, maxFiles: options.maxFiles, visit }, { steps: pattern.start, levels: [] });
  return { matches, byNameOnly, passedOver };
}

/** The first base to have a file of this name answers it. */
function requestOf({ relativePath }: Match): string {
  return nfc(importName(relativePath));
}

export function scan(bases: readonly Base[], scanOptions: ScanOptions): Scan {
  const scans = bases.map((base) => scanBase(base, scanOptions));
  const passedOver = scans.flatMap((found) => found.passedOver);
  const matches: Match[] = [];
  for (const found of scans) {
    const answered = new Set(matches.map(requestOf));
    for (const match of found.matches) {
      if (answered.size === 0 || !answered.has(requestOf(match))) matches.push(match);
      else passedOver.push({ base: match.base, relativePath: match.relativePath, reason: 'shadowed' });
    }
  }
  const compare = ORDERS[scanOptions.options.sortBy];
  matches.sort((a, b) => compare(nfc(a.relativePath), nfc(b.relativePath)));
  const byNameOnly = scans.flatMap((found) => found.byNameOnly);
  [...matches, ...byNameOnly].forEach((match, at) => (match.order = at));
  return { matches, byNameOnly, passedOver, hasShadowed: passedOver.some((file) => file.reason === 'shadowed') };
}
