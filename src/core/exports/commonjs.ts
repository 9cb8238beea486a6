// The exports of a CommonJS file, as far as they can be seen without running it.
import type * as t from '@babel/types';
import { cjsLexer } from '../lazy';
import { type Summary, UNKNOWN } from './summary';

/** What Babel, TypeScript, SWC, Rollup and esbuild call the helpers that make a default for something they import. */
const INTEROP = /^_+(interop|import(Default|Star)|setModuleDefault|toESM|getRequireWildcardCache)/;

const says = (node: t.Node | undefined, word: string): boolean =>
  (node?.type === 'Identifier' && node.name === word) || (node?.type === 'StringLiteral' && node.value === word);

/** Whether a node may give an object a property of this name. */
function mayDefine(node: t.Node, name: string): boolean {
  if (node.type === 'AssignmentExpression')
    return node.left.type === 'MemberExpression' && says(node.left.property, name);
  if (node.type === 'CallExpression')
    return node.arguments.some((arg) => arg.type === 'StringLiteral' && says(arg, name));
  return (node.type === 'ObjectProperty' || node.type === 'ObjectMethod') && says(node.key, name);
}

/** The lexer misses a default that is defined in an unusual way, and it would be wrong to pass one over. */
function defines(program: t.Program, name: string, types: typeof t): boolean {
  const isInterop = (node: t.Node): boolean =>
    node.type === 'VariableDeclaration'
      ? node.declarations.every(isInterop)
      : 'id' in node &&
        node.id?.type === 'Identifier' &&
        INTEROP.test(node.id.name) &&
        !(node.type === 'VariableDeclarator' && node.init?.type === 'CallExpression');
  let found = false;
  for (const statement of program.body) {
    if (!isInterop(statement)) types.traverseFast(statement, (node) => void (found ||= mayDefine(node, name)));
  }
  return found;
}

export function summariseCommonJs(text: string, program: t.Program, types: typeof t): Summary {
  let seen: { exports: string[]; reexports: string[] };
  try {
    seen = cjsLexer().parse(text);
  } catch {
    return { ...UNKNOWN, format: 'commonjs' };
  }
  const isCompiled =
    text.includes('__esModule') &&
    defines(program, '__esModule', types) &&
    !defines(program, 'default', types) &&
    !/\bmodule\s*\.\s*exports\s*=\s*require\b/.test(text);
  const names = seen.exports.filter((name) => name !== '__esModule');
  return {
    ...UNKNOWN,
    format: isCompiled ? 'compiled' : 'commonjs',
    values: new Map(names.map((local) => [local, { local }])),
    stars: seen.reexports.map((from) => ({ from, typesOnly: false })),
    loads: seen.reexports,
  };
}
