// Which of a TypeScript file's top-level names its declaration file would have to describe.
import type * as t from '@babel/types';
import { listOf } from '../core/guards';
import { babelCore } from '../core/lazy';

/** The parts of a node that a declaration file keeps, or takes a type from. */
function listDeclaredParts(node: t.Node): t.Node[] {
  const { types } = babelCore();
  // A read of one member, such as `typeof X.A`, is pointed at that member's file.
  if (node.type === 'TSQualifiedName' || node.type === 'MemberExpression' || node.type === 'StaticBlock') return [];
  const isAnnotated = 'typeAnnotation' in node && Boolean(node.typeAnnotation);
  const isOmitted = (key: string): boolean =>
    (key === 'body' && types.isFunction(node)) ||
    (key === 'init' && node.type === 'VariableDeclarator' && 'typeAnnotation' in node.id && !!node.id.typeAnnotation) ||
    (/^(expression|value)$/.test(key) && isAnnotated);
  const parts = node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>;
  return (types.VISITOR_KEYS[node.type] ?? [])
    .filter((key) => !isOmitted(key))
    .flatMap((key) => listOf(parts[key]))
    .filter((part) => part !== null);
}

function listBoundNames(statement: t.Statement): string[] {
  if ('id' in statement && statement.id?.type === 'Identifier') return [statement.id.name];
  return statement.type === 'VariableDeclaration'
    ? Object.keys(babelCore().types.getBindingIdentifiers(statement))
    : [];
}

/** The names that its exports mention, and those that the declarations of these mention in turn. */
export function findDeclaredNames({ body }: t.Program): Set<string> {
  const names = new Set<string>();
  const isExport = (node: t.Statement): boolean => /^(TS)?Export/.test(node.type) && !('source' in node && node.source);
  const nodes = new Set<t.Node>(body.filter(isExport));
  for (const node of nodes) {
    for (const part of listDeclaredParts(node)) nodes.add(part);
    if (node.type !== 'Identifier' || names.has(node.name)) continue;
    names.add(node.name);
    for (const statement of body) if (listBoundNames(statement).includes(node.name)) nodes.add(statement);
  }
  return names;
}
