// What git says of a project: which paths it ignores, and whether it is at work.
import type { SpawnSyncReturns } from 'node:child_process';
import path from 'node:path';
import { WildcardError } from '../core/errors';
import { Disk, isInside, nfc, statKind, tryRead, upwards } from '../core/fs';
import { GitIgnore, isCheckout } from '../core/fs/gitignore';
import { groupBy, isString } from '../core/guards';
import { derived } from '../core/lazy';
import { spawnGit } from './spawn-git';

/** Git sets these for its hooks. They would hold in any folder, though they are about one repository. */
const HOOK_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR)$/;
/** These change how git reads a path. With any of them, `check-ignore` fails. */
const PATHSPEC_VARIABLES = /^GIT_(LITERAL|GLOB|NOGLOB|ICASE)_PATHSPECS$/;
/** A `.git` that leads nowhere, as in a copy of a submodule, is no repository. Git has two ways to say so. */
const NO_REPOSITORY = /^fatal: (not a git repository|gitfile does not point to a valid repository)/im;

/** One of these is in git's own folder during a command, or between the steps of one. */
const WORK_MARKS = [
  'index.lock',
  'rebase-merge',
  'rebase-apply',
  'sequencer/todo',
  'BISECT_LOG',
  'MERGE_HEAD',
  'CHERRY_PICK_HEAD',
  'REVERT_HEAD',
];

/** Pathspecs for the attributes by which GitHub hides a file's diff. */
const MARKED = ['generated', 'vendored'].flatMap((kind) => [
  `:(attr:linguist-${kind})`,
  `:(attr:linguist-${kind}=true)`,
]);

function runGit(cwd: string, args: readonly string[], input?: string): SpawnSyncReturns<string> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !HOOK_VARIABLES.test(name) && !PATHSPEC_VARIABLES.test(name),
  );
  return spawnGit(cwd, args, Object.fromEntries(inherited), input);
}

interface Answer {
  /** It is absent if git is missing, or fails. */
  readonly paths?: string[];
  /** Git's own words, if it found a repository and wouldn't read it. */
  readonly refusal?: string;
}

/** Runs a command that prints paths. */
function askGit(cwd: string, args: readonly string[], input?: string): Answer {
  const { status, stdout, stderr } = runGit(cwd, args, input);
  if (status === 128 && !NO_REPOSITORY.test(stderr)) return { refusal: stderr.trim() };
  // `check-ignore` exits with 1 if no path is ignored.
  if (status !== 0 && status !== 1) return {};
  return { paths: stdout.split('\0').flatMap((name) => (name === '' ? [] : nfc(path.resolve(cwd, name)))) };
}

/** In a submodule or a linked worktree, `.git` is a file that names the folder. */
function findGitFolder(checkout: string): string {
  const mark = path.join(checkout, '.git');
  return path.resolve(checkout, /^gitdir: (.*)/.exec(tryRead(mark) ?? '')?.[1] ?? mark);
}

export function isGitAtWork(folder: string): boolean {
  const checkout = [...upwards(folder)].find(isCheckout);
  if (checkout === undefined) return false;
  const gitFolder = findGitFolder(checkout);
  const has = (name: string): boolean => statKind(path.join(gitFolder, name)) !== 'missing';
  if (WORK_MARKS.some(has)) return true;
  // In a reftable, only git can read the two refs below. A stopped cherry-pick or revert always leaves its message.
  if (!has('reftable') || !has('MERGE_MSG')) return false;
  const { stdout } = runGit(checkout, ['rev-list', '-1', '--ignore-missing', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', '--']);
  return Boolean(stdout);
}

/** A checkout, or the project inside one, with the files and whole folders that git ignores there. */
interface Checkout {
  readonly folder: string;
  readonly ignored: ReadonlySet<string>;
}

const listDeletedIn = derived(({ folder }: Checkout): string[] => {
  const args = ['diff-index', '-z', '--name-only', '--relative', '--diff-filter=D', 'HEAD', '--'];
  return askGit(folder, args).paths ?? [];
});

/** Where git is missing, refuses the repository, or ignores the whole project, the .gitignore files answer. */
export class Git {
  private readonly rules: GitIgnore;
  /** By folder. A string is git's refusal. */
  private readonly checkouts = new Map<string, Checkout | string | undefined>();
  private readonly ignoredFolders = new Map<string, boolean>();

  constructor(
    private readonly root: string,
    private readonly disk = new Disk(),
  ) {
    this.rules = new GitIgnore(root, disk);
  }

  /** For a caller that can't make do with the .gitignore files, which lack the rules of .git/info/exclude. */
  assertAnswers(folder: string): void {
    const refusal = this.findCheckoutOrRefusal(folder);
    if (!isString(refusal)) return;
    throw new WildcardError(
      `Git won't read the repository, so we can't tell which files it ignores. ` +
        `Get "git status" to work in ${folder}, and run this again. Git says:\n${refusal}`,
    );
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
      const answer = checkout && askGit(checkout.folder, ['check-ignore', '-z', '--stdin'], input).paths;
      const named = new Set(answer);
      return own.filter((file) => (answer ? named.has(nfc(file)) : this.rules.ignores(file)));
    });
    return new Set(ignored);
  }

  /** The files of a folder that the last commit has, and that are gone. Each is given as the names that lead to it from there. */
  listDeleted(folder: string): string[][] {
    const checkout = this.findCheckout(folder);
    const below = (checkout ? listDeletedIn(checkout) : []).filter((file) => isInside(nfc(folder), file));
    return below.map((file) => path.relative(nfc(folder), file).split(path.sep));
  }

  /** Those of these files that .gitattributes marks as generated, or as other people's code. */
  findMarkedGenerated(files: readonly string[]): Set<string> {
    const folders = new Set(files.flatMap((file) => this.findCheckout(path.dirname(file))?.folder ?? []));
    const marked = new Set(
      [...folders].flatMap((folder) => askGit(folder, ['ls-files', '-z', '-co', ...MARKED]).paths ?? []),
    );
    return new Set(files.filter((file) => marked.has(nfc(file))));
  }

  /** It holds another branch of the same repository, whose files aren't this project's. */
  private isLinkedWorktree(folder: string): boolean {
    if (this.disk.kind(path.join(folder, '.git')) !== 'file') return false;
    return path.basename(path.dirname(findGitFolder(folder))) === 'worktrees';
  }

  private findCheckout(folder: string): Checkout | undefined {
    const found = this.findCheckoutOrRefusal(folder);
    return isString(found) ? undefined : found;
  }

  private findCheckoutOrRefusal(folder: string): Checkout | string | undefined {
    if (!this.checkouts.has(folder)) {
      const hasGit = (at: string): boolean => this.disk.kind(path.join(at, '.git')) !== 'missing';
      const isStart = hasGit(folder) || (folder === this.root && [...upwards(folder)].some(hasGit));
      const parent = path.dirname(folder);
      const above = (): Checkout | string | undefined =>
        parent === folder ? undefined : this.findCheckoutOrRefusal(parent);
      this.checkouts.set(folder, isStart ? this.readCheckout(folder) : above());
    }
    return this.checkouts.get(folder);
  }

  private readCheckout(folder: string): Checkout | string | undefined {
    const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
    const { paths, refusal } = askGit(folder, args);
    if (!paths) return refusal;
    const ignored = new Set(paths);
    // A folder that merely holds nothing but ignored files is listed along with them. A source may yet be added to it.
    for (const target of paths) ignored.delete(path.dirname(target));
    return ignored.has(nfc(path.resolve(folder))) ? undefined : { folder, ignored };
  }
}
