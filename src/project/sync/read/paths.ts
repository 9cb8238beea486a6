// The paths of other modules that a file holds, and the names that it takes from each.
import type * as t from '@babel/types';
import { nameOf } from '../../../core/exports/module';
import { isRelative } from '../../../core/fs';
import { babelCore } from '../../../core/lazy';
import { stringOf } from '../../../core/parse/syntax';
import { keyNodeOf, propertyName } from '../../../core/parse/statements';
import type { Tree } from './tree';

export interface TakenName {
  readonly name: string;
  /** The node that spells it. For a default import, that is the specifier. */
  readonly node: t.Node;
}

export interface ModulePath {
  readonly specifier: string;
  /** The string. */
  readonly node: t.Node;
  /** The declaration or the call that it stands in. */
  readonly holder: t.Node;
  readonly names: readonly TakenName[];
  /** The variable that holds the whole module. */
  readonly variable?: string;
  /** The function that it is given to, as in `lazy('./a')`, unless that is `require` or `import`. */
  readonly callee?: string;
}

function readSpecifiers(declaration: t.Node): TakenName[] {
  const specifiers: readonly t.Node[] = ('specifiers' in declaration && declaration.specifiers) || [];
  return specifiers.flatMap((node): TakenName[] => {
    if (node.type === 'ImportSpecifier') return [{ name: nameOf(node.imported), node: node.imported }];
    if (node.type === 'ExportSpecifier') return [{ name: nameOf(node.local), node: node.local }];
    return node.type.endsWith('DefaultSpecifier') ? [{ name: 'default', node }] : [];
  });
}

export function readProperty(node: t.Node): TakenName[] {
  const name = propertyName(node);
  const key = keyNodeOf(node);
  const hasDefault = node.type === 'ObjectProperty' && node.value.type === 'AssignmentPattern';
  return name === undefined || !key || hasDefault ? [] : [{ name, node: key }];
}

type Reads = Pick<ModulePath, 'names' | 'variable'>;

/** What `….a`, `const { a } = …` and `const all = …` take of an expression that gives a module. */
function readModule(module: t.Node, parent: t.Node | undefined): Reads {
  if (parent?.type === 'MemberExpression' && parent.object === module) return { names: readProperty(parent) };
  const target = parent?.type === 'VariableDeclarator' ? parent.id : undefined;
  if (target?.type === 'Identifier') return { names: [], variable: target.name };
  return { names: target?.type === 'ObjectPattern' ? target.properties.flatMap(readProperty) : [] };
}

/** What `await import(…)` or `import(…).then(…)` takes, given the two nodes above the `import()`. */
function readPromised(parent: t.Node | undefined, grandparent: t.Node | undefined): Reads {
  const { types } = babelCore();
  if (parent?.type === 'AwaitExpression') return readModule(parent, grandparent);
  const isThen = parent?.type === 'MemberExpression' && propertyName(parent) === 'then';
  const callback = isThen && grandparent?.type === 'CallExpression' ? grandparent.arguments[0] : undefined;
  if (!callback || !types.isFunction(callback)) return { names: [] };
  const [parameter] = callback.params;
  if (parameter?.type === 'ObjectPattern') return { names: parameter.properties.flatMap(readProperty) };
  const names: TakenName[] = [];
  types.traverseFast(callback.body, (node) => {
    const object = node.type === 'MemberExpression' ? node.object : undefined;
    if (parameter?.type === 'Identifier' && types.isIdentifier(object, { name: parameter.name }))
      names.push(...readProperty(node));
  });
  return { names };
}

function readPath(node: t.Node, tree: Tree, text: string): ModulePath | undefined {
  const specifier = stringOf(node);
  if (specifier === undefined) return undefined;
  const holder = tree.parentOf(node)!;
  const parent = tree.parentOf(holder);
  const found = { specifier, node, holder, names: [] };
  if (holder.type.endsWith('Declaration') && 'source' in holder) {
    const specifiers = holder.type === 'ImportDeclaration' ? holder.specifiers : [];
    const namespace = specifiers.find(({ type }) => type === 'ImportNamespaceSpecifier');
    return { ...found, names: readSpecifiers(holder), variable: namespace?.local.name };
  }
  const isCall = holder.type === 'CallExpression' || holder.type === 'NewExpression';
  const callee =
    isCall && holder.arguments[0] === node ? text.slice(holder.callee.start!, holder.callee.end!) : undefined;
  if (callee === 'require') return { ...found, ...readModule(holder, parent) };
  if (callee === 'import' || holder.type === 'ImportExpression')
    return { ...found, ...readPromised(parent, tree.parentOf(parent)) };
  if (/^TS(ImportType|ExternalModuleReference)$/.test(holder.type)) return found;
  return callee !== undefined && isRelative(specifier) ? { ...found, callee } : undefined;
}

export const findPaths = (tree: Tree, text: string): ModulePath[] =>
  tree.nodes.flatMap((node) => readPath(node, tree, text) ?? []);
