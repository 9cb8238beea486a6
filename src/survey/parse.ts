import type * as BabelCore from '@babel/core';
import type { BabelFile, ParserOptions, TransformOptions } from '@babel/core';
import { codeOf } from '../errors';

type Babel = typeof BabelCore;
type FileClass = new (options: TransformOptions, input: { code: string; ast: unknown }) => BabelFile;

export const isScriptFile = (file: string): boolean => /\.([cm]?[jt]s|[jt]sx|es6?)$/.test(file);
export const isComponentFile = (file: string): boolean => /\.(vue|svelte)$/.test(file);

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

export function parseFiles(babel: Babel, source: string, options: TransformOptions, isWholeFile: boolean): BabelFile[] {
  const filename = options.filename ?? '';
  const scripts =
    isWholeFile && isComponentFile(filename) ? scriptsOf(source) : [{ code: source, extension: filename }];
  const plain = {
    filename,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    sourceType: 'unambiguous',
    highlightCode: options.highlightCode,
  } as const;
  return scripts.map(({ code, extension }) => {
    const attempts: TransformOptions[] = [
      ...syntaxesOf(extension).map((parserOpts) => ({ ...plain, parserOpts })),
      options,
    ];
    const ast = firstThatParses(attempts, (attempt) => babel.parseSync(code, attempt));
    // Babel exports the class, though its types leave it out.
    return new (babel as Babel & { File: FileClass }).File(plain, { code, ast });
  });
}
