// A list's template, which writes its next entry. It comes from the list's entries, or from the examples of its form.
import { derived } from '../../../core/lazy';
import type { DeletedFile } from '../read/dead';
import type { Entry } from '../read/entries';
import type { List } from '../read/list';
import type { Member } from '../read/members';
import { createFormTemplate, followsForm } from './form';
import { InferredTemplate } from './inferred';
import type { Sortable } from './order';
import { replayOf } from './replay';
import type { Run } from './runs';

/** What a new entry adds to one run. */
export interface Addition extends Sortable {
  readonly run: Run;
  /** One for each item. */
  readonly texts: readonly string[];
}

export interface NewEntry {
  readonly additions: readonly Addition[];
  /** How many parts and other uses the entry should have, once it is written. */
  readonly size?: number;
}

export interface Template {
  /** A string says why the member can't have an entry. */
  write(member: Member): NewEntry | string;
  /** Whether it would have written this entry, as far as that can be told without the file. */
  fits(entry: Entry<DeletedFile>): boolean;
}

export const templateOf = derived((list: List): Template => {
  const hasForm = list.comment.form !== undefined;
  if (hasForm && followsForm(list)) return createFormTemplate(list);
  const replay = replayOf(list);
  if (replay.why === undefined) return new InferredTemplate(list, replay);
  if (hasForm) return createFormTemplate(list);
  return { write: () => `this list has no template: ${replay.why}`, fits: () => false };
});
