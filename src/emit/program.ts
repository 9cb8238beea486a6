// Puts the generated statements into the program, with the comments of those that they replace.
import type * as t from '@babel/types';
import type { Output } from './output';

export interface Replacement {
  /** These stand where the wildcard stood. */
  readonly inPlace: readonly t.Statement[];
  /** These must run before the module's first statement, as an import would. */
  readonly hoisted: readonly t.Statement[];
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

/** Gives the statements that are new. */
export function rewriteBody(
  program: t.Program,
  replacements: ReadonlyMap<t.Node, Replacement>,
  output: Output,
): Set<t.Statement> {
  const original = program.body;
  const firstStatement = original.findIndex((node) => !isLoad(node));
  const isLate = (at: number): boolean => firstStatement >= 0 && at > firstStatement;
  const late = original.flatMap((node, at) => (isLate(at) ? (replacements.get(node)?.hoisted ?? []) : []));
  const groups: (readonly t.Statement[])[] = [];
  let homeless: t.Comment[] = [];

  original.forEach((node, at) => {
    if (at === firstStatement) groups.push(late);
    const replacement = replacements.get(node);
    const group = !replacement
      ? [node]
      : isLate(at)
        ? replacement.inPlace
        : [...replacement.inPlace, ...replacement.hoisted];
    const [first, last] = [group[0], group.at(-1)];
    if (replacement) homeless.push(...commentsOf(node, output.babel.types));
    if (first && homeless.length > 0)
      [first.leadingComments, homeless] = [[...homeless, ...(first.leadingComments ?? [])], []];
    if (replacement && last) last.trailingComments = node.trailingComments;
    else if (replacement) homeless.push(...(node.trailingComments ?? []));
    groups.push(group);
  });

  program.body = [...output.imports.flat(), ...groups.flat(), ...output.helpers];
  const last = program.body.at(-1);
  if (homeless.length > 0 && last) last.trailingComments = [...(last.trailingComments ?? []), ...homeless];
  else if (homeless.length > 0) program.innerComments = homeless;
  const kept = new Set(original);
  return new Set(program.body.filter((node) => !kept.has(node)));
}
