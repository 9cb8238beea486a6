// What an import declaration becomes.
import type * as t from '@babel/types';
import { eagerModulesOf, type Value } from '../resolve/members/values';
import { typeKindOf } from '../syntax/declarations';
import type { Site } from '../syntax/site';
import { type Read, staticReads, valueUses } from '../syntax/uses';
import { Loads } from './loads';
import * as n from './nodes';
import type { Output } from './output';
import type { Replacement } from './program';
import { expressionOf } from './values';

/**
 * What is imported as a type stays, as `import type`, for the TypeScript or Flow preset to erase.
 * Left as `import { type T }`, some settings would reduce it to an import of the pattern itself.
 */
export function typeDeclarations(node: t.ImportDeclaration | t.ExportNamedDeclaration): t.Statement[] {
  return (['type', 'typeof'] as const).flatMap((kind): t.Statement[] => {
    const source = n.string(node.source?.value ?? '');
    if (node.type === 'ImportDeclaration') {
      const specifiers = node.specifiers
        .filter((it) => typeKindOf(it) === kind)
        .map((it) => ({ ...it, importKind: null }));
      return specifiers.length > 0 ? [{ type: node.type, importKind: kind, source, specifiers }] : [];
    }
    const specifiers = node.specifiers
      .filter((it) => typeKindOf(it) === kind)
      .map((it) => ({ ...it, exportKind: null }));
    return specifiers.length > 0 ? [{ type: node.type, exportKind: 'type', source, specifiers }] : [];
  });
}

function readDirectly({ path, module }: Read, loads: Loads): void {
  const { name } = loads.eager(module);
  const original = path.node;
  // `_a` has no lower-case first letter, so JSX takes it for a component.
  path.replaceWith(n.at(path.isJSXMemberExpression() ? { type: 'JSXIdentifier', name } : n.identifier(name), original));
  loads.output.replaced.push(path);
}

export function expandImport(site: Site, values: readonly Value[], output: Output, isTypeScript: boolean): Replacement {
  const loads = new Loads(output, site);
  const constants: t.Statement[] = [];
  const types = site.node.type === 'ImportDeclaration' ? typeDeclarations(site.node) : [];
  const unread: Value[] = [];

  site.asks.forEach(({ as: local, node }, at) => {
    const value = values[at]!;
    if (local?.type !== 'Identifier') return unread.push(value);
    if (value.kind === 'module' && value.load === 'eager') return loads.import(value, local);
    const binding = output.scope.getBinding(local.name);
    const reads = binding && staticReads(binding, value, output.babel.types);
    if (binding && reads && isTypeScript && valueUses(binding).length === 0) {
      // Imports that nothing uses leave it to TypeScript, and the user's settings for it, whether the files load.
      for (const module of eagerModulesOf(value)) loads.eager({ ...module, take: '*' });
      const specifiers = [node].filter((it) =>
        output.babel.types.isModuleSpecifier(it),
      ) as t.ImportDeclaration['specifiers'];
      return types.push({
        type: 'ImportDeclaration',
        importKind: 'type',
        source: n.string(site.specifier),
        specifiers,
      });
    }
    // With no use in sight, there may be one out of sight, as in a component's template.
    if (!reads?.length) return constants.push(n.at(n.constant(local, expressionOf(value, loads)), site.node));
    for (const read of reads) readDirectly(read, loads);
    return unread.push(value);
  });

  for (const module of unread.flatMap(eagerModulesOf)) loads.run(module);
  return { inPlace: [...types, ...loads.statements()], hoisted: constants };
}
