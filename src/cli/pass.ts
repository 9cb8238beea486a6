import fs from 'node:fs';
import path from 'node:path';
import { Disk } from '../disk';
import { expireIndex } from '../disk/freshness';
import { readSource } from '../disk/io';
import { attempt, WildcardError } from '../errors';
import { configOfAsync } from '../project/load';
import type { Located } from '../project/project';
import type { Scene } from '../project/search';
import { plainSurvey, type Survey, surveyAsync } from '../survey';
import { isPlainIn } from '../survey/examine';
import { isPlain, sniff } from '../survey/sniff';

/** A source's text. In UTF-16, its wildcards would otherwise go unseen. */
export function readScript(file: string): string | undefined {
  const text = readSource(file);
  if (!text?.includes('\0')) return text;
  const decoded = attempt(() => new Disk().text(file)) ?? fs.readFileSync(file, 'latin1').replaceAll('\0', '');
  if (!/^(\ufffd\ufffd|[^\0]\0|\0)/.test(text) || isPlain(sniff(decoded), file, new Disk())) return text;
  throw new WildcardError(`${file} is in UTF-16, which Babel and bundlers can't read. Save it as UTF-8.`);
}

/** One look at many sources, which share what they can. */
export class Pass {
  readonly disk = new Disk();
  private readonly scene: Scene;
  private readonly projects = new Map<string, Located>();
  /** By folder and imports: the files of one folder tend to import the same things. */
  private readonly plain = new Map<string, Survey>();

  constructor(env?: string) {
    this.scene = { host: 'tool', env };
    expireIndex();
  }

  async survey(filename: string, source: string): Promise<Survey> {
    const [leads, folder] = [sniff(source), path.dirname(filename)];
    const mayBePlain = leads.patterns.length === 0 && !leads.obscure;
    // An importer may stand beside a folder of its own name, which then means something else to it alone.
    const isNamesake = leads.folders.some((it) => path.basename(filename).startsWith(`${path.posix.basename(it)}.`));
    const id = `${isNamesake ? filename : folder}\0${leads.folders.join('\0')}`;
    const known = mayBePlain && this.plain.get(id);
    if (known) return known;

    const disk = this.disk.fork();
    if (mayBePlain && (isPlain(leads, filename, disk) || isPlainIn(await this.project(filename), leads, disk))) {
      const plain = plainSurvey(disk);
      this.plain.set(id, plain);
      return plain;
    }
    return surveyAsync({
      source,
      filename,
      scene: this.scene,
      isWholeFile: true,
      types: 'seen',
      disk,
      tracksChanges: true,
    });
  }

  /** Ruling out `@/dir` takes only the aliases, so the config is read once for a folder, not for each file. */
  private async project(filename: string): Promise<Located> {
    const folder = path.dirname(filename);
    if (!this.projects.has(folder))
      this.projects.set(folder, (await configOfAsync({ filename, scene: this.scene })).project);
    return { ...this.projects.get(folder)!, importer: filename };
  }
}
