// The one door, for every host and tool that writes wildcards out by itself: a source, its file and what the host
// knows go in; the code, its map, what was read and the digest come out.
import { changeCase, once } from './lazy';
import { examiner, type Finding, survey, type Survey, surveyAsync } from './survey';
import type * as Writer from './write';
import type { Job, Written } from './write';

export type { Job, Written };

export interface Expansion {
  /** Tell the host what was read before writing, or it will never recover from an error. */
  readonly found: Survey;
  /** Gives `undefined` where there is nothing to change, or where only the host can parse the source. */
  write(except?: readonly Finding[]): Written | undefined;
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it waits for the first source that is parsed
const writer = once((): typeof Writer => require('./write'));

/** Loads now those of our own files that would otherwise wait until they are needed. */
export function preload(): void {
  for (const load of [examiner, writer, changeCase]) load();
}

const expansionOf = (job: Job, found: Survey): Expansion => ({
  found,
  write: (except) => (found.scripts.length === 0 ? undefined : writer().write(job, found, except)),
});

export function expand(job: Job): Expansion {
  return expansionOf(job, survey(job));
}

export async function expandAsync(job: Job): Promise<Expansion> {
  return expansionOf(job, await surveyAsync(job));
}

/** For hosts that take a map only as a comment. */
export const withInlineMap = ({ code, map }: Written): string => `${code}\n//# sourceMappingURL=${map().toUrl()}\n`;
