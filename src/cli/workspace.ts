// Every source of a project, and its wildcards.
import path from 'node:path';
import { messageOf, orNothing, reportOf } from '../errors';
import { NO_CONFIG } from '../exports/parser';
import { Disk } from '../fs';
import { withSlashes } from '../fs/paths';
import { babelCore } from '../lazy';
import { parseScripts } from '../parse/scripts';
import { type ResolvedImport, emptyAnalysis, type Analysis } from '../transform/analyze';
import { affectedBy } from '../transform/folder-watcher';
import { Pass, readScript } from './pass';
import { listSources } from './sources';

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
  return imports.flatMap((it) => (it.status === 'failed' ? `${formatLocation(it)}: ${it.script.frame(it.error)}` : []));
}

/** Whether a source's wildcards can't be made out. A typo may hide them all, so one that was dismissed is parsed here. */
export function isBroken(filename: string, source: WorkspaceFile | undefined): boolean {
  if (!source) return false;
  const { text, failure, analysis } = source;
  if (failure !== undefined || analysis.syntaxError !== undefined) return true;
  const parse = (): unknown => parseScripts(babelCore(), text, { ...NO_CONFIG, filename }, true);
  return analysis.scripts.length === 0 && orNothing(parse) === undefined;
}

/** If the analysis fails, the file keeps its previous one, so that a half-edited config doesn't remove its types. */
async function analyzeFile(
  file: string,
  before: WorkspaceFile | undefined,
  pass: Pass,
): Promise<WorkspaceFile | undefined> {
  let text: string | undefined;
  try {
    text = readScript(file);
    return text === undefined ? undefined : { text, analysis: await pass.analyze(file, text) };
  } catch (error) {
    const failure = reportOf(error).replace(`[BABEL] ${file}: `, '');
    return { text: text ?? '', analysis: emptyAnalysis(new Disk()), ...before, failure };
  }
}

export class Workspace {
  readonly sources = new Map<string, WorkspaceFile>();
  folders: readonly string[] = [];

  constructor(
    readonly root: string,
    private readonly env?: string,
  ) {}

  /**
   * Analyzes the files that these changes affect, or all files. It returns each of them, with its state from before.
   */
  async update(
    changed?: ReadonlySet<string>,
    isWanted: (file: string) => boolean = () => true,
  ): Promise<Map<string, WorkspaceFile | undefined>> {
    const pass = new Pass(this.env);
    const { files, folders } = listSources(this.root, pass.disk);
    const listed = new Set(files);
    this.folders = folders;
    for (const file of this.sources.keys()) if (!listed.has(file)) this.sources.delete(file);

    const isAffected = affectedBy(changed ?? new Set());
    const isDue = (file: string): boolean => {
      const before = this.sources.get(file);
      return (
        !before ||
        before.failure !== undefined ||
        !changed ||
        changed.has(file) ||
        isAffected(before.analysis.dependencies)
      );
    };
    return this.analyze(files.filter(isWanted).filter(isDue), pass);
  }

  /** Analyzes just these files, wherever they are. It returns each of them, with its state from before. */
  async analyze(files: readonly string[], pass = new Pass(this.env)): Promise<Map<string, WorkspaceFile | undefined>> {
    const updated = new Map<string, WorkspaceFile | undefined>();
    for (const file of files) {
      const before = this.sources.get(file);
      const source = await analyzeFile(file, before, pass);
      if (!source) continue;
      updated.set(file, before);
      this.sources.set(file, source);
    }
    return updated;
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
