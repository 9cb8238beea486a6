// What git knows, but a test runner's own list of changed files leaves out.
import path from 'node:path';
import { spawnGit } from '../../project/spawn-git';

/** Which changes count. With neither of these, it is those that aren't committed yet. */
export interface Revisions {
  /** Those of the commits since this one count too. */
  readonly changedSince?: string;
  /** Only those of the last commit count. */
  readonly lastCommit?: boolean;
}

/** Git would otherwise give a renamed file by its new name alone. */
const ADDED_OR_DELETED = ['-z', '--name-only', '--no-renames', '--diff-filter=AD'];

/** The test runner's own git heeds variables such as GIT_DIR, so ours must too. */
function runGit(cwd: string, args: readonly string[]): string {
  const { error, status, stdout, stderr } = spawnGit(cwd, args, process.env);
  if (status !== 0) throw error ?? new Error(`Command failed: git ${args.join(' ')}\n${stderr}`);
  return stdout;
}

/** Runs commands that print paths, at the top of the repository that a folder is in. */
function listPaths(folder: string, commands: readonly (readonly string[])[]): string[] {
  const top = path.resolve(folder, runGit(folder, ['rev-parse', '--show-cdup']).trim());
  const names = commands.flatMap((args) => runGit(top, args).split('\0'));
  return names.filter((name) => name !== '').map((name) => path.resolve(top, name));
}

export function listAddedOrDeleted(folder: string, { changedSince, lastCommit }: Revisions): string[] {
  if (lastCommit) return listPaths(folder, [['show', ...ADDED_OR_DELETED, '--pretty=format:', 'HEAD', '--']]);
  const committed = changedSince ? [['diff', ...ADDED_OR_DELETED, `${changedSince}...HEAD`, '--']] : [];
  const staged = ['diff', ...ADDED_OR_DELETED, '--cached'];
  const unstaged = ['ls-files', '-z', '--deleted', '--others', '--exclude-standard'];
  return listPaths(folder, [...committed, staged, unstaged]);
}

/** Every file of the repository that git doesn't ignore. */
export const listFiles = (folder: string): string[] =>
  listPaths(folder, [['ls-files', '-z', '--cached', '--others', '--exclude-standard']]);
