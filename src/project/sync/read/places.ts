// Under a plain pattern, a member is listed only if it is used where the others are. An import alone isn't enough.
import { rankBy } from '../../../core/guards';
import type { Entry, Reference, Part } from './entries';
import type { Sequence } from './sequences';

/** `shared` is a use in code that is about several members, and is no list of them. */
type Use = Sequence['kind'] | 'export' | 'shared';

/** With fewer in one place, that isn't yet where the members belong. */
const LEAST_FOR_PLACE = 3;

const isUsing = ({ role, isAlias }: Part): boolean => role === 'code' && !isAlias;
const contains = (outer: Reference['node'], inner: Reference['node']): boolean =>
  outer.start! <= inner.start! && inner.end! <= outer.end!;

function listUses({ parts, otherUses }: Entry): Use[] {
  const uses = parts.flatMap((part): Use[] => {
    if (part.role === 'export' || part.node.type === 'ExportNamedDeclaration') return ['export'];
    return isUsing(part) ? [part.sequence.kind] : [];
  });
  return [...new Set<Use>(otherUses.length > 0 ? [...uses, 'shared'] : uses)];
}

/** It is `undefined` for a list that only imports. Code that runs comes before exports, since a gap there fails later. */
function findMainUse(entries: readonly Entry[]): Use | undefined {
  const ranked = rankBy(entries.flatMap(listUses), (use) => use);
  const running = ranked.find(
    ([use, ...others]) => use !== 'export' && use !== 'shared' && (others.length + 1) * 2 > entries.length,
  );
  return (running ?? ranked[0])?.[0];
}

/** Whether a member is re-exported or loaded by a line that holds its path. */
const hasOwnLine = ({ parts }: Entry): boolean =>
  parts.some(({ role, node }) => role === 'load' || (role === 'export' && 'source' in node && Boolean(node.source)));

function isUsedAs(main: Use, entry: Entry, passesOn: (mention: Reference) => boolean): boolean {
  if (main === 'export')
    return entry.mentions.some((mention) => passesOn(mention) || mention.statement.type === 'ExportNamedDeclaration');
  const declarations = entry.parts.filter((part) => !isUsing(part));
  return entry.mentions
    .filter(({ node }) => !declarations.some((part) => contains(part.node, node)))
    .some(
      ({ within, path }) => main === 'statements' || main === 'shared' || within.includes(main) || path !== undefined,
    );
}

/** The one member that is absent from the array, object or run of calls that holds all the others. */
function findStray(entries: readonly Entry[], text: string): Entry | undefined {
  // Statements are in one run if they start with one word, as `router.use(a)` and `router.get(b)` do.
  const placeOf = ({ node, sequence }: Part): string =>
    `${sequence.node.start} ${sequence.node.end} ${sequence.kind === 'statements' ? /^\S?[\w$]*/.exec(text.slice(node.start!, node.end!))![0] : ''}`;
  const uses = entries.flatMap((entry) => entry.parts.filter(isUsing).map((part) => ({ entry, part })));
  const [largest = []] = rankBy(uses, ({ part }) => placeOf(part));
  const inPlace = new Set(largest.map(({ entry }) => entry));
  const [stray, ...others] = entries.filter((entry) => !inPlace.has(entry));
  if (inPlace.size < LEAST_FOR_PLACE || !stray || others.length > 0) return undefined;
  // It may share an item with another member.
  const items = largest[0]!.part.sequence.kind === 'statements' ? [] : [largest[0]!.part.sequence.node];
  const isInside = stray.mentions.some(({ node }) => items.some((item) => contains(item, node)));
  return isInside || stray.otherUses.length > 0 ? undefined : stray;
}

export function findUsed(
  entries: readonly Entry[],
  text: string,
  passesOn: (mention: Reference) => boolean,
): Set<Entry> {
  const main = findMainUse(entries);
  if (main === undefined) return new Set(entries);
  // Where few members have a line of their own, that is another way to be listed.
  const isOwnLineEnough = main === 'export' || entries.filter(hasOwnLine).length * 2 <= entries.length;
  const used = entries.filter((entry) => (isOwnLineEnough && hasOwnLine(entry)) || isUsedAs(main, entry, passesOn));
  const stray = main === 'export' || main === 'shared' ? undefined : findStray(used, text);
  return new Set(used.filter((entry) => entry !== stray));
}
