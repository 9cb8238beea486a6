// A package's own sources, and their inline wildcards.
import path from 'node:path';
import { Disk, isInside, withSlashes } from '../../../core/fs';
import { isTest } from '../../../core/resolve/files/unmeant';
import { hasComment } from '../../../project/lists';
import { listPackages } from '../../../project/packages';
import { listSources } from '../../../project/sources';
import { formatLocation, Workspace } from '../../../project/workspace';

export interface InlineWildcard {
  readonly file: string;
  /** Its file and line, and its specifier. */
  readonly place: string;
  /** What must compile it: nothing if it takes only types, and a test runner will do if it is in a test. */
  readonly needs: 'nothing' | 'a test runner' | 'a build';
}

export interface ProjectSources {
  /** Without those of the packages inside this one. */
  readonly files: readonly string[];
  /** At a workspace's root, its packages. */
  readonly packages: readonly string[];
  readonly wildcards: readonly InlineWildcard[];
  /** Some file has a `@wildcard` comment, here or in a package inside. */
  readonly hasSyncedList: boolean;
  readonly workspace: Workspace;
}

export function listWildcards(root: string, workspace: Workspace): InlineWildcard[] {
  return [...workspace.sources].flatMap(([file, { analysis }]) => {
    const below = withSlashes(path.relative(root, file));
    const isInTest = isTest(below) || /(^|\/)(tests?|spec)(\/|\.\w+$)/.test(below);
    const inline = analysis.imports.filter(({ syntax }) => syntax.bindings.length > 0);
    return inline.map((found): InlineWildcard => {
      const place = `${formatLocation(found)}: '${found.syntax.specifier}'`;
      if (found.syntax.bindings.every(({ isType }) => isType)) return { file, place, needs: 'nothing' };
      return { file, place, needs: isInTest ? 'a test runner' : 'a build' };
    });
  });
}

export async function readSources(root: string): Promise<ProjectSources> {
  const { files: all, others } = listSources(root, new Disk());
  const inner = others.filter((file) => path.basename(file) === 'package.json').map((file) => path.dirname(file));
  const files = all.filter((file) => !inner.some((folder) => folder !== root && isInside(folder, file)));
  const workspace = new Workspace(root);
  await workspace.update(files);
  const wildcards = listWildcards(root, workspace);
  return { files, packages: listPackages(root), wildcards, hasSyncedList: all.some(hasComment), workspace };
}
