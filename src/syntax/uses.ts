// How a module uses the `X` of `import * as X`.
import type { Binding, NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Module, Value } from '../resolve/members/values';
import { typeKindOf } from './declarations';
import { stringOf } from './site';
import { isWrapper } from './static';

const TYPE_PARENTS =
  /^(TS(TypeReference|TypeQuery|ExpressionWithTypeArguments|ClassImplements|InterfaceHeritage)|(Generic|Typeof)TypeAnnotation)$/;

function isTypeUse(reference: NodePath): boolean {
  const holder = reference.findParent((path) => !/^(TSQualifiedName|QualifiedTypeIdentifier)$/.test(path.type));
  if (holder?.isExportSpecifier()) return Boolean(typeKindOf(holder.node) ?? typeKindOf(holder.parent));
  return TYPE_PARENTS.test(holder?.type ?? '');
}

export function valueUses(binding: Binding): NodePath[] {
  return binding.referencePaths.filter((reference) => !isTypeUse(reference));
}

function isWritten(member: NodePath): boolean {
  const { parent, parentPath, key } = member.find((path) => !isWrapper(path.parent)) ?? member;
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return key === 'left';
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'ObjectProperty':
      return key === 'value' && parentPath?.parent.type === 'ObjectPattern';
    default:
      return ['UpdateExpression', 'ArrayPattern', 'RestElement'].includes(parent.type);
  }
}

function keyRead({ parent, key }: NodePath): string | undefined {
  if (key !== 'object') return undefined;
  if (parent.type === 'JSXMemberExpression') return parent.property.name;
  if (parent.type !== 'MemberExpression') return undefined;
  const { property } = parent;
  if (!parent.computed) return property.type === 'Identifier' ? property.name : undefined;
  return property.type === 'NumericLiteral' ? String(property.value) : stringOf(property);
}

export interface Read {
  readonly path: NodePath;
  readonly module: Module;
}

/** Babel's scope misses the names in a direct `eval` and, in early versions, in a parameter property's decorators. */
function hidesUses({ scope }: Binding, types: typeof t): boolean {
  let hides = scope.hasGlobal('eval');
  if (!hides && !types.VISITOR_KEYS.TSParameterProperty?.includes('decorators')) {
    types.traverseFast(scope.block, (node) => {
      hides ||= node.type === 'TSParameterProperty' && Boolean(node.decorators?.length);
    });
  }
  return hides;
}

/** Every use, if each is a plain read of one file's member, so that the object need not exist. */
export function staticReads(binding: Binding, value: Value, types: typeof t): Read[] | undefined {
  const lookups = new Map<Value, Map<string, Value>>();
  const reads: Read[] = [];
  for (let path of valueUses(binding)) {
    let at: Value | undefined = value;
    while (at?.kind === 'object' && !at.entry) {
      const key = keyRead(path);
      if (key === undefined || !path.parentPath) return undefined;
      if (!lookups.has(at)) lookups.set(at, new Map(at.members));
      at = lookups.get(at)!.get(key);
      path = path.parentPath;
    }
    if (at?.kind !== 'module' || at.load !== 'eager' || isWritten(path)) return undefined;
    reads.push({ path, module: at });
  }
  return binding.constant && !hidesUses(binding, types) ? reads : undefined;
}
