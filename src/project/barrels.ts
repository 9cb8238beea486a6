// Syncs all the barrels of a project, the inner ones first.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import type { Cache } from '../core/cache';
import { reportOf, WildcardError } from '../core/errors';
import { Disk, readSource, realPath } from '../core/fs';
import type { ResolvedImport } from '../service';
import { GitIgnore } from './gitignore';
import { saveAll } from './save';
import { type Barrel, isBuildOutput, memberFile, readBarrel, resolveComment, type SyncContext } from './sync/barrel';
import { mayBeBarrel } from './sync/comments';
import { type BarrelPlan, planBarrel, type PlanOptions } from './sync/plan';
import { shown } from './workspace';

export interface BarrelResult {
  readonly file: string;
  /** What was changed, or would be. It is absent if the barrel is complete or in error. */
  readonly change?: BarrelPlan;
  readonly warnings: readonly string[];
  readonly error?: string;
  readonly imports: readonly ResolvedImport[];
  /** The real paths of the files that it matches. It is absent if the barrel is in error. */
  readonly members?: readonly string[];
}

export interface SyncOptions extends Pick<PlanOptions, 'env' | 'typeLines'> {
  readonly writes: boolean;
  readonly cache?: Cache;
  mayRemove?(file: string, specifier: string, isAsWritten: boolean): boolean;
  /** Whether to hold back a barrel's changes for now. It is asked after `mayRemove`. */
  mustWait?(file: string): boolean;
}

/** Whether a file has a `@wildcard` comment, as far as its text shows. In UTF-16, every other byte is a NUL. */
export function hasComment(file: string): boolean {
  try {
    return mayBeBarrel((readSource(file) ?? '').replaceAll('\0', ''));
  } catch {
    return false;
  }
}

async function openBarrel(file: string, context: SyncContext): Promise<Barrel | undefined> {
  const bytes = fs.readFileSync(file);
  const text = bytes.toString();
  if (isBuildOutput(file, text, context.disk)) return undefined;
  if (!isUtf8(bytes) || bytes.includes(0))
    throw new WildcardError("It isn't in UTF-8, so its other bytes would change. Save it as UTF-8.");
  return readBarrel(file, text, context);
}

/** `files` are those that have a comment. An error in one barrel leaves that file as it was, and the rest are still done. */
export async function syncBarrels(
  root: string,
  files: readonly string[],
  options: SyncOptions,
): Promise<BarrelResult[]> {
  const disk = new Disk(options.cache);
  const context: SyncContext = { disk, git: new GitIgnore(root, disk), env: options.env };
  const results = new Map<string, BarrelResult>();
  const barrels = new Map<string, Barrel>();
  const pending = new Set<string>();
  const fail = (file: string, error: unknown, imports: readonly ResolvedImport[] = []): void =>
    void results.set(file, { file, imports, warnings: [], error: reportOf(error).replace(`${file}: `, '') });
  for (const file of new Set(files.map(realPath))) {
    const barrel = await openBarrel(file, context).catch((error: unknown) => fail(file, error));
    if (barrel && barrel.comments.length + barrel.foreign.length > 0) barrels.set(file, barrel);
  }

  function update(barrel: Barrel, imports: readonly ResolvedImport[]): BarrelResult {
    const { file, text, comments, foreign, script } = barrel;
    for (const found of imports) if (found.status === 'failed') throw new WildcardError(script.frame(found.error));
    const mayRemove = options.mayRemove?.bind(undefined, file);
    const resolved = comments.map((comment, at) => [comment, imports[at]!.wildcard!] as const);
    const plan = planBarrel(barrel, resolved, { ...context, pending, mayRemove, typeLines: options.typeLines });
    const isChanged = plan.text !== text && !options.mustWait?.(file);
    if (isChanged && options.writes) saveAll(new Map([[file, { before: text, after: plan.text }]]));
    else if (isChanged) pending.add(file);
    const ignored = foreign.map(
      ({ node, form }) =>
        `The comment on line ${node.loc?.start.line} is ignored, as this file is ${form === 'require' ? 'an ES module' : 'CommonJS'}.`,
    );
    return { file, imports, change: isChanged ? plan : undefined, warnings: [...ignored, ...plan.warnings] };
  }

  /** `above` are the barrels that are waiting for this one. */
  function visit(barrel: Barrel, above: readonly string[]): void {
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
    try {
      if (!results.has(file)) results.set(file, { ...update(barrel, imports), members: matched });
    } catch (error) {
      fail(file, error, imports);
    }
  }

  for (const barrel of barrels.values()) visit(barrel, []);
  return [...results.values()];
}

/** What was done to a barrel, or with `isDone` false, what it lacks. */
export function describeChange(file: string, { added, removed, mended }: BarrelPlan, isDone: boolean): string {
  const verbs = isDone ? ['added', 'removed', 'mended'] : ['lacks', 'has a dead line for', 'has a wrong name from'];
  const lines = [added, removed, mended].flatMap((items, at) =>
    items.map((item) => `  ${verbs[at]} ${/\p{Cc}/u.test(item) ? JSON.stringify(item) : item}`),
  );
  return [isDone ? `Synced ${shown(file)}` : `${shown(file)} is out of date`, ...lines].join('\n');
}

/** How to keep a file out for good, shown with one that was just added. */
export function describeExclude(results: readonly BarrelResult[]): string | undefined {
  const file = results.flatMap((result) => result.change?.added ?? []).at(0);
  const name =
    file && (/\/index\.\w+$/.test(file) ? path.posix.basename(path.posix.dirname(file)) : path.posix.parse(file).name);
  return (
    name &&
    `A line that you delete comes back. To leave a file out, add exclude to the pattern's query, as in './*?exclude=${name}'.`
  );
}

export const describeProblems = ({ file, warnings, error }: BarrelResult): string[] =>
  [...warnings, ...(error === undefined ? [] : [error])].map((message) => `${shown(file)}: ${message}`);
