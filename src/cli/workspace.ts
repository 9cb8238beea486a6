// Every source of a project, and its wildcards.
import path from 'node:path';
import { messageOf } from '../errors';
import { codeFrame } from '../plugin';
import { Disk } from '../resolve/disk';
import { withSlashes } from '../resolve/paths';
import type { Located } from '../resolve/project';
import {
  type Finding,
  isPlain,
  loadOptionsAsync,
  projectFrom,
  type Question,
  survey,
  type Survey,
  surveyAsync,
} from '../survey';
import { affects } from '../survey/folders';
import { sniff } from '../survey/sniff';
import { babelRoot, toolOptions } from '../survey/tool';
import { readSource } from '../survey/watch';
import { listSources } from './sources';

export interface Source {
  readonly text: string;
  readonly survey: Survey;
}

/** A path as the user would type it. */
export const shown = (target: string): string => withSlashes(path.relative('.', target)) || '.';

export function placeOf({ site, file }: Finding): string {
  return `${shown(file.opts.filename ?? '')}:${site.source.loc?.start.line ?? 1}`;
}

/** Each of a file's errors, with its code frame. */
export function errorsOf({ syntaxError, findings }: Survey): string[] {
  if (syntaxError) return [messageOf(syntaxError)];
  return findings.flatMap((it) =>
    it.status === 'failed' ? `${placeOf(it)}: ${codeFrame(it.file, it.error).message}` : [],
  );
}

/** Babel reads a config far faster when it needn't wait, but can't read every ES module that way. */
export async function surveyQuickly(question: Question): Promise<Survey> {
  try {
    return survey(question);
  } catch {
    return surveyAsync(question);
  }
}

export class Workspace {
  readonly sources = new Map<string, Source>();
  folders: readonly string[] = [];

  constructor(readonly root: string) {}

  /** Surveys the files that these changes bear on, or all of them. It gives each one, with what it was before. */
  async update(changed?: ReadonlySet<string>): Promise<Map<string, Source | undefined>> {
    const listings = new Disk();
    const { files, folders } = listSources(this.root, listings);
    const listed = new Set(files);
    this.folders = folders;
    for (const file of this.sources.keys()) if (!listed.has(file)) this.sources.delete(file);

    const updated = new Map<string, Source | undefined>();
    const projects = new Map<string, Located>();
    for (const file of files) {
      const before = this.sources.get(file);
      const bears = (target: string): boolean =>
        target === file || (before !== undefined && affects(before.survey.reads, target));
      const text = !before || !changed || [...changed].some(bears) ? readSource(file) : undefined;
      if (text === undefined) continue;
      updated.set(file, before);
      this.sources.set(file, { text, survey: await this.survey(file, text, listings, projects) });
    }
    return updated;
  }

  private async survey(file: string, source: string, listings: Disk, projects: Map<string, Located>): Promise<Survey> {
    const [leads, disk, folder] = [sniff(source), new Disk(), path.dirname(file)];
    const plain: Survey = { findings: [], reads: disk.reads, digest: '' };
    if (isPlain(leads, file, disk)) return plain;
    const options = toolOptions(file, babelRoot(folder, listings));
    if (leads.patterns.length === 0) {
      // Ruling out `@/dir` takes only the aliases, so the config is read once for a folder, not for each file.
      if (!projects.has(folder)) projects.set(folder, projectFrom({ options }, await loadOptionsAsync({ options })));
      if (isPlain(leads, file, disk, projects.get(folder))) return plain;
    }
    return surveyQuickly({ source, options, isWholeFile: true, withTypes: true });
  }
}
