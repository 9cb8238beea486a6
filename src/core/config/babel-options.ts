// Reads Babel's resolved options, the same way for the plugin and for every tool around it.
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import type { Cache } from '../cache';
import { isRecord, isString } from '../guards';
import type { Babel } from '../lazy';
import { combine, type Settings } from '../options';
import type { BabelContext, HostSettings } from './context';
import { identifyCaller, METRO_PLATFORMS } from './host';
import { type PackageConfig, readPackageConfig } from './package-config';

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

/** A caller holds only primitives, so what an adapter tells travels as JSON. */
export function callerWith(hostSettings: HostSettings, caller: object = {}): NonNullable<TransformOptions['caller']> {
  return { name: 'babel-plugin-wildcard', ...caller, ...{ wildcard: JSON.stringify(hostSettings) } };
}

/** The reverse of `callerWith`. */
export function readHostSettings(caller: object = {}): HostSettings | undefined {
  return 'wildcard' in caller && isString(caller.wildcard) ? JSON.parse(caller.wildcard) : undefined;
}

export interface Sources {
  readonly babel: () => Babel;
  /** The plugin's options in the Babel config. */
  readonly config: Settings;
  /** An adapter's own options. */
  readonly overrides?: Settings;
  /** The host's settings, where they couldn't travel in Babel's `caller`. */
  readonly hostSettings?: HostSettings;
  readonly neighbourExt?: BabelContext['neighbourExt'];
}

export function createContext(options: TransformOptions, sources: Sources, cache: Cache): BabelContext {
  const { babel, config, overrides = {} } = sources;
  const { cwd = process.cwd(), filename } = options;
  const caller: Record<string, unknown> = { ...options.caller };
  const hostSettings = readHostSettings(caller) ?? sources.hostSettings;
  const has = (name: string): boolean => pluginOptions(options, name) !== undefined;
  // Babel has made these absolute, unless its config ignores the file.
  const absolute = (target: string): string => (path.isAbsolute(target) ? target : path.resolve(cwd ?? '.', target));
  const [importer, root] = [filename ? absolute(filename) : undefined, absolute(options.root ?? '.')];
  // Most files have no wildcard, and are spared the search for their package.json.
  let found: { packageJson: PackageConfig | undefined } | undefined;
  let settings: Settings | undefined;
  const packageJson = (): PackageConfig | undefined =>
    (found ??= { packageJson: importer === undefined ? undefined : readPackageConfig(importer, cache) }).packageJson;
  const startOf = (name: keyof Settings): string => {
    const file = name in config ? undefined : packageJson()?.file;
    return name in overrides ? (hostSettings?.root ?? root) : file === undefined ? root : path.dirname(file);
  };

  const host = identifyCaller(caller, hostSettings);
  return {
    importer,
    root,
    cwd: absolute(cwd ?? '.'),
    get settings() {
      return (settings ??= combine(combine(packageJson()?.settings ?? {}, config), overrides));
    },
    startOf,
    get packageJson() {
      return packageJson()?.file;
    },
    host:
      host.isTool && packageJson()?.isReactNative
        ? { ...host, platforms: host.platforms ?? METRO_PLATFORMS, picksScale: true }
        : host,
    adapted: hostSettings !== undefined,
    hostSettings: hostSettings ?? {},
    moduleResolver: pluginOptions(options, 'module-resolver'),
    output: {
      commonJs:
        has('transform-modules-commonjs') || options.sourceType === 'script' || /\.c[jt]s$/.test(filename ?? ''),
      keepsDynamicImport: !has('transform-dynamic-import') && !has('proposal-dynamic-import'),
    },
    neighbourExt: sources.neighbourExt,
    babel,
  };
}
