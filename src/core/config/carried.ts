// Babel's options, for a process or a loader that must resolve a wildcard without Babel having called it.
import type { TransformOptions } from '@babel/core';
import { hash } from '../fs';
import { isRegExp } from '../guards';
import { printOptions } from '../options';
import { PLUGIN_NAME, pluginOptions } from './babel-options';
import type { ConfigInput } from './search';

/** As much of Babel's options as bears on a wildcard. It is JSON, unless `uncarried` names something. */
export interface CarriedOptions {
  readonly options: TransformOptions;
  /** The digest of each option that holds a function or a RegExp, which only the config itself can give again. */
  readonly uncarried?: Readonly<Record<string, string>>;
}

/** Each plugin that `createContext` looks for, and the options that matter of any but ours. */
const OTHER_PLUGINS = {
  'module-resolver': ['alias', 'cwd', 'root'],
  'transform-modules-commonjs': [],
  'transform-dynamic-import': [],
  'proposal-dynamic-import': [],
} satisfies Record<string, string[]>;

function isJson(value: unknown): boolean {
  if (typeof value === 'function' || isRegExp(value)) return false;
  return typeof value !== 'object' || value === null || Object.values(value).every(isJson);
}

export function carryOptions(given: TransformOptions): CarriedOptions {
  const others = Object.entries<string[]>(OTHER_PLUGINS).flatMap(([key, names]) => {
    const all = pluginOptions(given, key);
    return all ? { key, options: Object.fromEntries(names.map((name) => [name, all[name]])) } : [];
  });
  const plugins = [{ key: PLUGIN_NAME, options: pluginOptions(given, PLUGIN_NAME) ?? {} }, ...others];
  const uncarried = plugins.flatMap(({ key, options }) =>
    Object.entries(options)
      .filter(([, value]) => !isJson(value))
      .map(([name, value]) => [`"${name}" of ${key}`, hash(printOptions(value), 8)]),
  );
  const { cwd, root, envName, caller, sourceType } = given;
  return {
    options: { cwd, root, envName, caller, sourceType, plugins },
    uncarried: uncarried.length > 0 ? Object.fromEntries(uncarried) : undefined,
  };
}

/** Has an analysis use the carried options, or load the config again, under any `inline` options, if they aren't whole. */
export function restoreOptions(
  { options, uncarried }: CarriedOptions,
  { filename, hostContext }: ConfigInput,
  inline: TransformOptions = {},
): ConfigInput & { findBabelOptions?: () => TransformOptions } {
  if (!uncarried) return { filename, hostContext, findBabelOptions: () => ({ ...options, filename }) };
  const { cwd, root, envName, caller } = options;
  return { filename, hostContext: { ...hostContext, babelOptions: { ...inline, cwd, root, envName, caller } } };
}
