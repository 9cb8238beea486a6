// A wildcard's outline is a small TypeScript source with that wildcard alone, and with uses that select the same
// members. It stands in for the importer where its text is gone, or was never a file's:
//
//   import * as X from './d/*';                    import * as X from './d/*';
//   const page = <X.Home onOpen={X.Admin.Log} />;  X.Home; X.Admin.Log;
import type { Binding, NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { ignoreUserError } from '../errors';
import { typeKindOf } from '../exports/module';
import type { FoundWildcard } from '../parse';
import { importArguments } from '../parse/calls';
import { calleeOf, evaluate } from '../parse/static';
import { isPlainRead, keyRead, useOf, valueUses } from '../parse/uses';
import * as n from './nodes';
import { print } from './print';
import type { Target } from './target';

const STYLE = { oneLine: false, singleQuotes: false };

/** The keys that are read from a use, as in `.Admin["my-file"]`. One that isn't a plain read gets a `?.`. */
function printReads(use: NodePath): string {
  const key = keyRead(use);
  if (key === undefined || !use.parentPath) return '';
  const isPlain = isPlainRead(use.parentPath) || use.parentPath.isTSQualifiedName();
  const isWord = n.name(key).type === 'Identifier';
  const step = isWord ? `${isPlain ? '.' : '?.'}${key}` : `${isPlain ? '' : '?.'}[${JSON.stringify(key)}]`;
  return step + printReads(use.parentPath);
}

/** A member is chosen by how its name is used: as a value, as a type, or only passed on. */
function printMemberUse(binding: Binding): string {
  const { name } = binding.identifier;
  const uses = { value: `${name};`, type: `0 as ${name};`, export: `export { ${name} as $${name} };`, none: '' };
  return uses[useOf(binding)];
}

function printObjectUses(binding: Binding): string[] {
  const { name } = binding.identifier;
  const values = new Set(valueUses(binding));
  return binding.referencePaths.map((use) => `${values.has(use) ? '' : '0 as '}${name}${printReads(use)};`);
}

/** Without the names that are only types, and in syntax that TypeScript has too. */
function plainDeclaration(node: t.Node): t.Node {
  if (node.type !== 'ImportDeclaration' && node.type !== 'ExportNamedDeclaration') return node;
  const specifiers = node.specifiers
    .filter((specifier) => !typeKindOf(specifier))
    .map((part) => (part.type === 'ExportDefaultSpecifier' ? n.exportSpecifier('default', part.exported) : part));
  return { ...node, specifiers } as t.Node;
}

/** The options of an `import()` may use the importer's variables. A bundler heeds them only if they are literal. */
function withStaticOptions(call: t.Node): t.Node {
  const options = importArguments(call)?.[1];
  if (!options || ignoreUserError(() => evaluate(options))) return call;
  return call.type === 'CallExpression'
    ? { ...call, arguments: call.arguments.slice(0, 1) }
    : ({ ...call, options: null } as t.Node);
}

export function printOutline({ syntax, path }: FoundWildcard, importer: Target): string {
  const { node, specifier, bindings } = syntax;
  const printed = (part: t.Node): string =>
    print({ ...part, leadingComments: null, trailingComments: null }, importer.babel, STYLE);
  if (node.type === 'TSImportEqualsDeclaration') return `[require(${JSON.stringify(specifier)})];`;
  if (path) {
    // Vite loads nothing for Object.keys(import.meta.glob(…)).
    const isForKeys = calleeOf(path.parent) === 'Object.keys' && path.key === 0;
    const text = printed(syntax.form === 'import()' ? withStaticOptions(node) : node);
    const call = isForKeys ? `Object.keys(${text});` : `[${text}];`;
    return syntax.isOptional ? `try { ${call} } catch {}` : call;
  }
  const uses = bindings.flatMap((imported) => {
    const isBound = syntax.form === 'import' && imported.as?.type === 'Identifier';
    const binding = isBound ? importer.program.scope.getBinding(imported.as.name) : undefined;
    if (!binding || imported.selection.kind === 'array') return [];
    return imported.selection.kind === 'member' ? printMemberUse(binding) : printObjectUses(binding);
  });
  return [printed(plainDeclaration(node)), ...new Set(uses)].join('');
}
