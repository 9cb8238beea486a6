// The paths of other modules that a file holds, and the names that it takes from each.
import type * as t from '@babel/types';
import { nameOf } from '../../core/exports/module';
import { isRelative } from '../../core/fs';
import { stringOf } from '../../core/parse/syntax';
import { propertyName } from './statements';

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

function readProperty(node: t.Node): TakenName[] {
  const name = propertyName(node);
  const key = node.type === 'MemberExpression' ? node.property : 'key' in node ? node.key : undefined;
  return name === undefined || !key ? [] : [{ name, node: key }];
}

/** The names in `require(…).a` and `const { a } = require(…)`. */
function readRequired(call: t.Node, parent: t.Node | undefined): TakenName[] {
  if (parent?.type === 'MemberExpression' && parent.object === call) return readProperty(parent);
  const isDestructured = parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern';
  return isDestructured ? (parent.id as t.ObjectPattern).properties.flatMap(readProperty) : [];
}

/** The name in `import(…).then((module) => module.a)`, given the two nodes above the `import()`. */
function readPromised(access: t.Node | undefined, call: t.Node | undefined): TakenName[] {
  const isThen = access?.type === 'MemberExpression' && propertyName(access) === 'then';
  const callback = isThen && call?.type === 'CallExpression' ? call.arguments[0] : undefined;
  if (callback?.type !== 'ArrowFunctionExpression' || callback.body.type !== 'MemberExpression') return [];
  const [parameter, { object }] = [callback.params[0], callback.body];
  const readsModule =
    parameter?.type === 'Identifier' && object.type === 'Identifier' && object.name === parameter.name;
  return readsModule ? readProperty(callback.body) : [];
}

export function findPaths({ body }: t.Program, text: string, types: typeof t): ModulePath[] {
  const paths: ModulePath[] = [];
  function visit(node: t.Node, ancestors: t.TraversalAncestors): void {
    const specifier = stringOf(node);
    if (specifier === undefined) return;
    const [holder, parent, grandparent] = [-1, -2, -3].map((at) => ancestors.at(at)?.node);
    if (!holder) return;
    const isArgument =
      (holder.type === 'CallExpression' || holder.type === 'NewExpression') && holder.arguments[0] === node;
    const callee = isArgument ? text.slice(holder.callee.start!, holder.callee.end!) : undefined;
    const found = { specifier, node, holder, names: [] };
    if (callee === 'require') paths.push({ ...found, names: readRequired(holder, parent) });
    else if (callee === 'import' || holder.type === 'ImportExpression')
      paths.push({ ...found, names: readPromised(parent, grandparent) });
    else if (/^TS(ImportType|ExternalModuleReference)$/.test(holder.type)) paths.push(found);
    else if (callee !== undefined && isRelative(specifier)) paths.push({ ...found, callee });
  }
  for (const holder of body) {
    const node = 'source' in holder ? holder.source : undefined;
    if (node) paths.push({ specifier: node.value, node, holder, names: readSpecifiers(holder) });
    else types.traverse(holder, visit);
  }
  return paths;
}
