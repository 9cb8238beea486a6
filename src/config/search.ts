// The one search for a file's config, for every adapter and tool that isn't handed Babel's options by its host.
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import { Disk } from '../fs';
import { Memo } from '../fs/memo';
import { isInside, upwards } from '../fs/paths';
import { attempt } from '../errors';
import type { Settings } from '../options';
import { callerWith } from './plugin-bridge';
import { type PackageConfig, readPackageConfig } from './package-config';
import type { HostSettings } from './context';

/** What an adapter knows, for all the files of a build. */
export interface HostContext extends HostSettings {
  /** The adapter's own options. */
  readonly overrides?: Settings;
  /** The options that the host gives Babel. If they are known, there is no config to search for. */
  readonly babelOptions?: TransformOptions;
  /** Babel's `envName`. */
  readonly env?: string;
}

export type BabelRequest = TransformOptions & { readonly filename: string };

/** Whether these options leave Babel no config, plugin or preset to load. */
export const isBare = ({
  babelrc,
  configFile,
  plugins,
  presets,
  extends: base,
  overrides,
  env,
}: BabelRequest): boolean =>
  babelrc === false && configFile === false && !(plugins ?? presets ?? base ?? overrides ?? env);

const ROOT_CONFIG = /^babel\.config\.(json|[cm]?[jt]s)$/;
const OWN_CONFIG = /^\.babel(rc(\.|$)|ignore$)/;

const listed = new Memo((folder) => {
  const names = attempt(() => new Disk().peek(folder).map((entry) => entry.name)) ?? [];
  return names.filter((name) => ROOT_CONFIG.test(name) || OWN_CONFIG.test(name));
}, 'isDirectory');

const has = (folder: string, name: RegExp): boolean => listed.get(folder)?.some((it) => name.test(it)) ?? false;

/** The folders from a file's own up to its package's. */
function foldersInPackage(filename: string, packageJson: PackageConfig | undefined): string[] {
  const above = [...upwards(path.dirname(filename))];
  return packageJson ? above.slice(0, above.indexOf(path.dirname(packageJson.file)) + 1) : above;
}

/** The files that may configure Babel for this one, within its package. */
export function findConfigsAbove(filename: string, packageJson: PackageConfig | undefined): string[] {
  return foldersInPackage(filename, packageJson).flatMap(
    (folder) => listed.get(folder)?.map((name) => path.join(folder, name)) ?? [],
  );
}

/** The folders that Babel may be run from for a file, best first, and whether its package has a config of its own. */
function findBabelRoots(
  filename: string,
  packageJson: PackageConfig | undefined,
  hostRoot: string | undefined,
): { roots: string[]; hasOwn: boolean } {
  const owner = packageJson && path.dirname(packageJson.file);
  const hasOwn =
    packageJson?.configuresBabel === true ||
    foldersInPackage(filename, packageJson).some((folder) => has(folder, OWN_CONFIG));
  const configured = [...upwards(path.dirname(filename))].filter((folder) => has(folder, ROOT_CONFIG));
  const start = hostRoot ?? process.cwd();
  // A host's config also serves the files that it takes from other packages.
  const isBuiltFromStart = hostRoot ? has(start, ROOT_CONFIG) : hasOwn && configured.includes(start);
  const inner = configured.filter((folder) => owner === undefined || isInside(owner, folder));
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
export function findBabelRequests(filename: string, hostContext: HostContext): [BabelRequest, ...BabelRequest[]] {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- these two can't travel in a caller
  const { babelOptions, overrides, env: envName, ...hostSettings } = hostContext;
  if (babelOptions)
    return [
      { ...babelOptions, filename, caller: callerWith({ ...hostSettings, isAfterBabel: true }, babelOptions.caller) },
    ];
  const packageJson = readPackageConfig(filename);
  const { roots, hasOwn } = findBabelRoots(filename, packageJson, hostSettings.root);
  const caller = callerWith(hostSettings, { supportsStaticESM: true, supportsDynamicImport: true });
  // Babel's searches are slow, so it is spared those that can't matter. The targets have no bearing on a wildcard.
  const common = { filename, caller, envName, babelrc: hasOwn ? undefined : false, browserslistConfigFile: false };
  const [first, ...others] = roots.map((cwd) => ({ ...common, cwd }));
  if (first) return [first, ...others];
  return [
    {
      ...common,
      configFile: false,
      cwd: hostSettings.root ?? (packageJson ? path.dirname(packageJson.file) : process.cwd()),
    },
  ];
}
