// Runs `sync` on the planned texts, with no write. A list is adopted only if that changes nothing and fails nowhere.
import path from 'node:path';
import { type BarrelResult, describeChange, describeProblems, hasComment, syncBarrels } from '../barrels';
import type { SyncContext } from '../sync/barrel';
import { shown } from '../workspace';
import type { Adoption, AdoptionPlan } from './index';

interface Settled extends Pick<AdoptionPlan, 'adoptions' | 'warnings' | 'listed'> {
  /** By file, why it was dropped from the plan. */
  readonly dropped: ReadonlyMap<string, string>;
}

const faultOf = ({ file, change, error }: BarrelResult): string | undefined =>
  error ?? (change && describeChange(file, change, false));

export async function dropUnsettled(
  root: string,
  sources: readonly string[],
  planned: readonly Adoption[],
  { disk, git, env }: SyncContext,
): Promise<Settled> {
  const unsaved = new Map(planned.map(({ file, after }) => [file, after]));
  const dropped = new Map<string, string>();
  if (planned.length === 0) return { adoptions: [], warnings: [], listed: new Set(), dropped };
  const synced = sources.filter(hasComment);
  const options = { writes: false, cache: disk.cache, git, env };
  const before = new Map((await syncBarrels(root, synced, options)).map((result) => [result.file, faultOf(result)]));

  /** The files to drop for a fault. A list treats a subfolder's index otherwise once that is synced, so that may be the cause. */
  function blame(result: BarrelResult, fault: string): [string, string][] {
    const { file, change, input } = result;
    const added = (change?.added ?? []).map((member) => path.resolve(file, '..', member.path));
    const matched = (input?.wildcards ?? []).flatMap((wildcard) =>
      wildcard.files().map((below) => path.resolve(file, '..', below)),
    );
    const inner = (unsaved.has(file) || added.length > 0 ? added : matched).filter((member) => unsaved.has(member));
    if (inner.length > 0)
      return inner.map((member) => [
        member,
        `With a comment here, sync would change ${shown(file)}, which reaches past this file.`,
      ]);
    return unsaved.has(file)
      ? [[file, `With its comment, sync would find a fault. Mend that, and run this again.\n${fault}`]]
      : [];
  }

  for (;;) {
    const results = await syncBarrels(root, [...synced, ...unsaved.keys()], { ...options, unsaved });
    const blamed = results.flatMap((result) => {
      const fault = faultOf(result);
      const isNew = unsaved.has(result.file) || fault !== before.get(result.file);
      return fault !== undefined && isNew ? blame(result, fault) : [];
    });
    for (const [file, why] of blamed) if (unsaved.delete(file)) dropped.set(file, why);
    if (blamed.length > 0) continue;
    return {
      adoptions: planned.filter(({ file }) => unsaved.has(file)),
      warnings: results.filter(({ file }) => unsaved.has(file)).flatMap(describeProblems),
      listed: new Set(results.flatMap(({ members }) => members ?? [])),
      dropped,
    };
  }
}
