// Checks a new entry in the new text. It reads that afresh, and trusts nothing of the plan.
import type * as t from '@babel/types';
import { groupBy, isString } from '../../../core/guards';
import { babelCore, derived } from '../../../core/lazy';
import { exportedBy } from '../../../core/parse/statements';
import { findRefusal } from '../read/compiler';
import type { Entry, Part } from '../read/entries';
import type { ListFile } from '../read/file';
import type { List } from '../read/list';
import type { Member } from '../read/members';
import { findBindings } from '../read/scopes';
import { keyOf, type Sequence } from '../read/sequences';
import { findDeadNames } from './faults';

const namesExportedBy = (node: t.Node): string[] => exportedBy(node, babelCore().types);
const indexExports = derived(({ tree }: ListFile) => groupBy(tree.program.body.flatMap(namesExportedBy), String));
const indexKeys = derived((sequence: Sequence) => groupBy(sequence.items, (item) => keyOf(item, sequence)?.text));
const indexEntries = derived(({ entries }: List) => new Map([...entries].map(([{ file }, entry]) => [file, entry])));
const indexListed = derived(({ listed }: List) => new Set(listed));

/** Node gives these to each CommonJS module, and TypeScript keeps two of them for its output. */
const isReserved = (name: string, { node }: Part): boolean =>
  /^(exports|require)$/.test(name) ||
  (node.type !== 'ImportDeclaration' && /^(module|__dirname|__filename)$/.test(name));

const describeTaken = ({ name }: t.Identifier): string => `it would be named "${name}", which this file already uses`;

function checkPart(part: Part, { parts: [first] }: Entry, listFile: ListFile): string | undefined {
  const { node, sequence, binds } = part;
  const exported = namesExportedBy(node).find((name) => indexExports(listFile).get(name)?.[1] !== undefined);
  if (exported !== undefined) return `it would be exported as "${exported}", which this file already exports`;
  const key = keyOf(node, sequence)?.text;
  if (key !== undefined && indexKeys(sequence).get(key)!.length > 1)
    return `it would have the key "${key}", which the object has already`;
  const isDeclaredTwice = (id: t.Identifier): boolean => findBindings(listFile.tree).get(id)!.declarations.length > 1;
  const taken = binds.find((id) => isDeclaredTwice(id) || isReserved(id.name, part));
  if (taken) return describeTaken(taken);
  // Only an import is hoisted. A use inside a function may run later, so only one beside the declaration counts.
  const isUsedEarly = first!.sequence === sequence && first!.role === 'code' && first!.binds.length === 0;
  if (part.isAlias && node.type !== 'ImportDeclaration' && isUsedEarly) return 'it would be used before it is declared';
  return findRefusal(node, listFile);
}

export const findEntry = ({ file }: Member, list: List): Entry<Member> | undefined => indexEntries(list).get(file);

/** Why a member's new entry is wrong, if it is. `size` is how many parts and other uses the entry should have. */
export function checkEntry(member: Member, list: List, size?: number): string | undefined {
  const entry = findEntry(member, list);
  const { parts = [], otherUses = [] } = entry ?? {};
  const fault = parts.map((part) => checkPart(part, entry!, list.listFile)).find(isString);
  if (fault !== undefined) return fault;
  // A use that a new variable captures makes its entry larger, and one that an inner variable hides makes it smaller.
  const [variable] = parts.flatMap(({ binds }) => binds);
  if (variable && size !== undefined && parts.length + otherUses.length !== size) return describeTaken(variable);
  if (!entry || !indexListed(list).has(entry)) return 'its path or its name would mean something else there';
  const [dead] = findDeadNames(entry, list);
  return dead && `it has no export "${dead.name}"`;
}
