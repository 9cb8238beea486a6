// require-globify's require(glob, { mode }).
import type * as t from '@babel/types';
import { listOf } from '../guards';
import { type Globify, resolveGlobify, RESOLVERS } from '../dialects/globify';
import { isRequire } from './calls';
import { argumentsOf, choice, labelOf, typed, typedOptions, TYPES } from './static';
import type { WildcardSyntax } from './syntax';

const MODE = choice('expand', 'hash', 'list');
const OPTIONS = {
  mode: MODE,
  resolve: TYPES.strings,
  options: TYPES.object,
  // Its deprecated spellings.
  glob: TYPES.boolean,
  hash: choice<boolean | 'path'>(true, false, 'path'),
  ext: TYPES.boolean,
};
const GLOB_OPTIONS = { ignore: TYPES.strings, dot: TYPES.boolean, nocase: TYPES.boolean };

function read(call: t.CallExpression): Globify {
  const [first = call, second = call] = call.arguments;
  const [pattern, given] = argumentsOf(call, 2);
  const { mode, resolve, options, glob, hash, ext } = typedOptions(given, OPTIONS, second);
  const { ignore, ...matching } = typedOptions(options, GLOB_OPTIONS, second);
  const byPath = hash === 'path' && !glob;
  const named =
    resolve === undefined
      ? [byPath ? 'path' : 'path-reduce', ...(ext ? [] : ['strip-ext'])]
      : byPath
        ? ['path']
        : listOf(resolve);
  const resolver = choice(...(Object.keys(RESOLVERS) as (keyof typeof RESOLVERS)[]));
  return {
    ...matching,
    pattern: typed(pattern, TYPES.string, 'The pattern', first),
    mode: glob ? 'expand' : hash ? 'hash' : typed(mode, MODE, 'The option "mode"', second),
    resolvers: named.map((name) => typed(name, resolver, 'Each resolver', second)),
    ignore: listOf(ignore),
  };
}

export function parseGlobify(node: t.Node): WildcardSyntax | undefined {
  if (node.type !== 'CallExpression' || !isRequire(node.callee)) return undefined;
  const [source, options] = node.arguments;
  // AMD's require([…], callback) has two arguments too.
  if (!source || !options || source.type === 'ArrayExpression' || options.type.includes('Function')) return undefined;
  return {
    node,
    source,
    specifier: labelOf(node),
    form: 'require',
    bindings: [{ selection: { kind: 'object' }, node: source }],
    dialect: (context, disk) => resolveGlobify(read(node), context, disk),
  };
}
