// The one search for a file's config, for every adapter and tool that isn't handed Babel's options by its host.
import fs from 'node:fs';
import path from 'node:path';
import type * as BabelCore from '@babel/core';
import type { TransformOptions } from '@babel/core';
import type { Cache } from '../cache';
import { ignoreAnyError } from '../errors';
import { Disk, tryRead, upwards } from '../fs';
import { listOf } from '../guards';
import type { Settings } from '../options';
import { callerWith } from './babel-options';
import type { HostSettings } from './context';
import { type PackageConfig, readPackageConfig } from './package-config';

/** What an adapter knows, for all the files of a build. */
export interface HostContext extends HostSettings {
  /** The adapter's own options. */
  readonly overrides?: Settings;
  /** The options that the host gives Babel. If they are known, there is no config to search for. */
  readonly babelOptions?: TransformOptions;
  /** Babel's `envName`. */
  readonly env?: string;
}

export interface ConfigInput {
  readonly filename: string;
  readonly hostContext: HostContext;
  /** The host's own Babel, if it has one. */
  readonly babel?: typeof BabelCore;
}

export type BabelRequest = TransformOptions & { readonly filename: string };

/** Whether these options leave Babel no config, plugin or preset to load. */
export function isBare({
  babelrc,
  configFile,
  plugins,
  presets,
  extends: base,
  overrides,
  env,
}: BabelRequest): boolean {
  return babelrc === false && configFile === false && !(plugins ?? presets ?? base ?? overrides ?? env);
}

const ROOT_CONFIG = /^babel\.config\.(json|[cm]?[jt]s)$/;
const OWN_CONFIG = /^\.babel(rc(\.|$)|ignore$)/;

function readConfigNames(folder: string): string[] {
  const names = ignoreAnyError(() => fs.readdirSync(folder)) ?? [];
  return names.filter((name) => ROOT_CONFIG.test(name) || OWN_CONFIG.test(name));
}

/** The names of the files in a folder that may configure Babel. */
export const listConfigNames = (folder: string, cache: Cache): string[] =>
  cache.configNames.get(folder, readConfigNames) ?? [];

/** Whether a config that a request would load for a file has our name, or draws on another file that may have it. */
export function mayNamePlugin({ cwd }: BabelRequest, filename: string, cache: Cache): boolean {
  const manifest = readPackageConfig(filename, cache)?.file;
  const above = [...upwards(path.dirname(filename))];
  const inPackage = manifest === undefined ? above : above.slice(0, above.indexOf(path.dirname(manifest)) + 1);
  const texts = [...listOf(cwd ?? undefined), ...inPackage].flatMap((folder) =>
    listConfigNames(folder, cache).map((name) => tryRead(path.join(folder, name))),
  );
  const inManifest = manifest && ignoreAnyError(() => JSON.stringify(new Disk().json(manifest).babel));
  return [...texts, inManifest].some((text) => /wildcard|\bextends\b|(require\(|from )\s*['"]\./.test(text ?? ''));
}

/** The folders that Babel may be run from for a file, best first, and whether its package has a config of its own. */
function findBabelRoots(
  filename: string,
  packageJson: PackageConfig | undefined,
  hostRoot: string | undefined,
  cache: Cache,
): { roots: string[]; hasOwn: boolean } {
  const has = (folder: string, kind: RegExp): boolean => listConfigNames(folder, cache).some((name) => kind.test(name));
  const owner = packageJson && path.dirname(packageJson.file);
  const above = [...upwards(path.dirname(filename))];
  const inPackage = owner === undefined ? above : above.slice(0, above.indexOf(owner) + 1);
  const hasOwn = packageJson?.configuresBabel === true || inPackage.some((folder) => has(folder, OWN_CONFIG));
  const configured = above.filter((folder) => has(folder, ROOT_CONFIG));
  const start = hostRoot ?? process.cwd();
  // A host's config also serves the files that it takes from other packages.
  const isBuiltFromStart = hostRoot ? has(start, ROOT_CONFIG) : hasOwn && configured.includes(start);
  const inner = configured.filter((folder) => inPackage.includes(folder));
  const roots = [
    ...(hostRoot && isBuiltFromStart ? [start] : []),
    ...inner,
    ...(isBuiltFromStart ? [start] : []),
    ...(hasOwn ? [owner ?? start] : []),
    ...configured,
  ];
  return { roots: [...new Set(roots)], hasOwn };
}

/** The options to give Babel for a file. There are several where several configs might be the one that is meant. */
export function findBabelRequests(
  { filename, hostContext }: ConfigInput,
  cache: Cache,
): [BabelRequest, ...BabelRequest[]] {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- these two can't travel in a caller
  const { babelOptions, overrides, env: envName, ...hostSettings } = hostContext;
  if (babelOptions)
    return [
      { ...babelOptions, filename, caller: callerWith({ ...hostSettings, isAfterBabel: true }, babelOptions.caller) },
    ];
  const packageJson = readPackageConfig(filename, cache);
  const { roots, hasOwn } = findBabelRoots(filename, packageJson, hostSettings.root, cache);
  const caller = callerWith(hostSettings, { supportsStaticESM: true, supportsDynamicImport: true });
  // Babel's searches are slow, so it is spared those that can't matter. The targets have no bearing on a wildcard.
  const common = { filename, caller, envName, babelrc: hasOwn ? undefined : false, browserslistConfigFile: false };
  const [first, ...others] = roots.map((cwd) => ({ ...common, cwd }));
  if (first) return [first, ...others];
  const cwd = hostSettings.root ?? (packageJson ? path.dirname(packageJson.file) : process.cwd());
  return [{ ...common, configFile: false, cwd }];
}
