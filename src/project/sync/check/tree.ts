// The proof of an edit: the new tree is the old one, with the planned nodes added or removed, at every depth.
import type * as t from '@babel/types';
import { messageOf } from '../../../core/errors';
import { groupBy } from '../../../core/guards';
import { arrange, type Edit, isNew } from '../edit/edits';
import type { ListFile } from '../read/file';
import { isItem } from '../read/sequences';
import { chainOf, listChildren } from '../read/tree';
import { ANNOTATION } from '../template/pieces';
import { compact } from '../template/print';
import type { Problem } from './problems';

function childrenOf(node: t.Node): t.Node[] {
  const chain = chainOf(node);
  const children = chain ? [chain.head, ...chain.links] : listChildren(node).filter(isItem);
  return children.sort((a, b) => a.start! - b.start!);
}

/** The first node of the old tree that the new one doesn't have as planned. */
function findAltered(before: ListFile, after: ListFile, edits: readonly Edit[]): t.Node | undefined {
  const byParent = groupBy(edits, (edit) => edit.sequence?.node ?? ('node' in edit && before.tree.outerOf(edit.node)));
  const pairs: [t.Node, t.Node][] = [[before.tree.program, after.tree.program]];
  for (const [old, fresh] of pairs) {
    if (old.type !== fresh.type) return old;
    const oldText = before.text.slice(old.start!, old.end!);
    const newText = after.text.slice(fresh.start!, fresh.end!);
    if (oldText === newText) continue;
    const own = byParent.get(old) ?? [];
    const expected = arrange(childrenOf(old), own);
    const actual = childrenOf(fresh);
    const isLeaf = expected.length + own.length === 0;
    if (expected.length !== actual.length || (isLeaf && compact(oldText) !== compact(newText))) return old;
    expected.forEach((item, at) => isNew(item) || pairs.push([item, actual[at]!]));
  }
  return undefined;
}

/** An annotation for a tool, such as a chunk's name, comes and goes with its entry. */
function findLostComment(before: ListFile, after: ListFile): t.Comment | undefined {
  const listComments = ({ script }: ListFile): t.Comment[] =>
    (script.ast.comments ?? []).filter(({ value }) => !ANNOTATION.test(value));
  const kept = listComments(after);
  return listComments(before).find(({ value }, at) => value !== kept[at]?.value);
}

export function checkTree(before: ListFile, after: ListFile, edits: readonly Edit[]): Problem[] {
  const altered = findAltered(before, after, edits);
  const lost = findLostComment(before, after) as t.Node | undefined;
  if (altered) return [{ node: altered, message: 'The edit would change the code around it, so make it by hand.' }];
  return lost ? [{ node: lost, message: 'The edit would lose this comment, so make it by hand.' }] : [];
}

/** The parser puts up with some errors, such as a name that is declared twice. */
export function checkSyntax(before: ListFile, after: ListFile): Problem[] {
  const listErrors = ({ script }: ListFile): string[] =>
    ((script.ast as { errors?: unknown[] }).errors ?? []).map((error) => messageOf(error).replace(/ \(\d+:\d+\)$/, ''));
  const known = new Set(listErrors(before));
  const fresh = listErrors(after).find((message) => !known.has(message));
  return fresh === undefined
    ? []
    : [{ message: `Its new text would have an error, so make this change by hand: ${fresh}` }];
}
