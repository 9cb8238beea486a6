import type * as BabelCore from '@babel/core';
import type { BabelFile, TransformOptions } from '@babel/core';
import { codeOf } from '../errors';
import { listSyntaxes, NO_CONFIG, tryParse } from '../exports/parser';
import { isComponentFile } from '../fs';
import type { Parsed } from '.';
import { codeFrame, type NodeError } from './syntax';

type BabelCoreModule = typeof BabelCore;
type FileClass = new (options: TransformOptions, input: { code: string; ast: unknown }) => BabelFile;

const SCRIPT_TAG = /<!--[^]*?-->|(<script\b(?:"[^"]*"|'[^']*'|[^>"'])*(?<!\/)>)([^]*?)<\/script\s*>/g;
const FRONTMATTER = /^((?:\s|<!--(?:(?!-->)[^])*-->)*---)([^]*?[\r\n])---/;
const ATTRIBUTE = /\s([^\s=>"']+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g;
const LANGUAGE_NAMES = new Map([
  ['typescript', 'ts'],
  ['javascript', 'js'],
  ['babel', 'js'],
]);

function readAttribute(tag: string, name: string): string | undefined {
  const [, , double, single, bare] = [...tag.matchAll(ATTRIBUTE)].find((match) => match[1] === name) ?? [];
  return (double ?? single ?? bare)?.toLowerCase() || undefined;
}

/** The language that a tag names, as a file's extension. */
function readLanguage(tag: string): string | undefined {
  const lang = readAttribute(tag, 'lang') ?? /^ts$|typescript$/.exec(readAttribute(tag, 'type') ?? '')?.[0];
  return lang && (LANGUAGE_NAMES.get(lang) ?? lang);
}

/** A tag may hold data, such as JSON-LD, or a script that Astro leaves to the browser. */
function isCompiled(tag: string): boolean {
  const type = readAttribute(tag, 'type') ?? 'module';
  return /^(module|ts)$|(java|ecma|type)script$|babel$/.test(type) && !tag.includes('is:inline');
}

/** Whether a line has a keyword, a quote and a star in that order, as `require './icons/*'` does. */
function mayImportPattern(line: string): boolean {
  const keyword = line.search(/\b(from|import|require)\b/);
  return keyword >= 0 && /^[^'"]*['"].*\*/.test(line.slice(keyword));
}

/** Each script of a single-file component, with the text before it blanked so that positions hold. */
function extractScripts(source: string, filename: string): { code: string; extension: string }[] {
  const isAstro = filename.endsWith('.astro');
  const placed = (start: number, body: string): string => source.slice(0, start).replace(/[^\r\n]/g, ' ') + body;
  const fence = isAstro ? FRONTMATTER.exec(source) : null;
  const frontmatter = fence ? [{ code: placed(fence[1]!.length, fence[2]!), extension: 'ts' }] : [];
  const tags = [...source.matchAll(SCRIPT_TAG)].flatMap(({ 1: tag, 2: body, index }) =>
    tag === undefined || !isCompiled(tag) || index < (frontmatter[0]?.code.length ?? 0)
      ? []
      : { code: placed(index + tag.length, body!), extension: readLanguage(tag) ?? (isAstro ? 'ts' : 'js') },
  );
  // A script in another language, such as CoffeeScript, matters only if it may hold a wildcard.
  return [...frontmatter, ...tags].filter(
    ({ code, extension }) => /^[jt]sx?$/.test(extension) || code.split(/[\r\n]/).some(mayImportPattern),
  );
}

/** Whether a component has only one end of a script. Its markup may merely look so, so no build may fail on this. */
export function hasHalfScript(source: string, filename: string): boolean {
  if (!isComponentFile(filename)) return false;
  if (filename.endsWith('.astro') && /^---/m.test(source) && !FRONTMATTER.test(source)) return true;
  return /(^|>)[ \t]*<script(?![\w-]|[^<>]*\/>)|<\/script\s*>/m.test(source.replace(SCRIPT_TAG, ''));
}

/** Where no usual syntax fits, the user's config may know the file's. If not, Babel words the error. */
function parse(babel: BabelCoreModule, code: string, extension: string, options: TransformOptions): Parsed['ast'] {
  const quick = tryParse(babel, code, extension);
  if (quick) return quick;
  try {
    return babel.parseSync(code, options)!;
  } catch (error) {
    if (codeOf(error) !== 'BABEL_PARSE_ERROR') throw error;
    const { filename, highlightCode } = options;
    return babel.parseSync(code, { ...NO_CONFIG, filename, highlightCode, parserOpts: listSyntaxes(extension)[0] })!;
  }
}

export interface Script extends Parsed {
  readonly filename: string;
  readonly isTypeScript: boolean;
  /** It is one part of a component's file. */
  readonly isPartial: boolean;
  /** The error's message, with its code frame. */
  frame(error: NodeError): string;
}

export function parseScripts(
  babel: BabelCoreModule,
  source: string,
  options: TransformOptions,
  { isWholeFile = false, isOutline = false }: { isWholeFile?: boolean; isOutline?: boolean } = {},
): Script[] {
  const [filename, highlightCode] = [options.filename ?? '', options.highlightCode];
  const isPartial = isWholeFile && !isOutline && isComponentFile(filename);
  const scripts = isPartial
    ? extractScripts(source, filename)
    : [{ code: source, extension: isOutline ? 'ts' : filename }];
  // Babel exports the class, though its types leave it out. Making one crawls every scope, which outlasts the parse.
  const { File } = babel as BabelCoreModule & { File: FileClass };
  const fileOf = (ast: unknown): BabelFile => new File({ filename, highlightCode }, { code: source, ast });
  return scripts.map(({ code, extension }) => {
    const ast = parse(babel, code, extension, options);
    let file: BabelFile | undefined;
    return {
      filename,
      code,
      ast,
      isTypeScript: /(^|\.)[cm]?tsx?$/.test(extension),
      isPartial,
      get path() {
        return (file ??= fileOf(ast)).path;
      },
      frame: (error) => codeFrame(fileOf(babel.types.file(babel.types.program([]))), error).message,
    };
  });
}
