// The `import()` calls that a wildcard becomes.
import type * as t from '@babel/types';
import { nameOf } from '../exports/module';
import { withoutScriptExtension } from '../fs';
import { unicodeRegExp } from '../lazy';
import { importArguments } from '../parse/calls';
import type { WildcardSyntax } from '../parse/syntax';
import type { Module } from '../resolve/members/values';
import type { Output } from './output';
import { commentsOf } from './program';
import * as n from './nodes';

/** Bundlers read these in the `import()` that they belong to, so each generated call gets a copy. */
export const isDirective = (comment: string): boolean =>
  /\bwebpack[A-Z]\w*\s*:|@vite-ignore|\bturbopack[A-Z]/.test(comment);

const unlettered = unicodeRegExp(String.raw`[^\p{L}\p{N}_]+`, 'g');

/** webpack fills in a chunk's name only for a call whose path is an expression. */
function filled(comment: string, { below, order }: Module): string {
  const request = withoutScriptExtension(below).replace(unlettered(), '-').replace(/^-|-$/g, '');
  return comment.replaceAll('[request]', request).replaceAll('[index]', String(order)).replaceAll('*/', '* /');
}

function optionsOf({ node }: WildcardSyntax, module: Module, { babel: { types } }: Output): t.Expression | undefined {
  const given = importArguments(node)?.[1];
  if (types.isExpression(given)) return types.cloneNode(given);
  const attributes = 'source' in node && node.type !== 'ImportExpression' ? (node.attributes ?? []) : [];
  const pairs = attributes.map(({ key, value }) => n.property(nameOf(key), n.string(value.value)));
  if (pairs.length === 0 && module.isJson) pairs.push(n.property('type', n.string('json')));
  return pairs.length === 0 ? undefined : n.object([n.property('with', n.object(pairs))]);
}

export function dynamicImports(syntax: WildcardSyntax, output: Output): (module: Module) => t.Expression {
  let directives: t.Comment[] | undefined;
  return (module) => {
    directives ??= commentsOf(syntax.node, output.babel.types).filter(
      ({ value, start = 0 }) => isDirective(value) && start >= (syntax.node.start ?? 0),
    );
    for (const comment of directives) output.copied.add(comment);
    const source = n.string(module.specifier, syntax.source);
    if (directives.length > 0)
      source.leadingComments = directives.map(({ value }) => ({ type: 'CommentBlock', value: filled(value, module) }));
    return n.at(n.importCall(source, optionsOf(syntax, module, output), output.babel.version), syntax.node);
  };
}
