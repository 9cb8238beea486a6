import type { NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import type { BabelContext } from '../config';
import { isRequire, MOCK, parseCall, parseImportType, parseMock } from './calls';
import { parseDeclaration } from './declarations';
import { parseGlobify } from './globify';
import { calleeOf, isCall } from './static';
import { stringOf, type WildcardSyntax } from './syntax';
import { isInMockFactory } from './uses';
import { parseViteGlob } from './vite';
import { parseWebpackContext } from './webpack';

const DIALECTS = { vite: parseViteGlob, webpack: parseWebpackContext, globify: parseGlobify };

export interface FoundWildcard {
  readonly syntax: WildcardSyntax;
  /** For a call. A declaration is replaced in the program's body. */
  readonly path?: NodePath;
}

/** Babel's file, or one whose paths and scopes are only made if they are asked for. */
export interface Parsed {
  readonly code: string;
  readonly ast: t.File;
  readonly path: NodePath<t.Program>;
  readonly scope?: Scope;
}

function startsWithRequire(node: t.Node): boolean {
  return isCall(node) && (isRequire(node.callee) || calleeOf(node) === 'require.context');
}

const COMPILED =
  'This was an import before the file was compiled to CommonJS, and as a require() it would give whole modules in place of their exports. ' +
  'Expand the source before it is compiled, or use a synced list.';
const INTEROP_HELPER =
  /^_+(import(Star|Default)|exportStar|export_star|toESM|reExport|interop_?require_?(wildcard|default))\d*$/i;

/** Whether a `require` is what tsc, esbuild, SWC or Babel made of an import. Options that name what to load make them the same. */
function isCompiledImport({ specifier, dialect }: WildcardSyntax, { parent, scope }: NodePath): boolean {
  if (dialect || /[?&](import=|load=(path|text)|shape=merge)/.test(specifier)) return false;
  const callee = parent.type === 'CallExpression' ? parent.callee : undefined;
  const helper = callee?.type === 'MemberExpression' ? callee.property : callee;
  if (helper?.type === 'Identifier') return INTEROP_HELPER.test(helper.name);
  const name = parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier' ? parent.id.name : '';
  const isMarked = (node: t.Node): boolean =>
    node.type === 'ExpressionStatement' &&
    isCall(node.expression) &&
    node.expression.arguments.some((arg) => stringOf(arg) === '__esModule');
  return /^import_|^_\d*$|_\d+$/.test(name) && (scope.getProgramParent().block as t.Program).body.some(isMarked);
}

/** What the code around a call means for it. */
function inContext(syntax: WildcardSyntax, path: NodePath): WildcardSyntax {
  const isInTry = (at: NodePath): boolean => at.key === 'block' && at.parent.type === 'TryStatement';
  const scope = path.find((at) => isInTry(at) || at.isFunction());
  return {
    ...syntax,
    isOptional: syntax.loadsLast && scope !== null && isInTry(scope),
    isInMockFactory: isInMockFactory(path),
    refusal: syntax.refusal ?? (syntax.form === 'require' && isCompiledImport(syntax, path) ? COMPILED : undefined),
  };
}

/** Every piece of syntax in a file that may be a wildcard: declarations first, then calls. */
export function findWildcards(
  file: Parsed,
  types: typeof t,
  context: BabelContext,
  withTypes = false,
): FoundWildcard[] {
  const { code, ast, scope } = file;
  const found: FoundWildcard[] = [];
  const mode = context.writesTypes ? 'written' : withTypes ? 'seen' : 'erased';
  for (const statement of ast.program.body) {
    const syntax = parseDeclaration(statement, mode, () => file.path.scope);
    if (syntax) found.push({ syntax });
  }

  // Babel may be given a tree with no text.
  const mayRequire = scope ? scope.hasGlobal('require') : code.includes('require');
  const mayMock = !code || MOCK.test(code);
  if (!mayMock && !mayRequire && !/\bimport\s*[(./]/.test(code)) return found;

  // A walk over bare nodes costs a small part of one over paths, which few files need.
  const calls = new Map<t.Node, WildcardSyntax>();
  const dialects = (context.settings.dialects ?? []).filter((name) => name !== context.host.dialect);
  types.traverseFast(ast.program, (node) => {
    const typeSyntax = mode !== 'erased' && node.type === 'TSImportType' && parseImportType(node, mode === 'written');
    if (typeSyntax) found.push({ syntax: typeSyntax });
    if (!isCall(node) && node.type !== 'ImportExpression') return;
    const own = parseCall(node) ?? (mayMock ? parseMock(node) : undefined);
    const syntax = dialects.reduce((known, name) => known ?? DIALECTS[name](node, context), own);
    // A call that holds another may have claimed it already.
    if (syntax && !calls.has(syntax.node)) calls.set(syntax.node, syntax);
  });
  if (calls.size === 0) return found;
  file.path.traverse({
    // Inner calls come first, so that replacing one never strands another.
    exit(path) {
      const syntax = calls.get(path.node);
      if (syntax && !(startsWithRequire(path.node) && path.scope.getBinding('require')))
        found.push({ syntax: inContext(syntax, path), path });
    },
  });
  return found;
}
