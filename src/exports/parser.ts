// Babel's parser, borrowed from whichever @babel/core is in use, for files that no Babel config has prepared for.
import type * as BabelCore from '@babel/core';
import type { ParserOptions } from '@babel/core';
import type * as t from '@babel/types';

export type Babel = Pick<typeof BabelCore, 'parseSync' | 'transformSync' | 'template' | 'types' | 'version'>;

/** For Babel to parse or transform with none of the user's config. */
export const NO_CONFIG = {
  babelrc: false,
  configFile: false,
  browserslistConfigFile: false,
  sourceType: 'unambiguous',
} as const;

/** Parser settings to try, best first. */
export function syntaxesOf(name: string): ParserOptions[] {
  const languages: NonNullable<ParserOptions['plugins']>[] = /tsx$/.test(name)
    ? [['typescript', 'jsx']]
    : /ts$/.test(name)
      ? [[['typescript', { dts: /\.d\.[cm]?ts$/.test(name) }]]]
      : [['jsx'], ['jsx', 'flow'], ['jsx', 'flow', 'exportDefaultFrom']];
  return (['decorators-legacy', 'decorators'] as const).flatMap((decorators) =>
    languages.map((plugins) => ({
      plugins: [...plugins, decorators, 'decoratorAutoAccessors', 'importAttributes', 'explicitResourceManagement'],
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      sourceType: 'unambiguous',
    })),
  );
}

type Parse = (code: string, options: ParserOptions) => t.File;
const parsers = new WeakMap<Babel['types'], Parse>();

/** The parser as Babel lends it to plugins. `parseSync` works out a config each time, which outlasts a small parse. */
function parserOf(babel: Babel): Parse {
  const parserOverride = (_code: string, _options: unknown, parse: Parse): void => void parsers.set(babel.types, parse);
  if (!parsers.has(babel.types)) babel.parseSync('', { ...NO_CONFIG, plugins: [() => ({ parserOverride })] });
  return parsers.get(babel.types)!;
}

/** Gives `undefined` if none of the syntaxes that suit the name fits. */
export function tryParse(babel: Babel, code: string, name: string, options?: ParserOptions): t.File | undefined {
  const parse = parserOf(babel);
  for (const syntax of syntaxesOf(name)) {
    try {
      return parse(code, { ...syntax, ...options });
    } catch {
      // The next syntax may fit.
    }
  }
  return undefined;
}
