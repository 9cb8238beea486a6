// Later plugins trust Babel's scope: the TypeScript preset drops each import that it lists no use of.
import type { Binding, NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import { listOf } from '../guards';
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

/**
 * Counts a member's use of a binding now, but makes its path, and so its scope, only if a plugin reads the list of uses.
 * A getter on the binding would do as well, but would make each one many times as large.
 */
class LateUse implements ProxyHandler<NodePath[]> {
  private property: t.Node | undefined;

  constructor(
    private readonly binding: Binding,
    private readonly object: NodePath<t.ObjectExpression>,
    private readonly at: number,
  ) {
    this.property = object.node.properties[at];
  }

  get(uses: NodePath[], key: string | symbol): unknown {
    const { binding, object, at, property } = this;
    this.property = undefined;
    if (property && object.node?.properties?.[at] === property) {
      const below: string = property.type === 'ObjectMethod' ? 'body.body.0.argument' : 'value';
      // Babel notes the use by itself if this makes a scope, and never notes one twice.
      binding.references--;
      for (const use of listOf((object as NodePath).get(`properties.${at}.${below}`))) binding.reference(use);
    }
    return Reflect.get(uses, key);
  }
}

function referenceLater(binding: Binding, object: NodePath<t.ObjectExpression>, at: number): void {
  binding.referenced = true;
  binding.references++;
  binding.referencePaths = new Proxy(binding.referencePaths, new LateUse(binding, object, at));
}

function reference(path: NodePath, program: Scope): void {
  if (!path.isIdentifier() && !path.isJSXIdentifier()) return;
  const binding = path.scope.getBinding(path.node.name);
  if (binding?.scope === program) binding.reference(path);
  else if (!binding) program.addGlobal(path.node);
}

function finish(object: NodePath<t.ObjectExpression>, program: Scope): boolean {
  const bindings = object.node.properties.map((property) => program.getOwnBinding(givenName(property)));
  if (!bindings.every((binding) => binding !== undefined)) return false;
  bindings.forEach((binding, at) => referenceLater(binding, object, at));
  finished.add(object.node);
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
