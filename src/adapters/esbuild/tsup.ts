// tsup runs a single esbuild build for each change, and watches only the files that were there when it started.
import fs from 'node:fs';
import path from 'node:path';
import { performance } from 'node:perf_hooks';
import type { BuildOptions } from 'esbuild';
import { hash, touch, tryRead } from '../../core/fs';
import { isString } from '../../core/guards';
import { type Analysis, type ImporterState, type Service, type TransformInput, withAnswers } from '../../service';

/**
 * tsup doesn't tell a plugin of `watch`, which may come from a flag, its config or its API. But it then has watchers
 * that keep the process alive, as ours never do.
 */
function isWatching(): boolean {
  return process.getActiveResourcesInfo().some((resource) => resource === 'FSEventWrap' || resource === 'StatWatcher');
}

function rebuild(importer: string, { entryPoints = [], absWorkingDir = '' }: BuildOptions): void {
  if (!isWatching()) return;
  touch(importer);
  // The importer may be newer than tsup's watcher, or have been only in builds that failed.
  const entry = Object.values(entryPoints).find(isString);
  if (entry) touch(path.resolve(absWorkingDir, entry));
}

/** The members that may have come since tsup started, and whose edits it would then miss. */
function newMembers({ imports }: Analysis, importer: string): string[] {
  return imports
    .flatMap(({ wildcard }) => wildcard?.files() ?? [])
    .map((file) => path.resolve(importer, '..', file))
    .filter((file) => (fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0) > performance.timeOrigin);
}

/** Under `tsup --watch`, starts a build whenever this importer's matches change. */
export function followInTsup(
  service: Service,
  input: TransformInput,
  found: Analysis,
  options: BuildOptions = {},
): void {
  const format = options.define?.TSUP_FORMAT;
  if (format === undefined || !found.digest) return;
  const unwatched = newMembers(found, input.filename);
  const stateOf = ({ digest, dependencies }: Analysis): ImporterState => ({
    digest: digest + hash(JSON.stringify(unwatched.map(tryRead))),
    dependencies: { ...dependencies, files: new Set([...dependencies.files, ...unwatched]) },
  });
  const again = { ...input, hostContext: withAnswers(input.hostContext, found) };
  // The builds of each format run side by side, and may see a folder before and after a change.
  const id = JSON.stringify([input.filename, format, options.entryPoints, options.outdir]);
  service.watch(id, {
    ...stateOf(found),
    reanalyze: () => stateOf(service.analyze(again)),
    onStale: () => rebuild(input.filename, options),
  });
}
