// Later plugins trust Babel's scope: the TypeScript preset drops each import that it lists no use of.
import type { NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';

function reference(path: NodePath, program: Scope): void {
  if (!path.isIdentifier() && !path.isJSXIdentifier()) return;
  const binding = path.scope.getBinding(path.node.name);
  if (binding?.scope === program) binding.reference(path);
  else if (!binding) program.addGlobal(path.node);
}

/** Brings the scope up to date for the nodes that changed, which is far less work than crawling the file again. */
export function rebind(
  program: NodePath<t.Program>,
  removed: readonly t.Node[],
  added: ReadonlySet<t.Statement>,
  replaced: readonly NodePath[],
  types: typeof t,
): void {
  const { scope } = program;
  const before = removed
    .flatMap((node) =>
      node.type === 'TSImportEqualsDeclaration'
        ? [node.id.name]
        : node.type === 'ImportDeclaration'
          ? Object.keys(types.getBindingIdentifiers(node))
          : [],
    )
    .flatMap((name) => scope.getOwnBinding(name) ?? []);
  for (const { identifier } of before) scope.removeOwnBinding(identifier.name);

  const statements = program.get('body').filter((path) => added.has(path.node));
  for (const path of statements) scope.registerDeclaration(path);
  for (const old of before) {
    const binding = scope.getOwnBinding(old.identifier.name);
    for (const path of old.referencePaths) binding?.reference(path);
    for (const path of old.constantViolations) binding?.reassign(path);
  }
  for (const path of [...statements.filter((it) => !('source' in it.node && it.node.source)), ...replaced]) {
    reference(path, scope);
    path.traverse({ ReferencedIdentifier: (use) => reference(use, scope) });
  }
}
