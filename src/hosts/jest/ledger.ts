// Jest notes a file's dependencies once, and again only when the file's time changes. The ledger lists the files whose
// note rests on a folder, so that they can be touched when it no longer holds.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { hash, readSource, touch, writeIfChanged } from '../../disk/io';
import { Disk } from '../../disk';
import type { Survey } from '../../survey';
import { isAnsweredByFile, type Receipt, receiptOf, redeem } from '../../survey/receipt';
import type { Importer } from '../../survey/watch';
import { surveyForJest, type Upstream } from './question';

/** One Jest project, as JSON. */
export interface Setup {
  readonly rootDir: string;
  readonly transforms: readonly (readonly [pattern: string, upstream: Upstream])[];
  /** The user's own dependency extractor. */
  readonly extractor?: string;
  readonly folder: string;
}

export class Ledger {
  private readonly entries: string;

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
    const found = this.survey(file, source);
    const entry = path.join(this.entries, hash(file));
    const matters = found.digest !== '' || [...found.reads.probes].some((probe) => !isAnsweredByFile(probe));
    if (matters) writeIfChanged(entry, JSON.stringify({ file, receipt: receiptOf(found, this.setup.rootDir) }));
    else if (fs.existsSync(entry)) fs.rmSync(entry, { force: true });
    return found;
  }

  /** Touches the importers that are stale, and gives all of them. */
  review(): Map<string, Importer> {
    const importers = new Map<string, Importer>();
    for (const { name, real } of new Disk().list(this.entries)) {
      const text = name.startsWith('.') ? undefined : readSource(real);
      if (text === undefined) continue;
      const { file, receipt }: { file: string; receipt: Receipt } = JSON.parse(text);
      const look = (): Survey | undefined => {
        const source = readSource(file);
        return source === undefined ? undefined : this.enter(file, source);
      };
      const reads = redeem(receipt, this.setup.rootDir, look);
      if (!reads) touch(file);
      const state = reads ? { reads, digest: receipt.digest } : look();
      if (state) importers.set(file, { digest: state.digest, reads: state.reads, look, onStale: () => touch(file) });
      else fs.rmSync(real, { force: true });
    }
    return importers;
  }

  private survey(file: string, source: string): Survey {
    const upstream = this.setup.transforms.find(([pattern]) => new RegExp(pattern).test(file))?.[1];
    return surveyForJest(source, file, this.setup.rootDir, upstream);
  }
}
