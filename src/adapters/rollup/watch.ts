// What the host's own watcher is told of a module's dependencies.
import path from 'node:path';
import type { Rolldown } from 'vite';
import { type Dependencies, Disk, isInside, realPath, statKind } from '../../core/fs';
import { type Analysis, isAnsweredByFile, leavesOf, nearestFolder, type Service } from '../../service';

export function addWatchFiles(
  context: Rolldown.PluginContext,
  dependencies: Dependencies,
  { imports }: Analysis,
  { root, isVite, service }: { root: string; isVite?: boolean; service: Service },
): void {
  // The host watches a folder recursively, and the build's own output may be inside it. Our own watcher covers
  // such folders.
  const disk = new Disk(service.cache);
  const isNarrow = (folder: string): boolean =>
    !isInside(folder, root) &&
    disk.peek(folder).every(({ kind, real }) => kind !== 'folder' || dependencies.folders.has(real));
  const folders = [...dependencies.folders];
  for (const target of [...(folders.every(isNarrow) ? folders : []), ...dependencies.files])
    context.addWatchFile(target);
  if (!context.meta.watchMode) return;
  const failed = imports.some((resolved) => resolved.status === 'failed');
  for (const checked of dependencies.existence) {
    if (statKind(checked) !== 'missing' || isAnsweredByFile(checked) || checked.includes('node_modules')) continue;
    const folder = nearestFolder(checked);
    // Rollup can wait for one missing name. Vite's bundler needs the whole folder, which is only worth it after a failure.
    context.addWatchFile(
      isVite && failed ? folder : path.join(folder, path.relative(folder, checked).split(path.sep)[0]!),
    );
  }
}

/** The files whose text is written into a module. Vite would misread a name with `#` or `?`. */
export function inlinedFiles({ imports, dependencies }: Analysis, importer: string): string[] {
  return imports
    .flatMap((resolved) => (resolved.status === 'expanded' ? resolved.values.flatMap(leavesOf) : []))
    .flatMap((leaf) => (leaf.kind === 'string' ? realPath(path.resolve(importer, '..', leaf.path)) : []))
    .filter((file) => dependencies.files.has(file) && !/[#?]/.test(file));
}
