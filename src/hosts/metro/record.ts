import path from 'node:path';
import { survey, type Survey } from '../../survey';
import type { Receipt } from '../../survey/receipt';

/** How Metro was asked to build a file. */
export interface Job {
  /** From the project's root, with `/`. */
  readonly file: string;
  readonly platform?: string | null;
  readonly dev?: boolean;
}

/** A transform's result, as it goes through Metro's workers and cache stores. */
export interface Result {
  readonly wildcard?: Job & Receipt;
}

export function surveyJob({ file, platform, dev }: Job, source: string, root: string): Survey {
  const caller = { name: 'metro', bundler: 'metro', platform };
  const envName = dev ? 'development' : (process.env.BABEL_ENV ?? 'production');
  return survey({
    source,
    options: { filename: path.resolve(root, file), cwd: root, caller, envName },
    isWholeFile: true,
  });
}
