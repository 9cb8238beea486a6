// What sync has to say about a list, and its wording.
import type * as t from '@babel/types';
import { groupBy } from '../../../core/guards';
import { NodeError } from '../../../core/parse/syntax';
import { spellSync } from '../../commands';
import type { Entry } from '../read/entries';
import type { ListFile } from '../read/file';
import type { List } from '../read/list';
import type { Member } from '../read/members';
import { findModel } from '../template/replay';

/** A member whose entry a person must write. `why` completes "It can't be added, as…". */
interface Refusal {
  readonly list: List;
  readonly member: Member;
  readonly why: string;
}

export type Problem = Refusal | { readonly message: string; readonly node?: t.Node } | { readonly warning: string };

export const isError = (problem: Problem): boolean => !('warning' in problem);

/** An entry's lines, with their numbers. */
function quote({ parts, otherUses }: Entry, { text }: ListFile): string {
  const lines = text.split(/\r\n|[\r\n\u2028\u2029]/);
  const nodes = [...parts.map(({ node }) => node), ...otherUses.slice(0, 1)];
  const rows = nodes.flatMap(({ loc }) => {
    const first = loc!.start.line;
    const own = lines.slice(first - 1, Math.min(loc!.end.line, first + 11));
    return own.map((line, at) => `${String(first + at).padStart(5)} | ${line.slice(0, 200)}`);
  });
  return [...new Set(rows)].join('\n');
}

function describeRefusals(list: List, refusals: readonly Refusal[]): string {
  const causes = [...groupBy(refusals, (it) => (/^its? /.test(it.why) ? it : it.why)).values()].map((alike) => {
    const paths = alike.map(({ member }) => member.module.path).join(', ');
    return `${paths} ${alike.length === 1 ? 'is' : 'are'} missing, and can't be added, as ${alike[0]!.why}.`;
  });
  const model = findModel(list) ?? list.listed.at(-1);
  const form = list.use ? '' : `, or start from a form such as // @wildcard export * from './*'`;
  const byHand = model
    ? `Write an entry like this one:\n${quote(model, list.listFile)}`
    : `Write its entry by hand${form}.`;
  const files = refusals.map(({ member }) => member.file);
  const command = spellSync('--exclude', files);
  return [...causes, byHand, `Or leave ${refusals.length === 1 ? 'it' : 'them'} out: ${command}`].join('\n');
}

export function describeErrors(problems: readonly Problem[], { script }: ListFile): string[] {
  const messages = problems.flatMap((problem) => {
    if (!('message' in problem)) return [];
    return problem.node ? script.frame(new NodeError(problem.node, problem.message)) : problem.message;
  });
  const refusals = problems.filter((problem) => 'why' in problem);
  const byList = [...groupBy(refusals, ({ list }) => list)];
  return [...new Set(messages), ...byList.map(([list, own]) => describeRefusals(list, own))];
}
