// The one question that every tool around the plugin asks: which wildcards does this source have, what do they read,
// and what is the digest of their matches?
import { Disk } from '../disk';
import { expireIndex } from '../disk/freshness';
import { attempt } from '../errors';
import { once } from '../lazy';
import type { Value } from '../resolve/members/values';
import type * as Examiner from './examine';
import { type Finding, plainSurvey, type Question, type Survey } from './question';
import { isPlain, type Leads, sniff } from './sniff';

export { type Answer, type Finding, plainSurvey, type Query, type Question, type Survey } from './question';

// Most sources are dismissed by their text, so the resolver loads with the first one that isn't.
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const examiner = once((): typeof Examiner => require('./examine'));

/** Dismisses a source by its text if it can, and else hands it to `examine`. */
function prefiltered<Result>(question: Question, examine: (leads: Leads, disk: Disk) => Result): Survey | Result {
  if (!question.tracksChanges) expireIndex();
  const [leads, disk] = [sniff(question.source), question.disk?.fork() ?? new Disk()];
  return !question.thorough && isPlain(leads, question.filename, disk) ? plainSurvey(disk) : examine(leads, disk);
}

export function survey(question: Question): Survey {
  return prefiltered(question, (leads, disk) => examiner().examine(question, leads, disk));
}

/** The same, for hosts that can wait: for a Babel config that is an ES module, or for their own resolver. */
export async function surveyAsync(question: Question): Promise<Survey> {
  return prefiltered(question, (leads, disk) => examiner().examineAsync(question, leads, disk));
}

/** The members that a finding has to give, for tools that list them. A wildcard that is in error may have none. */
export function offerOf({ wildcard }: Finding): Value | undefined {
  return attempt(() => wildcard?.select({ kind: 'offer' }));
}

/** The question to ask when looking again, with what the host's resolver has answered. */
export function withAnswers<Asked extends Pick<Question, 'scene'>>(question: Asked, { config }: Survey): Asked {
  return config ? { ...question, scene: { ...question.scene, aliases: config.project.told.aliases } } : question;
}
