// A package's own sources: their inline wildcards, and which of them an entry file reaches.
import path from 'node:path';
import { Disk, isInside, withSlashes } from '../../core/fs';
import { isTest } from '../../core/resolve/files/unmeant';
import { hasComment } from '../../project/lists';
import { ImportGraph } from '../../project/import-graph';
import { listPackages } from '../../project/packages';
import { listSources } from '../../project/sources';
import { formatLocation, Workspace } from '../../project/workspace';

export interface InlineWildcard {
  readonly file: string;
  /** Its file and line, and its specifier. */
  readonly place: string;
  readonly isExported: boolean;
  readonly isType: boolean;
  readonly isInTest: boolean;
}

export interface ProjectSources {
  /** Without those of the packages inside this one. */
  readonly files: readonly string[];
  /** At a workspace's root, its packages. */
  readonly packages: readonly string[];
  readonly tests: readonly string[];
  readonly wildcards: readonly InlineWildcard[];
  /** Some file has a `@wildcard` comment, here or in a package inside. */
  readonly hasSyncedList: boolean;
  readonly workspace: Workspace;
  readonly graph: ImportGraph;
}

export async function readSources(root: string): Promise<ProjectSources> {
  const { files: all, others } = listSources(root, new Disk());
  const inner = others.filter((file) => path.basename(file) === 'package.json').map((file) => path.dirname(file));
  const files = all.filter((file) => !inner.some((folder) => folder !== root && isInside(folder, file)));
  function isForTests(file: string): boolean {
    const below = withSlashes(path.relative(root, file));
    return isTest(below) || /(^|\/)(tests?|spec)(\/|\.\w+$)/.test(below);
  }
  const workspace = new Workspace(root);
  await workspace.update(files);
  const wildcards = [...workspace.sources].flatMap(([file, { analysis }]) =>
    analysis.imports
      .filter(({ syntax }) => syntax.bindings.length > 0)
      .map((found) => ({
        file,
        place: `${formatLocation(found)}: '${found.syntax.specifier}'`,
        isExported: found.syntax.form === 'export',
        isType: found.syntax.bindings.every(({ isType }) => isType),
        isInTest: isForTests(file),
      })),
  );
  const graph = new ImportGraph(root, workspace.sources);
  const [tests, packages] = [files.filter(isForTests), listPackages(root)];
  return { files, packages, tests, wildcards, hasSyncedList: all.some(hasComment), workspace, graph };
}
