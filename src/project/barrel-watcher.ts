// Keeps synced barrels current as files come and go. It is more careful than `sync`, since nobody asked for each change.
import type { Cache } from '../core/cache';
import { realPath } from '../core/fs';
import { append, isString } from '../core/guards';
import { affectedBy } from '../service';
import { describeChange, describeExclude, describeProblems, hasComment, syncBarrels } from './barrels';
import type { BarrelResult } from './barrels';
import { shown } from './workspace';

/** A file may vanish for a moment, in a save or a checkout. Its line goes only once it has been gone this long. */
const GRACE_MS = 700;

interface BarrelState extends BarrelResult {
  /** By specifier, when a line was first seen to be dead. */
  readonly deadSince: Map<string, number>;
  readonly problems: string[];
  /** A dead line is waiting to be removed. */
  readonly isWaiting: boolean;
}

export class BarrelWatcher {
  /** By barrel's real path. */
  readonly states = new Map<string, BarrelState>();
  /** By source, its real path if it has a comment. */
  private sources = new Map<string, string | undefined>();
  private readonly typeLines = new Set<string>();
  private hasAdvised = false;

  constructor(
    private readonly root: string,
    private readonly env: string | undefined,
    private readonly cache: Cache,
  ) {}

  /** Returns the problems that stand, and if a dead line is waiting to be removed, the delay before the next update. */
  async update(
    files: readonly string[],
    changed?: ReadonlySet<string>,
  ): Promise<{ problems: string[]; retryMs?: number }> {
    const { states, typeLines, env, cache } = this;
    const due = this.findDue(files, changed);
    const deadLines = new Map(
      due.map((file) => [file, { deadSince: new Map(), problems: [] as string[], isWaiting: false }]),
    );
    const mayRemove = (file: string, specifier: string, isAsWritten: boolean): boolean => {
      const [dead, since] = [deadLines.get(file)!, states.get(file)?.deadSince.get(specifier) ?? Date.now()];
      dead.deadSince.set(specifier, since);
      if (Date.now() - since < GRACE_MS) dead.isWaiting = true;
      else if (!isAsWritten)
        dead.problems.push(
          `${shown(file)}: No file is at ${specifier} any more. Its line was written by hand, so run "babel-wildcard sync" to remove it.`,
        );
      return isAsWritten || dead.isWaiting;
    };
    const mustWait = (file: string): boolean => deadLines.get(file)!.isWaiting;
    const results = await syncBarrels(this.root, due, { env, cache, writes: true, typeLines, mayRemove, mustWait });

    for (const file of due) states.delete(file);
    for (const result of results) {
      const { file, change } = result;
      states.set(file, { ...result, ...deadLines.get(file)! });
      if (change) console.log(describeChange(file, change, true));
      for (const specifier of change?.removed ?? []) typeLines.delete(`${file}\0${specifier}`);
    }
    const advice = this.hasAdvised ? undefined : describeExclude(results);
    if (advice) console.log(advice);
    this.hasAdvised ||= advice !== undefined;
    const all = [...states.values()];
    return {
      problems: [...all.flatMap((state) => state.problems), ...all.flatMap(describeProblems)],
      retryMs: all.some((state) => state.isWaiting) ? GRACE_MS : undefined,
    };
  }

  /** The barrels that these changes bear on, and those that have one of them as a member, directly or not. */
  private findDue(files: readonly string[], changed: ReadonlySet<string> | undefined): string[] {
    const { sources: before, states } = this;
    const isKnown = (file: string): boolean => before.has(file) && changed?.has(file) === false;
    const readBarrelPath = (file: string): string | undefined => (hasComment(file) ? realPath(file) : undefined);
    this.sources = new Map(files.map((file) => [file, isKnown(file) ? before.get(file) : readBarrelPath(file)]));
    const barrels = new Set([...this.sources.values()].filter(isString));
    for (const file of states.keys()) if (!barrels.has(file)) states.delete(file);

    // A file that has gained or lost its comment counts too, since an outer barrel treats a synced one differently.
    const due = new Set(
      files.flatMap((file) => (isKnown(file) ? [] : (this.sources.get(file) ?? before.get(file) ?? []))),
    );
    const isAffected = affectedBy(changed ?? new Set());
    const outer = new Map<string, string[]>();
    for (const { file, error, isWaiting, imports, members } of states.values()) {
      if (error !== undefined || isWaiting || imports.some(({ dependencies }) => isAffected(dependencies)))
        due.add(file);
      for (const member of members ?? []) if (barrels.has(member) || due.has(member)) append(outer, member, file);
    }
    for (const file of due) for (const other of outer.get(file) ?? []) due.add(other);
    return [...barrels].filter((file) => due.has(file));
  }
}
