// A re-export of some names follows them to the one new file that exports them all.
import type * as t from '@babel/types';
import { nameOf } from '../../../core/exports/module';
import { groupBy } from '../../../core/guards';
import { babelCore, once } from '../../../core/lazy';
import { exportedBy } from '../../../core/parse/statements';
import { lettersOf } from '../../../core/resolve/members/choose-export';
import type { DeletedFile } from '../read/dead';
import { type Entry, isReexport, pathsOf } from '../read/entries';
import type { List } from '../read/list';
import { isReadable, type Member } from '../read/members';
import { templateOf } from '../template';
import { findExport } from '../template/naming';
import { infoOf } from '../template/replay';

const renamesExport = (node: t.Node): boolean =>
  node.type !== 'ExportSpecifier' || nameOf(node.local) !== nameOf(node.exported);

const isAliased = ({ references }: Entry): boolean =>
  references.some(
    ({ statement }) => statement.type !== 'ExportNamedDeclaration' || statement.specifiers.some(renamesExport),
  );

/** Any file may have a default export, so this rules out one whose own name for it isn't the entry's. */
function mayHaveSameDefault(member: Member, { parts }: Entry, list: List): boolean {
  const own = infoOf(member, list).defaultName();
  const exported = parts.flatMap(({ node }) => exportedBy(node, babelCore().types));
  return own === undefined || exported.map(lettersOf).includes(lettersOf(own));
}

/** By member, the dead entry whose file it is. */
export function findRenames(list: List): Map<Member, Entry<DeletedFile>> {
  const { lookup, missing, dead } = list;
  const fresh = missing.filter((member) => isReadable(member) && !list.entries.has(member));
  const wordsOf = (member: Member): { word: string; member: Member }[] =>
    [...lookup.possibleNames(member.file)].map((word) => ({ word, member }));
  const byWord = once(() => groupBy(fresh.flatMap(wordsOf), ({ word }) => word));

  function findSuccessor(entry: Entry<DeletedFile>): Member | undefined {
    const paths = pathsOf(entry);
    if (entry.owner.doubt || !isReexport(entry) || paths.some((path) => path.names.length === 0)) return undefined;
    // Under `export { handler as users }`, each file has those names, so they show nothing.
    if (isAliased(entry) && templateOf(list).fits(entry)) return undefined;
    const names = paths.flatMap((path) => path.names.map(({ name }) => name));
    const hasAll = ({ file }: Member): boolean =>
      names.every((name) => /value|type/.test(findExport(file, name, lookup) ?? ''));
    const word = names.find((name) => name !== 'default');
    const candidates =
      word === undefined ? (dead.length === 1 ? fresh : []) : (byWord().get(word) ?? []).map(({ member }) => member);
    const [member, other] = candidates.filter(hasAll);
    return member && !other && (word !== undefined || mayHaveSameDefault(member, entry, list)) ? member : undefined;
  }

  const renames = new Map<Member, Entry<DeletedFile>>();
  for (const entry of fresh.length > 0 ? dead : []) {
    const member = findSuccessor(entry);
    if (member && !renames.has(member)) renames.set(member, entry);
  }
  return renames;
}
