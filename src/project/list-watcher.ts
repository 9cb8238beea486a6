// Keeps synced barrels current as files come and go. It is more careful than `sync`, since nobody asked for each change.
import path from 'node:path';
import type { Cache } from '../core/cache';
import { ignoreUserError } from '../core/errors';
import { isScriptFile, realPath } from '../core/fs';
import { append, isString } from '../core/guards';
import { affectedBy } from '../service';
import { describeChange, describeExclude, describeProblems, hasComment, syncLists } from './lists';
import type { SyncResult } from './lists';
import { type Git, isGitAtWork } from './git';
import { findFile } from './sync/read/targets';
import { type Plan, planSync, type PlanInput } from './sync/plan';
import { findReversible } from './reversible';
import { shown } from './workspace';

/** A file may vanish for a moment, in a save or a checkout. Its line goes only once it has been gone this long. */
export const GRACE_MS = 700;

interface DeadLine {
  readonly since: number;
  /** The barrel's input from when the file was last there. */
  readonly lastSeen: PlanInput | undefined;
}

/** What an update has decided about one barrel. */
interface Verdict {
  /** By specifier. */
  readonly dead: Map<string, DeadLine>;
  readonly problems: string[];
  /** Its changes are held back, for a file that may yet come back, or for git. */
  isWaiting: boolean;
}

export class ListWatcher {
  /** By barrel's real path. */
  readonly states = new Map<string, SyncResult & Verdict>();
  /** By source, its real path if it has a comment. */
  private sources = new Map<string, string | undefined>();
  private readonly typeFiles = new Set<string>();
  private hasAdvised = false;

  constructor(
    private readonly root: string,
    private readonly env: string | undefined,
    private readonly cache: Cache,
  ) {}

  /** Returns the problems that stand, and whether any change is held back for a later update. */
  async update(
    files: readonly string[],
    git: Git,
    changed?: ReadonlySet<string>,
  ): Promise<{ problems: string[]; isWaiting: boolean }> {
    const { states, typeFiles, env, cache } = this;
    const due = this.findDue(files, changed);
    const verdicts = new Map(
      due.map((file): [string, Verdict] => [file, { dead: new Map(), problems: [], isWaiting: false }]),
    );
    const approve = (plan: Plan, input: PlanInput): Plan | undefined =>
      this.approve(plan, input, verdicts.get(input.barrel.file)!);
    const results = await syncLists(this.root, due, {
      env,
      cache,
      git,
      writes: true,
      watcher: { typeFiles },
      approve,
    });

    for (const file of due) states.delete(file);
    for (const result of results) {
      const { file, change, input, members = [] } = result;
      states.set(file, { ...result, ...verdicts.get(file)! });
      if (change) console.log(describeChange(file, change, true));
      // A member's text is kept, since its line can be removed only if it could be written again.
      for (const member of members.filter(isScriptFile))
        input?.wildcards.forEach(({ exports }) => exports?.source(member));
    }
    const advice = this.hasAdvised ? undefined : describeExclude(results);
    if (advice) console.log(advice);
    this.hasAdvised ||= advice !== undefined;
    const all = [...states.values()];
    return {
      problems: [...all.flatMap((state) => state.problems), ...all.flatMap(describeProblems)],
      isWaiting: all.some((state) => state.isWaiting),
    };
  }

  private approve(plan: Plan, input: PlanInput, verdict: Verdict): Plan | undefined {
    const { file } = input.barrel;
    const before = this.states.get(file);
    const gone = [...plan.removed, ...plan.moved.map(({ from }) => from)].filter(
      (specifier) => !findFile(specifier, input.barrel),
    );
    for (const specifier of gone)
      verdict.dead.set(specifier, before?.dead.get(specifier) ?? { since: Date.now(), lastSeen: before?.input });
    const isRecent = ({ since }: DeadLine): boolean => Date.now() - since < GRACE_MS;
    // A save in the middle of a checkout or a rebase would make git refuse its next step.
    verdict.isWaiting = [...verdict.dead.values()].some(isRecent) || isGitAtWork(path.dirname(file));
    if (verdict.isWaiting) return undefined;

    const dead = plan.removed.filter((specifier) => verdict.dead.has(specifier));
    const reversible = new Set(findReversible(input, dead, (specifier) => verdict.dead.get(specifier)!.lastSeen));
    const keeps = new Set(dead.filter((specifier) => !reversible.has(specifier)));
    for (const specifier of keeps)
      verdict.problems.push(
        `${shown(file)}: No file is at ${specifier} any more. Its line wouldn't come back as it is, so run "babel-wildcard sync" to remove it.`,
      );
    // A name is mended only if it would be mended back, should the export return in the next save.
    const earlier = plan.mended.length > 0 ? before?.input : undefined;
    const undone =
      earlier && ignoreUserError(() => planSync({ ...earlier, barrel: earlier.barrel.withText(plan.text) }));
    for (const specifier of plan.mended) if (!undone?.mended.includes(specifier)) keeps.add(specifier);
    return keeps.size === 0 ? plan : planSync({ ...input, options: { ...input.options, keeps } });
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
