// Reads Babel's resolved options, the same way for the plugin and for every tool around it.
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import type { Babel } from '../exports/parser';
import { isRecord, isString } from '../guards';
import { combine, type Settings } from '../options';
import { isAdapted, toldAbout } from './handover';
import { type Home, homeOf } from './home';
import { hostOf, METRO_PLATFORMS } from './host';
import type { Project } from './project';

export const PLUGIN_NAME = 'wildcard';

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

export function parsesWith({ parserOpts }: TransformOptions, language: string): boolean {
  return parserOpts?.plugins?.some((plugin) => (isString(plugin) ? plugin : plugin[0]) === language) ?? false;
}

export interface Sources {
  readonly babel: () => Babel;
  /** The plugin's options in the Babel config. */
  readonly config: Settings;
  /** An adapter's own options. */
  readonly overrides?: Settings;
}

export function projectOf(options: TransformOptions, { babel, config, overrides = {} }: Sources): Project {
  const { cwd = process.cwd(), filename } = options;
  const caller: Record<string, unknown> = { ...options.caller };
  const told = toldAbout(options);
  const has = (name: string): boolean => pluginOptions(options, name) !== undefined;
  // Babel has made these absolute, unless its config ignores the file.
  const absolute = (target: string): string => (path.isAbsolute(target) ? target : path.resolve(cwd ?? '.', target));
  const [importer, root] = [filename ? absolute(filename) : undefined, absolute(options.root ?? '.')];
  // Most files have no wildcard, and are spared the search for their package.json.
  let found: { home: Home | undefined } | undefined;
  let settings: Settings | undefined;
  const home = (): Home | undefined => (found ??= { home: importer === undefined ? undefined : homeOf(importer) }).home;
  const startOf = (name: keyof Settings): string => {
    const file = name in config ? undefined : home()?.file;
    return name in overrides ? (told?.root ?? root) : file === undefined ? root : path.dirname(file);
  };

  const host = hostOf(caller, told);
  return {
    importer,
    root,
    cwd: absolute(cwd ?? '.'),
    get settings() {
      return (settings ??= combine(combine(home()?.settings ?? {}, config), overrides));
    },
    startOf,
    get home() {
      return home()?.file;
    },
    host:
      host.isTool && home()?.isReactNative
        ? { ...host, platforms: host.platforms ?? METRO_PLATFORMS, picksScale: true }
        : host,
    adapted: told !== undefined || isAdapted(host.name),
    told: told ?? {},
    moduleResolver: pluginOptions(options, 'module-resolver'),
    output: {
      commonJs:
        has('transform-modules-commonjs') || options.sourceType === 'script' || /\.c[jt]s$/.test(filename ?? ''),
      keepsDynamicImport: !has('transform-dynamic-import') && !has('proposal-dynamic-import'),
    },
    babel,
  };
}
