// Applies edits to a source's text. Every other byte stays as it is, for the host's own compiler or for a reader.
import type * as t from '@babel/types';
import type MagicString from 'magic-string';
import { lineEndOf } from '../fs';
import type { Parsed } from '../parse';
import type { NodeReplacement } from './output';
import { print, type Style } from './print';
import { arrangeStatements, type Edits, isLoad } from './program';

export interface PrintOptions {
  /**
   * The code is for a person to keep. Otherwise each line stays where it was, since not every compiler takes a source
   * map.
   */
  readonly isForReader: boolean;
  readonly isTypeScript: boolean;
}

const UNCOVERED = '/* istanbul ignore next */ ';

/** What may follow an expression or a type only on the same line: `as`, `satisfies`, `!`, `[]`, `<T>` or `extends`. */
const NEEDS_SAME_LINE = /^(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:[a-z[<]|!(?!=))/;

/** A `;` in a line comment, as in `a() // b;`, doesn't count. */
function endsBetweenStatements(code: string): boolean {
  const trimmed = code.replace(/\/\/.*/g, '//').trimEnd();
  return trimmed === '' || trimmed.endsWith(';') || trimmed.endsWith('{');
}

/** Whether an expression would be read as something else where the old one stood. */
function needsParentheses({ node, path }: NodeReplacement): boolean {
  if (node.type === 'SequenceExpression' || node.type === 'UnaryExpression') return true;
  const isSafe =
    path?.key === 'init' ||
    path?.key === 'right' ||
    path?.listKey === 'arguments' ||
    path?.parent.type === 'ExportDefaultDeclaration';
  return node.type === 'ObjectExpression' && !isSafe;
}

export function applyToText(
  text: MagicString,
  { code, ast }: Parsed,
  edits: Edits,
  { isForReader, isTypeScript }: PrintOptions,
): void {
  const { babel, nodeReplacements, helpers, copied } = edits.output;
  const { body } = ast.program;
  const textOf = ({ start, end }: t.Node | t.Comment): string => text.original.slice(start!, end!);
  const sample = [
    ...edits.replacements.keys(),
    ...body.filter(isLoad),
    ...nodeReplacements.map((replacement) => replacement.origin),
  ].map(textOf);
  const style: Style = { oneLine: !isForReader, singleQuotes: /^[^'"]*'/.test(sample.join('')) };
  const lineEnd = lineEndOf(code);
  const indentAt = ({ start }: t.Node): string =>
    /^[ \t]*/.exec(text.original.slice(text.original.lastIndexOf('\n', start!) + 1))![0];
  const breakAt = (node: t.Node): string => (isForReader ? lineEnd + indentAt(node) : ' ');
  const commentsIn = ({ start, end }: t.Node): t.Comment[] =>
    isForReader
      ? (ast.comments ?? []).filter(
          (comment) => comment.start! >= start! && comment.end! <= end! && !copied.has(comment),
        )
      : [];

  function printed(node: t.Node, at: t.Node): string {
    const result = print(node, babel, style).replaceAll('\n', breakAt(at));
    if (!isForReader)
      return isLoad(node as t.Statement) || node.type.endsWith('Identifier') ? result : UNCOVERED + result;
    // A file that writes no semicolons gets none, where that is safe.
    return isLoad(at as t.Statement) &&
      !textOf(at).endsWith(';') &&
      !/^\s*[([`+/*-]/.test(code.slice(at.end!).replace(/^(\s|\/\/.*|\/\*[^]*?\*\/)*/, ''))
      ? result.replace(/;$/, '')
      : result;
  }

  function replace(origin: t.Node, content: string): void {
    const old = textOf(origin);
    const padded = isForReader
      ? content
      : content.padEnd(old.includes('\n') ? 0 : old.length) + old.replace(/[^\r\n]/g, '');
    if (padded === '') text.remove(origin.start!, origin.end!);
    else text.update(origin.start!, origin.end!, padded);
  }

  const isNested = ({ origin }: NodeReplacement): boolean =>
    /Call|Import/.test(origin.type) &&
    nodeReplacements.some((other) => other.origin.start! < origin.start! && origin.end! <= other.origin.end!);
  for (const replacement of nodeReplacements.filter((replacement) => !isNested(replacement))) {
    const { origin, node, path } = replacement;
    const comments = commentsIn(origin).map(({ value }) => `/*${value.replaceAll('*/', '* /')}*/ `);
    const content = comments.join('') + printed(node, origin);
    const statement = path?.getStatementParent();
    // What comes before it, a directive included, may end with no semicolon.
    const startsLine = statement?.inList && statement.node.start === origin.start;
    const guard = startsLine && !endsBetweenStatements(code.slice(0, origin.start!)) ? ';' : '';
    const lineEnds = isForReader ? '' : textOf(origin).replace(/[^\r\n]/g, '');
    const isExpression = path?.isExpression() === true && !path.isJSX();
    // The line ends that are kept can't come after the new text here, so they go inside or before it.
    if (lineEnds && NEEDS_SAME_LINE.test(code.slice(origin.end!)))
      text.update(origin.start!, origin.end!, isExpression ? `${guard}(${content}${lineEnds})` : lineEnds + content);
    else
      replace(
        origin,
        needsParentheses(replacement) || /[\r\n]/.test(comments.join('')) ? `${guard}(${content})` : content,
      );
  }

  for (const { node, before, instead, after } of arrangeStatements(body, edits)) {
    const lines = (statements: readonly t.Statement[]): string[] =>
      statements.map((statement) => printed(statement, node));
    if (instead) {
      const content = [...commentsIn(node).map(textOf), ...lines(instead)].join(breakAt(node));
      // If the statement were replaced by nothing, those on either side might run together.
      replace(node, content || (body.slice(0, body.indexOf(node)).every(isLoad) ? '' : ';'));
    }
    const decorator =
      'declaration' in node && node.declaration && 'decorators' in node.declaration
        ? node.declaration.decorators?.[0]
        : undefined;
    if (before.length > 0)
      text.appendLeft(
        Math.min(node.start!, decorator?.start ?? Infinity),
        lines(before).join(breakAt(node)) + breakAt(node),
      );
    const stop = isForReader || textOf(node).endsWith(';') ? '' : ';';
    if (after.length > 0) text.appendLeft(node.end!, stop + breakAt(node) + lines(after).join(breakAt(node)));
  }

  for (const helper of helpers) {
    // The helper is printed on one line, so that one @ts-ignore covers all its untyped parameters.
    const content = isTypeScript
      ? `// @ts-ignore${lineEnd}${isForReader ? '' : UNCOVERED}${print(helper, babel, { ...style, oneLine: true })}`
      : printed(helper, body[0]!);
    text.appendLeft(code.length, lineEnd + content + lineEnd);
  }
}
