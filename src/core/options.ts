import { WildcardError } from './errors';
import { isRecord, isRegExp, isString, listOf } from './guards';
import { editDistance, quoted, suggest } from './messages';

/** A file or folder, as `exclude` and `rename` see it. */
export interface WildcardFile {
  /** The absolute path. */
  readonly path: string;
  /** The path below the pattern's base, with `/` on every system. */
  readonly relativePath: string;
  /** The last part of the path, extension included. */
  readonly name: string;
  readonly isDirectory: boolean;
}

export type Exclusion = string | RegExp | ((file: WildcardFile) => boolean);

export interface Options {
  /** Extensions tried, with or without the dot. `""` turns on `recursive`, and matches files with no extension. */
  readonly exts: readonly string[];
  /** Try the pattern's last segment at every depth. */
  readonly recursive: boolean;
  /** Files and folders to leave out. */
  readonly exclude: readonly Exclusion[];
  /** Take the files that git ignores, even among others that it doesn't. */
  readonly includeIgnored: boolean;
  /** How keys are spelt. */
  readonly case: 'pascal' | 'camel' | 'snake' | 'kebab' | 'constant' | 'none';
  /** Keep the extension in the key: `hero.png` is `HeroPng`. */
  readonly extInKey: boolean;
  /** The last word on each key. */
  readonly rename: ((key: string, file: WildcardFile) => string) | undefined;
  /** How files in subfolders are keyed. `merge` pools the files' own exports. */
  readonly shape: 'nested' | 'flat' | 'name' | 'path' | 'merge';
  /** `capture` drops a segment's literal start and end: `*.reducer.js` keys `user.reducer.js` as `User`. */
  readonly keyFrom: 'name' | 'capture';
  /** The order of loading, of the array and of keys. */
  readonly sortBy: 'natural' | 'path' | 'depth';
  /** A nested folder is its entry file's export, with its siblings attached. */
  readonly mergeIndex: boolean;
  /** What to take from each file: `default`, `*` or an export's name. Unset, each file's own exports decide. */
  readonly import: string | undefined;
  /** When each file loads, or whether its path or text stands in for it. */
  readonly load: 'eager' | 'lazy' | 'async' | 'path' | 'text';
  /** The extension in generated specifiers. */
  readonly importExt: 'auto' | 'strip' | 'keep' | 'js';
  /** Path prefixes, relative to Babel's `root`: `{ "@": "./src" }`. */
  readonly alias: Readonly<Record<string, string>>;
  /** Platform suffixes to fold, as Metro does. */
  readonly platforms: readonly string[] | undefined;
  /** Other tools' folder imports to compile too. */
  readonly dialects: readonly ('vite' | 'webpack' | 'globify')[];
  /** Vite's `root`, from which the `vite` dialect reads `/` and spells keys. */
  readonly viteRoot: string | undefined;
  /** The most files that one pattern may match, and the most folders that it may walk. */
  readonly maxFiles: number;
  /** Write the imports in place under any host, even one whose cache will keep them after the folder has changed. */
  readonly allowStale: boolean;
  /** Print no warnings. */
  readonly quiet: boolean;
}

/** What a Babel config may give the plugin. */
export interface WildcardOptions extends Partial<Omit<Options, 'exclude' | 'exts'>> {
  /** Extensions tried, with or without the dot. `""` turns on `recursive`, and matches files with no extension. */
  readonly exts?: string | readonly string[];
  /** Files and folders to leave out. */
  readonly exclude?: Exclusion | readonly Exclusion[];
  /** The same as `importExt: "keep"`. */
  readonly nostrip?: boolean;
  /** The same as `case: "camel"`. */
  readonly useCamelCase?: boolean;
  /** The same as `case: "none"`. */
  readonly noModifyCase?: boolean;
  /** The same as `case: "none"`. */
  readonly noCamelCase?: boolean;
}

/** The options that one source (a config, a query) sets, checked. */
export type Settings = Partial<Options>;

interface Rule<T> {
  readonly initial: T;
  readonly expected: string;
  /** The value in its normal form, or `undefined` if it is wrong. */
  readonly read: (value: unknown) => T | undefined;
  /** Turns a query's text into what `read` takes. An option without it is for configs only. */
  readonly fromQuery?: (text: string | undefined) => unknown;
}

const asText = (text: string | undefined): unknown => text ?? true;

const flag: Rule<boolean> = {
  initial: false,
  expected: 'true or false',
  read: (value) => (typeof value === 'boolean' ? value : undefined),
  fromQuery: (text = 'true') => (text === 'true' ? true : text === 'false' ? false : text),
};

function oneOf<const T extends string>(...values: [T, ...T[]]): Rule<T> {
  const read = (value: unknown): T | undefined => values.find((allowed) => allowed === value);
  return { initial: values[0], expected: `one of ${quoted(values)}`, read, fromQuery: asText };
}

function every<T>(value: unknown, read: (item: unknown) => T | undefined): T[] | undefined {
  const items = Array.isArray(value) ? Array.from(value, read) : [undefined];
  return items.every((item) => item !== undefined) ? items : undefined;
}

const suffix = (value: unknown): string | undefined =>
  isString(value) ? /^\.?([^./\\*]*)$/.exec(value)?.[1] : undefined;
const isExclusion = (value: unknown): value is Exclusion =>
  (isString(value) && value !== '') || isRegExp(value) || typeof value === 'function';
const isRename = (value: unknown): value is Options['rename'] => typeof value === 'function';
const isAliases = (value: unknown): value is Options['alias'] =>
  isRecord(value) && Object.values(value).every(isString);
const dialect = oneOf('vite', 'webpack', 'globify');

const RULES: { readonly [Name in keyof Options]: Rule<Options[Name]> } = {
  exts: {
    initial: ['js', 'jsx', 'mjs', 'cjs', 'ts', 'tsx', 'mts', 'cts', 'es6', 'es'],
    expected: 'a list of single extensions, such as "js" and "json"',
    read: (value) => every(isString(value) ? [value] : value, (item) => suffix(item)?.toLowerCase()),
    fromQuery: (text) => text?.split(',') ?? true,
  },
  recursive: flag,
  exclude: {
    initial: [],
    expected: 'a list of globs, RegExps or functions',
    read: (value) => every(listOf(value), (item) => (isExclusion(item) ? item : undefined)),
    fromQuery: asText,
  },
  includeIgnored: flag,
  case: oneOf('pascal', 'camel', 'snake', 'kebab', 'constant', 'none'),
  extInKey: flag,
  rename: { initial: undefined, expected: 'a function', read: (value) => (isRename(value) ? value : undefined) },
  shape: oneOf('nested', 'flat', 'name', 'path', 'merge'),
  keyFrom: oneOf('name', 'capture'),
  sortBy: oneOf('natural', 'path', 'depth'),
  mergeIndex: flag,
  import: {
    initial: undefined,
    expected: '"default", "*" or the name of an export',
    read: (value) => (isString(value) && value !== '' ? value : undefined),
    fromQuery: asText,
  },
  load: oneOf('eager', 'lazy', 'async', 'path', 'text'),
  importExt: oneOf('auto', 'strip', 'keep', 'js'),
  alias: {
    initial: {},
    expected: 'an object of paths, such as { "@": "./src" }',
    read: (value) => (isAliases(value) ? value : undefined),
  },
  platforms: {
    initial: undefined,
    expected: 'a list of suffixes, such as "ios" and "android"',
    read: (value) => every(value, (item) => suffix(item) || undefined),
  },
  dialects: { initial: [], expected: `a list, each ${dialect.expected}`, read: (value) => every(value, dialect.read) },
  viteRoot: { initial: undefined, expected: 'a path', read: (value) => (isString(value) ? value : undefined) },
  maxFiles: {
    initial: 100_000,
    expected: 'a whole number above 0',
    read: (value) => (typeof value === 'number' && Number.isInteger(value) && value > 0 ? value : undefined),
  },
  allowStale: { ...flag, fromQuery: undefined },
  quiet: { ...flag, fromQuery: undefined },
};

/** The names that the old package used. A later one outranks an earlier one. */
const OLD_NAMES = new Map<string, Settings>([
  ['nostrip', { importExt: 'keep' }],
  ['useCamelCase', { case: 'camel' }],
  ['noModifyCase', { case: 'none' }],
  ['noCamelCase', { case: 'none' }],
]);

const rules = new Map<string, Rule<unknown>>(Object.entries(RULES));
const NAMES = [...rules.keys(), ...OLD_NAMES.keys()];
const DEFAULTS = Object.fromEntries([...rules].map(([name, rule]) => [name, rule.initial])) as unknown as Options;

/** What an ordinary import with no extension may lead to. */
export const MODULE_EXTENSIONS = [...DEFAULTS.exts, 'json'];

function checked(name: string, rule: Rule<unknown>, value: unknown): unknown {
  const result = rule.read(value);
  if (result !== undefined) return result;
  const shown = typeof value === 'function' || typeof value === 'bigint' ? `a ${typeof value}` : JSON.stringify(value);
  throw new WildcardError(`The wildcard option "${name}" must be ${rule.expected}, but it is ${shown}.`);
}

export function readConfig(config: object = {}): Settings {
  const given = new Map(Object.entries(config).filter(([, value]) => value !== undefined));
  const settings: Record<string, unknown> = {};
  for (const [name, meaning] of OLD_NAMES) {
    if (given.has(name) && checked(name, flag, given.get(name))) Object.assign(settings, meaning);
    given.delete(name);
  }
  for (const [name, value] of given) {
    const rule = rules.get(name);
    if (!rule) throw new WildcardError(`Unknown wildcard option "${name}". ${suggest(name, NAMES)}`);
    settings[name] = checked(name, rule, value);
  }
  return settings;
}

/** Parts a query into our options and the rest, which belongs to the host. */
export function readQuery(query: string): { settings: Settings; rest: string } {
  let settings: Settings = {};
  const rest: string[] = [];
  for (const parameter of query.split('&').filter(Boolean)) {
    const [, name = '', text] = /^([^=]*)(?:=(.*))?$/s.exec(parameter) ?? [];
    const rule = rules.get(name);
    if (rule?.fromQuery) {
      settings = combine(settings, { [name]: checked(name, rule, rule.fromQuery(text)) });
      continue;
    }
    if (NAMES.includes(name)) {
      throw new WildcardError(
        `The wildcard option "${name}" can't be set in a query. Set it in the Babel config, or in package.json.`,
      );
    }
    const meant = NAMES.find((option) => editDistance(name, option) <= 1);
    if (meant) throw new WildcardError(`Unknown wildcard option "${name}" in the query. Did you mean "${meant}"?`);
    rest.push(parameter);
  }
  return { settings, rest: rest.join('&') };
}

/** The option that has a word among its values, as `load` has `async`. Hosts have their own `?path` and `?text`. */
export const optionWithValue = (word: string): 'load' | 'case' | undefined =>
  /^(path|text)$/.test(word) ? undefined : (['load', 'case'] as const).find((name) => RULES[name].read(word));

/** Options as text, to compare. Two functions with the same source may differ, so `printFunction` can tell them apart. */
export function printOptions(options: unknown, printFunction: (callback: object) => unknown = String): string {
  return JSON.stringify(options, (_, value: unknown) =>
    isRegExp(value)
      ? { regExp: String(value) }
      : typeof value === 'function'
        ? { function: printFunction(value) }
        : value,
  );
}

/** One option at a time, except that `exclude` adds up. */
export function combine(under: Settings, over: Settings): Settings {
  return { ...under, ...over, exclude: [...(under.exclude ?? []), ...(over.exclude ?? [])] };
}

export function optionsOf(config: Settings, query: Settings = {}): Options {
  const settings = combine(config, query);
  return { ...DEFAULTS, recursive: settings.exts?.includes('') ?? false, ...settings };
}
