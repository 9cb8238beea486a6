import type { TransformOptions } from '@babel/core';
import { survey, type Survey } from '../../survey';

/** One of the user's `transform` entries. */
export interface Upstream {
  readonly path: string;
  readonly config: Record<string, unknown>;
}

/** Asks with the Babel options that babel-jest would use. Another transformer's options aren't Babel's. */
export function surveyForJest(
  source: string,
  filename: string,
  rootDir: string,
  upstream: Upstream | undefined,
  isEsm = false,
): Survey {
  const given = { ...(upstream && /[\\/]babel-jest[\\/]/.test(upstream.path) ? upstream.config : {}) };
  delete given.excludeJestPreset;
  const own = given as TransformOptions;
  const caller = { name: 'babel-jest', supportsStaticESM: isEsm, supportsDynamicImport: isEsm, ...own.caller };
  return survey({ source, options: { cwd: rootDir, ...own, caller, filename }, isWholeFile: true });
}
