// A package's own sources: their inline wildcards, and which of them an entry file reaches.
import path from 'node:path';
import { configWithoutBabel } from '../../config';
import { orNothing } from '../../errors';
import { Disk } from '../../fs';
import { readSource } from '../../fs/io';
import { INSTALLED, isInside, isScriptFile, withSlashes } from '../../fs/paths';
import { findModule } from '../../resolve/base/modules';
import { TEST } from '../../resolve/members/warnings';
import { listSources } from '../sources';
import { formatLocation, Workspace } from '../workspace';

export interface InlineWildcard {
  readonly file: string;
  /** Its file and line, and its specifier. */
  readonly place: string;
  readonly isExported: boolean;
  readonly members: readonly string[];
}

const SPECIFIER = /\b(?:from|import|require)[\s(]*['"`]([^'"`\n]+)['"`]/g;

export class ProjectSources {
  private readonly reached = new Map<string, Set<string>>();

  private constructor(
    private readonly root: string,
    /** Without those of the packages inside this one. */
    readonly files: readonly string[],
    /** The folders of those packages. */
    readonly packages: readonly string[],
    readonly wildcards: readonly InlineWildcard[],
  ) {}

  static async read(root: string): Promise<ProjectSources> {
    const { files: all, others } = listSources(root, new Disk());
    const packages = others
      .filter((it) => path.basename(it) === 'package.json')
      .map((it) => path.dirname(it))
      .filter((it) => it !== root);
    const isOwn = (file: string): boolean => !packages.some((folder) => isInside(folder, file));
    const workspace = new Workspace(root);
    await workspace.update(undefined, isOwn);
    const wildcards = [...workspace.sources].flatMap(([file, { analysis }]) =>
      analysis.imports
        .filter(({ syntax }) => syntax.bindings.length > 0 && !syntax.bindings.every((it) => it.isType))
        .map((it) => ({
          file,
          place: `${formatLocation(it)}: '${it.syntax.specifier}'`,
          isExported: it.syntax.form === 'export',
          members: (it.wildcard?.files() ?? []).map((member) => path.resolve(file, '..', member)),
        })),
    );
    return new ProjectSources(root, all.filter(isOwn), packages, wildcards);
  }

  /** The files that these load, directly or not, as far as their text shows. The paths may start from the root. */
  reachedFrom(entries: readonly string[]): ReadonlySet<string> {
    const id = entries.join('\0');
    if (!this.reached.has(id)) {
      const [files, disk] = [new Set(entries.map((it) => path.resolve(this.root, it))), new Disk()];
      for (const file of files) {
        const text = isScriptFile(file) ? (orNothing(() => readSource(file)) ?? '') : '';
        const context = orNothing(() => configWithoutBabel({ filename: file, hostContext: { host: 'tool' } }).context);
        const imported = [...text.matchAll(SPECIFIER)].flatMap(
          ([, specifier]) => (context && findModule(specifier!, context, disk)) ?? [],
        );
        const members = this.wildcards.filter((it) => it.file === file).flatMap((it) => it.members);
        for (const it of [...imported, ...members])
          if (isInside(this.root, it) && !INSTALLED.test(it.slice(this.root.length))) files.add(it);
      }
      this.reached.set(id, files);
    }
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
