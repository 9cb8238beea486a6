import fs from 'node:fs';
import path from 'node:path';
import { Disk } from '../fs';
import { expireIndex } from '../fs/freshness';
import { readSource } from '../fs/io';
import { attempt, WildcardError } from '../errors';
import { loadConfigAsync } from '../config';
import type { FileContext } from '../config/context';
import type { HostContext } from '../config/search';
import { emptyAnalysis, type Analysis, analyzeAsync } from '../transform/analyze';
import { hasNoWildcardIn } from '../transform/analyzer';
import { hasNoWildcard, prefilter } from '../transform/prefilter';

/** A source's text. In UTF-16, its wildcards would otherwise go unseen. */
export function readScript(file: string): string | undefined {
  const text = readSource(file);
  if (!text?.includes('\0')) return text;
  const decoded = attempt(() => new Disk().text(file)) ?? fs.readFileSync(file, 'latin1').replaceAll('\0', '');
  if (!/^(\ufffd\ufffd|[^\0]\0|\0)/.test(text) || hasNoWildcard(prefilter(decoded), file, new Disk())) return text;
  throw new WildcardError(`${file} is in UTF-16, which Babel and bundlers can't read. Save it as UTF-8.`);
}

/** Analyzes many sources at one moment, sharing folder listings and configs among them. */
export class Pass {
  readonly disk = new Disk();
  private readonly hostContext: HostContext;
  private readonly projects = new Map<string, FileContext>();
  /**
   * Results for files with no wildcard, by folder and imports, since the files of one folder tend to import the same
   * things.
   */
  private readonly plain = new Map<string, Analysis>();

  constructor(env?: string) {
    this.hostContext = { host: 'tool', env };
    expireIndex();
  }

  async analyze(filename: string, source: string): Promise<Analysis> {
    const [candidates, folder] = [prefilter(source), path.dirname(filename)];
    const mayBePlain = candidates.patterns.length === 0 && !candidates.needsParse;
    // An importer may stand beside a folder of its own name, which then means something else to it alone.
    const isNamesake = candidates.folders.some((it) =>
      path.basename(filename).startsWith(`${path.posix.basename(it)}.`),
    );
    const id = `${isNamesake ? filename : folder}\0${candidates.folders.join('\0')}`;
    const known = mayBePlain && this.plain.get(id);
    if (known) return known;

    const disk = this.disk.fork();
    if (
      mayBePlain &&
      (hasNoWildcard(candidates, filename, disk) || hasNoWildcardIn(await this.context(filename), candidates, disk))
    ) {
      const plain = emptyAnalysis(disk);
      this.plain.set(id, plain);
      return plain;
    }
    return analyzeAsync({
      source,
      filename,
      hostContext: this.hostContext,
      isWholeFile: true,
      types: 'seen',
      disk,
      tracksChanges: true,
    });
  }

  /** Ruling out `@/dir` takes only the aliases, so the config is read once for a folder, not for each file. */
  private async context(filename: string): Promise<FileContext> {
    const folder = path.dirname(filename);
    if (!this.projects.has(folder))
      this.projects.set(folder, (await loadConfigAsync({ filename, hostContext: this.hostContext })).context);
    return { ...this.projects.get(folder)!, importer: filename };
  }
}
