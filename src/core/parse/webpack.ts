// require.context and import.meta.webpackContext.
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { BabelContext } from '../config';
import { ignoreUserError } from '../errors';
import { resolveContext, type WebpackContext } from '../dialects/webpack';
import {
  argumentsOf,
  calleeOf,
  choice,
  isCall,
  isWrapper,
  labelOf,
  outermost,
  typed,
  typedOptions,
  TYPES,
} from './static';
import type { Call } from './static';
import type { WildcardSyntax } from './syntax';
import { isWritten, keyRead } from './uses';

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
  if (host.platforms && !ignoreUserError(() => argumentsOf(node, 4, CONSTANTS))) return undefined;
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

/** Whether an expression's value only decides which code runs. */
function isCondition({ key, parent, parentPath }: NodePath): boolean {
  if (key === 'test') return parent.type === 'IfStatement' || parent.type === 'ConditionalExpression';
  if (parent.type === 'LogicalExpression' && key === 'left') return true;
  const passesOn =
    isWrapper(parent) ||
    (parent.type === 'BinaryExpression' && /^[=!]==?$/.test(parent.operator)) ||
    parent.type === 'LogicalExpression' ||
    (parent.type === 'UnaryExpression' && parent.operator === '!');
  return passesOn && isCondition(parentPath!);
}

/**
 * Each `import.meta.webpackContext` that isn't called. webpack 5.114 takes it for true where it can choose a branch by
 * it, and for undefined anywhere else, even under `typeof`. It takes `require.context` for undefined, as Node does.
 */
export function findContextTests(program: NodePath<t.Program>): { path: NodePath; isCondition: boolean }[] {
  const found: { path: NodePath; isCondition: boolean }[] = [];
  program.traverse({
    MetaProperty(meta) {
      const path = meta.findParent((at) => !isWrapper(at.node))!;
      if (meta.node.meta.name !== 'import' || keyRead(outermost(meta)) !== 'webpackContext') return;
      if (outermost(path).key !== 'callee' && !isWritten(path)) found.push({ path, isCondition: isCondition(path) });
    },
  });
  return found;
}
