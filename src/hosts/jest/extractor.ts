// Tells Jest which files a wildcard stands for, for --findRelatedTests, --onlyChanged and --watch.
import fs from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../errors';
import { load, tryResolve } from '../../project/installed';
import { examiner } from '../../survey';
import { FolderWatcher } from '../../survey/folders';
import { ImporterWatcher } from '../../survey/watch';
import { presetOf, rooted, rootFor } from './guess';
import { Ledger } from './ledger';
import type { Setup, Written } from './setup';

type Extract = (code: string) => Iterable<string>;

interface Extractor {
  extract(code: string, file: string, defaultExtract: Extract): Iterable<string>;
  getCacheKey?(): string;
}

function usersOwn(written: Written, file: string): Extractor | undefined {
  const root = rootFor(file, written);
  const name = written.dependencyExtractor ?? orNothing(() => presetOf(written, root).dependencyExtractor);
  const found = name && [root, process.cwd()].map((from) => tryResolve(rooted(name, from), from)).find(Boolean);
  const loaded = found ? load(found) : undefined;
  return loaded?.default ?? loaded;
}

/** In watch mode, Jest also keeps compiled files in memory, by their time. Touching an importer clears that too. */
function follow(ledger: Ledger): void {
  const importers = new ImporterWatcher({ settleMs: 0 });
  const review = (): unknown =>
    orNothing(() => ledger.review().forEach((importer, file) => importers.track(file, importer)));
  fs.mkdirSync(ledger.entries, { recursive: true });
  new FolderWatcher(review).add([ledger.entries]);
  review();
}

export function extractorFor(setup: Setup): Extractor {
  const ledger = new Ledger(setup);
  let upstream: Extractor | undefined;
  let isSought = false;
  let isFollowed = !process.argv.some((argument) => /^--watch(All|-all)?(=true)?$/.test(argument));
  return {
    extract(code, file, defaultExtract) {
      if (!isSought) [upstream, isSought] = [usersOwn(setup.written, file), true];
      // A broken Babel config is for the transformer to report, with the test that it fails.
      const findings = orNothing(() => ledger.enter(file, code).findings) ?? [];
      const matched = findings.flatMap((finding) =>
        finding.status === 'expanded' ? finding.values.flatMap(examiner().pathsOf) : [],
      );
      return new Set([...(upstream ? upstream.extract(code, file, defaultExtract) : defaultExtract(code)), ...matched]);
    },
    // Jest calls this in its main process, just before it looks for changed files.
    getCacheKey() {
      if (isFollowed) orNothing(() => ledger.review());
      else follow(ledger);
      isFollowed = true;
      return `${ledger.id()} ${usersOwn(setup.written, path.resolve('_'))?.getCacheKey?.() ?? ''}`;
    },
  };
}
