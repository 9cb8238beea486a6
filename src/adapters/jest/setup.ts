import type { TransformOptions } from '@babel/core';
import type { Config } from '@jest/types';
import path from 'node:path';
import { type Alias, type HostContext, METRO_PLATFORMS, suffixesOf } from '../../core/config';
import { withSlashes } from '../../core/fs';
import { listOf } from '../../core/guards';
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
  readonly haste?: { defaultPlatform?: string | null; platforms?: string[] };
}

export interface JestSetup {
  readonly written: UserConfig;
  /** The folder that holds the importer index. */
  readonly folder: string;
}

/** A transformer's pattern, path and options. */
export type Upstream = readonly [pattern: string, path: string, options: Record<string, unknown>];

/** A project's config, as Jest gives it to transformers. A guess at one has only some of it. */
export type JestProjectConfig = Pick<Config.ProjectConfig, 'rootDir' | 'cwd' | 'transform'> &
  Partial<Omit<Config.ProjectConfig, 'moduleNameMapper'>> & {
    // Jest's own type leaves out that a target may be a list.
    readonly moduleNameMapper?: readonly (readonly [string, string | readonly string[]])[];
  };

export const VIA = ['jest', '@jest/core', 'jest-config'];

export const isPackage = (name: string, file = ''): boolean => `/${withSlashes(file)}/`.includes(`/${name}/`);

/**
 * Converts `moduleNameMapper`, which replaces the whole of a name that matches. A mapping that only trims a name is
 * skipped.
 */
function aliasesOf({ moduleNameMapper = [] }: JestProjectConfig): Alias[] {
  return moduleNameMapper.flatMap(([pattern, target]): Alias[] => {
    const targets = listOf(target).map((mapped) => withSlashes(mapped));
    if (targets.some((mapped) => mapped.startsWith('$'))) return [];
    const exact = !targets.every((mapped) => path.isAbsolute(mapped) && /\$\d/.test(mapped));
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
  const custom = testEnvironmentOptions?.customExportConditions as string[] | undefined;
  const environment = custom ?? [testEnvironment?.includes('jsdom') ? 'browser' : 'node'];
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
