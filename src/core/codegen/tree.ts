// Applies edits to Babel's tree, and keeps the comments of the statements that are replaced.
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { typeKindOf } from '../exports/module';
import { isDirective } from './dynamic';
import { arrangeStatements, commentsOf, type Edits } from './program';

function rewriteBody(program: t.Program, edits: Edits): void {
  const { babel, copied, helpers } = edits.output;

  let orphanedComments: t.Comment[] = [];

  const groups = arrangeStatements(program.body, edits).map(({ node, before, instead, after }) => {
    const group = instead ?? [node];
    const [first, last] = [group[0], group.at(-1)];
    if (instead) orphanedComments.push(...commentsOf(node, babel.types).filter((comment) => !copied.has(comment)));
    if (first && orphanedComments.length > 0)
      [first.leadingComments, orphanedComments] = [[...orphanedComments, ...(first.leadingComments ?? [])], []];
    if (instead && last) last.trailingComments = node.trailingComments;
    else if (instead) orphanedComments.push(...(node.trailingComments ?? []));
    return [...before, ...group, ...after];
  });

  program.body = [...groups.flat(), ...helpers];
  const last = program.body.at(-1);
  if (orphanedComments.length > 0 && last)
    last.trailingComments = [...(last.trailingComments ?? []), ...orphanedComments];
  else if (orphanedComments.length > 0) program.innerComments = orphanedComments;
}

const listLocals = (statements: readonly t.Statement[]): t.Identifier[] =>
  statements.flatMap((node) => (node.type === 'ImportDeclaration' ? node.specifiers.map(({ local }) => local) : []));

const importsValues = (node: t.Node): node is t.ImportDeclaration =>
  node.type === 'ImportDeclaration' && !typeKindOf(node) && !node.specifiers.some(typeKindOf);

/** Whether the edits only change where names come from, as when `import { A, B } from './*'` becomes two imports. */
function onlyMovesImports({ replacements, output }: Edits): boolean {
  const { nodeReplacements, helpers, imports, lastImports } = output;
  if (nodeReplacements.length + helpers.length + imports.length + lastImports.length > 0) return false;
  return [...replacements].every(([node, { inPlace, hoisted }]) => {
    if (hoisted.length > 0 || !importsValues(node) || !inPlace.every(importsValues)) return false;
    const before = new Set(listLocals([node]));
    const after = listLocals(inPlace);
    return after.length === before.size && after.every((local) => before.has(local));
  });
}

/** Points each imported name's binding at the specifier that now declares it. */
function moveBindings(program: NodePath<t.Program>): void {
  for (const statement of program.get('body')) {
    if (!statement.isImportDeclaration()) continue;
    for (const specifier of statement.get('specifiers')) {
      const { local } = specifier.node;
      const binding = program.scope.getOwnBinding(local.name);
      if (binding?.identifier === local) binding.path = specifier;
    }
  }
}

export function applyToTree(program: NodePath<t.Program>, edits: Edits): void {
  const { nodeReplacements, babel } = edits.output;
  for (const { origin, node, path } of nodeReplacements) {
    if (/(Call|Import)Expression$/.test(origin.type)) {
      const comments = commentsOf(origin, babel.types).filter((comment) => !isDirective(comment.value));
      origin.innerComments = null;
      origin.leadingComments = comments.length > 0 ? comments : null;
    }
    path?.replaceWith(node);
  }
  rewriteBody(program.node, edits);
  // Later plugins trust Babel's scope: the TypeScript preset drops each import that the scope lists no use of.
  if (onlyMovesImports(edits)) moveBindings(program);
  else program.scope.crawl();
}
