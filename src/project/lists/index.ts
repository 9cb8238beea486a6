// Syncs all the lists of a project, the inner ones first.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import type { Cache } from '../../core/cache';
import { ignoreAnyError, messageOf, reportOf, WildcardError } from '../../core/errors';
import { Disk, readSource, realPath } from '../../core/fs';
import type { ResolvedImport } from '../../service';
import { Git } from '../git';
import { isBuildOutput } from './output';
import { resolveComment } from './resolve';
import { saveAll } from '../save';
import {
  type Add,
  type ListFile,
  mayHaveComment,
  memberFile,
  type Plan,
  type PlanInput,
  planSync,
  readListFile,
  type SyncContext,
} from '../sync';
import { shown } from '../workspace';

export interface SyncResult {
  readonly file: string;
  /** What was changed, or would be. It is absent if the file is complete or in error. */
  readonly change?: Plan;
  /** The new entries that wait for a person's answer. */
  readonly questions?: readonly Add[];
  readonly warnings: readonly string[];
  readonly error?: string;
  readonly imports: readonly ResolvedImport[];
  /** The real paths of the files that it matches. It is absent if the file is in error. */
  readonly members?: readonly string[];
  /** What it was planned from. It is absent if it couldn't be read, or a comment couldn't be resolved. */
  readonly input?: PlanInput;
}

export interface SyncOptions extends Pick<SyncContext, 'env' | 'unsaved'> {
  readonly writes: boolean;
  readonly cache?: Cache;
  readonly git?: Git;
  /** Takes the place of `planSync`. With no plan, the file is left as it is. */
  plan?(input: PlanInput): Plan | undefined;
  /** Is told of each file that is passed over as a compiler's output. */
  onBuildOutput?(file: string): void;
}

/** In UTF-16, every other byte is a NUL. It is `undefined` for a file that can't be read. */
const findComment = (file: string): boolean | undefined =>
  ignoreAnyError(() => mayHaveComment((readSource(file) ?? '').replaceAll('\0', '')));

/** Whether a file has a `@wildcard` comment, as far as its text shows. */
export const hasComment = (file: string): boolean => findComment(file) === true;

/** A file that can't be read may hold a list too, so a check can't pass over it. */
export const needsCheck = (file: string): boolean => findComment(file) !== false;

function readBytes(file: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    throw new WildcardError(
      `It can't be read, so no list in it can be checked. Check its permissions: ${messageOf(error)}`,
    );
  }
}

/** It gives nothing for a compiler's output. */
export async function openListFile(file: string, context: SyncContext): Promise<ListFile | undefined> {
  const bytes = readBytes(file);
  const text = context.unsaved?.get(file) ?? bytes.toString();
  if (isBuildOutput(file, text, context.disk)) return undefined;
  if (!isUtf8(bytes) || bytes.includes(0))
    throw new WildcardError("It isn't in UTF-8, so its other bytes would change. Save it as UTF-8.");
  return readListFile(file, text, context);
}

/** `files` are those that have a comment. An error in one leaves it as it was, and the rest are still done. */
export async function syncLists(root: string, files: readonly string[], options: SyncOptions): Promise<SyncResult[]> {
  const disk = new Disk(options.cache);
  const { env, unsaved, git = new Git(root, disk), plan: makePlan = planSync } = options;
  const pending = new Set<string>();
  const context: SyncContext = { disk, git, env, unsaved, pending };
  const results = new Map<string, SyncResult>();
  const listFiles = new Map<string, ListFile>();
  const fail = (file: string, error: unknown, found?: Partial<SyncResult>): void =>
    void results.set(file, {
      file,
      imports: [],
      ...found,
      warnings: [],
      error: reportOf(error).replace(`${file}: `, ''),
    });
  for (const file of new Set(files.map(realPath))) {
    try {
      const listFile = await openListFile(file, context);
      if (!listFile) options.onBuildOutput?.(file);
      else if (listFile.comments.length + listFile.foreign.length > 0) listFiles.set(file, listFile);
    } catch (error) {
      fail(file, error);
    }
  }

  function update(input: PlanInput): Pick<SyncResult, 'change' | 'questions' | 'warnings'> {
    const { file, text, foreign } = input.listFile;
    const plan = makePlan(input);
    const change = plan?.text === text ? undefined : plan;
    if (change && options.writes) saveAll(new Map([[file, { before: text, after: change.text }]]));
    else if (change) pending.add(file);
    const ignored = foreign.map(
      ({ node, form }) =>
        `The comment on line ${node.loc?.start.line} is ignored, as this file is ${form === 'require' ? 'an ES module' : 'CommonJS'}.`,
    );
    return { change, questions: plan?.questions, warnings: [...ignored, ...(plan?.warnings ?? [])] };
  }

  /** `above` are the files that are waiting for this one. */
  function visit(listFile: ListFile, above: readonly string[]): void {
    const { file } = listFile;
    if (above.includes(file)) {
      const circle = above.slice(above.indexOf(file));
      const message = `${circle.map(shown).join(' and ')} match each other. Leave one out of the other's pattern with "exclude".`;
      return circle.forEach((member) => fail(member, new WildcardError(message)));
    }
    if (results.has(file)) return;
    const imports = listFile.comments.map((comment) => resolveComment(comment, listFile));
    const matched = imports
      .flatMap((found) => found.wildcard?.files() ?? [])
      .map((below) => memberFile(listFile, { path: below }));
    // No member's exports have been read yet, so this list will see the inner ones as they are once synced.
    for (const inner of matched.flatMap((member) => listFiles.get(member) ?? [])) visit(inner, [...above, file]);
    if (results.has(file)) return;
    const failed = imports.find((found) => found.status === 'failed');
    if (failed) return fail(file, new WildcardError(listFile.script.frame(failed.error)), { imports });
    const wildcards = imports.map((found) => found.wildcard!);
    const input = { listFile, wildcards };
    try {
      for (const folder of new Set([file, ...matched].map((own) => path.dirname(own)))) git.assertAnswers(folder);
      results.set(file, { file, imports, input, members: matched, ...update(input) });
    } catch (error) {
      fail(file, error, { imports, input });
    }
  }

  for (const listFile of listFiles.values()) visit(listFile, []);
  return [...results.values()];
}
