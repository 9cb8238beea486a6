// Which of a package's files an entry file loads, as far as their text shows.
import path from 'node:path';
import { configWithoutBabel } from '../core/config';
import { ignoreAnyError } from '../core/errors';
import { findSpecifiers } from '../core/exports/specifiers';
import { Disk, INSTALLED, isComponentFile, isInside, isRelative, isScriptFile, tryRead } from '../core/fs';
import { findModule } from '../core/resolve/base/modules';
import type { WorkspaceFile } from './workspace';

export class ImportGraph {
  private readonly disk = new Disk();
  private readonly imports = new Map<string, readonly string[]>();
  /** By specifier and the place that it is resolved from. */
  private readonly targets = new Map<string, string | undefined>();

  constructor(
    private readonly root: string,
    /** These give the wildcards' members. */
    private readonly sources: ReadonlyMap<string, WorkspaceFile>,
  ) {}

  /** The entries, and the files that they load, directly or not. Their paths may start from the root. */
  reachedFrom(entries: readonly string[]): ReadonlySet<string> {
    const files = new Set(entries.map((entry) => path.resolve(this.root, entry)));
    for (const file of files) {
      if (!this.imports.has(file)) this.imports.set(file, this.readImports(file));
      for (const imported of this.imports.get(file)!) files.add(imported);
    }
    return files;
  }

  /** The package's files that one file imports. Only the specifiers that are wanted are resolved. */
  readImports(file: string, isWanted: (specifier: string) => boolean = () => true): string[] {
    const source = this.sources.get(file);
    const isSource = isScriptFile(file) || isComponentFile(file);
    const text = source?.text ?? (isSource ? tryRead(file) : undefined) ?? '';
    const imported = findSpecifiers(text).flatMap(
      ({ specifier }) => (isWanted(specifier) && this.resolve(specifier, file)) || [],
    );
    const members = (source?.analysis.imports ?? [])
      .flatMap(({ wildcard }) => wildcard?.files() ?? [])
      .map((member) => path.resolve(file, '..', member));
    const isOwn = (target: string): boolean =>
      isInside(this.root, target) && !INSTALLED.test(target.slice(this.root.length));
    return [...imported, ...members].filter(isOwn);
  }

  private resolve(specifier: string, filename: string): string | undefined {
    const id = isRelative(specifier)
      ? path.resolve(filename, '..', specifier)
      : `${path.dirname(filename)}\0${specifier}`;
    if (!this.targets.has(id)) {
      const context = ignoreAnyError(
        () => configWithoutBabel({ filename, hostContext: { host: 'tool' } }, this.disk.cache).context,
      );
      this.targets.set(id, context && findModule(specifier, context, this.disk));
    }
    return this.targets.get(id);
  }
}
