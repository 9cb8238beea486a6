import type * as BabelCore from '@babel/core';
import type { BabelFile, ParserOptions, TransformOptions } from '@babel/core';
import { codeOf } from '../errors';
import { isScriptExtension, splitName } from '../disk/paths';
import type { Parsed } from '../syntax';
import { codeFrame, type NodeError } from '../syntax/site';

type Babel = typeof BabelCore;
type FileClass = new (options: TransformOptions, input: { code: string; ast: unknown }) => BabelFile;

export const isScriptFile = (file: string): boolean => isScriptExtension(splitName(file).ext);
export const isComponentFile = (file: string): boolean => /\.(vue|svelte)$/.test(file);

/** For Babel to parse or transform with none of the user's config. */
export const NO_CONFIG = {
  babelrc: false,
  configFile: false,
  browserslistConfigFile: false,
  sourceType: 'unambiguous',
} as const;

/** Parser settings to try, best first, on a file that no Babel config may have prepared for. */
export function syntaxesOf(extension: string): ParserOptions[] {
  const languages: NonNullable<ParserOptions['plugins']>[] = /tsx$/.test(extension)
    ? [['typescript', 'jsx']]
    : /ts$/.test(extension)
      ? [['typescript']]
      : [['jsx'], ['jsx', 'flow']];
  return (['decorators-legacy', 'decorators'] as const).flatMap((decorators) =>
    languages.map((plugins) => ({
      plugins: [...plugins, decorators, 'decoratorAutoAccessors', 'importAttributes', 'explicitResourceManagement'],
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
    })),
  );
}

export const isSyntaxError = (error: unknown): boolean => codeOf(error) === 'BABEL_PARSE_ERROR';

/** The result of the first attempt that doesn't throw a syntax error, or else the first error. */
export function firstThatParses<Option, Result>(
  options: readonly Option[],
  attempt: (option: Option) => Result,
): Result {
  let first: unknown;
  for (const option of options) {
    try {
      return attempt(option);
    } catch (error) {
      if (!isSyntaxError(error)) throw error;
      first ??= error;
    }
  }
  throw first;
}

/** Each script of a single-file component, with the text before it blanked so that positions hold. */
function scriptsOf(source: string): { code: string; extension: string }[] {
  const blocks = source.matchAll(/<!--[^]*?-->|(<script\b(?:"[^"]*"|'[^']*'|[^>"'])*(?<!\/)>)([^]*?)<\/script\s*>/g);
  return [...blocks].flatMap(({ 1: tag, 2: body, index }) =>
    tag === undefined
      ? []
      : {
          code: source.slice(0, index + tag.length).replace(/[^\r\n]/g, ' ') + body,
          extension: /\blang=["']?(\w+)/.exec(tag)?.[1] ?? 'js',
        },
  );
}

type Parse = (code: string, options: ParserOptions) => Parsed['ast'];
const parsers = new WeakMap<Babel, Parse>();

/** Babel's own parser, as it lends it to plugins. `parseSync` works out a config each time, which outlasts a small parse. */
function parserOf(babel: Babel): Parse {
  const parserOverride = (_code: string, _options: unknown, parse: Parse): void => void parsers.set(babel, parse);
  if (!parsers.has(babel)) babel.parseSync('', { ...NO_CONFIG, plugins: [() => ({ parserOverride })] });
  return parsers.get(babel)!;
}

function parse(babel: Babel, code: string, syntaxes: ParserOptions[], options: TransformOptions): Parsed['ast'] {
  try {
    return parserOf(babel)(code, { ...syntaxes[0], sourceType: 'unambiguous' });
  } catch {
    const { filename, highlightCode } = options;
    const plain = { ...NO_CONFIG, filename, highlightCode };
    const attempts = [...syntaxes.map((parserOpts) => ({ ...plain, parserOpts })), options];
    return firstThatParses(attempts, (attempt) => babel.parseSync(code, attempt))!;
  }
}

export interface Script extends Parsed {
  readonly filename: string;
  /** The error's message, with its code frame. */
  frame(error: NodeError): string;
}

export function parseScripts(babel: Babel, source: string, options: TransformOptions, isWholeFile: boolean): Script[] {
  const [filename, highlightCode] = [options.filename ?? '', options.highlightCode];
  const scripts =
    isWholeFile && isComponentFile(filename) ? scriptsOf(source) : [{ code: source, extension: filename }];
  // Babel exports the class, though its types leave it out. Making one crawls every scope, which outlasts the parse.
  const { File } = babel as Babel & { File: FileClass };
  const fileOf = (ast: unknown): BabelFile => new File({ filename, highlightCode }, { code: source, ast });
  return scripts.map(({ code, extension }) => {
    const ast = parse(babel, code, syntaxesOf(extension), options);
    return {
      filename,
      code,
      ast,
      get path() {
        return fileOf(ast).path;
      },
      frame: (error) => codeFrame(fileOf(babel.types.file(babel.types.program([]))), error).message,
    };
  });
}
