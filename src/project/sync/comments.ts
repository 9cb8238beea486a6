// The `// @wildcard …` comments of a synced barrel.
import type * as t from '@babel/types';
import { tryParse } from '../../core/exports/parser';
import type { Babel } from '../../core/lazy';
import { editDistance } from '../../core/messages';
import { NodeError } from '../../core/parse/syntax';
import { hasPattern, splitSpecifier } from '../../core/resolve/glob/specifier';
import { isModuleExports, requiredBy } from './statements';

export interface WildcardComment {
  /** The comment, as a node that a code frame can point at. */
  readonly node: t.Node;
  readonly form: 'export' | 'import' | 'require';
  readonly specifier: string;
}

const TAGGED = /^[\s*/]*@([a-z]{6,10})(?![\w/-])(.*)/is;
const FORMS = `export * from './*', import './*' or module.exports = require('./*')`;

/** A near miss counts too, so that it can be reported, but only before something that looks like one of the forms. */
function isTagged(text: string): boolean {
  const [, tag = '', rest = ''] = TAGGED.exec(text) ?? [];
  return tag === 'wildcard' || (/^\W*(export|import|module)\b/.test(rest) && editDistance(tag, 'wildcard') <= 2);
}

/** A test of a file's text, which spares nearly every file a parse. */
export function mayBeBarrel(text: string): boolean {
  return /@w/i.test(text) && [...text.matchAll(/\/[/*][ \t*/]*@w.*/gi)].some(([line]) => isTagged(line));
}

function readForm(statement: t.Statement | undefined): Omit<WildcardComment, 'node'> | undefined {
  if (statement?.type === 'ExportAllDeclaration' && statement.exportKind !== 'type')
    return { form: 'export', specifier: statement.source.value };
  if (statement?.type === 'ImportDeclaration' && statement.specifiers.length === 0)
    return { form: 'import', specifier: statement.source.value };
  const assignment = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  const specifier =
    assignment?.type === 'AssignmentExpression' && isModuleExports(assignment.left) && requiredBy(assignment.right);
  return specifier ? { form: 'require', specifier } : undefined;
}

export function readComments(text: string, ast: t.File, babel: Babel): WildcardComment[] {
  return (ast.comments ?? [])
    .filter(({ value }) => isTagged(value))
    .map((comment) => {
      const node = comment as unknown as t.Node;
      const [, tag, rest = ''] = TAGGED.exec(comment.value)!;
      const isAlone = /(^\ufeff?|[\r\n])[ \t]*$/.test(text.slice(0, comment.start));
      const isNested = ast.program.body.some(({ start, end }) => start! < comment.start! && comment.end! < end!);
      if (tag !== 'wildcard') throw new NodeError(node, `Did you mean "@wildcard"?`);
      if (comment.type !== 'CommentLine' || !isAlone || isNested)
        throw new NodeError(node, 'Write @wildcard in a // comment on a line of its own, outside any statement.');
      const body = tryParse(babel, rest, 'js')?.program.body;
      const found = body?.length === 1 ? readForm(body[0]) : undefined;
      if (!found) throw new NodeError(node, `After @wildcard, write one of ${FORMS}.`);
      if (!hasPattern(splitSpecifier(found.specifier).path))
        throw new NodeError(node, `"${found.specifier}" has no pattern. For a folder's files, end it with /*.`);
      return { node, ...found };
    });
}
