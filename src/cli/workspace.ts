// Every source of a project, and its wildcards.
import path from 'node:path';
import { messageOf, reportOf } from '../errors';
import { Disk } from '../disk';
import { withSlashes } from '../disk/paths';
import { type Finding, plainSurvey, type Survey } from '../survey';
import { affectedBy } from '../survey/folders';
import { Pass, readScript } from './pass';
import { listSources } from './sources';

export interface Source {
  readonly text: string;
  readonly survey: Survey;
  /** Why it couldn't be surveyed at all: it can't be read, or its Babel config is broken. */
  readonly failure?: string;
}

/** A path as the user would type it. */
export const shown = (target: string): string => withSlashes(path.relative('.', target)) || '.';

export function placeOf({ site, script }: Finding): string {
  return `${shown(script.filename)}:${site.source.loc?.start.line ?? 1}`;
}

/** Each of a file's errors, with its code frame. */
export function errorsOf({ syntaxError, findings }: Survey): string[] {
  if (syntaxError) return [messageOf(syntaxError)];
  return findings.flatMap((it) => (it.status === 'failed' ? `${placeOf(it)}: ${it.script.frame(it.error)}` : []));
}

/** One that fails keeps the survey it had, so that a config which is half edited costs no types. */
async function examine(file: string, before: Source | undefined, pass: Pass): Promise<Source | undefined> {
  try {
    const text = readScript(file);
    return text === undefined ? undefined : { text, survey: await pass.survey(file, text) };
  } catch (error) {
    const failure = reportOf(error).replace(`[BABEL] ${file}: `, '');
    return { text: '', survey: plainSurvey(new Disk()), ...before, failure };
  }
}

export class Workspace {
  readonly sources = new Map<string, Source>();
  folders: readonly string[] = [];

  constructor(
    readonly root: string,
    private readonly env?: string,
  ) {}

  /** Surveys the files that these changes bear on, or all of them. It gives each one, with what it was before. */
  async update(changed?: ReadonlySet<string>): Promise<Map<string, Source | undefined>> {
    const pass = new Pass(this.env);
    const { files, folders } = listSources(this.root, pass.disk);
    const listed = new Set(files);
    this.folders = folders;
    for (const file of this.sources.keys()) if (!listed.has(file)) this.sources.delete(file);

    const isAffected = affectedBy(changed ?? new Set());
    const isDue = (file: string): boolean => {
      const before = this.sources.get(file);
      return (
        !before || before.failure !== undefined || !changed || changed.has(file) || isAffected(before.survey.reads)
      );
    };
    const updated = new Map<string, Source | undefined>();
    for (const file of files.filter(isDue)) {
      const before = this.sources.get(file);
      const source = await examine(file, before, pass);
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
      ...[...this.sources.values()].flatMap(({ survey }) => errorsOf(survey)),
    ];
  }
}
