import { findGroups } from './parse';

export interface Specifier {
  readonly path: string;
  /** Without its `?`. */
  readonly query: string;
}

export function splitSpecifier(specifier: string): Specifier {
  if (!specifier.includes('?')) return { path: specifier, query: '' };
  const groups = findGroups(specifier);
  for (const { 0: found, index } of specifier.matchAll(/\\.|\?/gs)) {
    if (found !== '?' || (specifier[index + 1] === '(' && groups.has(index + 1))) continue;
    return { path: specifier.slice(0, index), query: specifier.slice(index + 1) };
  }
  return { path: specifier, query: '' };
}

/** `a`, or `{a,b}`. */
export const asList = (globs: readonly string[]): string => (globs.length === 1 ? globs[0]! : `{${globs.join(',')}}`);

export function withParameter(specifier: string, parameter: string): string {
  return `${specifier}${splitSpecifier(specifier).query ? '&' : '?'}${parameter}`;
}

/** The specifier, less the files at these paths below its base. Without the `./`, their namesakes would go too. */
export function without(specifier: string, files: readonly string[]): string {
  const globs = files.slice(0, 5).map((file) => file.replace(/[&,*?{}()!'\\]/g, '?'));
  return withParameter(specifier, `exclude=./${asList(globs)}`);
}

/** Where each brace list and extglob starts and ends. */
function listsOf(path: string): [number, number][] {
  const plain = withoutEscapes(path);
  return [...findGroups(plain)]
    .filter(([start, cuts]) => (plain[start] === '{' ? cuts.length > 1 : /[?+@!]/.test(plain[start - 1] ?? '')))
    .map(([start, cuts]) => [start, cuts.at(-1)!]);
}

const withoutEscapes = (path: string): string => path.replace(/\\./gs, '__');

/** Whether a path has a `*`, a brace list or an extglob. */
export function hasPattern(path: string): boolean {
  return /[*{(]/.test(path) && (withoutEscapes(path).includes('*') || listsOf(path).length > 0);
}

/** Splits a path at each slash that stands outside a list. */
export function splitTyped(path: string): string[] {
  const lists = listsOf(path);
  if (lists.length === 0) return path.split('/');
  const cuts = [...path.matchAll(/\/|$/g)]
    .map((slash) => slash.index)
    .filter((at) => !lists.some(([start, end]) => start < at && at < end));
  return cuts.map((cut, i) => path.slice((cuts[i - 1] ?? -1) + 1, cut));
}

/** URLs, `scheme:` specifiers and bundlers' virtual modules, which name nothing on disk. */
export function isForeign(specifier: string): boolean {
  return /^([a-z][a-z\d+.-]*:|\/\/)/i.test(specifier) || specifier.startsWith('\0');
}

/** The functions of `jest` and `vi` that take a module's name, as the source of a RegExp. */
export const MOCKING =
  'mock|unmock|doMock|doUnmock|dontMock|deepUnmock|setMock|createMockFromModule|unstable_(?:un)?mockModule|(?:require|import)(?:Actual|Mock)';

/** In a native ES module, a specifier is a URL. This undoes the escapes that a file's name would get there. */
export const decodeSpecifier = (typed: string): string => typed.replace(/%[0-7][\dA-F]/g, decodeURIComponent);
