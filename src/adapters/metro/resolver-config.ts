// What Metro's resolver knows. It travels to the workers among the transformer's settings, which Expo hashes, so an
// absolute path would keep two checkouts from sharing a cache.
import path from 'node:path';
import { type HostSettings, METRO_PLATFORMS, suffixesOf } from '../../core/config';
import { withSlashes } from '../../core/fs';
import { isString } from '../../core/guards';

export interface MetroResolverConfig {
  readonly extraNodeModules?: Readonly<Record<string, unknown>>;
  readonly nodeModulesPaths?: readonly string[];
  readonly platforms?: readonly string[];
  readonly sourceExts?: readonly string[];
  readonly unstable_conditionNames?: readonly string[];
  readonly unstable_conditionsByPlatform?: Readonly<Record<string, readonly string[]>>;
}

export const portable = (target: string): string => withSlashes(path.relative(__dirname, target));
export const restored = (target: string): string => path.resolve(__dirname, target);

export function pack(resolving: MetroResolverConfig = {}): MetroResolverConfig {
  const { extraNodeModules = {}, nodeModulesPaths, platforms, sourceExts } = resolving;
  const extras = Object.entries(extraNodeModules).flatMap(([name, folder]) =>
    isString(folder) ? [[name, portable(folder)]] : [],
  );
  return {
    extraNodeModules: Object.fromEntries(extras),
    nodeModulesPaths: nodeModulesPaths?.map(portable),
    platforms,
    sourceExts,
    unstable_conditionNames: resolving.unstable_conditionNames,
    unstable_conditionsByPlatform: resolving.unstable_conditionsByPlatform,
  };
}

export function toHostSettings(packed: MetroResolverConfig, platform: unknown, hasOwnContext = false): HostSettings {
  const { extraNodeModules = {}, nodeModulesPaths, platforms = [], sourceExts } = packed;
  const { unstable_conditionNames: conditions = [], unstable_conditionsByPlatform: byPlatform = {} } = packed;
  return {
    host: hasOwnContext ? 'metro-with-context' : 'metro',
    isAfterBabel: true,
    modules: nodeModulesPaths?.map(restored),
    fallbacks: Object.entries(extraNodeModules).map(([prefix, folder]) => ({
      prefix,
      targets: [withSlashes(restored(String(folder)))],
    })),
    conditions: [...conditions, ...(byPlatform[String(platform)] ?? []), 'import'],
    platforms: [...new Set([...METRO_PLATFORMS, ...platforms])],
    suffixes: suffixesOf(sourceExts),
  };
}
