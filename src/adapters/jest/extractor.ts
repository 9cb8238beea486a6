// Tells Jest which files a wildcard stands for, for --findRelatedTests, --onlyChanged and --watch.
import fs from 'node:fs';
import path from 'node:path';
import { ignoreAnyError } from '../../core/errors';
import { FolderWatcher, load, pathsOf, Service, tryResolve } from '../../service';
import { findRoot, loadPreset, rooted } from './guess';
import { ImporterIndex } from './importer-index';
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

/** In watch mode, Jest also keeps compiled files in memory, by their time. Touching an importer clears that too. */
function follow(importerIndex: ImporterIndex, service: Service): void {
  const review = (): unknown =>
    ignoreAnyError(() => importerIndex.review().forEach((importer, file) => service.watch(file, importer)));
  fs.mkdirSync(importerIndex.entries, { recursive: true });
  new FolderWatcher(service.cache, review).add([importerIndex.entries]);
  review();
}

export function createExtractor(setup: JestSetup): Extractor {
  const service = new Service({ sharesPluginCache: true, settleMs: 0 });
  service.invalidate();
  const importerIndex = new ImporterIndex(setup, service);
  let upstream: Extractor | undefined;
  let isSought = false;
  let isFollowed = !process.argv.some((argument) => /^--watch(All|-all)?(=true)?$/.test(argument));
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
      if (isFollowed) ignoreAnyError(() => importerIndex.review());
      else follow(importerIndex, service);
      isFollowed = true;
      return `${importerIndex.id()} ${usersOwn(setup.written, path.resolve('_'))?.getCacheKey?.() ?? ''}`;
    },
  };
}
