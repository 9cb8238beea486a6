// Tells a list from a file that merely uses many modules. In a list, the members stand side by side, and are used alike.
import type * as t from '@babel/types';
import { groupBy } from '../../core/guards';
import { babelCore } from '../../core/lazy';
import type { Entry, Part } from '../sync/entries';
import { type List, listUnlisted } from '../sync/list';
import type { Member } from '../sync/members';
import { listChildren } from '../sync/sequences';
import { propertyName } from '../sync/statements';
import { isIndex, LEAST_MEMBERS } from './patterns';

const contains = (outer: t.Node, inner: t.Node): boolean => outer.start! <= inner.start! && inner.end! <= outer.end!;

/** The nodes from a part down to the mention of its member, without that one. */
function findWayDown(node: t.Node, mention: t.Node): t.Node[] {
  const child = listChildren(node, babelCore().types).find((inner) => contains(inner, mention));
  return node === mention || !child ? [] : [node, ...findWayDown(child, mention)];
}

/** A function that does work of its own, unlike `() => import('./a')` or a getter. */
function doesMore(node: t.Node): boolean {
  if (node.type === 'BlockStatement') return node.body.length > 1;
  const isMethod = (node.type === 'ClassMethod' || node.type === 'ObjectMethod') && node.kind !== 'get';
  return (
    isMethod ||
    /^(FunctionDeclaration|ClassDeclaration|IfStatement|TryStatement|ConditionalExpression)$/.test(node.type)
  );
}

/** Elements side by side are the parts of a page, unless each is a route or a screen. */
function isRoute(node: t.Node): boolean {
  const attributes = node.type === 'JSXElement' ? node.openingElement.attributes : [];
  return attributes.some((own) => own.type === 'JSXAttribute' && /^(path|component)$/.test(String(own.name.name)));
}

/** Whether a part is an item of an array or an object, or one of a run of calls, assignments or exports. */
function canBeItem({ node, sequence, isAlias }: Part): boolean {
  if (sequence.node.type.startsWith('JSX')) return isRoute(node);
  if (sequence.kind === 'calls') return sequence.separator === '';
  if (sequence.kind !== 'statements') return !isAlias && sequence.kind !== 'other';
  return node.type === 'ExpressionStatement' || node.type === 'ExportNamedDeclaration';
}

/** How a part uses its member, whatever else it holds. It is absent if that is no way to list something. */
function describeUse(part: Part, { mentions }: Entry, text: string): string | undefined {
  if (part.role !== 'code') return part.role === 'import' ? undefined : part.role;
  const mention = mentions.find(({ node }) => contains(part.node, node))?.node;
  const way = mention ? findWayDown(part.node, mention) : [];
  const textOf = ({ start, end }: t.Node): string => text.slice(start!, end!);
  if (!mention || !canBeItem(part) || way.some(doesMore)) return undefined;
  // Inside a function, calls with no arguments, as in `load(); build(); save();`, are its steps.
  const isStep = part.node.type === 'ExpressionStatement' && part.sequence.node.type !== 'Program';
  if (
    isStep &&
    way.some((node) => node.type === 'CallExpression' && node.callee === mention && node.arguments.length === 0)
  )
    return undefined;
  const steps = way.map((node, at) => {
    if (node.type === 'JSXOpeningElement') return contains(node.name, mention) ? '<>' : `<${textOf(node.name)}>`;
    if (node.type === 'ObjectProperty' && at > 0) return `${propertyName(node)}:`;
    if (node.type === 'SequenceExpression') return textOf(node).split('(', 1)[0];
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return node.type;
    // A member that is called must be given what the others are, or these are the steps of a program.
    return contains(node.callee, mention) ? `(${node.arguments.map(textOf).join()})` : textOf(node.callee);
  });
  return `${part.sequence.kind} ${steps.filter((step) => step !== 'MemberExpression').join(' ')}`;
}

interface Use {
  readonly member: Member;
  readonly part: Part;
  readonly how: string;
}

const countMembers = (uses: readonly Use[]): number => new Set(uses.map(({ member }) => member)).size;

/** Whether three members stand in one place, and most of them just once there, unlike a controller's many handlers. */
function areSideBySide(uses: readonly Use[]): boolean {
  const places = groupBy(uses, ({ part }) => part.sequence.node).values();
  const standOnce = (here: readonly Use[]): boolean =>
    here[0]!.part.role !== 'code' || here.length < countMembers(here) * 2;
  return [...places].some((here) => countMembers(here) >= LEAST_MEMBERS && standOnce(here));
}

/** A Nest module's providers, say, which are a gateway and two services, and so no list of what lies beside them. */
function areOfSeveralKinds(uses: readonly Use[]): boolean {
  const kinds = new Set(uses.map(({ member }) => /\.([^.]+)$/.exec(member.name)?.[1]));
  return uses[0]!.part.role === 'code' && kinds.size > 1 && !kinds.has(undefined);
}

/**
 * How many members a file must re-export, and what share of the pattern's. No other list needs fewer. An index may keep most
 * of its own folder private. With one file, or a few of very many, it lists nothing, unless the user says otherwise by naming it.
 */
export function findLeastReexports(file: string, pattern: string, isNamed: boolean): [count: number, share: number] {
  if (!isIndex(file)) return [LEAST_MEMBERS, 2 / 3];
  if (!/^\.\/\*[^/]*$/.test(pattern)) return [2, 1 / 2];
  return isNamed ? [1, 0] : [2, 1 / 10];
}

/** Re-exports get a pattern for each folder instead, since a subfolder of theirs is as likely to be private. */
export const isDeep = ({ comment }: List): boolean => comment.specifier.includes('**');

/** Whether a file keeps a list of a pattern's members. It may do so in several places, as long as it uses them in one way. */
export function isList(list: List, isNamed: boolean): boolean {
  const uses = list.listed.flatMap((entry) =>
    entry.parts.flatMap((part) => {
      const how = describeUse(part, entry, list.barrel.text);
      return how === undefined ? [] : { member: entry.owner, part, how };
    }),
  );
  const covers = (own: readonly Use[], share: number): boolean =>
    countMembers(own) / (list.listed.length + listUnlisted(list).length) >= share;
  const [count, share] = findLeastReexports(list.barrel.file, list.comment.specifier, isNamed);
  return [...groupBy(uses, ({ how }) => how)].some(([how, own]) =>
    how === 'export'
      ? !isDeep(list) && countMembers(own) >= count && covers(own, share)
      : areSideBySide(own) && !areOfSeveralKinds(own) && covers(own, 2 / 3),
  );
}
