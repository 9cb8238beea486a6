// Keeps synced barrels current as files come and go. It is more careful than `sync`, since nobody asked for each change.
import { describeChange, describeExclude, describeProblems, hasComment, syncBarrels } from './barrels';
import type { BarrelResult } from './barrels';
import { shown } from './workspace';

/** A file may vanish for a moment, in a save or a checkout. Its line goes only once it has been gone this long. */
const GRACE_MS = 700;

export class BarrelWatcher {
  results: readonly BarrelResult[] = [];
  /** By source, whether it has a comment. */
  private sources = new Map<string, boolean>();
  /** By barrel and specifier, when a line was first seen to be dead. */
  private deadSince = new Map<string, number>();
  private readonly typeLines = new Set<string>();
  private hasAdvised = false;

  constructor(
    private readonly root: string,
    private readonly env: string | undefined,
  ) {}

  /** Returns the problems that stand, and if a dead line is waiting to be removed, the delay before the next update. */
  async update(
    files: readonly string[],
    changed?: ReadonlySet<string>,
  ): Promise<{ problems: string[]; retryMs?: number }> {
    const isKnown = (file: string): boolean => this.sources.has(file) && changed !== undefined && !changed.has(file);
    this.sources = new Map(files.map((file) => [file, isKnown(file) ? this.sources.get(file)! : hasComment(file)]));
    const [deadSince, waiting, problems] = [new Map<string, number>(), new Set<string>(), [] as string[]];
    const mayRemove = (file: string, specifier: string, isAsWritten: boolean): boolean => {
      const id = `${file}\0${specifier}`;
      deadSince.set(id, this.deadSince.get(id) ?? Date.now());
      if (Date.now() - deadSince.get(id)! < GRACE_MS) waiting.add(file);
      else if (!isAsWritten)
        problems.push(
          `${shown(file)}: No file is at ${specifier} any more. Its line was written by hand, so run "babel-wildcard sync" to remove it.`,
        );
      return isAsWritten || waiting.has(file);
    };
    const barrels = files.filter((file) => this.sources.get(file));
    const options = {
      env: this.env,
      writes: true,
      typeLines: this.typeLines,
      mayRemove,
      mustWait: (file: string) => waiting.has(file),
    };
    this.results = await syncBarrels(this.root, barrels, options);
    this.deadSince = deadSince;

    for (const { file, change } of this.results) {
      if (change) console.log(describeChange(file, change, true));
      for (const specifier of change?.removed ?? []) this.typeLines.delete(`${file}\0${specifier}`);
    }
    const advice = this.hasAdvised ? undefined : describeExclude(this.results);
    if (advice) console.log(advice);
    this.hasAdvised ||= advice !== undefined;
    return {
      problems: [...problems, ...this.results.flatMap(describeProblems)],
      retryMs: waiting.size > 0 ? GRACE_MS : undefined,
    };
  }
}
