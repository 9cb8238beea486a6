// require.context and import.meta.webpackContext.
import type * as t from '@babel/types';
import { resolveContext, type WebpackContext } from '../resolve/dialects/webpack';
import type { Site } from './site';
import { argumentsOf, calleeOf, choice, labelOf, typed, typedOptions, TYPES } from './static';

const OPTIONS = {
  recursive: TYPES.boolean,
  regExp: TYPES.regExp,
  include: TYPES.regExp,
  exclude: TYPES.regExp,
  mode: choice('sync', 'eager', 'weak', 'async-weak', 'lazy', 'lazy-once'),
  // These shape webpack's chunks, and mean nothing elsewhere.
  chunkName: TYPES.any,
  prefetch: TYPES.any,
  preload: TYPES.any,
  fetchPriority: TYPES.any,
  exports: TYPES.any,
};

function read(call: t.CallExpression, isPositional: boolean): WebpackContext {
  const [first = call, second = call] = call.arguments;
  const [request, recursive, regExp, mode] = argumentsOf(call, isPositional ? 4 : 2);
  return {
    request: typed(request, TYPES.string, 'The folder', first),
    ...typedOptions(isPositional ? { recursive, regExp, mode } : recursive, OPTIONS, isPositional ? call : second),
  };
}

export function webpackSite(node: t.Node): Site | undefined {
  const callee = calleeOf(node);
  if (node.type !== 'CallExpression' || (callee !== 'require.context' && callee !== 'import.meta.webpackContext'))
    return undefined;
  const source = node.arguments[0] ?? node;
  return {
    node,
    source,
    specifier: labelOf(node),
    form: 'import',
    asks: [{ want: { kind: 'object' }, node: source }],
    dialect: (project, disk) => resolveContext(read(node, callee === 'require.context'), project, disk),
  };
}
