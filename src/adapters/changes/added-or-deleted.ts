// With imports written by hand, whoever adds or deletes a member edits its importers too, and a test runner picks the
// tests of those. This tells which importers they would be.
import path from 'node:path';
import { ignoreAnyError } from '../../core/errors';
import { type Dependencies, isInside, realPath, upwards } from '../../core/fs';
import { append } from '../../core/guards';
import { derived } from '../../core/lazy';
import { type Analysis, nearestFolder, type ResolvedImport } from '../../service';

/** Whether a wildcard surely gives the same with and without a file. */
function isIndifferent(resolved: ResolvedImport, file: string, importer: string): boolean {
  if (resolved.status !== 'expanded') return false;
  const { bases, predictKey } = resolved.wildcard;
  if (!predictKey || !bases.some((base) => isInside(base, file))) return false;
  const key = predictKey(file);
  // An index is no member, but `./dir` is a wildcard only while it has none.
  if (key === undefined) return !path.basename(file).startsWith('index.');
  // `import { A } from './dir/*'` doesn't care about b.js.
  const takesOthersByName = resolved.values.every(
    (value) => 'path' in value && predictKey(path.resolve(importer, '..', value.path)) !== key,
  );
  return resolved.values.length > 0 && takesOthersByName;
}

export class AddedOrDeleted {
  /** The files, by the nearest folder above each that still exists. */
  private readonly byFolder = new Map<string, string[]>();
  /** The files, by their own paths and by those of the folders that went with them. */
  private readonly byPath = new Map<string, string[]>();

  constructor(files: readonly string[]) {
    for (const file of files) {
      const folder = nearestFolder(file);
      append(this.byFolder, realPath(folder), file);
      for (const target of upwards(file)) if (!isInside(target, folder)) append(this.byPath, target, file);
    }
  }

  /** A quick test that needs no analysis. It is true of every importer that they affect, and of some others. */
  mayAffect(dependencies: Dependencies): boolean {
    return this.findAmong(dependencies).length > 0;
  }

  affect(importer: string, { imports, dependencies }: Analysis): boolean {
    // An ordinary import may have been a wildcard, if its folder has gone.
    const ofWildcards = new Set(imports.flatMap((resolved) => this.findAmong(resolved.dependencies)));
    if (this.findAmong(dependencies).some((file) => !ofWildcards.has(file))) return true;
    return imports.some((resolved) =>
      this.findAmong(resolved.dependencies).some(
        (file) => !ignoreAnyError(() => isIndifferent(resolved, file, importer)),
      ),
    );
  }

  /** The files that are where an analysis looked. Many importers share an index, so its answer is kept. */
  private readonly findAmong = derived(({ folders, existence, shared }: Dependencies): readonly string[] => [
    ...[...folders].flatMap((folder) => this.byFolder.get(realPath(folder)) ?? []),
    ...[...existence].flatMap((target) => this.byPath.get(target) ?? []),
    ...[...shared].flatMap((index) => this.findAmong(index.dependencies)),
  ]);
}
