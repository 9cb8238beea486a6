// require('…') and import('…'), and the mocks that stand for them in tests.
import type * as t from '@babel/types';
import { hasPattern, MOCKING } from '../resolve/glob/specifier';
import { calleeOf, isCall } from './static';
import { stringOf, type WildcardSyntax } from './syntax';

export function isRequire(node: t.Node): boolean {
  return node.type === 'Identifier' && node.name === 'require';
}

/** Babel 7 parses `import()` as a call, and Babel 8 as a node of its own. */
export function importArguments(node: t.Node): readonly t.Node[] | undefined {
  if (node.type === 'ImportExpression') return node.options ? [node.source, node.options] : [node.source];
  return node.type === 'CallExpression' && node.callee.type === 'Import' ? node.arguments : undefined;
}

export function parseCall(node: t.Node): WildcardSyntax | undefined {
  const required = node.type === 'CallExpression' && isRequire(node.callee) && node.arguments.length === 1;
  const source = required ? node.arguments[0] : importArguments(node)?.[0];
  const specifier = stringOf(source);
  if (!source || specifier === undefined || !hasPattern(specifier)) return undefined;
  const phase = node.type === 'ImportExpression' ? node.phase : undefined;
  return {
    node,
    source,
    specifier,
    form: required ? 'require' : 'import()',
    bindings: [{ selection: { kind: 'object' }, node: source }],
    refusal: phase ? `import.${phase}() takes one module, not a wildcard. Use import().` : undefined,
  };
}

export const MOCK = new RegExp(String.raw`\b(?:jest|vi)\s*\.\s*(?:${MOCKING})\b`);

/** No module has a pattern for its name, so a mock of one would be set up and never used. */
export function parseMock(node: t.Node): WildcardSyntax | undefined {
  const callee = calleeOf(node);
  const named = isCall(node) && callee !== undefined && MOCK.test(callee) ? node.arguments[0] : undefined;
  // Vitest also takes `vi.mock(import('…'))`.
  const source = named && (importArguments(named)?.[0] ?? named);
  const specifier = stringOf(source);
  if (!source || specifier === undefined || !hasPattern(specifier)) return undefined;
  const refusal =
    `A mock of the wildcard "${specifier}" can't work, as each importer gets its own import of each file. ` +
    `Give ${callee}() the path of a member's file instead.`;
  return { node, source, specifier, form: 'require', bindings: [], refusal };
}

/** TypeScript's `typeof import('…')`, which loads nothing but needs types. */
export function parseImportType(node: t.TSImportType, isWritten: boolean): WildcardSyntax | undefined {
  // Babel 8 renamed the field.
  const { argument, source = argument } = node as t.TSImportType & { source?: t.StringLiteral };
  const bindings: WildcardSyntax['bindings'] = isWritten ? [{ selection: { kind: 'object' }, node, isType: true }] : [];
  return hasPattern(source.value) ? { node, source, specifier: source.value, form: 'import', bindings } : undefined;
}
