// import … from, export … from, and TypeScript's import … = require().
import type { Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import { nameOf, typeKindOf } from '../exports/module';
import type { Use } from '../resolve/members/values';
import type { ImportBinding, WildcardSyntax } from './syntax';
import { keysReadOf, useOf } from './uses';

export type Declaration = t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration;
type SpecifierNode = (t.ImportDeclaration | t.ExportNamedDeclaration)['specifiers'][number];

function parseSpecifier(node: SpecifierNode, isType: boolean, scope: () => Scope): ImportBinding {
  const as = 'exported' in node ? node.exported : node.local;
  if (node.type === 'ImportNamespaceSpecifier' || node.type === 'ExportNamespaceSpecifier') {
    const keysRead = (): Set<string> =>
      new Set('exported' in node ? [] : keysReadOf(scope().getBinding(node.local.name)));
    return { selection: { kind: 'object', keysRead }, node, as, isType };
  }
  const key =
    node.type === 'ImportSpecifier'
      ? nameOf(node.imported)
      : node.type === 'ExportSpecifier'
        ? nameOf(node.local)
        : 'default';
  const use = (): Use => (isType ? 'type' : 'exported' in node ? 'export' : useOf(scope().getBinding(node.local.name)));
  return { selection: key === 'default' ? { kind: 'array' } : { kind: 'member', key, use }, node, as, isType };
}

/** What becomes of an import of types: it is left to be erased, is found but selects nothing, or is written out. */
export type Types = 'erased' | 'seen' | 'written';

export function parseDeclaration(node: t.Statement, types: Types, scope: () => Scope): WildcardSyntax | undefined {
  if (typeKindOf(node) && types === 'erased') return undefined;
  if (node.type === 'TSImportEqualsDeclaration' && node.moduleReference.type === 'TSExternalModuleReference') {
    const source = node.moduleReference.expression;
    return {
      node,
      source,
      specifier: source.value,
      form: 'require',
      bindings: [{ selection: { kind: 'object' }, node, as: node.id }],
    };
  }
  if (!('source' in node) || !node.source) return undefined;
  const { source } = node;
  const specifiers: SpecifierNode[] = ('specifiers' in node && node.specifiers) || [];
  const all = specifiers.map((part) =>
    parseSpecifier(part, (typeKindOf(node) ?? typeKindOf(part)) !== undefined, scope),
  );
  const mayBeBare = all.every((binding) => binding.selection.kind !== 'array');
  // Most declarations end here.
  if (!mayBeBare && !/[*{(]/.test(source.value)) return undefined;

  const whole: ImportBinding = {
    selection: { kind: node.type === 'ExportAllDeclaration' ? 'object' : 'effects' },
    node: source,
    isType: typeKindOf(node) !== undefined,
  };
  const phase = 'phase' in node ? node.phase : undefined;
  return {
    node,
    source,
    specifier: source.value,
    form: node.type === 'ImportDeclaration' ? 'import' : 'export',
    bindings: all.length === 0 ? [whole] : all.filter((binding) => !binding.isType || types === 'written'),
    mayBeBare,
    isNamespace: specifiers[0]?.type === 'ImportNamespaceSpecifier',
    refusal: phase ? `import ${phase} takes one module, not a wildcard. Use load=lazy or load=async.` : undefined,
  };
}

/** The names of the values that a module exports by name. They shadow those of `export *`. */
export function exportedNames(body: readonly t.Statement[], types: typeof t): Set<string> {
  const names = body.flatMap((node) => {
    if (node.type !== 'ExportNamedDeclaration' || typeKindOf(node)) return [];
    const { declaration, specifiers } = node;
    if (!declaration)
      return specifiers.filter((specifier) => !typeKindOf(specifier)).map((specifier) => nameOf(specifier.exported));
    if ('id' in declaration && declaration.id?.type === 'Identifier') return [declaration.id.name];
    return Object.keys(types.getOuterBindingIdentifiers(declaration));
  });
  return new Set(names);
}
