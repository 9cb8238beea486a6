// Reads Babel's resolved options, the same way for the plugin and for every tool around it.
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import { isRecord, isString } from '../guards';
import type { Settings } from '../options';
import type { Alias } from '../resolve/base/aliases';
import { hostOf } from './host';
import type { Project } from './project';

export const PLUGIN_NAME = 'wildcard';

/** What an adapter tells the plugin. It travels as JSON in `caller.wildcard`, since a caller holds only primitives. */
export interface AdapterNote {
  /** Only for the host's cache key. */
  readonly digest?: string;
  /** A host that the caller's name doesn't tell from another. */
  readonly host?: string;
  readonly aliases?: readonly Alias[];
}

function noteOf({ caller }: TransformOptions): AdapterNote | undefined {
  return isRecord(caller) && isString(caller.wildcard) ? JSON.parse(caller.wildcard) : undefined;
}

/** The options of the plugin with this name, if it will run. Presets are flattened by now, but for `passPerPreset`. */
export function pluginOptions(
  { plugins, presets }: TransformOptions,
  name: string,
): Record<string, unknown> | undefined {
  const isNamed = (item: unknown): item is Record<string, unknown> => isRecord(item) && item.key === name;
  const lists: unknown[] = [plugins, ...(presets ?? []).map((pass) => isRecord(pass) && pass.plugins)];
  let plugin: Record<string, unknown> | undefined;
  for (const list of lists) plugin ??= Array.isArray(list) ? list.find(isNamed) : undefined;
  return plugin && (isRecord(plugin.options) ? plugin.options : {});
}

export function isTypeScript({ parserOpts }: TransformOptions): boolean {
  return parserOpts?.plugins?.some((plugin) => (isString(plugin) ? plugin : plugin[0]) === 'typescript') ?? false;
}

export function projectOf(babel: TransformOptions, settings: Settings): Project {
  const { caller, cwd = process.cwd(), filename } = babel;
  const note = noteOf(babel);
  const has = (name: string): boolean => pluginOptions(babel, name) !== undefined;
  // Babel has made these absolute, unless its config ignores the file.
  const absolute = (target: string): string => (path.isAbsolute(target) ? target : path.resolve(cwd ?? '.', target));
  return {
    importer: filename ? absolute(filename) : undefined,
    root: absolute(babel.root ?? '.'),
    cwd: absolute(cwd ?? '.'),
    settings,
    host: hostOf(
      note?.host ?? caller?.name,
      isRecord(caller) && isString(caller.platform) ? caller.platform : undefined,
    ),
    adapted: note !== undefined,
    hostAliases: note?.aliases ?? [],
    moduleResolver: pluginOptions(babel, 'module-resolver'),
    output: {
      commonJs: has('transform-modules-commonjs') || babel.sourceType === 'script' || /\.c[jt]s$/.test(filename ?? ''),
      keepsDynamicImport: !has('transform-dynamic-import') && !has('proposal-dynamic-import'),
    },
  };
}
