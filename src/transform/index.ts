// The entry point for every adapter and tool that writes wildcards out by itself. It takes a source, its file and the
// host's context, and gives the code, its map, its dependencies and a digest for cache keys.
import { changeCase, once } from '../lazy';
import { loadAnalyzer, type ResolvedImport, analyze, type Analysis, analyzeAsync } from './analyze';
import type * as Writer from './write';
import type { TransformInput, Written } from './write';

export type { TransformInput, Written };

export interface TransformResult {
  /**
   * Give the host the dependencies before calling `write`, which may throw. Otherwise the host never recovers from an
   * error.
   */
  readonly found: Analysis;
  /** Gives `undefined` where there is nothing to change, or where only the host can parse the source. */
  write(except?: readonly ResolvedImport[]): Written | undefined;
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it waits for the first source that is parsed
const writer = once((): typeof Writer => require('./write'));

/** Loads now those of our own files that would otherwise wait until they are needed. */
export function preload(): void {
  for (const load of [loadAnalyzer, writer, changeCase]) load();
}

const toResult = (input: TransformInput, found: Analysis): TransformResult => ({
  found,
  write: (except) => (found.scripts.length === 0 ? undefined : writer().write(input, found, except)),
});

export function transform(input: TransformInput): TransformResult {
  return toResult(input, analyze(input));
}

export async function transformAsync(input: TransformInput): Promise<TransformResult> {
  return toResult(input, await analyzeAsync(input));
}

/** For hosts that take a map only as a comment. */
export const withInlineMap = ({ code, map }: Written): string => `${code}\n//# sourceMappingURL=${map().toUrl()}\n`;
