// What keeps sync from removing an entry whose file is gone.
import type * as t from '@babel/types';
import { isString } from '../../../core/guards';
import { propertyName } from '../../../core/parse/statements';
import { DIRECTIVE } from '../read/comments';
import type { DeletedFile } from '../read/dead';
import { type Entry, isReexport, type Part } from '../read/entries';
import type { ListFile } from '../read/file';
import type { List } from '../read/list';
import { keyOf } from '../read/sequences';
import { endOf, findCommentsAbove, matchAt } from '../read/text';
import { contains } from '../read/tree';
import { templateOf } from '../template';
import { ANNOTATION } from '../template/pieces';
import { replayOf } from '../template/replay';
import { findPlaceObjection, listReads } from './order';

/** A doc comment, or a tool's directive, would come to apply to the next line. */
const appliesToNext = ({ type, value }: t.Comment): boolean =>
  (type === 'CommentBlock' && value.startsWith('*')) || DIRECTIVE.test(value) || /lint[-:]/.test(value);

function findPartObjection({ node, sequence }: Part, { parts }: Entry, listFile: ListFile): string | undefined {
  const { text, script, tree } = listFile;
  const comments = /\/[/*]/.test(text.slice(node.start!, node.end!)) ? (script.ast.comments ?? []) : [];
  const end = endOf(node, listFile);
  const isInside = (comment: t.Comment): boolean => node.start! < comment.start! && comment.end! < end;
  if (comments.some((comment) => isInside(comment) && !ANNOTATION.test(comment.value)))
    return 'it has a comment inside it';
  const trailing = matchAt(/[ \t,]*\/[/*].*/y, text, end) ?? '';
  const isTrailed = trailing.includes('/**') || DIRECTIVE.test(trailing);
  if (isTrailed || findCommentsAbove(node, listFile, Infinity).some(appliesToNext))
    return 'its comment would apply to the next line';
  const key = keyOf(node, sequence);
  const reads = key ? listReads(key.node, tree) : [];
  const read = reads.find((other) => !parts.some((part) => contains(part.node, other)));
  if (read) return `line ${read.loc?.start.line} reads its key, "${propertyName(read)}"`;
  return findPlaceObjection(sequence, tree);
}

export function findRemovalObjection(entry: Entry<DeletedFile>, list: List): string | undefined {
  const objection =
    entry.owner.doubt ?? entry.parts.map((part) => findPartObjection(part, entry, list.listFile)).find(isString);
  if (objection !== undefined || isReexport(entry) || templateOf(list).fits(entry)) return objection;
  return replayOf(list).why ?? 'it differs from the others, or other code uses it';
}
