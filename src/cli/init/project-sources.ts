// A package's own sources: their inline wildcards, and which of them an entry file reaches.
import path from 'node:path';
import { Disk, isInside, TEST, withSlashes } from '../../core/fs';
import { ImportGraph } from '../../project/import-graph';
import { listSources } from '../../project/sources';
import { formatLocation, Workspace } from '../../project/workspace';

export interface InlineWildcard {
  readonly file: string;
  /** Its file and line, and its specifier. */
  readonly place: string;
  readonly isExported: boolean;
}

export class ProjectSources {
  private readonly reached = new Map<string, ReadonlySet<string>>();

  private constructor(
    private readonly root: string,
    /** Without those of the packages inside this one. */
    readonly files: readonly string[],
    /** The folders of those packages. */
    readonly packages: readonly string[],
    readonly wildcards: readonly InlineWildcard[],
    readonly workspace: Workspace,
    private readonly graph: ImportGraph,
  ) {}

  static async read(root: string): Promise<ProjectSources> {
    const { files: all, others } = listSources(root, new Disk());
    const packages = others
      .filter((it) => path.basename(it) === 'package.json')
      .map((it) => path.dirname(it))
      .filter((it) => it !== root);
    const isOwn = (file: string): boolean => !packages.some((folder) => isInside(folder, file));
    const workspace = new Workspace(root);
    await workspace.update(all.filter(isOwn));
    const wildcards = [...workspace.sources].flatMap(([file, { analysis }]) =>
      analysis.imports
        .filter(({ syntax }) => syntax.bindings.length > 0 && !syntax.bindings.every((it) => it.isType))
        .map((it) => ({
          file,
          place: `${formatLocation(it)}: '${it.syntax.specifier}'`,
          isExported: it.syntax.form === 'export',
        })),
    );
    return new ProjectSources(
      root,
      all.filter(isOwn),
      packages,
      wildcards,
      workspace,
      new ImportGraph(root, workspace.sources),
    );
  }

  /** The files that these load, directly or not, as far as their text shows. The paths may start from the root. */
  reachedFrom(entries: readonly string[]): ReadonlySet<string> {
    const id = entries.join('\0');
    if (!this.reached.has(id)) this.reached.set(id, this.graph.reachedFrom(entries));
    return this.reached.get(id)!;
  }

  isTest(file: string): boolean {
    const name = withSlashes(path.relative(this.root, file));
    return TEST.test(name) || /(^|\/)(tests?|spec)(\/|\.\w+$)/.test(name);
  }

  reachedFromTests(): ReadonlySet<string> {
    return this.reachedFrom(this.files.filter((file) => this.isTest(file)));
  }
}
