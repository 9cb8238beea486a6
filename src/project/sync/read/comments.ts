// The `// @wildcard …` comments of a synced list.
import type * as t from '@babel/types';
import { tryParse } from '../../../core/exports/parser';
import type { Babel } from '../../../core/lazy';
import { editDistance } from '../../../core/messages';
import { NodeError } from '../../../core/parse/syntax';
import { hasPattern, splitSpecifier } from '../../../core/resolve/glob/specifier';
import { isModuleExports, requiredBy } from '../../../core/parse/statements';
import { skipBack, startsLine } from './text';

export interface WildcardComment {
  /** The comment, as a node that a code frame can point at. */
  readonly node: t.Node;
  /** Its last `exclude` line, or else itself. */
  readonly last: t.Node;
  /** The statement that it holds, which stands for a ready example. A plain pattern has none. */
  readonly form?: 'export' | 'import' | 'require';
  readonly specifier: string;
  /** The patterns of its `exclude` lines. */
  readonly excluded: readonly string[];
}

/** A comment that tells a tool something about the line below it. */
export const DIRECTIVE =
  /next-line|-ignore\b|ignore next|@ts-expect-error|\$Flow|@(type|satisfies|deprecated|internal)\b/;

const TAGGED = /^[\s*/]*@([a-z]{6,10})(?![\w/-])(.*)/is;
const EXCLUDE = /^\s+exclude(?:\s(.*))?$/s;
const WORD = /'([^']+)'|"([^"]+)"|(\S+)/g;
const FORMS = `export * from './*', import './*' or module.exports = require('./*')`;

/** A near miss counts too, so that it can be reported, but only before something that looks like one of the forms. */
function isTagged(text: string): boolean {
  const [, tag = '', rest = ''] = TAGGED.exec(text) ?? [];
  const looksRight = /^\W*(export|import|module|exclude)\b|^\s*['"].*\*/.test(rest);
  return tag === 'wildcard' || (looksRight && editDistance(tag, 'wildcard') <= 2);
}

/** A test of a file's text, which spares nearly every file a parse. */
export function mayHaveComment(text: string): boolean {
  return [...text.matchAll(/@w.{0,200}/gi)].some(({ 0: rest, index }) => {
    const opening = text.slice(skipBack(/[^\S\r\n]|[*/]/, text, index), index);
    return /\/[/*]/.test(opening) && isTagged(rest);
  });
}

function readForm({ body, directives }: t.Program): Pick<WildcardComment, 'form' | 'specifier'> | undefined {
  const [statement, ...others] = [...directives, ...body];
  if (others.length > 0) return undefined;
  // A string by itself parses as a directive, which keeps its escapes.
  if (statement?.type === 'Directive') return { specifier: String(statement.value.extra?.expressionValue) };
  if (statement?.type === 'ExportAllDeclaration' && statement.exportKind !== 'type')
    return { form: 'export', specifier: statement.source.value };
  if (statement?.type === 'ImportDeclaration' && statement.specifiers.length === 0)
    return { form: 'import', specifier: statement.source.value };
  const assignment = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  const specifier =
    assignment?.type === 'AssignmentExpression' && isModuleExports(assignment.left) && requiredBy(assignment.right);
  return specifier ? { form: 'require', specifier } : undefined;
}

/** The text after the tag. */
function readBody(comment: t.Comment, text: string, { body }: t.Program): string {
  const node = comment as unknown as t.Node;
  const [, tag, rest = ''] = TAGGED.exec(comment.value)!;
  const isNested = body.some(({ start, end }) => start! < comment.start! && comment.end! < end!);
  if (tag !== 'wildcard') throw new NodeError(node, `Did you mean "@wildcard"?`);
  if (comment.type !== 'CommentLine' || !startsLine(text, comment.start!) || isNested)
    throw new NodeError(node, 'Write @wildcard in a // comment on a line of its own, outside any statement.');
  return rest;
}

function addExclusions(above: WildcardComment | undefined, node: t.Node, words: string): WildcardComment {
  const names = [...words.matchAll(WORD)].map(
    ([, single, double, bare]) => single ?? double ?? bare!.replace(/,$/, ''),
  );
  if (!above) throw new NodeError(node, `"exclude" adds to a comment above it, such as // @wildcard './*'.`);
  if (!names.some(Boolean))
    throw new NodeError(node, 'After "exclude", name the files to leave out, with spaces between them.');
  return { ...above, last: node, excluded: [...above.excluded, ...names.filter(Boolean)] };
}

/** A glob that matches just this text. */
export const escapeGlob = (text: string): string => text.replace(/[\\*?[\]{}()]/g, '\\$&');

/** A name as a word of an `exclude` line. Any character that would end the word or the comment becomes a `?`. */
function printExcluded(name: string): string {
  const glob = escapeGlob(name).replace(/["\p{Cc}\u2028\u2029]/gu, '?');
  return /[\s',]/.test(glob) ? `"${glob}"` : glob;
}

/** The lines that leave these names out, starting with `begun`. Each stays within 80 columns, unless one name is longer. */
export function printExclusions(names: readonly string[], begun?: string): string[] {
  const lines = begun === undefined ? [] : [begun];
  for (const word of names.map(printExcluded)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < 80) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(`// @wildcard exclude ${word}`);
  }
  return lines;
}

export function readComments(text: string, ast: t.File, babel: Babel): WildcardComment[] {
  const comments: WildcardComment[] = [];
  for (const comment of (ast.comments ?? []).filter(({ value }) => isTagged(value))) {
    const node = comment as unknown as t.Node;
    const rest = readBody(comment, text, ast.program);
    const exclusion = EXCLUDE.exec(rest);
    if (exclusion) {
      comments.push(addExclusions(comments.pop(), node, exclusion[1] ?? ''));
      continue;
    }
    const program = tryParse(babel, rest, 'js')?.program;
    const found = program && readForm(program);
    if (!found)
      throw new NodeError(
        node,
        `After @wildcard, write a pattern in quotes, such as './*'. To start from an empty file, write one of ${FORMS}.`,
      );
    if (!hasPattern(splitSpecifier(found.specifier).path))
      throw new NodeError(node, `"${found.specifier}" has no pattern. For a folder's files, end it with /*.`);
    comments.push({ node, last: node, excluded: [], ...found });
  }
  return comments;
}

/** The specifiers in code that is commented out. A JSDoc comment is none, though its types and examples may import. */
export function listCommentedOut(ast: t.File): string[] {
  const isCode = (line: string): boolean => /^[\s/]*(import|export|\})[\s{*'"]|\w\(\s*['"`]/.test(line);
  return (ast.comments ?? [])
    .filter(({ type, value }) => !isTagged(value) && !(type === 'CommentBlock' && value.startsWith('*')))
    .flatMap(({ value }) => value.split(/[\r\n]/).filter(isCode))
    .flatMap((line) => [...line.matchAll(/(?:from|import|\()\s*(['"`])(.+?)\1/g)].map((match) => match[2]!));
}
