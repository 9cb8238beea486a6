import type { TransformOptions } from '@babel/core';
import path from 'node:path';
import { type Alias, type HostContext, listOf, METRO_PLATFORMS, suffixesOf, withSlashes } from '../../service';
import { nodePath } from '../node/settings';

export type TransformerEntry = string | readonly [string, Record<string, unknown>];

/** The part of a project's config that bears on wildcards, as the user wrote it. */
export interface UserConfig {
  readonly displayName?: unknown;
  readonly rootDir?: string;
  readonly preset?: string | null;
  readonly transform?: Readonly<Record<string, TransformerEntry>>;
  readonly dependencyExtractor?: string;
  readonly moduleNameMapper?: Readonly<Record<string, string | readonly string[]>>;
  readonly haste?: JestProjectConfig['haste'];
}

export interface JestSetup {
  readonly written: UserConfig;
  /** The folder that holds the importer index. */
  readonly folder: string;
}

/** A transformer's pattern, path and options. */
export type Upstream = readonly [pattern: string, path: string, options: Record<string, unknown>];

/** A project's config, as Jest gives it to transformers. */
export interface JestProjectConfig {
  readonly rootDir: string;
  readonly cwd: string;
  readonly cacheDirectory?: string;
  readonly transform: readonly Upstream[];
  readonly moduleNameMapper?: readonly (readonly [string, string | readonly string[]])[];
  readonly resolver?: string | null;
  readonly moduleFileExtensions?: readonly string[];
  readonly modulePaths?: readonly string[];
  readonly moduleDirectories?: readonly string[];
  readonly haste?: { readonly defaultPlatform?: string | null; readonly platforms?: readonly string[] };
  readonly testEnvironment?: string;
  readonly testEnvironmentOptions?: { readonly customExportConditions?: readonly string[] };
}

export const VIA = ['jest', '@jest/core', 'jest-config'];

export const isPackage = (name: string, file = ''): boolean => `/${withSlashes(file)}/`.includes(`/${name}/`);

/**
 * Converts `moduleNameMapper`, which replaces the whole of a name that matches. A mapping that only trims a name is
 * skipped.
 */
function aliasesOf({ moduleNameMapper = [] }: JestProjectConfig): Alias[] {
  return moduleNameMapper.flatMap(([pattern, target]): Alias[] => {
    const targets = listOf(target).map((it) => withSlashes(it));
    if (targets.some((it) => it.startsWith('$'))) return [];
    const exact = !targets.every((it) => path.isAbsolute(it) && /\$\d/.test(it));
    return [{ source: `^[^]*?(?:${pattern})[^]*$`, flags: '', targets, exact }];
  });
}

/** The options that babel-jest would give Babel. */
function babelOptionsOf({ cwd, rootDir }: JestProjectConfig, given: Upstream[2], isEsm: boolean): TransformOptions {
  const own: TransformOptions = Object.fromEntries(
    Object.entries(given).filter(([name]) => name !== 'excludeJestPreset'),
  );
  const caller = { name: 'babel-jest', supportsStaticESM: isEsm, supportsDynamicImport: isEsm, ...own.caller };
  return { cwd, root: rootDir, ...own, caller };
}

export function createHostContext(
  config: JestProjectConfig,
  upstream: Upstream | undefined,
  isEsm = false,
): HostContext {
  const { rootDir, haste, modulePaths = [], moduleDirectories = [], testEnvironment, testEnvironmentOptions } = config;
  const usesBabel = isPackage('babel-jest', upstream?.[1]);
  const environment = testEnvironmentOptions?.customExportConditions ?? [
    testEnvironment?.includes('jsdom') ? 'browser' : 'node',
  ];
  const mapsJs = config.moduleNameMapper?.some(([pattern, target]) => pattern.includes('.js') && target === '$1');
  return {
    // TypeScript, which checks what it compiles, refuses a specifier that ends in `.ts`.
    host: isPackage('ts-jest', upstream?.[1]) ? (mapsJs ? 'ts-jest-esm' : 'ts-jest') : 'babel-jest',
    root: usesBabel ? undefined : rootDir,
    aliases: aliasesOf(config),
    modules: [...moduleDirectories, ...nodePath(), ...modulePaths],
    suffixes: suffixesOf(config.moduleFileExtensions),
    conditions: [...environment, isEsm ? 'import' : 'require'],
    isModule: isEsm,
    ...(haste?.defaultPlatform && {
      platform: haste.defaultPlatform,
      platforms: [...new Set([...(haste.platforms ?? []), ...METRO_PLATFORMS])],
    }),
    babelOptions: usesBabel ? babelOptionsOf(config, upstream?.[2] ?? {}, isEsm) : undefined,
  };
}
