// Decides what changes in a list: which entries go, which follow a renamed file, and which are added.
import type * as t from '@babel/types';
import { groupBy, isString } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import { formatList } from '../../../core/messages';
import { findDeadNames, findHiddenValue, findMendable, findWrongExtension } from '../check/faults';
import { findOrderObjection } from '../check/order';
import type { Problem } from '../check/problems';
import { findRemovalObjection } from '../check/removal';
import type { DeletedFile } from '../read/dead';
import { type Entry, pathsOf } from '../read/entries';
import { type List, listsReexports, listUnlisted, listUnreached } from '../read/list';
import { isSynced, type Member } from '../read/members';
import { isUsing, listGaps } from '../read/places';
import { identify } from '../read/targets';
import { findCommentsAbove } from '../read/text';
import { type NewEntry, templateOf } from '../template';
import { fillExample, isFormLine } from '../template/form';
import { findRenames } from './renames';

export interface Add extends NewEntry {
  readonly kind: 'add';
  readonly list: List;
  readonly member: Member;
  /** The lines to a subfolder's files, which its synced index now stands for. */
  readonly supersedes?: Entry;
}

/** A change to what a list has. Its `specifier` is the path as it is written today. */
type OfEntry = { readonly list: List; readonly specifier: string } & (
  | { readonly kind: 'remove'; readonly entry: Entry<DeletedFile> }
  | { readonly kind: 'move'; readonly entry: Entry<DeletedFile>; readonly member: Member }
  | { readonly kind: 'mend'; readonly name: string; readonly node: t.Node; readonly text: string }
);

export type Change = Add | OfEntry;

type Finding = Change | Problem;

/** Mends a form's line whose file now has another export for its key, and reports any other wrong name. */
function review(entry: Entry<Member>, list: List): Finding[] {
  const { module } = entry.owner;
  const findings = findDeadNames(entry, list).map((dead): Finding => {
    const { specifier } = dead.path;
    const node = findMendable(dead, entry.owner, list);
    const message = `${specifier} has no export "${dead.name}". Correct the name, or remove it.`;
    const example = node?.exportKind === 'type' ? 'type NAME as KEY' : 'NAME as KEY';
    if (!node) return { node: dead.node, message };
    return { kind: 'mend', list, specifier, name: dead.name, node, text: fillExample(example, entry.owner, list) };
  });
  const wrong = findWrongExtension(entry);
  if (wrong) {
    const message = `No file is at ${wrong.specifier}. Correct its extension, as the file is ${module.path}.`;
    findings.push({ node: wrong.node, message });
  }
  const hidden = isOutgrown(entry, list) ? undefined : findHiddenValue(entry, list);
  if (hidden === undefined) return findings;
  const warning = `Only the types of ${module.path} are exported, though it has the value "${hidden}". To export that too, delete its line and run sync. If this is meant, leave the file out with "exclude".`;
  return [...findings, { warning }];
}

/** Once a subfolder has a synced index, that stands for its files, in the place of a line to one of them. */
function isSuperseded(entry: Entry<Member>, list: List): boolean {
  const { owner, parts } = entry;
  if (listUnreached(entry, list).length === 0 || !isSynced(owner.file, list)) return false;
  return parts.every(({ node }) => node.type === 'ExportAllDeclaration' || isFormLine(node, owner.key, list));
}

/** A form gives each file a key. It wrote this line while the file had only types, and now there is a value for that key. */
const isOutgrown = (entry: Entry<Member>, list: List): boolean =>
  entry.owner.key !== undefined && findHiddenValue(entry, list) !== undefined;

/** theme.ts and theme.tsx answer to one path, so neither can be given its own. */
const indexTwins = derived(({ members, listFile }: List) => {
  const scripts = members.filter(({ file }) => /\.[jt]sx?$/.test(file));
  const families = [...groupBy(scripts, ({ file }) => identify(file, listFile)).values()];
  return new Map(families.flatMap((family) => family.map((member, at) => [member, family[at === 0 ? 1 : 0]])));
});

function add(member: Member, list: List): Finding {
  const twin = indexTwins(list).get(member);
  if (twin) return { list, member, why: `one path leads to both it and ${twin.module.path}` };
  const entry = list.entries.get(member);
  // A person may have kept it out of the other places on purpose.
  const isUsed = entry && (entry.otherUses.length > 0 || entry.parts.some(isUsing));
  if (isUsed && !list.use && !listsReexports(list))
    return { list, member, why: 'it is used, but not everywhere that the others are' };
  const written = templateOf(list).write(member);
  const cause = entry && isOutgrown(entry, list) ? 'its line passes on only its types, and ' : '';
  if (isString(written)) return { list, member, why: cause + written };
  const why = written.additions.map(({ run }) => findOrderObjection(run, list.listFile.tree)).find(isString);
  if (why !== undefined) return { list, member, why };
  return { kind: 'add', list, member, ...written, supersedes: entry && isSuperseded(entry, list) ? entry : undefined };
}

function remove(entry: Entry<DeletedFile>, list: List): Finding[] {
  const { specifier } = entry.owner;
  const why = findRemovalObjection(entry, list);
  const message = `No file is at ${specifier} any more. Remove its entry by hand, or give it the new path, as ${why}.`;
  if (why !== undefined) return [{ node: pathsOf(entry)[0]!.node, message }];
  const hasComment = entry.parts.some(({ node }) => findCommentsAbove(node, list.listFile).length > 0);
  const warning = `The comment above the entry for ${specifier} stays. Remove it if it was about that file.`;
  return [{ kind: 'remove', list, specifier, entry }, ...(hasComment ? [{ warning }] : [])];
}

const isChange = (finding: Finding): finding is Change => 'kind' in finding;

/** If one file goes and one comes, the new entry takes the old one's place. With more, nothing shows which is which. */
function checkRenames(changes: readonly Change[], { comment }: List): Problem[] {
  const went = changes.flatMap((change) => (change.kind === 'remove' ? change.specifier : []));
  const adds = changes.filter((change) => change.kind === 'add');
  const runs = adds.some(({ additions }) => additions.some(({ run }) => run.effect === 'runs'));
  if (!runs || went.length === 0 || went.length + adds.length <= 2) return [];
  const came = adds.map(({ member }) => member.module.path);
  const message = `${formatList(went)} went, and ${formatList(came)} came. The order may matter here, so give each renamed file's entry its new path by hand, or sync after each change.`;
  return [{ node: comment.node, message }];
}

const checkPlaces = ({ listed, listFile }: List): Problem[] =>
  listGaps(listed, listFile).map(({ entry, node }) => ({
    node,
    message: `${pathsOf(entry)[0]!.specifier} is missing here, where most of the others are. Add it. If it is to stay out, say so there: /* not ${entry.owner.name} */`,
  }));

function checkComment({ comment, members, excluded, use }: List): Problem[] {
  const unmatched = `"${comment.specifier}" matches no file. "babel-wildcard explain" on this file shows what it passes over.`;
  const stale = `It excludes ${formatList(excluded.stale)}, but has no such file. Take that out of the comment.`;
  const warnings = [members.length === 0 && use === undefined && unmatched, excluded.stale.length > 0 && stale];
  return warnings.filter(isString).map((warning) => ({ warning }));
}

function findInList(list: List): Finding[] {
  const entries = [...list.entries.values()];
  const renames = findRenames(list);
  const renamed = new Set(renames.values());
  const outdated = entries.filter((entry) => isSuperseded(entry, list) || isOutgrown(entry, list));
  const missing = new Set([...listUnlisted(list), ...outdated.map(({ owner }) => owner)]);
  const move = (entry: Entry<DeletedFile>, member: Member): Change => {
    return { kind: 'move', list, specifier: entry.owner.specifier, entry, member };
  };
  const findings: Finding[] = [
    ...entries.flatMap((entry) => review(entry, list)),
    ...[...renames].map(([member, entry]) => move(entry, member)),
    ...list.dead.filter((entry) => !renamed.has(entry)).flatMap((entry) => remove(entry, list)),
    ...[...missing].filter((member) => !renames.has(member)).map((member) => add(member, list)),
  ];
  return [...findings, ...checkRenames(findings.filter(isChange), list), ...checkPlaces(list), ...checkComment(list)];
}

/** Several comments may match one file. Its entry goes once, and it may gain two exports, but needs no bare import beside one. */
function withoutRepeats(changes: readonly Change[]): Change[] {
  const done = new Set<t.Node | string>();
  const isFirst = (id: t.Node | string): boolean => done.size < done.add(id).size;
  const movesFirst = changes.toSorted((a, b) => Number(b.kind === 'move') - Number(a.kind === 'move'));
  return movesFirst.flatMap((change): Change | [] => {
    if (change.kind === 'move') done.add(`moved ${change.member.file}`);
    if (change.kind !== 'add')
      return isFirst(change.kind === 'mend' ? change.node : pathsOf(change.entry)[0]!.node) ? change : [];
    const { file } = change.member;
    const isNeeded = (isFirst(file) || change.list.use !== 'load') && !done.has(`moved ${file}`);
    const additions = change.additions.filter(({ run, texts }) =>
      isFirst([run.sequence.node.start, file, ...texts].join()),
    );
    return isNeeded && additions.length > 0 ? { ...change, additions } : [];
  });
}

/** The changes that a file's lists need, and what only a person can settle. */
export function findChanges(lists: readonly List[]): { changes: Change[]; problems: Problem[] } {
  const findings = lists.flatMap(findInList);
  const changes = withoutRepeats(findings.filter(isChange));
  // Under a form, a file is listed once any line passes it on, even that of another comment.
  const written = new Set(changes.map((change) => 'member' in change && change.member.file));
  const isSettled = (problem: Problem): boolean =>
    'member' in problem && problem.list.use !== undefined && written.has(problem.member.file);
  const problems = findings.flatMap((finding) => (isChange(finding) || isSettled(finding) ? [] : finding));
  return { changes, problems };
}
