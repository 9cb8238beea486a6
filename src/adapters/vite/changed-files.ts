// Makes `vitest --changed` and `vitest related` count an importer as changed when one of its members comes or goes.
import type { HostContext } from '../../core/config';
import { ignoreAnyError } from '../../core/errors';
import { Disk, INSTALLED, isComponentFile, isScriptFile, readSource, statKind, withSlashes } from '../../core/fs';
import { isString } from '../../core/guards';
import type { Service } from '../../service';
import { AddedOrDeleted } from '../changes/added-or-deleted';
import { listAddedOrDeleted, listFiles } from '../changes/git';

export interface Vitest {
  readonly config: {
    readonly root: string;
    readonly related?: string[];
    readonly experimental?: { readonly vcsProvider?: unknown };
  };
  /** Older versions of Vitest have none. */
  readonly vcs?: { findChangedFiles(options: { root: string; changedSince?: string | boolean }): Promise<string[]> };
}

export function addImportersToChanges({ config, vcs }: Vitest, service: Service, hostContext: HostContext): void {
  /** Vitest asks before it has loaded any module, so every source is looked at. Most are dismissed by their text. */
  function findImporters(files: readonly string[]): string[] {
    if (files.length === 0) return [];
    const changes = new AddedOrDeleted(files);
    const disk = new Disk(service.cache);
    const isAffected = (filename: string): boolean => {
      const source = readSource(filename) ?? '';
      const found = service.analyze({ source, filename, hostContext, disk, isWholeFile: true, isProjectScan: true });
      return changes.affect(filename, found);
    };
    // A broken config is for the transform to report.
    return listFiles(config.root)
      .filter((file) => (isScriptFile(file) || isComponentFile(file)) && !INSTALLED.test(file))
      .filter((file) => ignoreAnyError(() => isAffected(file)))
      .map((file) => withSlashes(file));
  }

  // `vitest related` also works where there is no git to list the sources.
  const deleted = config.related?.filter((file) => statKind(file) === 'missing') ?? [];
  config.related?.push(...(ignoreAnyError(() => findImporters(deleted)) ?? []));

  const usesGit = (config.experimental?.vcsProvider ?? 'git') === 'git';
  if (!vcs || !usesGit) return;
  const findChangedFiles = vcs.findChangedFiles.bind(vcs);
  vcs.findChangedFiles = async (options) => {
    const changed = await findChangedFiles(options);
    const changedSince = isString(options.changedSince) ? options.changedSince : undefined;
    return [...changed, ...findImporters(listAddedOrDeleted(options.root, { changedSince }))];
  };
}
