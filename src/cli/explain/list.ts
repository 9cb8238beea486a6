// What `explain` says of a list under a plain pattern.
import { ignoreUserError } from '../../core/errors';
import {
  findModel,
  findWhyOnlyChecked,
  InferredTemplate,
  type List,
  needsEntry,
  pathsOf,
  type PlanInput,
  readLists,
  replayOf,
  withoutSuffix,
} from '../../project/sync';

export type Standing = 'listed' | 'missing' | 'commented out' | 'not needed';

export interface ListReport {
  /** The entry that a file named `my-file` would get. It is absent if the list is only checked. */
  readonly template?: readonly string[];
  /** Why that is. */
  readonly why?: string;
  readonly entries: number;
  /** The paths of the entries that the template wouldn't have written. */
  readonly others: readonly string[];
  /** By each member's path from the list's folder. */
  readonly standings: ReadonlyMap<string, Standing>;
}

/** A path with `my-file`, in the same case, in the place of a member's name. An ending such as `.service` stays. */
function renameFile(text: string, name: string): string {
  const stem = withoutSuffix(name);
  const other = /^\p{Lu}/u.test(stem) ? 'MyFile' : /\p{Lu}/u.test(stem) ? 'myFile' : 'my-file';
  const segments = text.split('/');
  const isOwn = (segment: string, at: number): boolean =>
    at >= segments.length - 2 && `${segment}.`.startsWith(`${stem}.`);
  return segments.map((segment, at) => (isOwn(segment, at) ? other + segment.slice(stem.length) : segment)).join('/');
}

function describeList(list: List): ListReport {
  const replayed = replayOf(list);
  const { samples, fitting } = replayed;
  const why = findWhyOnlyChecked(list);
  const model = findModel(list);
  const rename = (text: string): string => renameFile(text, model!.owner.name);
  const show = (): string[] =>
    new InferredTemplate(list, replayed).show(rename(model!.owner.module.below), rename(pathsOf(model!)[0]!.specifier));
  return {
    template: why === undefined && model ? show() : undefined,
    why,
    entries: samples.length,
    others: samples.flatMap((sample) => (fitting.has(sample) ? [] : pathsOf(sample.entry)[0]!.specifier)),
    standings: new Map<string, Standing>([
      ...list.members.map(({ module }) => [module.path, 'listed'] as const),
      ...list.missing.map(
        (member) => [member.module.path, needsEntry(member, list) ? 'missing' : 'not needed'] as const,
      ),
      ...list.commentedOut.map(({ module }) => [module.path, 'commented out'] as const),
    ]),
  };
}

/** One for each comment. A form has none, and nor has any comment of a file whose lists can't be read. */
export function describeLists(input: PlanInput): (ListReport | undefined)[] {
  const hasPlain = input.listFile.comments.some(({ form }) => form === undefined);
  const lists = (hasPlain && ignoreUserError(() => readLists(input))) || [];
  return lists.map((list) => (list.comment.form === undefined ? describeList(list) : undefined));
}
