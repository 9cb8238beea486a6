// Writes a barrel's new lines in the manner of those that it has.
import path from 'node:path';
import { name } from '../../core/codegen/nodes';
import { type Disk, isRelative, lineEndOf, relativePath, splitName } from '../../core/fs';
import type { Module } from '../../core/resolve/members/values';
import type { Barrel } from './barrel';
import type { WildcardComment } from './comments';
import type { LineShape } from './members';
import type { Line } from './statements';

export interface LineStyle {
  readonly quote: string;
  readonly semicolon: string;
  /** What stands inside the braces of `{ a }`. */
  readonly padding: string;
  readonly lineEnd: string;
  /** `exports` or `module.exports`. */
  readonly exportsName: string;
  /** A folder's entry file is written `./dir/index`, rather than `./dir`. */
  readonly namesIndex: boolean;
  readonly isRelative: boolean;
}

/** The comment's own listed lines are the first to copy, then the barrel's other lines, and then the comment. */
export function readLineStyle({ text, lines }: Barrel, { node }: WildcardComment, listed: readonly Line[]): LineStyle {
  const textOf = ({ start, end }: Line['node']): string => text.slice(start!, end!);
  const samples = [...listed, ...lines].map((line) => textOf(line.node));
  const quoted = [...samples, text.slice(node.start!, node.end!)].map(
    (it) => /(?:from|import|require\()\s*(['"])/.exec(it)?.[1],
  );
  return {
    quote: quoted.find(Boolean) ?? "'",
    semicolon: (samples[0] ?? ';').endsWith(';') ? ';' : '',
    padding: /^(export|import) (type )?\{\S/.test(samples.find((it) => it.includes('{')) ?? '') ? '' : ' ',
    lineEnd: lineEndOf(text),
    exportsName:
      samples.some((it) => it.startsWith('exports')) && !/\bmodule\.exports\s*=/.test(text.replace(/\/\/.*/g, ''))
        ? 'exports'
        : 'module.exports',
    namesIndex: listed.some(({ specifier }) => specifier.endsWith('/index')),
    isRelative: listed.length > 0 && listed.every(({ specifier }) => isRelative(specifier)),
  };
}

/** A string literal. Whatever a file's name holds, it stays inside the quotes. */
function literal(value: string, { quote }: LineStyle): string {
  const inner = JSON.stringify(value)
    .slice(1, -1)
    .replace(/[\u2028\u2029]/g, (it) => `\\u${it.charCodeAt(0).toString(16)}`);
  return quote === '"'
    ? `"${inner}"`
    : `'${inner.replace(/\\.|'/gs, (it) => (it === '\\"' ? '"' : it === "'" ? "\\'" : it))}'`;
}

const isWord = (key: string): boolean => name(key).type === 'Identifier';

/** What goes between the braces of a re-export. */
export function printExportSpecifier(importedName: string, key: string, style: LineStyle): string {
  const print = (it: string): string => (isWord(it) ? it : literal(it, style));
  return importedName === key ? print(key) : `${print(importedName)} as ${print(key)}`;
}

export function chooseSpecifier(
  { specifier: given, path: file, below }: Module,
  barrel: Barrel,
  style: LineStyle,
  disk: Disk,
): string {
  const here = path.dirname(barrel.file);
  const absolute = path.resolve(here, file);
  const isAliased = !isRelative(given) && !file.includes('node_modules/');
  const specifier =
    isAliased && style.isRelative
      ? `${relativePath(here, path.dirname(absolute))}/${path.posix.basename(given)}`
      : given;
  if (style.namesIndex || !specifier.endsWith('/index') || !below.includes('/')) return specifier;
  // `./dir` would reach dir.js beside the folder, or the `main` of a package.json inside it.
  const folder = path.dirname(absolute);
  const isHidden =
    disk
      .peek(path.dirname(folder))
      .some((it) => it.kind === 'file' && splitName(it.spelling).stem === path.basename(folder)) ||
    disk.peek(folder).some((it) => it.name === 'package.json');
  return isHidden ? specifier : specifier.slice(0, -'/index'.length);
}

export function printLine(shape: LineShape, specifier: string, isJson: boolean | undefined, style: LineStyle): string {
  const source = literal(specifier, style);
  const from = source + (isJson ? ` with {${style.padding}type: ${literal('json', style)}${style.padding}}` : '');
  const access = (key: string): string => (isWord(key) ? `.${key}` : `[${literal(key, style)}]`);
  switch (shape.kind) {
    case 'load':
      return `import ${from}`;
    case 'all':
      return `export * from ${from}`;
    case 'types':
      return `export type * from ${from}`;
    case 'required':
      return `${style.exportsName}${access(shape.key)} = require(${source})${shape.importedName === '*' ? '' : access(shape.importedName)}`;
    case 'named': {
      if (shape.importedName === '*')
        return `export * as ${printExportSpecifier(shape.key, shape.key, style)} from ${from}`;
      const names = style.padding + printExportSpecifier(shape.importedName, shape.key, style) + style.padding;
      return `export ${shape.isType ? 'type ' : ''}{${names}} from ${from}`;
    }
  }
}
