// Babel's options, for a process or a loader that must resolve a wildcard without Babel having called it.
import type { TransformOptions } from '@babel/core';
import { isRegExp } from '../guards';
import { PLUGIN_NAME, pluginOptions } from './babel-options';

/** As much of Babel's options as bears on a wildcard. It is JSON, unless `uncarried` names something. */
export interface CarriedOptions {
  readonly options: TransformOptions;
  /** The options that hold a function or a RegExp, which only the config itself can give again. */
  readonly uncarried?: readonly string[];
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
    Object.keys(options).flatMap((name) => (isJson(options[name]) ? [] : `"${name}" of ${key}`)),
  );
  const { cwd, root, envName, caller, sourceType } = given;
  return {
    options: { cwd, root, envName, caller, sourceType, plugins },
    uncarried: uncarried.length > 0 ? uncarried : undefined,
  };
}
