import { spawnSync, type SpawnSyncReturns } from 'node:child_process';

export function spawnGit(
  cwd: string,
  args: readonly string[],
  inherited: NodeJS.ProcessEnv,
  input?: string,
): SpawnSyncReturns<string> {
  // We read git's errors, so they must be in English.
  const env = { ...inherited, LC_ALL: 'C' };
  const options = { cwd, env, input, encoding: 'utf8', maxBuffer: Infinity, windowsHide: true } as const;
  // A repository's config may name a program as its file monitor, which a look at the files shouldn't start.
  return spawnSync('git', ['-c', 'core.fsmonitor=', ...args], options);
}
