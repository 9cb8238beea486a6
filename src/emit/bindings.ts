// Later plugins trust Babel's scope: the TypeScript preset drops each import that it lists no use of.
import type { NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import { isLoad } from './program';

const finished = new WeakSet<t.Node>();

/**
 * Whether this is one of our objects whose members each give a binding. No transform has anything to do in one, and
 * to enter it costs a function scope for each getter, which would be a third of the whole compile.
 */
export const isFinished = (node: t.Node): boolean => finished.has(node);

function givenName(property: t.Node): string {
  const statement = property.type === 'ObjectMethod' ? property.body.body[0] : undefined;
  const given =
    statement?.type === 'ReturnStatement'
      ? statement.argument
      : property.type === 'ObjectProperty' && !property.computed && property.value;
  return given && given.type === 'Identifier' ? given.name : '';
}

function reference(path: NodePath, program: Scope): void {
  if (!path.isIdentifier() && !path.isJSXIdentifier()) return;
  const binding = path.scope.getBinding(path.node.name);
  if (binding?.scope === program) binding.reference(path);
  else if (!binding) program.addGlobal(path.node);
}

/**
 * Counts the members' uses of their bindings now, but makes their paths only if a plugin reads a list of uses. Each
 * path costs a function scope, which would double the time of a compile. This leans on Babel's `Binding.reference`
 * noting no path twice, and on `referencePaths` being a plain array that may be replaced.
 */
function finish(object: NodePath<t.ObjectExpression>, program: Scope): boolean {
  const { node } = object;
  const bindings = node.properties.map((property) => program.getOwnBinding(givenName(property)));
  if (!bindings.every((binding) => binding !== undefined)) return false;
  let isSettled = false;
  const handler: ProxyHandler<NodePath[]> = {
    get(uses, key) {
      if (!isSettled && object.node === node) {
        isSettled = true;
        for (const binding of bindings) binding.references--;
        // Unlike a traversal, this reaches an object that the plugin has had Babel skip.
        for (const property of object.get('properties'))
          property.traverse({ ReferencedIdentifier: (use) => reference(use, program) });
      }
      return Reflect.get(uses, key);
    },
  };
  for (const binding of bindings) {
    binding.referenced = true;
    binding.references++;
    binding.referencePaths = new Proxy(binding.referencePaths, handler);
  }
  finished.add(node);
  return true;
}

function referenceAll(root: NodePath, program: Scope): void {
  if (root.isObjectExpression() && finish(root, program)) return;
  reference(root, program);
  root.traverse({
    ReferencedIdentifier: (use) => reference(use, program),
    ObjectExpression(object) {
      if (finish(object, program)) object.skip();
    },
  });
}

function namesBoundBy(node: t.Node): string[] {
  if (node.type === 'TSImportEqualsDeclaration') return [node.id.name];
  return node.type === 'ImportDeclaration' ? node.specifiers.map((specifier) => specifier.local.name) : [];
}

/** Brings the scope up to date for the nodes that changed, which is far less work than crawling the file again. */
export function rebind(
  program: NodePath<t.Program>,
  removed: readonly t.Node[],
  added: ReadonlySet<t.Statement>,
  replaced: readonly NodePath[],
): void {
  const { scope } = program;
  const before = removed.flatMap(namesBoundBy).flatMap((name) => scope.getOwnBinding(name) ?? []);
  for (const { identifier } of before) scope.removeOwnBinding(identifier.name);

  const statements = program.get('body').filter((path) => added.has(path.node));
  for (const path of statements) scope.registerDeclaration(path);
  for (const old of before) {
    const binding = scope.getOwnBinding(old.identifier.name);
    for (const path of old.referencePaths) binding?.reference(path);
    for (const path of old.constantViolations) binding?.reassign(path);
  }
  for (const path of statements) if (!isLoad(path.node)) referenceAll(path, scope);
  for (const path of replaced) referenceAll(path, scope);
}
