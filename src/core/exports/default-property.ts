// Whether an export has a property named `default`. Only the plainest values can be seen to have none.
import type * as t from '@babel/types';
import { isScriptFile } from '../fs';
import type { Exports } from '.';
import { nameOf } from './module';
import { tryParse } from './parser';
import { readExportSource } from './source';

const PLAIN = /^((Arrow)?Function(Expression|Declaration)|ArrayExpression|JSX(Element|Fragment)|\w+Literal)$/;

/** An expression without its parentheses, `as` or `satisfies`. */
const unwrap = (node: t.Node): t.Node =>
  'expression' in node && typeof node.expression === 'object' && node.expression ? unwrap(node.expression) : node;

/** What a name is declared as at the top of a module, unless it may be assigned again. */
function findDeclared(name: string, { body }: t.Program): t.Node | undefined {
  for (const statement of body) {
    const node = ('declaration' in statement && statement.declaration) || statement;
    if ('id' in node && node.id?.type === 'Identifier' && node.id.name === name) return node;
    const declarators = node.type === 'VariableDeclaration' && node.kind === 'const' ? node.declarations : [];
    const declarator = declarators.find(({ id }) => id.type === 'Identifier' && id.name === name);
    if (declarator) return declarator.init ? unwrap(declarator.init) : undefined;
  }
  return undefined;
}

/** How often a name stands in a program, other than in `name.key` or `name()`, which add no unseen property to it. */
function countMentions(name: string, program: t.Program, types: typeof t): number {
  let count = 0;
  types.traverseFast(program, (node) => {
    if (types.isIdentifier(node, { name })) count++;
    if (node.type === 'MemberExpression' && !node.computed && types.isIdentifier(node.object, { name })) count--;
    if ('callee' in node && types.isIdentifier(node.callee, { name })) count--;
  });
  return count;
}

/** The value of an export, unless other code gets hold of it, and so may add to it. */
function findExported(name: string, program: t.Program, types: typeof t): t.Node | undefined {
  const values = program.body.flatMap((node): t.Node[] => {
    if (node.type === 'ExportNamedDeclaration' && !node.source)
      return node.specifiers.flatMap((part) => ('local' in part && nameOf(part.exported) === name ? part.local : []));
    if (name !== 'default') return [];
    if (node.type === 'ExportDefaultDeclaration') return [node.declaration];
    const expression = node.type === 'ExpressionStatement' ? node.expression : undefined;
    const isCommonJs =
      expression?.type === 'AssignmentExpression' && types.matchesPattern(expression.left, 'module.exports');
    return isCommonJs ? [expression.right] : [];
  });
  const exported = values.map(unwrap).at(-1) ?? findDeclared(name, program);
  const ownName = exported && 'id' in exported && exported.id?.type === 'Identifier' ? exported.id.name : undefined;
  const isByName = values.length > 0 && exported?.type === 'Identifier';
  const local = isByName ? exported.name : name === 'default' ? ownName : name;
  // The declaration mentions it once, and `export default name` or `export { name as other }` once more.
  if (local !== undefined && countMentions(local, program, types) > (isByName ? 2 : 1)) return undefined;
  return isByName ? findDeclared(exported.name, program) : exported;
}

function isOtherProperty(property: t.Node): boolean {
  if (!('key' in property) || ('computed' in property && property.computed)) return false;
  const { key } = property;
  return (key.type === 'Identifier' ? key.name : 'value' in key && key.value) !== 'default';
}

export function surelyLacksDefault(file: string, exportName: string, lookup: Exports): boolean {
  const [{ text }, babel] = [readExportSource(file, lookup.disk.cache), lookup.babel()];
  if (text !== undefined && !isScriptFile(file)) return /\.(json|svg)$/.test(file) && !text.includes('default');
  // A later statement may add the property.
  if (text === undefined || /\.default\b|\[\s*['"]default['"]|\bObject\.(assign|define)/.test(text)) return false;
  const program = tryParse(babel, text, file, { attachComment: false })?.program;
  const value = program && findExported(exportName, program, babel.types);
  if (value?.type === 'ObjectExpression') return value.properties.every(isOtherProperty);
  if (value?.type === 'ClassDeclaration' || value?.type === 'ClassExpression')
    return (
      !value.superClass &&
      value.body.body.every((member) => !('static' in member && member.static) || isOtherProperty(member))
    );
  return value !== undefined && PLAIN.test(value.type);
}
