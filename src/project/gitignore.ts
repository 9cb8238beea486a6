import path from 'node:path';
import ignore from 'ignore';
import { ignoreUserError } from '../core/errors';
import { type Disk, isInside, statKind, upwards, withSlashes } from '../core/fs';

/** Whether one .gitignore ignores a path, or `undefined` if it has no rule for it. A folder's path ends in a separator. */
type IgnoreRules = (target: string) => boolean | undefined;

export const isCheckout = (folder: string): boolean => statKind(path.join(folder, '.git')) !== 'missing';

function readRules(folder: string, disk: Disk): IgnoreRules[] {
  const file = path.join(folder, '.gitignore');
  if (statKind(file) !== 'file') return [];
  // Git sets `core.ignoreCase` where the file system ignores case.
  const ignorecase = statKind(path.join(folder, '.GITIGNORE')) === 'file';
  const rules = ignore({ allowRelativePaths: true, ignorecase }).add(ignoreUserError(() => disk.text(file)) ?? '');
  const start = path.join(folder, path.sep).length;
  return [
    (target) => {
      const { ignored, unignored } = rules.test(withSlashes(target.slice(start)));
      return ignored || (unignored ? false : undefined);
    },
  ];
}

/** What the .gitignore files of a project, and of its repository above it, say of the paths inside it. */
export class GitIgnore {
  /** By folder, the rules that hold in it, nearest first. */
  private readonly rules = new Map<string, readonly IgnoreRules[]>();

  constructor(
    private readonly root: string,
    private readonly disk: Disk,
  ) {
    const above = [...upwards(root)];
    const top = above.findIndex(isCheckout);
    const inherited = above.slice(1, top + 1).flatMap((folder) => readRules(folder, disk));
    // A project that its repository ignores whole, such as a scratch folder, still has sources.
    this.rules.set(root, [
      ...readRules(root, disk),
      ...inherited.filter((ignores) => !ignores(path.join(root, path.sep))),
    ]);
  }

  /** The path need not exist. */
  ignores(target: string, isFolder = false): boolean {
    const verdicts = this.rulesIn(path.dirname(target)).map((rules) => rules(isFolder ? target + path.sep : target));
    return verdicts.find((verdict) => verdict !== undefined) ?? false;
  }

  private rulesIn(folder: string): readonly IgnoreRules[] {
    if (!this.rules.has(folder)) {
      const isOwn = isInside(this.root, folder);
      this.rules.set(folder, isOwn ? [...readRules(folder, this.disk), ...this.rulesIn(path.dirname(folder))] : []);
    }
    return this.rules.get(folder)!;
  }
}
