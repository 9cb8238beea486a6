// What `explain` says of a list under a plain pattern.
import { ignoreUserError } from '../../core/errors';
import { pathsOf } from './entries';
import { InferredTemplate } from './inferred';
import type { List } from './list';
import { type PlanInput, readLists } from './plan';
import { findModel, replay } from './replay';

export type Standing = 'listed' | 'missing' | 'commented out';

export interface ListReport {
  /** The entry that a file named `my-file` would get. It is absent if there is no template. */
  readonly template?: readonly string[];
  /** Why there is none. */
  readonly why?: string;
  readonly entries: number;
  /** The paths of the entries that the template wouldn't have written. */
  readonly others: readonly string[];
  /** By each member's path from the list's folder. */
  readonly standings: ReadonlyMap<string, Standing>;
}

function describeList(list: List): ListReport {
  const replayed = replay(list);
  const { samples, fitting, why } = replayed;
  const model = findModel(replayed, list);
  const rename = (text: string): string => {
    const at = text.lastIndexOf(model!.owner.name);
    return at < 0 ? text : `${text.slice(0, at)}my-file${text.slice(at + model!.owner.name.length)}`;
  };
  const show = (): string[] =>
    new InferredTemplate(list, replayed, new Set()).show(
      rename(model!.owner.module.below),
      rename(pathsOf(model!)[0]!.specifier),
    );
  return {
    template: why === undefined && model ? show() : undefined,
    why,
    entries: samples.length,
    others: samples.flatMap((sample) => (fitting.has(sample) ? [] : pathsOf(sample.entry)[0]!.specifier)),
    standings: new Map<string, Standing>([
      ...list.members.map(({ module }) => [module.path, 'listed'] as const),
      ...list.missing.map(({ module }) => [module.path, 'missing'] as const),
      ...list.commentedOut.map(({ module }) => [module.path, 'commented out'] as const),
    ]),
  };
}

/** One for each comment. A form has none, and nor has any comment of a file whose lists can't be read. */
export function describeLists(input: PlanInput): (ListReport | undefined)[] {
  const hasPlain = input.barrel.comments.some(({ form }) => form === undefined);
  const lists = (hasPlain && ignoreUserError(() => readLists(input))) || [];
  return lists.map((list) => (list.comment.form === undefined ? describeList(list) : undefined));
}
