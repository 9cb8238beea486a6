// Tells a list from a file that merely uses many modules. In a list, the members stand side by side, and are used alike.
import type * as t from '@babel/types';
import { groupBy } from '../../core/guards';
import { requiredBy } from '../../core/parse/statements';
import { type List, type ListFile, listUnlisted, type Member, type Part } from '../sync';
import { isIndex, LEAST_MEMBERS } from './patterns';
import { describeUse } from './usage';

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

function isOwnCode(node: t.Node): boolean {
  if (node.type === 'ExportNamedDeclaration' || node.type === 'ExportDefaultDeclaration')
    return Boolean(node.declaration && isOwnCode(node.declaration));
  if (node.type === 'VariableDeclaration') return node.declarations.some(({ init }) => init && isOwnCode(init));
  if (node.type === 'CallExpression') return requiredBy(node) === undefined;
  return /Function|Class|^NewExpression$/.test(node.type);
}

/**
 * How many members a file must re-export, and what share of the pattern's. No other list needs fewer. An index may keep most
 * of its own folder private. With one file, or a few of very many, it lists nothing, unless the user says otherwise by naming it.
 */
export function findLeastReexports(
  { file, tree }: ListFile,
  pattern: string,
  isNamed: boolean,
): [count: number, share: number] {
  if (!isIndex(file)) return [LEAST_MEMBERS, 2 / 3];
  if (!/^\.\/\*[^/]*$/.test(pattern)) return [2, 1 / 2];
  if (isNamed) return [1, 0];
  // An index with code of its own is a module, which may pass on a few of its helpers.
  return tree.program.body.some(isOwnCode) ? [LEAST_MEMBERS, 1 / 2] : [2, 1 / 10];
}

/** Re-exports get a pattern for each folder instead, since a subfolder of theirs is as likely to be private. */
export const isDeep = ({ comment }: List): boolean => comment.specifier.includes('**');

/** Whether a file keeps a list of a pattern's members. It may do so in several places, as long as it uses them in one way. */
export function isList(list: List, isNamed: boolean): boolean {
  const uses = list.listed.flatMap((entry) =>
    entry.parts.flatMap((part) => {
      const how = describeUse(part, entry, list.listFile);
      return how === undefined ? [] : { member: entry.owner, part, how };
    }),
  );
  const covers = (own: readonly Use[], share: number): boolean =>
    countMembers(own) / (list.listed.length + listUnlisted(list).length) >= share;
  const [count, share] = findLeastReexports(list.listFile, list.comment.specifier, isNamed);
  return [...groupBy(uses, ({ how }) => how)].some(([how, own]) =>
    how === 'export'
      ? !isDeep(list) && countMembers(own) >= count && covers(own, share)
      : areSideBySide(own) && !areOfSeveralKinds(own) && covers(own, 2 / 3),
  );
}
