// Reads Babel's resolved options, the same way for the plugin and for every tool around it.
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import { isRecord, isString, listOf } from './guards';
import type { Settings } from './options';
import type { Alias } from './resolve/aliases';
import { hostOf } from './resolve/host';
import type { Project } from './resolve/project';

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
  const all: unknown[] = [
    ...(plugins ?? []),
    ...(presets ?? []).flatMap((pass) => (isRecord(pass) ? listOf(pass.plugins) : [])),
  ];
  const plugin = all.filter(isRecord).find(({ key }) => key === name);
  return plugin && (isRecord(plugin.options) ? plugin.options : {});
}

export function isTypeScript({ parserOpts }: TransformOptions): boolean {
  return parserOpts?.plugins?.some((plugin) => (isString(plugin) ? plugin : plugin[0]) === 'typescript') ?? false;
}

export function projectOf(babel: TransformOptions, settings: Settings): Project {
  const caller: Record<string, unknown> = { ...babel.caller };
  const note = noteOf(babel);
  const cwd = path.resolve(babel.cwd ?? '.');
  const has = (name: string): boolean => pluginOptions(babel, name) !== undefined;
  return {
    importer: babel.filename ? path.resolve(cwd, babel.filename) : undefined,
    root: path.resolve(cwd, babel.root ?? '.'),
    cwd,
    settings,
    host: hostOf(note?.host ?? babel.caller?.name, isString(caller.platform) ? caller.platform : undefined),
    adapted: note !== undefined,
    hostAliases: note?.aliases ?? [],
    moduleResolver: pluginOptions(babel, 'module-resolver'),
    output: {
      commonJs:
        has('transform-modules-commonjs') || babel.sourceType === 'script' || /\.c[jt]s$/.test(babel.filename ?? ''),
      keepsDynamicImport: !has('transform-dynamic-import') && !has('proposal-dynamic-import'),
    },
  };
}
