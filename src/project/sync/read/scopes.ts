// A file's variables and types, and the uses of each. Babel's own scopes leave types out, and take longer than the parse.
import type * as t from '@babel/types';
import { babelCore, derived } from '../../../core/lazy';
import type { Tree } from './tree';

export interface Binding {
  readonly declarations: t.Identifier[];
  readonly uses: t.Node[];
}

const BLOCK = /^(Program|BlockStatement|StaticBlock|TSModuleBlock|SwitchStatement|For(In|Of)?Statement)$/;
const HOLDS_VAR = /^(Program|StaticBlock|TSModuleBlock)$|Function|Method$/;

export const namesIn = (pattern: t.Node): t.Identifier[] =>
  Object.values(babelCore().types.getBindingIdentifiers(pattern));

/** The names that a node declares, each with the node in which it can be used. */
function listDeclared(node: t.Node, tree: Tree): [t.Identifier, t.Node][] {
  const inNearest = (names: t.Identifier[], kind: RegExp): [t.Identifier, t.Node][] => {
    const scope = tree.listOuter(node).find(({ type }) => kind.test(type))!;
    return names.map((name) => [name, scope]);
  };
  if (node.type === 'ImportDeclaration') return inNearest(namesIn(node), BLOCK);
  if (node.type === 'VariableDeclaration') return inNearest(namesIn(node), node.kind === 'var' ? HOLDS_VAR : BLOCK);
  if (node.type === 'CatchClause') return node.param ? namesIn(node.param).map((name) => [name, node]) : [];
  const parameters: readonly t.Node[] = 'params' in node && babelCore().types.isFunction(node) ? node.params : [];
  const inside = parameters.flatMap(namesIn).map((name): [t.Identifier, t.Node] => [name, node]);
  const isNamed = /Declaration$|Expression$|Alias$|^TSDeclareFunction$/.test(node.type) && 'id' in node;
  if (!isNamed || node.id?.type !== 'Identifier') return inside;
  // The name of `export = function setup() {}` is known only inside it.
  return node.type.endsWith('Expression') ? [[node.id, node], ...inside] : [...inNearest([node.id], BLOCK), ...inside];
}

function isUse(node: t.Identifier | t.JSXIdentifier, tree: Tree): boolean {
  const parent = tree.parentOf(node)!;
  // `<contact />` is an element of HTML, whatever the variables are.
  if (parent.type === 'JSXOpeningElement') return !/^[a-z]/.test(node.name);
  if (parent.type === 'TSQualifiedName') return parent.left === node;
  if ('key' in parent && parent.key === node) return 'computed' in parent && parent.computed === true;
  return parent.type === 'AssignmentExpression' || babelCore().types.isReferenced(node, parent, tree.parentOf(parent));
}

/** By each identifier that declares or uses one. A global has none. */
export const findBindings = derived((tree: Tree): ReadonlyMap<t.Node, Binding> => {
  const bindings = new Map<t.Node, Binding>();
  const scopesByName = new Map<string, Map<t.Node, Binding>>();
  for (const [id, scope] of tree.nodes.flatMap((node) => listDeclared(node, tree))) {
    const scopes = scopesByName.get(id.name) ?? new Map<t.Node, Binding>();
    const binding = scopes.get(scope) ?? { declarations: [], uses: [] };
    binding.declarations.push(id);
    scopesByName.set(id.name, scopes.set(scope, binding));
    bindings.set(id, binding);
  }
  for (const node of tree.nodes) {
    if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') continue;
    const scopes = scopesByName.get(node.name);
    if (!scopes || bindings.has(node) || !isUse(node, tree)) continue;
    let scope = tree.parentOf(node);
    while (scope && !scopes.has(scope)) scope = tree.parentOf(scope);
    const binding = scope && scopes.get(scope);
    binding?.uses.push(node);
    if (binding) bindings.set(node, binding);
  }
  return bindings;
});
