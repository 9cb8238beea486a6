// Tells Jest which files a wildcard stands for, for --findRelatedTests, --onlyChanged and --watch.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { ignoreAnyError } from '../../core/errors';
import { warnOfFailedTouch } from '../../core/fs';
import { FolderWatcher, load, pathsOf, Service, tryResolve } from '../../service';
import { findRoot, loadPreset, rooted } from './guess';
import { ImporterIndex } from './importer-index';
import { listenToSearch, type SearchListener } from './search-source';
import type { JestSetup, UserConfig } from './setup';

type Extract = (code: string) => Iterable<string>;

interface Extractor {
  extract(code: string, file: string, defaultExtract: Extract): Iterable<string>;
  getCacheKey?(): string;
}

function usersOwn(written: UserConfig, file: string): Extractor | undefined {
  const root = findRoot(file, written);
  const name = written.dependencyExtractor ?? ignoreAnyError(() => loadPreset(written, root).dependencyExtractor);
  const found = name && [root, process.cwd()].map((from) => tryResolve(rooted(name, from), from)).find(Boolean);
  const loaded = found ? load(found) : undefined;
  return loaded?.default ?? loaded;
}

/** Touches each importer as it goes stale. Jest then extracts it again, and starts a run even for a file that it doesn't watch. */
function follow(importerIndex: ImporterIndex, service: Service): void {
  const review = (): unknown =>
    ignoreAnyError(() => importerIndex.review().forEach((importer, file) => service.watch(file, importer)));
  fs.mkdirSync(importerIndex.entries, { recursive: true });
  new FolderWatcher(service.cache, review).add([importerIndex.entries]);
  review();
}

function createSearchListener(importerIndex: ImporterIndex, service: Service): SearchListener {
  /** Jest has old dependencies for these until it is started again, so they always count as changed. */
  const untouched = new Set<string>();
  let isFollowed = false;
  return {
    onWatch() {
      if (isFollowed) return;
      isFollowed = true;
      importerIndex.onFailedTouch = (file, error) => {
        untouched.add(file);
        warnOfFailedTouch(file, error);
      };
      follow(importerIndex, service);
    },
    // A broken Babel config is for the transformer to report.
    findImporters: (files) => [...(ignoreAnyError(() => importerIndex.findAffected(files)) ?? []), ...untouched],
  };
}

export function createExtractor(setup: JestSetup): Extractor {
  const service = new Service({ sharesPluginCache: true, settleMs: 0 });
  service.invalidate();
  const importerIndex = new ImporterIndex(setup, service);
  let upstream: Extractor | undefined;
  let isSought = false;
  const searchListener = createSearchListener(importerIndex, service);
  return {
    extract(code, file, defaultExtract) {
      if (!isSought) [upstream, isSought] = [usersOwn(setup.written, file), true];
      // A broken Babel config is for the transformer to report, with the test that it fails.
      const imports = ignoreAnyError(() => importerIndex.add(file, code).imports) ?? [];
      const matched = imports.flatMap((resolved) =>
        resolved.status === 'expanded' ? resolved.values.flatMap(pathsOf) : [],
      );
      return new Set([...(upstream ? upstream.extract(code, file, defaultExtract) : defaultExtract(code)), ...matched]);
    },
    // Jest calls this in its main process, just before it looks for changed files.
    getCacheKey() {
      listenToSearch(searchListener);
      // After a review that failed, nothing that Jest has extracted can be trusted.
      const id = ignoreAnyError(() => importerIndex.review()) ? importerIndex.id() : randomUUID();
      return `${id} ${usersOwn(setup.written, path.resolve('_'))?.getCacheKey?.() ?? ''}`;
    },
  };
}
