// Syncs all the barrels of a project, the inner ones first.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import type { Cache } from '../core/cache';
import { reportOf, WildcardError } from '../core/errors';
import { Disk, readSource, realPath } from '../core/fs';
import type { ResolvedImport } from '../service';
import { Git } from './git';
import { saveAll } from './save';
import { type ListFile, isBuildOutput, readListFile, resolveComment, type SyncContext } from './sync/read/file';
import { mayHaveComment, printExclusion } from './sync/read/comments';
import type { PlanOptions } from './sync/edit/draft';
import { memberFile } from './sync/read/targets';
import { type Plan, planSync, type PlanInput } from './sync/plan';
import { shown } from './workspace';

export interface SyncResult {
  readonly file: string;
  /** What was changed, or would be. It is absent if the barrel is complete or in error. */
  readonly change?: Plan;
  readonly warnings: readonly string[];
  readonly error?: string;
  readonly imports: readonly ResolvedImport[];
  /** The real paths of the files that it matches. It is absent if the barrel is in error. */
  readonly members?: readonly string[];
  /** What it was planned from. It is absent if it couldn't be read, or a comment couldn't be resolved. */
  readonly input?: PlanInput;
}

export interface SyncOptions extends Pick<PlanOptions, 'env' | 'watcher' | 'unsaved'> {
  readonly writes: boolean;
  readonly cache?: Cache;
  readonly git?: Git;
  /** Sees each plan that changes a barrel, and gives the one to carry out, if any. */
  approve?(plan: Plan, input: PlanInput): Plan | undefined;
}

/** Whether a file has a `@wildcard` comment, as far as its text shows. In UTF-16, every other byte is a NUL. */
export function hasComment(file: string): boolean {
  try {
    return mayHaveComment((readSource(file) ?? '').replaceAll('\0', ''));
  } catch {
    return false;
  }
}

/** It gives nothing for a compiler's output. */
export async function openListFile(file: string, context: SyncContext): Promise<ListFile | undefined> {
  const bytes = fs.readFileSync(file);
  const text = context.unsaved?.get(file) ?? bytes.toString();
  if (isBuildOutput(file, text, context.disk)) return undefined;
  if (!isUtf8(bytes) || bytes.includes(0))
    throw new WildcardError("It isn't in UTF-8, so its other bytes would change. Save it as UTF-8.");
  return readListFile(file, text, context);
}

/** `files` are those that have a comment. An error in one barrel leaves that file as it was, and the rest are still done. */
export async function syncLists(root: string, files: readonly string[], options: SyncOptions): Promise<SyncResult[]> {
  const disk = new Disk(options.cache);
  const { env, unsaved, git = new Git(root, disk) } = options;
  const context: SyncContext = { disk, git, env, unsaved };
  const results = new Map<string, SyncResult>();
  const barrels = new Map<string, ListFile>();
  const pending = new Set<string>();
  const fail = (file: string, error: unknown, found?: Partial<SyncResult>): void =>
    void results.set(file, {
      file,
      imports: [],
      ...found,
      warnings: [],
      error: reportOf(error).replace(`${file}: `, ''),
    });
  for (const file of new Set(files.map(realPath))) {
    const barrel = await openListFile(file, context).catch((error: unknown) => fail(file, error));
    if (barrel && barrel.comments.length + barrel.foreign.length > 0) barrels.set(file, barrel);
  }

  function update(input: PlanInput): Pick<SyncResult, 'change' | 'warnings'> {
    const { file, text, foreign } = input.barrel;
    const plan = planSync(input);
    const approved = plan.text !== text && options.approve ? options.approve(plan, input) : plan;
    const change = approved?.text === text ? undefined : approved;
    if (change && options.writes) saveAll(new Map([[file, { before: text, after: change.text }]]));
    else if (change) pending.add(file);
    const ignored = foreign.map(
      ({ node, form }) =>
        `The comment on line ${node.loc?.start.line} is ignored, as this file is ${form === 'require' ? 'an ES module' : 'CommonJS'}.`,
    );
    return { change, warnings: [...ignored, ...(approved?.warnings ?? [])] };
  }

  /** `above` are the barrels that are waiting for this one. */
  function visit(barrel: ListFile, above: readonly string[]): void {
    const { file } = barrel;
    if (above.includes(file)) {
      const circle = above.slice(above.indexOf(file));
      const message = `${circle.map(shown).join(' and ')} match each other. Leave one out of the other's pattern with "exclude".`;
      return circle.forEach((member) => fail(member, new WildcardError(message)));
    }
    if (results.has(file)) return;
    const imports = barrel.comments.map((comment) => resolveComment(comment, barrel, context));
    const matched = imports
      .flatMap((found) => found.wildcard?.files() ?? [])
      .map((below) => memberFile(barrel, { path: below }));
    // No member's exports have been read yet, so this barrel will see the inner ones as they are once synced.
    for (const inner of matched.flatMap((member) => barrels.get(member) ?? [])) visit(inner, [...above, file]);
    if (results.has(file)) return;
    const failed = imports.find((found) => found.status === 'failed');
    if (failed) return fail(file, new WildcardError(barrel.script.frame(failed.error)), { imports });
    const wildcards = imports.map((found) => found.wildcard!);
    const input = { barrel, wildcards, options: { ...context, pending, watcher: options.watcher } };
    try {
      results.set(file, { file, imports, input, members: matched, ...update(input) });
    } catch (error) {
      fail(file, error, { imports, input });
    }
  }

  for (const barrel of barrels.values()) visit(barrel, []);
  return [...results.values()];
}

export const printable = (text: string): string => (/\p{Cc}/u.test(text) ? JSON.stringify(text) : text);

/** What was done to a barrel, or with `isDone` false, what it lacks. */
export function describeChange(file: string, { added, moved, removed, mended }: Plan, isDone: boolean): string {
  const lines = [
    ...added.flatMap(({ path, lines: written }) => [
      `${isDone ? 'added' : 'lacks'} ${printable(path)}`,
      ...(isDone ? written.map((line) => `  ${printable(line)}`) : []),
    ]),
    ...moved.map(
      ({ from, path }) =>
        `${isDone ? 'changed' : 'has'} ${printable(from)} ${isDone ? 'to' : 'for'} ${printable(path)}`,
    ),
    ...removed.map((specifier) => `${isDone ? 'removed' : 'has a dead line for'} ${printable(specifier)}`),
    ...mended.map((specifier) => `${isDone ? 'mended' : 'has a wrong name from'} ${printable(specifier)}`),
  ];
  return [isDone ? `Synced ${shown(file)}` : `${shown(file)} is out of date`, ...lines].join('\n  ');
}

/** How to keep a file out for good, shown with one that was just added. */
export function describeExclude(results: readonly SyncResult[]): string | undefined {
  const name = results.flatMap((result) => result.change?.added ?? []).at(0)?.name;
  return (
    name &&
    `A line that you delete comes back. To leave a file out, add exclude=${printable(name)} to the pattern's query, or the line: ${printExclusion(name)}`
  );
}

export const describeProblems = ({ file, warnings, error }: SyncResult): string[] =>
  [...warnings, ...(error === undefined ? [] : [error])].map((message) => `${shown(file)}: ${message}`);
