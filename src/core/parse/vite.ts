// import.meta.glob, and the older import.meta.globEager.
import type * as t from '@babel/types';
import { isRecord, isString, listOf } from '../guards';
import { resolveViteGlob, type ViteGlob } from '../dialects/vite';
import { argumentsOf, type Call, calleeOf, isCall, labelOf, typed, typedOptions, TYPES } from './static';
import { NodeError, type WildcardSyntax } from './syntax';

const OPTIONS = {
  eager: TYPES.boolean,
  import: TYPES.string,
  query: {
    expected: 'a string, or an object of strings, numbers and booleans',
    is: (value: unknown): value is string | Record<string, string | number | boolean> =>
      isString(value) || (isRecord(value) && Object.values(value).every((item) => typeof item !== 'object')),
  },
  base: {
    expected: 'a path that starts with "/", "./" or "../"',
    is: (value: unknown): value is string => isString(value) && /^(\.{0,2}\/|$)/.test(value),
  },
  exhaustive: TYPES.boolean,
  caseSensitive: TYPES.boolean,
  as: TYPES.string,
};

const PRESETS = new Map<string | undefined, { eager?: boolean; import?: string }>([
  ['import.meta.glob', {}],
  ['import.meta.globEager', { eager: true }],
  ['import.meta.globEagerDefault', { eager: true, import: 'default' }],
]);

function read(call: Call, keysOnly: boolean): ViteGlob {
  const [first = call, second = call] = call.arguments;
  const [patterns, given] = argumentsOf(call, 2);
  const {
    as,
    query = as ?? '',
    ...options
  } = { ...PRESETS.get(calleeOf(call)), ...typedOptions(given, OPTIONS, second) };
  if (as && query !== as)
    throw new NodeError(second, 'The options "as" and "query" can\'t be used together. Drop "as".');
  const isAsset = as === 'raw' || as === 'url';
  if (isAsset && !['default', '*', undefined].includes(options.import)) {
    throw new NodeError(second, `With as: "${as}", "import" must be "default" or "*".`);
  }
  const pairs = (record: object): [string, string][] =>
    Object.entries(record).map(([key, value]) => [key, String(value)]);
  const encode = ([key, value]: [string, string]): string => `${encodeURIComponent(key)}=${encodeURIComponent(value)}`;
  return {
    ...options,
    patterns: listOf(typed(patterns, TYPES.strings, 'The pattern', first)),
    import: options.import || (isAsset ? 'default' : '*'),
    query: isString(query) ? query.replace(/^\?/, '') : pairs(query).map(encode).join('&'),
    keysOnly,
  };
}

export function parseViteGlob(node: t.Node): WildcardSyntax | undefined {
  // Vite loads nothing for Object.keys(import.meta.glob(…)).
  const keysOnly = node.type === 'CallExpression' && calleeOf(node) === 'Object.keys';
  const call = keysOnly ? node.arguments[0] : node;
  if (!call || !isCall(call) || !PRESETS.has(calleeOf(call))) return undefined;
  const source = call.arguments[0] ?? call;
  return {
    node: call,
    source,
    specifier: labelOf(call),
    form: 'import',
    bindings: [{ selection: { kind: 'object' }, node: source }],
    dialect: (context, disk) => resolveViteGlob(read(call, keysOnly), context, disk),
  };
}
