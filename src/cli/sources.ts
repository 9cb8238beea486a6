// The project's source files, less those that git ignores.
import path from 'node:path';
import ignore from 'ignore';
import { type Disk, statKind, realPath } from '../fs';
import { isComponentFile, isScriptFile, upwards, withSlashes } from '../fs/paths';
import { OUTPUT } from '../generated';
import { attempt } from '../errors';
import { warn } from '../warnings';

/**
 * Whether one .gitignore ignores a path, or `undefined` if it has no rule for it. A folder's path ends in a separator.
 */
type Verdict = (target: string) => boolean | undefined;

/** Git sets `core.ignoreCase` where the file system ignores case. */
const ignoresCase = (folder: string): boolean => statKind(path.join(folder, '.GITIGNORE')) === 'file';

function readGitignore(folder: string, disk: Disk): Verdict[] {
  const file = path.join(folder, '.gitignore');
  if (statKind(file) !== 'file') return [];
  const rules = ignore({ allowRelativePaths: true, ignorecase: ignoresCase(folder) }).add(
    attempt(() => disk.text(file)) ?? '',
  );
  const start = path.join(folder, path.sep).length;
  return [
    (target) => {
      const { ignored, unignored } = rules.test(withSlashes(target.slice(start)));
      return ignored || (unignored ? false : undefined);
    },
  ];
}

export function listSources(root: string, disk: Disk, obeysGit = true): { files: string[]; folders: string[] } {
  const files: string[] = [];
  const folders: string[] = [];

  function visit(folder: string, realFolder: string, inherited: readonly Verdict[]): void {
    const entries = attempt(() => disk.list(folder));
    if (!entries) return warn(`Can't read ${folder}, so its wildcards are skipped. Check its permissions.`);
    // The nearest .gitignore takes precedence.
    const rules = entries.some(({ name }) => name === '.gitignore')
      ? [...readGitignore(folder, disk), ...inherited]
      : inherited;
    const isIgnored = (target: string): boolean =>
      obeysGit && (rules.map((rule) => rule(target)).find((verdict) => verdict !== undefined) ?? false);
    const [prefix, realPrefix] = [path.join(folder, path.sep), path.join(realFolder, path.sep)];
    folders.push(folder);
    for (const { name, spelling, kind, real } of entries) {
      const target = prefix + spelling;
      if (
        kind === 'file' &&
        (isScriptFile(name) || isComponentFile(name)) &&
        !name.startsWith('._') &&
        !isIgnored(target)
      )
        files.push(target);
      // As in git, a link to a folder isn't followed.
      if (kind !== 'folder' || real !== realPrefix + spelling || ['node_modules', '.git', OUTPUT].includes(name))
        continue;
      if (!isIgnored(target + path.sep)) visit(target, real, rules);
    }
  }

  const above = [...upwards(root)];
  const top = above.findIndex((folder) => statKind(path.join(folder, '.git')) !== 'missing');
  const inherited = above.slice(1, top + 1).flatMap((folder) => readGitignore(folder, disk));
  // A project that its repository ignores whole, such as a scratch folder, still has sources.
  visit(
    root,
    realPath(root),
    inherited.filter((rule) => !rule(path.join(root, path.sep))),
  );
  return { files, folders };
}
