import path from 'node:path';
import { Disk } from '../disk';
import type { Located } from '../project/project';
import { isPlain, plainSurvey, projectFrom, type Survey, surveyAsync } from '../survey';
import { loadOptionsAsync } from '../project/load';
import { sniff } from '../survey/sniff';
import { toolOptions } from '../project/search';

/** One look at many sources, which share what they can. */
export class Pass {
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

    const disk = this.disk.fork();
    if (mayBePlain && (isPlain(leads, file, disk) || isPlain(leads, file, disk, await this.project(file)))) {
      const plain = plainSurvey(disk);
      this.plain.set(id, plain);
      return plain;
    }
    return surveyAsync({ source, options: toolOptions(file, this.disk), isWholeFile: true, withTypes: true, disk });
  }

  /** Ruling out `@/dir` takes only the aliases, so the config is read once for a folder, not for each file. */
  private async project(file: string): Promise<Located> {
    const folder = path.dirname(file);
    if (!this.projects.has(folder)) {
      const options = toolOptions(file, this.disk);
      this.projects.set(folder, projectFrom({ options }, await loadOptionsAsync({ options })));
    }
    return this.projects.get(folder)!;
  }
}
