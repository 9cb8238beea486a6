// The user's own `resolver`, which Jest doesn't hand to transformers.
import path from 'node:path';
import { findAlias, type HostContext } from '../../core/config';
import { type Answer, load, type Query, tryResolve } from '../../service';
import { type JestProjectConfig, VIA } from './setup';

interface JestResolver {
  findNodeModule(specifier: string, options: object): string | null;
}

export function createResolver(
  config: JestProjectConfig,
  hostContext: HostContext,
  importer: string,
): ((query: Query) => Answer) | undefined {
  const { resolver, rootDir, moduleFileExtensions = [], moduleDirectories, modulePaths } = config;
  if (!resolver) return undefined;
  return ({ specifier, kind }) => {
    // `moduleNameMapper` takes precedence over the resolver.
    const mapping = findAlias(hostContext.aliases ?? [], specifier);
    if (kind === 'folder' || mapping)
      return mapping?.exact && kind !== 'folder' ? `mapped:${mapping.targets}` : undefined;
    const file = tryResolve('jest-resolve', rootDir, VIA);
    const found = (file === undefined ? undefined : (load(file).default as JestResolver))?.findNodeModule(specifier, {
      basedir: path.dirname(importer),
      conditions: hostContext.conditions,
      extensions: moduleFileExtensions.map((ext) => `.${ext}`),
      moduleDirectory: moduleDirectories,
      paths: modulePaths,
      resolver,
      rootDir,
    });
    return found ?? undefined;
  };
}
