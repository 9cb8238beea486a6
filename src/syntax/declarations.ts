// import … from, export … from, and TypeScript's import … = require().
import type * as t from '@babel/types';
import { type Ask, nameOf, type Site } from './site';

export type Declaration = t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration;
type Specifier = (t.ImportDeclaration | t.ExportNamedDeclaration)['specifiers'][number];

/** `type` or Flow's `typeof`, if a node imports or exports nothing that exists at run time. */
export function typeKindOf(node: t.Node): 'type' | 'typeof' | undefined {
  const kind = 'importKind' in node ? node.importKind : 'exportKind' in node ? node.exportKind : undefined;
  return kind === 'type' || kind === 'typeof' ? kind : undefined;
}

function askOf(node: Specifier): Ask {
  const as = 'exported' in node ? node.exported : node.local;
  if (node.type === 'ImportNamespaceSpecifier' || node.type === 'ExportNamespaceSpecifier') {
    return { want: { kind: 'object' }, node, as };
  }
  const key =
    node.type === 'ImportSpecifier'
      ? nameOf(node.imported)
      : node.type === 'ExportSpecifier'
        ? nameOf(node.local)
        : 'default';
  return { want: key === 'default' ? { kind: 'array' } : { kind: 'member', key }, node, as };
}

/** With `withTypes`, a declaration of types alone is a site too, though it asks for nothing. */
export function declarationSite(node: t.Statement, withTypes: boolean): Site | undefined {
  if (typeKindOf(node) && !withTypes) return undefined;
  if (node.type === 'TSImportEqualsDeclaration' && node.moduleReference.type === 'TSExternalModuleReference') {
    const source = node.moduleReference.expression;
    return {
      node,
      source,
      specifier: source.value,
      form: 'require',
      asks: [{ want: { kind: 'object' }, node, as: node.id }],
    };
  }
  if (!('source' in node) || !node.source) return undefined;
  const { source } = node;
  const specifiers: Specifier[] = ('specifiers' in node && node.specifiers) || [];
  const all = specifiers.map(askOf);
  const mayBeBare = all.every((ask) => ask.want.kind !== 'array');
  // Most declarations end here.
  if (!mayBeBare && !/[*{(]/.test(source.value)) return undefined;

  const whole: Ask = { want: { kind: node.type === 'ExportAllDeclaration' ? 'object' : 'effects' }, node: source };
  const phase = 'phase' in node ? node.phase : undefined;
  return {
    node,
    source,
    specifier: source.value,
    form: node.type === 'ImportDeclaration' ? 'import' : 'export',
    asks: all.length === 0 ? [whole] : all.filter((ask) => !typeKindOf(node) && !typeKindOf(ask.node)),
    mayBeBare,
    refusal: phase ? `import ${phase} takes one module, not a wildcard. Use load=lazy or load=async.` : undefined,
  };
}

/** The names of the values that a module exports by name. They shadow those of `export *`. */
export function exportedNames(body: readonly t.Statement[], types: typeof t): Set<string> {
  const names = body.flatMap((node) => {
    if (node.type !== 'ExportNamedDeclaration' || typeKindOf(node)) return [];
    const { declaration, specifiers } = node;
    if (!declaration) return specifiers.filter((it) => !typeKindOf(it)).map((it) => nameOf(it.exported));
    if ('id' in declaration && declaration.id?.type === 'Identifier') return [declaration.id.name];
    return Object.keys(types.getOuterBindingIdentifiers(declaration));
  });
  return new Set(names);
}
