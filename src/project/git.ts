// What git says of a project: which paths it ignores, and whether it is at work.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { Disk, nfc, statKind, tryRead, upwards } from '../core/fs';
import { GitIgnore, isCheckout } from '../core/fs/gitignore';
import { groupBy } from '../core/guards';

/** Git sets these for its hooks. They would hold in any folder, though they are about one repository. */
const HOOK_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR)$/;
/** One of these is in git's own folder during a command, or between the steps of one. */
const WORK_MARKS = ['index.lock', 'rebase-merge', 'rebase-apply', 'MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD'];

/** Pathspecs for the attributes by which GitHub hides a file's diff. */
const MARKED = ['generated', 'vendored'].flatMap((kind) => [
  `:(attr:linguist-${kind})`,
  `:(attr:linguist-${kind}=true)`,
]);

/** Runs a command that prints paths. It gives `undefined` if git is missing, or refuses the repository. */
function askGit(cwd: string, args: readonly string[], input?: string): string[] | undefined {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.test(name)));
  const options = { cwd, env, input, encoding: 'utf8', maxBuffer: Infinity, windowsHide: true } as const;
  // A repository's config may name a program as its file monitor, which a look at the files shouldn't start.
  const { status, stdout } = spawnSync('git', ['-c', 'core.fsmonitor=', ...args], options);
  // `check-ignore` exits with 1 if no path is ignored.
  if (status !== 0 && status !== 1) return undefined;
  return stdout.split('\0').flatMap((name) => (name === '' ? [] : nfc(path.resolve(cwd, name))));
}

/** In a submodule or a linked worktree, `.git` is a file that names the folder. */
function findGitFolder(checkout: string): string {
  const mark = path.join(checkout, '.git');
  return path.resolve(checkout, /^gitdir: (.*)/.exec(tryRead(mark) ?? '')?.[1] ?? mark);
}

export function isGitAtWork(folder: string): boolean {
  const checkout = [...upwards(folder)].find(isCheckout);
  const gitFolder = checkout && findGitFolder(checkout);
  return gitFolder !== undefined && WORK_MARKS.some((name) => statKind(path.join(gitFolder, name)) !== 'missing');
}

/** A checkout, or the project inside one, with the files and whole folders that git ignores there. */
interface Checkout {
  readonly folder: string;
  readonly ignored: ReadonlySet<string>;
}

/** Where there is no git to ask, or its repository ignores the whole project, the .gitignore files answer. */
export class Git {
  private readonly rules: GitIgnore;
  private readonly checkouts = new Map<string, Checkout | undefined>();
  private readonly ignoredFolders = new Map<string, boolean>();

  constructor(
    private readonly root: string,
    private readonly disk = new Disk(),
  ) {
    this.rules = new GitIgnore(root, disk);
  }

  /** For a path that exists. Git is asked once, so a file that appears later doesn't count as ignored. */
  ignores(target: string, isFolder = false): boolean {
    if (isFolder && this.isLinkedWorktree(target)) return true;
    const parent = path.dirname(target);
    const checkout = this.findCheckout(parent);
    if (!checkout) return this.rules.ignores(target, isFolder);
    if (!this.ignoredFolders.has(parent))
      this.ignoredFolders.set(parent, parent !== checkout.folder && this.ignores(parent, true));
    return this.ignoredFolders.get(parent)! || checkout.ignored.has(nfc(target));
  }

  /** Those of these files that git would ignore now, whether or not they exist. */
  findIgnored(files: readonly string[]): Set<string> {
    const byCheckout = groupBy(files, (file) => this.findCheckout(path.dirname(file)));
    const ignored = [...byCheckout].flatMap(([checkout, own]) => {
      // With "./" before it, a name that starts with a colon isn't taken for an option of the pathspec.
      const input = checkout && own.map((file) => `./${path.relative(checkout.folder, file)}\0`).join('');
      const answer = checkout && askGit(checkout.folder, ['check-ignore', '-z', '--stdin'], input);
      const named = new Set(answer);
      return own.filter((file) => (answer ? named.has(nfc(file)) : this.rules.ignores(file)));
    });
    return new Set(ignored);
  }

  /** Those of these files that .gitattributes marks as generated, or as other people's code. */
  findMarkedGenerated(files: readonly string[]): Set<string> {
    const folders = new Set(files.flatMap((file) => this.findCheckout(path.dirname(file))?.folder ?? []));
    const marked = new Set(
      [...folders].flatMap((folder) => askGit(folder, ['ls-files', '-z', '-co', ...MARKED]) ?? []),
    );
    return new Set(files.filter((file) => marked.has(nfc(file))));
  }

  /** It holds another branch of the same repository, whose files aren't this project's. */
  private isLinkedWorktree(folder: string): boolean {
    if (this.disk.kind(path.join(folder, '.git')) !== 'file') return false;
    return path.basename(path.dirname(findGitFolder(folder))) === 'worktrees';
  }

  private findCheckout(folder: string): Checkout | undefined {
    if (!this.checkouts.has(folder)) {
      const hasGit = (at: string): boolean => this.disk.kind(path.join(at, '.git')) !== 'missing';
      const isStart = hasGit(folder) || (folder === this.root && [...upwards(folder)].some(hasGit));
      const parent = path.dirname(folder);
      const above = (): Checkout | undefined => (parent === folder ? undefined : this.findCheckout(parent));
      this.checkouts.set(folder, isStart ? this.readCheckout(folder) : above());
    }
    return this.checkouts.get(folder);
  }

  private readCheckout(folder: string): Checkout | undefined {
    const listed = askGit(folder, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']);
    const ignored = new Set(listed);
    // A folder that merely holds nothing but ignored files is listed along with them. A source may yet be added to it.
    for (const target of listed ?? []) ignored.delete(path.dirname(target));
    return listed && !ignored.has(nfc(path.resolve(folder))) ? { folder, ignored } : undefined;
  }
}
