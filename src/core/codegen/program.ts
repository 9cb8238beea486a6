// Where in a program the generated statements go.
import type * as t from '@babel/types';
import type { Output } from './output';

export interface StatementReplacement {
  /** These stand where the wildcard stood. */
  readonly inPlace: readonly t.Statement[];
  /** These must run before the module's first statement, as an import would. */
  readonly hoisted: readonly t.Statement[];
}

export interface Edits {
  readonly replacements: ReadonlyMap<t.Node, StatementReplacement>;
  readonly output: Output;
}

/** The comments before a node and inside it. */
export function commentsOf(node: t.Node, types: typeof t): t.Comment[] {
  const comments = new Set<t.Comment>();
  types.traverseFast(node, (part) => {
    const after = part === node ? [] : (part.trailingComments ?? []);
    for (const comment of [...(part.leadingComments ?? []), ...(part.innerComments ?? []), ...after])
      comments.add(comment);
  });
  return [...comments];
}

export const isLoad = (node: t.Statement): boolean => 'source' in node && Boolean(node.source);

/** What is to stand before, in place of and after one of the program's statements. */
export interface Slot {
  readonly node: t.Statement;
  readonly before: readonly t.Statement[];
  readonly instead: readonly t.Statement[] | undefined;
  readonly after: readonly t.Statement[];
}

export function arrangeStatements(body: readonly t.Statement[], { replacements, output }: Edits): Slot[] {
  const firstStatement = body.findIndex((node) => !isLoad(node));
  const lastLoad = body.findLastIndex(isLoad);
  const isLate = (at: number): boolean => firstStatement >= 0 && at > firstStatement;
  const late = body.flatMap((node, at) => (isLate(at) ? (replacements.get(node)?.hoisted ?? []) : []));
  const first = [...output.imports, ...(lastLoad < 0 ? output.lastImports : [])].flat();
  return body.map((node, at) => {
    const replacement = replacements.get(node);
    return {
      node,
      before: [...(at === 0 ? first : []), ...(at === firstStatement ? late : [])],
      instead: replacement && (isLate(at) ? replacement.inPlace : [...replacement.inPlace, ...replacement.hoisted]),
      after: at === lastLoad ? output.lastImports.flat() : [],
    };
  });
}
