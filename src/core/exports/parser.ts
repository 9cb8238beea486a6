// Babel's parser, borrowed from whichever @babel/core is in use, for files that no Babel config has prepared for.
import type { ParserOptions } from '@babel/core';
import type * as t from '@babel/types';
import { messageOf } from '../errors';
import { type Babel, derived } from '../lazy';

/** For Babel to parse or transform with none of the user's config. */
export const NO_CONFIG = {
  babelrc: false,
  configFile: false,
  browserslistConfigFile: false,
  sourceType: 'unambiguous',
} as const;

const PROPOSALS = [
  'decoratorAutoAccessors',
  'importAttributes',
  'explicitResourceManagement',
  'deferredImportEvaluation',
  'sourcePhaseImports',
] as const;

/** Parser settings to try, best first. */
export function listSyntaxes(name: string): ParserOptions[] {
  const languages: NonNullable<ParserOptions['plugins']>[] = /tsx$/.test(name)
    ? [['typescript', 'jsx']]
    : /ts$/.test(name)
      ? [[['typescript', { dts: /\.d\.[cm]?ts$/.test(name) }]]]
      : [['jsx'], ['jsx', 'flow'], ['jsx', 'flow', 'exportDefaultFrom']];
  return (['decorators-legacy', 'decorators'] as const).flatMap((decorators) =>
    languages.map((plugins) => ({
      plugins: [...plugins, decorators, ...PROPOSALS],
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      sourceType: 'unambiguous',
    })),
  );
}

type Parse = (code: string, options: ParserOptions) => t.File;

/** The parser as Babel lends it to plugins. `parseSync` works out a config each time, which outlasts a small parse. */
const borrowParser = derived((babel: Babel): Parse => {
  let borrowed: Parse | undefined;
  const parserOverride = (_code: string, _options: unknown, parse: Parse): void => void (borrowed = parse);
  babel.parseSync('', { ...NO_CONFIG, plugins: [() => ({ parserOverride })] });
  return borrowed!;
});

/** Why a text doesn't parse, in the parser's words, with the line and column. */
export interface ParseFailure {
  readonly reason: string;
}

/**
 * Tries each syntax that suits the file's name. If none fits, it tries again and puts up with the errors that the
 * parser can recover from, such as `assert { type: 'json' }`, which other compilers accept.
 */
export function parseText(babel: Babel, code: string, name: string, options?: ParserOptions): t.File | ParseFailure {
  const parse = borrowParser(babel);
  let furthest = { pos: -1, reason: '' };
  for (const errorRecovery of [false, true]) {
    for (const syntax of listSyntaxes(name)) {
      try {
        return parse(code, { ...syntax, errorRecovery, ...options });
      } catch (error) {
        const { pos = 0 } = error as { pos?: number };
        if (pos > furthest.pos) furthest = { pos, reason: messageOf(error) };
      }
    }
  }
  const { pos, reason } = furthest;
  // TypeScript allows a decorator on a rest parameter, and Babel 7 and 8 don't. Blanking the dots keeps every position.
  if (code.startsWith('...', pos) && /@[\w$.]+(\([^]*\))?\s*$/.test(code.slice(Math.max(0, pos - 500), pos)))
    return parseText(babel, `${code.slice(0, pos)}   ${code.slice(pos + 3)}`, name, options);
  return { reason };
}

/** The same, for callers that don't need the reason. */
export function tryParse(babel: Babel, code: string, name: string, options?: ParserOptions): t.File | undefined {
  const parsed = parseText(babel, code, name, options);
  return 'reason' in parsed ? undefined : parsed;
}
