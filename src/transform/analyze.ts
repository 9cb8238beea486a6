// Finds which wildcards a source has, what they depend on, and the digest of their matches.
import { Disk } from '../fs';
import { expireIndex } from '../fs/freshness';
import { attempt } from '../errors';
import { once } from '../lazy';
import type { Value } from '../resolve/members/values';
import type * as Analyzer from './analyzer';
import { type ResolvedImport, emptyAnalysis, type AnalyzeInput, type Analysis } from './analysis';
import { hasNoWildcard, type Candidates, prefilter } from './prefilter';

export {
  type Answer,
  type ResolvedImport,
  emptyAnalysis,
  type Query,
  type AnalyzeInput,
  type Analysis,
} from './analysis';

// Most sources are dismissed by their text, so the resolver loads with the first one that isn't.
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const loadAnalyzer = once((): typeof Analyzer => require('./analyzer'));

/** Dismisses a source by its text if it can, and else hands it to `examine`. */
function prefiltered<Result>(
  input: AnalyzeInput,
  analyzeCandidates: (candidates: Candidates, disk: Disk) => Result,
): Analysis | Result {
  if (!input.tracksChanges) expireIndex();
  const [candidates, disk] = [prefilter(input.source), input.disk?.fork() ?? new Disk()];
  return !input.thorough && hasNoWildcard(candidates, input.filename, disk)
    ? emptyAnalysis(disk)
    : analyzeCandidates(candidates, disk);
}

export function analyze(input: AnalyzeInput): Analysis {
  return prefiltered(input, (candidates, disk) => loadAnalyzer().analyzeCandidates(input, candidates, disk));
}

/** The same, for hosts that can wait: for a Babel config that is an ES module, or for their own resolver. */
export async function analyzeAsync(input: AnalyzeInput): Promise<Analysis> {
  return prefiltered(input, (candidates, disk) => loadAnalyzer().analyzeCandidatesAsync(input, candidates, disk));
}

/** Lists a wildcard's members, for tools. A wildcard that is in error may have none. */
export function listMembers({ wildcard }: ResolvedImport): Value | undefined {
  return attempt(() => wildcard?.select({ kind: 'list' }));
}

/** The input for analyzing a source again, which keeps what the host's resolver answered. */
export function withAnswers<Input extends Pick<AnalyzeInput, 'hostContext'>>(
  input: Input,
  { config }: Analysis,
): Input {
  return config
    ? { ...input, hostContext: { ...input.hostContext, aliases: config.context.hostSettings.aliases } }
    : input;
}
