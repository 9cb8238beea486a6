// Every source of a project, and its wildcards.
import path from 'node:path';
import { messageOf } from '../errors';
import { readSource } from '../io';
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
import { toolOptions } from '../survey/tool';
import { listSources } from './sources';

export interface Source {
  readonly text: string;
  readonly survey: Survey;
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

/** Babel reads a config far faster when it needn't wait, but can't read every ES module that way. */
export async function surveyQuickly(question: Question): Promise<Survey> {
  try {
    return survey(question);
  } catch {
    return surveyAsync(question);
  }
}

/** One look at many sources, which share what they can. */
class Pass {
  readonly disk = new Disk();
  private readonly projects = new Map<string, Located>();
  /** By folder and imports: the files of one folder tend to import the same things. */
  private readonly plain = new Map<string, Survey>();

  async survey(file: string, source: string): Promise<Survey> {
    const [leads, folder] = [sniff(source), path.dirname(file)];
    const mayBePlain = leads.patterns.length === 0 && !leads.obscure;
    const id = `${folder}\0${leads.folders.join('\0')}`;
    const known = mayBePlain && this.plain.get(id);
    if (known) return known;

    const options = (): Question['options'] => toolOptions(file, this.disk);
    const disk = this.disk.fork();
    if (mayBePlain && (isPlain(leads, file, disk) || isPlain(leads, file, disk, await this.project(options())))) {
      const plain: Survey = { findings: [], reads: disk.reads, digest: '' };
      this.plain.set(id, plain);
      return plain;
    }
    return surveyQuickly({ source, options: options(), isWholeFile: true, withTypes: true, disk });
  }

  /** Ruling out `@/dir` takes only the aliases, so the config is read once for a folder, not for each file. */
  private async project(options: Question['options']): Promise<Located> {
    const folder = path.dirname(options.filename);
    const project = this.projects.get(folder) ?? projectFrom({ options }, await loadOptionsAsync({ options }));
    this.projects.set(folder, project);
    return project;
  }
}

export class Workspace {
  readonly sources = new Map<string, Source>();
  folders: readonly string[] = [];

  constructor(readonly root: string) {}

  /** Surveys the files that these changes bear on, or all of them. It gives each one, with what it was before. */
  async update(changed?: ReadonlySet<string>): Promise<Map<string, Source | undefined>> {
    const pass = new Pass();
    const { files, folders } = listSources(this.root, pass.disk);
    const listed = new Set(files);
    this.folders = folders;
    for (const file of this.sources.keys()) if (!listed.has(file)) this.sources.delete(file);

    const isDue = (file: string): boolean => {
      const before = this.sources.get(file);
      return (
        !before || !changed || [...changed].some((target) => target === file || affects(before.survey.reads, target))
      );
    };
    const updated = new Map<string, Source | undefined>();
    for (const file of files.filter(isDue)) {
      const text = readSource(file);
      if (text === undefined) continue;
      updated.set(file, this.sources.get(file));
      this.sources.set(file, { text, survey: await pass.survey(file, text) });
    }
    return updated;
  }
}
