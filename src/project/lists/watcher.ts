// Keeps synced lists current as files come and go. It is more careful than `sync`, since nobody asked for each change.
import path from 'node:path';
import type { Cache } from '../../core/cache';
import { isScriptFile, realPath } from '../../core/fs';
import { append } from '../../core/guards';
import { affectedBy } from '../../service';
import { type Git, isGitAtWork } from '../git';
import { describeChange, describeExclude, describeProblems } from './messages';
import { hasComment, syncLists, type SyncResult } from '.';
import { findReversible, replan } from './reversible';
import { type Change, listsReexports, type Plan, type PlanInput, planSync } from '../sync';
import { shown } from '../workspace';

/** A file may vanish for a moment, in a save or a checkout. Its line goes only once it has been gone this long. */
export const GRACE_MS = 700;

interface DeadLine {
  readonly since: number;
  /** The list's input from when the file was last there. */
  readonly lastSeen: PlanInput | undefined;
}

/** What an update has decided about one file. */
interface Verdict {
  /** By specifier. */
  readonly dead: Map<string, DeadLine>;
  readonly problems: string[];
  /** Its changes are held back, for a file that may yet come back, or for git. */
  isWaiting: boolean;
}

function describeFault(change: Change): string {
  if (change.kind === 'add') return `It lacks ${change.member.module.path}.`;
  const { kind, specifier } = change;
  return kind === 'mend' ? `${specifier} has no export "${change.name}".` : `No file is at ${specifier} any more.`;
}

export class ListWatcher {
  /** By each list file's real path. */
  readonly states = new Map<string, SyncResult & Verdict>();
  /** By each source that has a comment, its real path. */
  private readonly commented = new Map<string, string>();
  private hasAdvised = false;

  constructor(
    private readonly root: string,
    private readonly env: string | undefined,
    private readonly cache: Cache,
  ) {}

  /** Returns the problems that stand, and whether any change is held back for a later update. */
  async update(
    files: ReadonlySet<string>,
    git: Git,
    changed?: ReadonlySet<string>,
  ): Promise<{ problems: string[]; isWaiting: boolean }> {
    const { states, env, cache } = this;
    const due = this.findDue(files, changed);
    const verdicts = new Map(
      due.map((file): [string, Verdict] => [file, { dead: new Map(), problems: [], isWaiting: false }]),
    );
    const plan = (input: PlanInput): Plan | undefined => this.plan(input, verdicts.get(input.listFile.file)!);
    const results = await syncLists(this.root, due, { env, cache, git, writes: true, plan });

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

  private plan(input: PlanInput, verdict: Verdict): Plan | undefined {
    const { file, git } = input.listFile;
    const before = this.states.get(file);
    const report = (fault: string): void => void verdict.problems.push(`${shown(file)}: ${fault}`);
    const whole = planSync(input);
    if (whole.changes.length === 0) return whole;

    // Git was asked before the folders were read, and a build may have written a file since.
    const late = git.findIgnored(whole.changes.flatMap((change) => ('member' in change ? change.member.file : [])));
    const isLate = (change: Change): boolean =>
      'member' in change && late.has(change.member.file) && !git.ignores(change.member.file);
    // Any list but one of re-exports may be open in an editor.
    const isOwn = (change: Change): boolean =>
      !isLate(change) && (change.list.use !== undefined || listsReexports(change.list));
    for (const change of whole.changes.filter((it) => !isOwn(it) && !isLate(it)))
      report(`${describeFault(change)} Run "babel-wildcard sync".`);
    const own = whole.changes.filter(isOwn);

    for (const { specifier } of own.filter((change) => 'entry' in change))
      verdict.dead.set(specifier, before?.dead.get(specifier) ?? { since: Date.now(), lastSeen: before?.input });
    const isRecent = ({ since }: DeadLine): boolean => Date.now() - since < GRACE_MS;
    // A save in the middle of a checkout or a rebase would make git refuse its next step.
    verdict.isWaiting =
      own.length > 0 && ([...verdict.dead.values()].some(isRecent) || isGitAtWork(path.dirname(file)));
    if (verdict.isWaiting) return undefined;

    const dead = own.flatMap((change) => (change.kind === 'remove' ? change.specifier : []));
    const reversible = new Set(findReversible(input, dead, (specifier) => verdict.dead.get(specifier)!.lastSeen));
    // A name is mended only if it would be mended back, should the export return in the next save.
    const earlier = own.some(({ kind }) => kind === 'mend') ? before?.input : undefined;
    const undone = (earlier && replan(earlier, whole.text, ({ kind }) => kind === 'mend')?.changes) ?? [];
    function comesBack(change: Change): boolean {
      if (change.kind === 'remove') return reversible.has(change.specifier);
      return change.kind !== 'mend' || undone.some((other) => 'text' in other && other.specifier === change.specifier);
    }
    for (const change of own.filter((it) => !comesBack(it)))
      report(
        `${describeFault(change)} Its line wouldn't come back as it is, so run "babel-wildcard sync" to change it.`,
      );
    const isWanted = (change: Change): boolean => isOwn(change) && comesBack(change);
    return whole.changes.every(isWanted) ? whole : planSync(input, { isWanted });
  }

  /** The lists that these changes bear on, and those that have one of them as a member, directly or not. */
  private findDue(files: ReadonlySet<string>, changed: ReadonlySet<string> | undefined): string[] {
    const { commented, states } = this;
    const due = new Set<string>();
    for (const file of changed ?? [...commented.keys(), ...files]) {
      // A file that has gained or lost its comment counts too, since an outer list treats a synced one differently.
      if (commented.has(file)) due.add(commented.get(file)!);
      if (files.has(file) && hasComment(file)) commented.set(file, realPath(file));
      else commented.delete(file);
      if (commented.has(file)) due.add(commented.get(file)!);
    }
    const listFiles = new Set(commented.values());
    for (const file of states.keys()) if (!listFiles.has(file)) states.delete(file);

    const isAffected = affectedBy(changed ?? new Set());
    const outer = new Map<string, string[]>();
    for (const { file, error, isWaiting, imports, members } of states.values()) {
      if (error !== undefined || isWaiting || imports.some(({ dependencies }) => isAffected(dependencies)))
        due.add(file);
      for (const member of members ?? []) if (listFiles.has(member) || due.has(member)) append(outer, member, file);
    }
    for (const file of due) for (const other of outer.get(file) ?? []) due.add(other);
    return [...listFiles].filter((file) => due.has(file));
  }
}
