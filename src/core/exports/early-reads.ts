// The imports that a module reads while it loads, as opposed to later, from inside a function.
import type * as t from '@babel/types';
import { importedNames } from './module';

export interface EarlyRead {
  readonly from: string;
  readonly imported: string;
}

const TYPE_NODE =
  /^(TS(Type(?!Assertion)|Interface|Declare|ExpressionWithTypeArguments|ClassImplements)|Type(?!Cast)|Declare|Interface)/;

/** The parts of a node that run when the node itself does. */
function partsThatRun(node: t.Node, parent: t.Node, types: typeof t): readonly string[] {
  if (TYPE_NODE.test(node.type) || node.type === 'ImportDeclaration' || node.type === 'ExportSpecifier') return [];
  const isCalledAtOnce = parent.type === 'CallExpression' && parent.callee === node;
  const isInstanceField = /^Class\w*Property$/.test(node.type) && !(node as t.ClassProperty).static;
  if ((types.isFunction(node) && !isCalledAtOnce) || isInstanceField) return ['key', 'decorators'];
  return types.VISITOR_KEYS[node.type] ?? [];
}

export function findEarlyReads(program: t.Program, types: typeof t): EarlyRead[] {
  const imports = new Map(program.body.flatMap(importedNames).map((binding) => [binding.local, binding]));
  const reads: EarlyRead[] = [];
  const queue: [node: t.Node, parent: t.Node][] = program.body.map((node) => [node, program]);
  for (const [node, parent] of queue) {
    const binding = node.type === 'Identifier' || node.type === 'JSXIdentifier' ? imports.get(node.name) : undefined;
    if (binding && !binding.isType && types.isReferenced(node, parent)) {
      const property = parent.type === 'MemberExpression' && !parent.computed ? parent.property : undefined;
      const imported = binding.imported === '*' && property?.type === 'Identifier' ? property.name : binding.imported;
      reads.push({ from: binding.from, imported });
    }
    for (const key of partsThatRun(node, parent, types)) {
      for (const child of [node[key as keyof t.Node]].flat()) if (types.isNode(child)) queue.push([child, node]);
    }
  }
  return reads;
}
