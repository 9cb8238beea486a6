// Whether an export has a property named `default`. Only the plainest values can be seen to have none.
import type * as t from '@babel/types';
import { isComponentFile, isScriptFile } from '../fs/paths';
import type { Babel } from '../lazy';
import { tryParse } from './parser';
import { readExportSource } from './source';

const PLAIN = /^((Arrow)?Function(Expression|Declaration)|ArrayExpression|JSX(Element|Fragment)|\w+Literal)$/;

/** What a name is declared as at the top of a module, unless it may be assigned again. */
function findDeclared(name: string, { body }: t.Program): t.Node | undefined {
  for (const statement of body) {
    const node = ('declaration' in statement && statement.declaration) || statement;
    if ('id' in node && node.id?.type === 'Identifier' && node.id.name === name) return node;
    const declarators = node.type === 'VariableDeclaration' && node.kind === 'const' ? node.declarations : [];
    const declarator = declarators.find(({ id }) => id.type === 'Identifier' && id.name === name);
    if (declarator) return declarator.init ?? undefined;
  }
  return undefined;
}

function findExported(name: string, program: t.Program, types: typeof t): t.Node | undefined {
  // Code that names an object, other than to declare and export it, may add properties to it.
  const findUntouched = (local: string, mentions: number): t.Node | undefined => {
    const value = findDeclared(local, program);
    let count = 0;
    types.traverseFast(program, (node) => void (count += Number(types.isIdentifier(node, { name: local }))));
    return value?.type === 'ObjectExpression' && count > mentions ? undefined : value;
  };
  if (name !== 'default') return findUntouched(name, 1);
  const values = program.body.flatMap((node): t.Node[] => {
    if (node.type === 'ExportDefaultDeclaration') return [node.declaration];
    const expression = node.type === 'ExpressionStatement' ? node.expression : undefined;
    const isCommonJs =
      expression?.type === 'AssignmentExpression' && types.matchesPattern(expression.left, 'module.exports');
    return isCommonJs ? [expression.right] : [];
  });
  const value = values.at(-1);
  return value?.type === 'Identifier' ? findUntouched(value.name, 2) : value;
}

function isOtherProperty(property: t.Node): boolean {
  if (!('key' in property) || ('computed' in property && property.computed)) return false;
  const { key } = property;
  return (key.type === 'Identifier' ? key.name : 'value' in key && key.value) !== 'default';
}

export function surelyLacksDefault(file: string, exportName: string, babel: Babel): boolean {
  const { text } = readExportSource(file);
  if (text !== undefined && !isScriptFile(file)) return !isComponentFile(file) && !text.includes('default');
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
