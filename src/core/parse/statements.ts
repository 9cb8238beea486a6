// What a list's statements export, and whether they load a module.
import type * as t from '@babel/types';
import { importedNames, nameOf, typeKindOf } from '../exports/module';
import type { Script } from './scripts';
import { calleeOf, isWrapper } from './static';
import { stringOf } from './syntax';
import { valueUses } from './uses';

export function requiredBy(node: t.Node | null | undefined): string | undefined {
  const isRequire =
    node?.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require';
  return isRequire && node.arguments.length === 1 ? stringOf(node.arguments[0]) : undefined;
}

export const keyNodeOf = (node: t.Node): t.Node | undefined =>
  node.type === 'MemberExpression' ? node.property : 'key' in node ? node.key : undefined;

export function propertyName(node: t.Node): string | undefined {
  const key = keyNodeOf(node);
  return key?.type === 'Identifier' && !('computed' in node && node.computed) ? key.name : stringOf(key);
}

export const isModuleExports = (node: t.Node): boolean =>
  node.type === 'MemberExpression' &&
  node.object.type === 'Identifier' &&
  node.object.name === 'module' &&
  propertyName(node) === 'exports';

const isExports = (node: t.Node | undefined): boolean =>
  node !== undefined && (isModuleExports(node) || (node.type === 'Identifier' && node.name === 'exports'));

/** The assignments of a statement such as `exports = module.exports = value`. */
function assignmentsIn(node: t.Node): t.AssignmentExpression[] {
  if (node.type === 'ExpressionStatement') return assignmentsIn(node.expression);
  return node.type === 'AssignmentExpression' ? [node, ...assignmentsIn(node.right)] : [];
}

export const replacesExports = (node: t.Node): boolean => assignmentsIn(node).some((it) => isModuleExports(it.left));

/** The key and the value of `module.exports.X = value`. */
export function assignedExport(node: t.Node): { key: string; value: t.Expression } | undefined {
  const found = assignmentsIn(node).find(({ left }) => left.type === 'MemberExpression' && isExports(left.object));
  const key = found && propertyName(found.left);
  return found && key !== undefined ? { key, value: found.right } : undefined;
}

/** The `require` calls and variables that an exported value hands on as they are. */
function handedOn(node: t.Node | null | undefined): t.Node[] {
  if (!node) return [];
  if (node.type === 'Identifier' || requiredBy(node) !== undefined) return [node];
  if (isWrapper(node)) return handedOn(node.expression);
  switch (node.type) {
    case 'MemberExpression':
      return handedOn(node.object);
    case 'AssignmentExpression':
      return handedOn(node.right);
    case 'ObjectExpression':
      return node.properties.flatMap(handedOn);
    case 'ObjectProperty':
      return handedOn(node.value);
    case 'SpreadElement':
    case 'ReturnStatement':
      return handedOn(node.argument);
    case 'ObjectMethod':
      return node.kind === 'get' || propertyName(node) === 'get' ? node.body.body.flatMap(handedOn) : [];
    case 'CallExpression':
      return /^Object\.(assign|freeze|defineProperty)$/.test(calleeOf(node) ?? '')
        ? node.arguments.flatMap(handedOn)
        : [];
    default:
      return [];
  }
}

function exportedValues(node: t.Statement): (t.Node | null | undefined)[] {
  if (node.type === 'ExportDefaultDeclaration') return [node.declaration];
  if (node.type === 'TSExportAssignment') return [node.expression];
  if (node.type === 'ExportNamedDeclaration' && node.declaration?.type === 'VariableDeclaration')
    return node.declaration.declarations.flatMap(({ init }) => (init?.type === 'ObjectExpression' ? [] : [init]));
  if (node.type === 'ExportNamedDeclaration')
    return node.specifiers.map((it) => ('local' in it ? it.local : undefined));
  if (node.type !== 'ExpressionStatement') return [];
  const { expression } = node;
  const isExport =
    replacesExports(node) ||
    assignedExport(node) ||
    (expression.type === 'CallExpression' && isExports(expression.arguments[0]));
  return isExport ? [expression] : [];
}

/** The `require` calls and the variables whose values a file exports. */
export const findExportedNodes = ({ body }: t.Program): Set<t.Node> =>
  new Set(body.flatMap(exportedValues).flatMap(handedOn));

export const withoutProperty = (node: t.Node | null | undefined): t.Node | null | undefined =>
  node?.type === 'MemberExpression' ? withoutProperty(node.object) : node;

/** Whether a statement does nothing but export a variable or a required module under one key. */
export function isExportAssignment(node: t.Node): boolean {
  const value = assignmentsIn(node).length === 1 ? withoutProperty(assignedExport(node)?.value) : undefined;
  return value?.type === 'Identifier' || requiredBy(value) !== undefined;
}

/** Whether an import or an export has names, and all of them are marked as types. */
export const hasOnlyTypes = (node: t.Node): boolean =>
  typeKindOf(node) !== undefined ||
  ('specifiers' in node &&
    node.specifiers !== undefined &&
    node.specifiers?.length !== 0 &&
    node.specifiers!.every(typeKindOf));

/** Whether a statement is an import or a re-export that loads its module at run time. */
export function loadsModule(node: t.Node, script: Script): boolean {
  if (!('source' in node) || !node.source || hasOnlyTypes(node)) return false;
  if (node.type !== 'ImportDeclaration' || node.specifiers.length === 0 || !script.isTypeScript) return true;
  // TypeScript erases an import whose names are never used as values.
  return importedNames(node).some(({ local, isType }) => {
    const binding = script.path.scope.getBinding(local);
    return !isType && (!binding || valueUses(binding).length > 0);
  });
}

/** The names that a statement exports, of values and of types. */
export function exportedBy(node: t.Node, types: typeof t): string[] {
  if (node.type === 'ExportSpecifier') return [nameOf(node.exported)];
  if (node.type === 'ExportNamedDeclaration') {
    const { declaration, specifiers } = node;
    if (!declaration) return specifiers.map((it) => nameOf(it.exported));
    return 'id' in declaration && declaration.id?.type === 'Identifier'
      ? [declaration.id.name]
      : Object.keys(types.getOuterBindingIdentifiers(declaration));
  }
  const whole = replacesExports(node) ? assignmentsIn(node).at(-1)!.right : undefined;
  if (whole?.type === 'ObjectExpression') return whole.properties.flatMap((it) => propertyName(it) ?? []);
  const key = assignedExport(node)?.key;
  return key === undefined ? [] : [key];
}
