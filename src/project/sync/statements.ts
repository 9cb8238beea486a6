// Which other modules a barrel's statements load and pass on.
import type * as t from '@babel/types';
import { importedNames, nameOf, typeKindOf } from '../../core/exports/module';
import type { Script } from '../../core/parse/scripts';
import { calleeOf, isWrapper } from '../../core/parse/static';
import { stringOf } from '../../core/parse/syntax';
import { valueUses } from '../../core/parse/uses';

/** One statement's use of one module. */
export interface Line {
  readonly node: t.Statement;
  readonly specifier: string;
  /** The barrel re-exports something of the module. */
  readonly exports: boolean;
  /** The module loads at run time. */
  readonly loads: boolean;
  /** It is a re-export, a bare import or `module.exports.X = require(…)`, and so does nothing else. */
  readonly isRemovable: boolean;
}

export function requiredBy(node: t.Node | null | undefined): string | undefined {
  const isRequire =
    node?.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require';
  return isRequire && node.arguments.length === 1 ? stringOf(node.arguments[0]) : undefined;
}

function propertyName(node: t.Node): string | undefined {
  const key = node.type === 'MemberExpression' ? node.property : 'key' in node ? node.key : undefined;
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

export const replacesExports = (node: t.Statement): boolean =>
  assignmentsIn(node).some((it) => isModuleExports(it.left));

/** The key and the value of `module.exports.X = value`. */
export function assignedExport(node: t.Statement): { key: string; value: t.Expression } | undefined {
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

const withoutProperty = (node: t.Node | null | undefined): t.Node | null | undefined =>
  node?.type === 'MemberExpression' ? withoutProperty(node.object) : node;

/** The lines in order. A binding that is exported has two: its import, and the statement that exports it. */
export function readLines(script: Script, types: typeof t): Line[] {
  const { body } = script.ast.program;
  const bound = new Map(body.flatMap(importedNames).map(({ local, from }) => [local, from]));
  for (const node of body) {
    for (const { id, init } of node.type === 'VariableDeclaration' ? node.declarations : []) {
      const specifier = requiredBy(withoutProperty(init));
      if (specifier !== undefined)
        for (const name of Object.keys(types.getBindingIdentifiers(id))) bound.set(name, specifier);
    }
  }
  // TypeScript erases an import whose names are never used as values.
  const isUsed = (local: string): boolean => {
    const binding = script.isTypeScript ? script.path.scope.getBinding(local) : undefined;
    return !binding || valueUses(binding).length > 0;
  };

  return body.flatMap((node): Line[] => {
    if (node.type === 'ImportDeclaration') {
      const isBare = node.specifiers.length === 0 && !typeKindOf(node);
      const loads = isBare || importedNames(node).some((it) => !it.isType && isUsed(it.local));
      return [{ node, specifier: node.source.value, exports: false, loads, isRemovable: isBare }];
    }
    if ('source' in node && node.source) {
      const isTypes =
        typeKindOf(node) ??
        (node.type === 'ExportNamedDeclaration' && node.specifiers.length > 0 && node.specifiers.every(typeKindOf));
      return [{ node, specifier: node.source.value, exports: true, loads: !isTypes, isRemovable: true }];
    }
    const isRemovable =
      assignmentsIn(node).length === 1 && requiredBy(withoutProperty(assignedExport(node)?.value)) !== undefined;
    return exportedValues(node)
      .flatMap(handedOn)
      .flatMap((it) => (it.type === 'Identifier' ? bound.get(it.name) : requiredBy(it)) ?? [])
      .map((specifier) => ({ node, specifier, exports: true, loads: false, isRemovable }));
  });
}

/** The names that a statement exports, of values and of types. */
export function exportedBy(node: t.Statement, types: typeof t): string[] {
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
