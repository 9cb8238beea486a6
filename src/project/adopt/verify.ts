// Runs `sync` on the planned texts, with no write. A list is adopted only if that changes nothing and fails nowhere.
import { describeChange, describeProblems, describeQuestions } from '../lists/messages';
import { hasComment, syncLists, type SyncResult } from '../lists';
import { findFile, memberFile, type SyncContext } from '../sync';
import { shown } from '../workspace';
import type { Adoption, AdoptionPlan } from './index';

interface Settled extends Pick<AdoptionPlan, 'adoptions' | 'warnings'> {
  /** By file, why it was dropped from the plan. */
  readonly dropped: ReadonlyMap<string, string>;
}

const faultOf = ({ file, change, questions, error }: SyncResult): string | undefined =>
  error ?? (change && describeChange(file, change, false)) ?? describeQuestions(questions);

/** The members that a list has no path to. It may reach past such an index, which stands for its whole folder once it is synced. */
function listBypassed({ input }: SyncResult): string[] {
  if (!input) return [];
  const { listFile, wildcards } = input;
  const reached = new Set(listFile.paths.map(({ specifier }) => findFile(specifier, listFile)));
  const members = wildcards
    .flatMap((wildcard) => wildcard.files())
    .map((below) => memberFile(listFile, { path: below }));
  return members.filter((file) => !reached.has(file));
}

export async function dropUnsettled(
  root: string,
  sources: readonly string[],
  planned: readonly Adoption[],
  { disk, git, env }: SyncContext,
): Promise<Settled> {
  const unsaved = new Map(planned.map(({ file, after }) => [file, after]));
  const dropped = new Map<string, string>();
  const synced = planned.length > 0 ? sources.filter(hasComment) : [];
  const trySync = (files: readonly string[], texts: ReadonlyMap<string, string>): Promise<SyncResult[]> =>
    syncLists(root, files, { writes: false, cache: disk.cache, git, env, unsaved: texts });

  /** The files to drop for a list's fault: the indexes whose new comments cause it, or else the list itself, if it is new. */
  async function blame(result: SyncResult, fault: string): Promise<[file: string, why: string][]> {
    const { file } = result;
    const inner = listBypassed(result).filter((member) => unsaved.has(member));
    const others = new Map([...unsaved].filter(([own]) => !inner.includes(own)));
    const [without] = inner.length > 0 ? await trySync([file], others) : [];
    if (without && faultOf(without) !== fault)
      return inner.map((own) => [
        own,
        `With a comment here, sync would change ${shown(file)}, which reaches past this file.`,
      ]);
    return unsaved.has(file)
      ? [[file, `With its comment, sync would find a fault. Mend that, and run this again.\n${fault}`]]
      : [];
  }

  for (;;) {
    const results = await trySync([...synced, ...unsaved.keys()], unsaved);
    const { size } = unsaved;
    for (const result of results) {
      const fault = faultOf(result);
      for (const [file, why] of fault === undefined ? [] : await blame(result, fault))
        if (unsaved.delete(file)) dropped.set(file, why);
    }
    if (unsaved.size < size) continue;
    return {
      adoptions: planned.filter(({ file }) => unsaved.has(file)),
      warnings: results.filter(({ file }) => unsaved.has(file)).flatMap(describeProblems),
      dropped,
    };
  }
}
