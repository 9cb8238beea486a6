// Jest notes a file's dependencies once, and again only when the file's time changes. The ledger lists the files whose
// note rests on a folder, so that they can be touched when it no longer holds.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { hash, readSource, touch, writeIfChanged } from '../../disk/io';
import { Disk } from '../../disk';
import { expireIndex } from '../../disk/freshness';
import type { Scene } from '../../project/search';
import { plainSurvey, survey, type Survey } from '../../survey';
import { isAnsweredByFile, type Receipt, receiptOf, redeem } from '../../survey/receipt';
import { isPlain, sniff } from '../../survey/sniff';
import type { Importer } from '../../survey/watch';
import { guessScene } from './guess';
import type { Setup } from './setup';

interface Entry {
  readonly file: string;
  readonly receipt: Receipt;
  /** What Jest told the transformer, and for which root. */
  readonly told?: { readonly scene: Scene; readonly rootDir: string };
}

export class Ledger {
  readonly entries: string;

  constructor(private readonly setup: Setup) {
    this.entries = path.join(setup.folder, 'importers');
  }

  /** It changes when the ledger is deleted, and Jest then drops the notes that the ledger vouched for. */
  id(): string {
    const file = path.join(this.setup.folder, 'id');
    if (readSource(file) === undefined) writeIfChanged(file, randomUUID());
    return readSource(file) ?? '';
  }

  /** Surveys a file, and enters it. */
  enter(file: string, source: string): Survey {
    const { told } = this.read(hash(file)) ?? {};
    const disk = new Disk();
    const found = isPlain(sniff(source), file, disk)
      ? plainSurvey(disk)
      : survey({
          source,
          filename: file,
          scene: told?.scene ?? guessScene(file, this.setup.written),
          isWholeFile: true,
          tracksChanges: true,
        });
    const matters = found.digest !== '' || [...found.reads.probes].some((probe) => !isAnsweredByFile(probe));
    const receipt = matters ? receiptOf(found, this.entries) : undefined;
    if (receipt) this.write({ file, receipt, told });
    else if (fs.existsSync(path.join(this.entries, hash(file))))
      fs.rmSync(path.join(this.entries, hash(file)), { force: true });
    return found;
  }

  /** The receipt stays, so that the next review sees whether a guess was wrong. Of two projects, the first has its way. */
  learn(file: string, scene: Scene, rootDir: string): void {
    const { receipt = { digest: '' }, told } = this.read(hash(file)) ?? {};
    if (!told || told.rootDir === rootDir) this.write({ file, receipt, told: { scene, rootDir } });
  }

  /** Touches the importers that are stale, and gives all of them. */
  review(): Map<string, Importer> {
    const importers = new Map<string, Importer>();
    expireIndex();
    for (const { name, real } of new Disk().list(this.entries)) {
      const entry = name.startsWith('.') ? undefined : this.read(name);
      if (!entry) continue;
      const { file, receipt } = entry;
      const look = (): Survey | undefined => {
        const source = readSource(file);
        return source === undefined ? undefined : this.enter(file, source);
      };
      const reads = redeem(receipt, this.entries, look);
      if (!reads) touch(file);
      const state = reads ? { reads, digest: receipt.digest } : look();
      if (state) importers.set(file, { digest: state.digest, reads: state.reads, look, onStale: () => touch(file) });
      else fs.rmSync(real, { force: true });
    }
    return importers;
  }

  private read(name: string): Entry | undefined {
    const file = path.join(this.entries, name);
    const text = fs.existsSync(file) ? readSource(file) : undefined;
    return text === undefined ? undefined : JSON.parse(text);
  }

  private write(entry: Entry): void {
    writeIfChanged(path.join(this.entries, hash(entry.file)), JSON.stringify(entry));
  }
}
