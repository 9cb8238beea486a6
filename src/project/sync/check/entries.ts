// Checks what is new in a list's text, before it is saved. It reads the text afresh, and trusts nothing of the plan.
import type * as t from '@babel/types';
import { messageOf, WildcardError } from '../../../core/errors';
import { groupBy } from '../../../core/guards';
import { babelCore, derived } from '../../../core/lazy';
import { NodeError } from '../../../core/parse/syntax';
import type { ListFile } from '../read/file';
import type { Entry, Part } from '../read/entries';
import type { List } from '../read/list';
import type { Member } from '../read/members';
import { listVariables } from '../template/pieces';
import { findDeadNames } from './faults';
import type { Sequence } from '../read/sequences';
import { exportedBy, propertyName } from '../../../core/parse/statements';
import { findRefusal } from '../read/compiler';

const WAY_OUT = 'Rename it, write its entry by hand, or leave it out with "exclude".';

const countStatements = ({ script }: ListFile): number =>
  script.ast.program.body.filter(({ type }) => type !== 'EmptyStatement').length;

const listErrors = ({ script }: ListFile): unknown[] => (script.ast as { errors?: unknown[] }).errors ?? [];

/** Parses the new text. `growth` is how many more statements it should have. */
export function readEdited(before: ListFile, text: string, growth: number): ListFile {
  let after: ListFile;
  try {
    after = before.withText(text);
  } catch (error) {
    throw new WildcardError(`Its new text wouldn't parse, so make this change by hand.\n${messageOf(error)}`);
  }
  if (countStatements(after) !== countStatements(before) + growth)
    throw new WildcardError(
      "Its lines can't be changed without changing the code around them. End its statements with semicolons.",
    );
  return after;
}

/** The parser puts up with some errors, such as a name that is declared twice. */
export function assertNoNewErrors(before: ListFile, after: ListFile): void {
  const describe = (error: unknown): string => messageOf(error).replace(/ \(\d+:\d+\)$/, '');
  const known = new Set(listErrors(before).map(describe));
  const fresh = listErrors(after)
    .map(describe)
    .find((message) => !known.has(message));
  if (fresh !== undefined)
    throw new WildcardError(`Its new text would have an error, so make this change by hand: ${fresh}`);
}

const namesExportedBy = (node: t.Node): string[] => exportedBy(node, babelCore().types);

const indexExports = derived(({ script }: ListFile) =>
  groupBy(
    script.ast.program.body.flatMap((node) => namesExportedBy(node).map((name) => ({ name, node }))),
    ({ name }) => name,
  ),
);

/** The key of a property, or what a statement such as `models.User = …` assigns to. A setter shares its getter's key. */
function keyOf(item: t.Node, { kind }: Sequence): string | undefined {
  if (kind === 'object') return 'kind' in item && item.kind === 'set' ? undefined : propertyName(item);
  const assignment = item.type === 'ExpressionStatement' ? item.expression : undefined;
  const target =
    assignment?.type === 'AssignmentExpression' && assignment.operator === '=' ? assignment.left : undefined;
  const name = target && propertyName(target);
  return target?.type === 'MemberExpression' && target.object.type === 'Identifier' && name !== undefined
    ? `${target.object.name}.${name}`
    : undefined;
}

const indexKeys = derived((sequence: Sequence) => groupBy(sequence.items, (item) => keyOf(item, sequence)));

const indexVariables = derived(({ entries }: List) =>
  groupBy(
    [...entries.values()].flatMap(({ parts }) => parts.flatMap(({ binds }) => binds)),
    ({ name }) => name,
  ),
);

/** Node gives these to each CommonJS module, and TypeScript keeps two of them for its output. */
const isReserved = (name: string, { node }: Part): boolean =>
  /^(exports|require)$/.test(name) ||
  (node.type !== 'ImportDeclaration' && /^(module|__dirname|__filename)$/.test(name));

/** Whether the file had a variable of this name, or a global or a type whose uses the entry would now capture. */
function isTaken(name: string, part: Part, { otherUses, parts }: Entry, { before, size }: Change): boolean {
  const { scope } = before.barrel.script.path;
  const isAtTop = part.sequence.node.type === 'Program';
  if (
    isAtTop ? scope.hasOwnBinding(name) || isReserved(name, part) : scope.hasReference(name) && !scope.hasGlobal(name)
  )
    return true;
  // A captured use becomes part of the entry, and so makes it larger than was meant.
  return parts.length + otherUses.length > (size ?? Infinity);
}

export interface Change {
  readonly before: List;
  readonly after: List;
  /** The variables of the entries that went. */
  readonly freed: ReadonlySet<string>;
  /** How many parts and other uses the entry should have. */
  readonly size: number | undefined;
}

/** `kept` are the variables that the member had already. */
function checkPart(part: Part, entry: Entry<Member>, kept: readonly string[], change: Change): void {
  const { before, after, freed } = change;
  const { node, sequence, binds } = part;
  const { path } = entry.owner.module;
  const refusal = findRefusal(node, before.barrel);
  if (refusal) throw new WildcardError(`${path} can't be listed, as ${refusal}. ${WAY_OUT}`);

  const exported = namesExportedBy(node).find((name) => indexExports(after.barrel).get(name)?.[1]);
  if (exported !== undefined) {
    const message = `${path} would be exported as "${exported}", which this file already exports. ${WAY_OUT}`;
    const other = indexExports(before.barrel).get(exported)?.[0]?.node;
    throw other ? new NodeError(other, message) : new WildcardError(message);
  }
  const key = keyOf(node, sequence);
  if (key !== undefined && indexKeys(sequence).get(key)!.length > 1)
    throw new WildcardError(`${path} would have the key "${key}", which the object has already. ${WAY_OUT}`);

  for (const { name } of binds.filter((variable) => !kept.includes(variable.name))) {
    if (indexVariables(after).get(name)!.length > 1 || (!freed.has(name) && isTaken(name, part, entry, change)))
      throw new WildcardError(`${path} would be named "${name}", which this file already uses. ${WAY_OUT}`);
  }
  // Only an import is hoisted. A use inside a function may run later, so only one beside the declaration counts.
  const [first] = entry.parts;
  const isUsedEarly =
    first !== part && first!.sequence === sequence && first!.role === 'code' && first!.binds.length === 0;
  if (part.isAlias && node.type !== 'ImportDeclaration' && isUsedEarly)
    throw new WildcardError(`${path} would be used before it is declared. Write its entry by hand.`);
}

const indexEntries = derived(({ entries }: List) => new Map([...entries].map(([{ file }, entry]) => [file, entry])));
const indexListed = derived(({ listed }: List) => new Set(listed));

/** Gives a new member's entry as it now stands, or throws if anything is wrong with it. */
export function checkEntry(member: Member, change: Change): Entry<Member> {
  const { before, after } = change;
  const { file, module } = member;
  const [entry, begun] = [indexEntries(after).get(file), before.entries.get(member)];
  for (const part of entry?.parts ?? []) checkPart(part, entry!, begun ? listVariables(begun) : [], change);
  if (!entry || !indexListed(after).has(entry))
    throw new WildcardError(
      `The entry that ${module.path} would get doesn't lead to it, as its path or its name means something else there. ${WAY_OUT}`,
    );
  const [dead] = findDeadNames(entry, after);
  if (dead) throw new WildcardError(`${module.path} has no export "${dead.name}". ${WAY_OUT}`);
  return entry;
}
