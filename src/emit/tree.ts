// Puts a draft into Babel's tree, with the comments of what it replaces.
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';

import { isDirective } from './dynamic';
import { commentsOf, type Draft, slotsOf } from './program';

function rewriteBody(program: t.Program, draft: Draft): void {
  const { babel, copied, helpers } = draft.output;

  let homeless: t.Comment[] = [];

  const groups = slotsOf(program.body, draft).map(({ node, before, instead, after }) => {
    const group = instead ?? [node];
    const [first, last] = [group[0], group.at(-1)];
    if (instead) homeless.push(...commentsOf(node, babel.types).filter((comment) => !copied.has(comment)));
    if (first && homeless.length > 0)
      [first.leadingComments, homeless] = [[...homeless, ...(first.leadingComments ?? [])], []];
    if (instead && last) last.trailingComments = node.trailingComments;
    else if (instead) homeless.push(...(node.trailingComments ?? []));
    return [...before, ...group, ...after];
  });

  program.body = [...groups.flat(), ...helpers];
  const last = program.body.at(-1);
  if (homeless.length > 0 && last) last.trailingComments = [...(last.trailingComments ?? []), ...homeless];
  else if (homeless.length > 0) program.innerComments = homeless;
}

export function applyToTree(program: NodePath<t.Program>, draft: Draft): void {
  const { swaps, babel } = draft.output;
  for (const { origin, node, path } of swaps) {
    if (/(Call|Import)Expression$/.test(origin.type)) {
      const comments = commentsOf(origin, babel.types).filter((comment) => !isDirective(comment.value));
      origin.innerComments = null;
      origin.leadingComments = comments.length > 0 ? comments : null;
    }
    path?.replaceWith(node);
  }
  rewriteBody(program.node, draft);
  // Later plugins trust Babel's scope: the TypeScript preset drops each import that the scope lists no use of.
  program.scope.crawl();
}
