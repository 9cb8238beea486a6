// Modules that are slow to load. Each is loaded on first use, and most builds need few of them.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as Crypto from 'node:crypto';
import type * as BabelCore from '@babel/core';
import type * as PluginUtils from '@babel/helper-plugin-utils';
import type * as CjsLexer from 'cjs-module-lexer';
import type * as ChangeCase from 'change-case';
import type * as GetTsconfig from 'get-tsconfig';
import type ignore from 'ignore';
import type MagicString from 'magic-string';
import type Micromatch from 'micromatch';
import type * as Tinyglobby from 'tinyglobby';
import type * as Yaml from 'yaml';
import { WildcardError } from './errors';

/** The part of @babel/core that Babel also gives to plugins. */
export type Babel = Pick<typeof BabelCore, 'parseSync' | 'transformSync' | 'template' | 'types' | 'version'>;

export function once<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => (made ??= make());
}

/** For what follows from an object alone, and so can never be stale. It is kept for as long as the object is. */
export function derived<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => (values.has(key) ? values : values.set(key, make(key))).get(key)!;
}

export const crypto = (): typeof Crypto => require('node:crypto');
export const micromatch = (): typeof Micromatch => require('micromatch');
export const getTsconfig = (): typeof GetTsconfig => require('get-tsconfig');
export const ignoreLibrary = (): typeof ignore => require('ignore');
export const pluginUtils = (): typeof PluginUtils => require('@babel/helper-plugin-utils');
export const tinyglobby = (): typeof Tinyglobby => require('tinyglobby');
export const yaml = (): typeof Yaml => require('yaml');
export const cjsLexer = (): typeof CjsLexer => require('cjs-module-lexer');
export const magicString = (): typeof MagicString => require('magic-string');

export const babelCore = once((): typeof BabelCore => {
  try {
    require.resolve('@babel/core');
  } catch {
    throw new WildcardError(
      "babel-plugin-wildcard reads your code with Babel's parser, which isn't installed. It needs no Babel config. Run: npm install --save-dev @babel/core",
    );
  }
  return require('@babel/core');
});

export const changeCase = once((): typeof ChangeCase => require('change-case'));

/** Node builds the tables for a literal's `\p{…}` when it parses the file, which takes longer than all the rest of it. */
export function unicodeRegExp(source: string, flags = ''): () => RegExp {
  return once(() => new RegExp(source, `u${flags}`));
}
