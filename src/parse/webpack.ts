// require.context and import.meta.webpackContext.
import type * as t from '@babel/types';
import { attempt } from '../errors';
import type { BabelContext } from '../config/context';
import { resolveContext, type WebpackContext } from '../resolve/dialects/webpack';
import type { WildcardSyntax } from './syntax';
import { argumentsOf, type Call, calleeOf, choice, isCall, labelOf, typed, typedOptions, TYPES } from './static';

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

const CONSTANTS = new Map([['__dirname', '.']]);

function read(call: Call, isPositional: boolean): WebpackContext {
  const [first = call, second = call] = call.arguments;
  const [request, recursive, regExp, mode] = argumentsOf(call, isPositional ? 4 : 2, CONSTANTS);
  return {
    request: typed(request, TYPES.string, 'The folder', first),
    ...typedOptions(isPositional ? { recursive, regExp, mode } : recursive, OPTIONS, isPositional ? call : second),
  };
}

export function parseWebpackContext(node: t.Node, { host }: BabelContext): WildcardSyntax | undefined {
  const callee = calleeOf(node);
  if (!isCall(node) || (callee !== 'require.context' && callee !== 'import.meta.webpackContext')) return undefined;
  // React Native code may hold a call that only Metro's own pipeline can read, as Expo Router's does.
  if (host.platforms && !attempt(() => argumentsOf(node, 4, CONSTANTS))) return undefined;
  const source = node.arguments[0] ?? node;
  return {
    node,
    source,
    specifier: labelOf(node),
    form: 'import',
    loadsLast: true,
    bindings: [{ selection: { kind: 'object' }, node: source }],
    dialect: (context, disk) => resolveContext(read(node, callee === 'require.context'), context, disk),
  };
}
