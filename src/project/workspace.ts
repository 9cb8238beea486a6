// Every source of a project, and its wildcards.
import path from 'node:path';
import type { HostContext } from '../core/config';
import { ignoreAnyError, messageOf, reportOf } from '../core/errors';
import { NO_CONFIG } from '../core/exports/parser';
import { Disk, withSlashes } from '../core/fs';
import { babelCore } from '../core/lazy';
import { hasHalfScript, parseScripts } from '../core/parse/scripts';
import { affectedBy, type Analysis, emptyAnalysis, type ResolvedImport, Service } from '../service';
import { readScript } from './sources';

export interface WorkspaceFile {
  readonly text: string;
  readonly analysis: Analysis;
  /** Why the file couldn't be analyzed at all: it can't be read, or its Babel config is broken. */
  readonly failure?: string;
}

/** A path as the user would type it. */
export const shown = (target: string): string => withSlashes(path.relative('.', target)) || '.';

export function formatLocation({ syntax, script }: ResolvedImport): string {
  return `${shown(script.filename)}:${syntax.source.loc?.start.line ?? 1}`;
}

/** Each of a file's errors, with its code frame. */
export function listErrors({ syntaxError, imports }: Analysis): string[] {
  if (syntaxError) return [messageOf(syntaxError)];
  return imports.flatMap((found) =>
    found.status === 'failed' ? `${formatLocation(found)}: ${found.script.frame(found.error)}` : [],
  );
}

/** Whether a source's wildcards can't be made out. A typo may hide them all, so one that was dismissed is parsed here. */
export function isBroken(filename: string, source: WorkspaceFile | undefined): boolean {
  if (!source) return false;
  const { text, failure, analysis } = source;
  if (failure !== undefined || analysis.syntaxError !== undefined || hasHalfScript(text, filename)) return true;
  const parse = (): unknown => parseScripts(babelCore(), text, { ...NO_CONFIG, filename }, { isWholeFile: true });
  return analysis.scripts.length === 0 && ignoreAnyError(parse) === undefined;
}

export class Workspace {
  readonly sources = new Map<string, WorkspaceFile>();
  private readonly hostContext: HostContext;

  constructor(
    readonly root: string,
    env?: string,
    readonly service = new Service(),
  ) {
    this.hostContext = { host: 'tool', env };
  }

  /**
   * Analyzes these files, which are all that the workspace has from now on. With `changed`, it skips those that the
   * changes don't affect. It returns each file that it analyzed, with its state from before.
   */
  async update(
    files: readonly string[],
    changed?: ReadonlySet<string>,
  ): Promise<Map<string, WorkspaceFile | undefined>> {
    const listed = new Set(files);
    for (const file of this.sources.keys()) if (!listed.has(file)) this.sources.delete(file);
    return this.revise(files, changed);
  }

  /** The same, where these files were saved and none came or went. That can't give any other file a wildcard. */
  updateSaved(saved: ReadonlySet<string>): Promise<Map<string, WorkspaceFile | undefined>> {
    const files: string[] = [];
    this.sources.forEach(({ analysis, failure }, file) => {
      if (saved.has(file) || analysis.imports.length > 0 || failure !== undefined) files.push(file);
    });
    return this.revise(files, saved);
  }

  private async revise(
    files: readonly string[],
    changed: ReadonlySet<string> | undefined,
  ): Promise<Map<string, WorkspaceFile | undefined>> {
    this.service.invalidate();
    const disk = new Disk(this.service.cache);
    const isAffected = affectedBy(changed ?? new Set());
    const updated = new Map<string, WorkspaceFile | undefined>();
    for (const file of files) {
      const before = this.sources.get(file);
      const isKnown = before && before.failure === undefined && changed && !changed.has(file);
      if (isKnown && !isAffected(before.analysis.dependencies)) continue;
      const source = await this.analyze(file, before, disk);
      if (!source) continue;
      updated.set(file, before);
      this.sources.set(file, source);
    }
    return updated;
  }

  /** If the analysis fails, the file keeps its previous one, so that a half-edited config doesn't remove its types. */
  private async analyze(
    filename: string,
    before: WorkspaceFile | undefined,
    disk: Disk,
  ): Promise<WorkspaceFile | undefined> {
    let text: string | undefined;
    try {
      text = readScript(filename);
      if (text === undefined) return undefined;
      const input = { source: text, filename, hostContext: this.hostContext, disk, isProjectScan: true };
      return { text, analysis: await this.service.analyzeAsync({ ...input, isWholeFile: true, types: 'seen' }) };
    } catch (error) {
      const failure = reportOf(error).replace(`[BABEL] ${filename}: `, '');
      return { text: text ?? '', analysis: emptyAnalysis(disk.fork()), ...before, failure };
    }
  }

  /** Every error. One broken config may fail many files, so each cause is given once. */
  errors(): string[] {
    const failed = new Map<string, string[]>();
    for (const [file, { failure }] of this.sources) {
      if (failure !== undefined) failed.set(failure, [...(failed.get(failure) ?? []), file]);
    }
    return [
      ...[...failed].map(
        ([cause, [first = '', ...others]]) =>
          `Skipped ${shown(first)}${others.length > 0 ? ` and ${others.length} more` : ''}, until this is mended:\n${cause}`,
      ),
      ...[...this.sources.values()].flatMap(({ analysis }) => listErrors(analysis)),
    ];
  }
}
