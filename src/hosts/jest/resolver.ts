// The user's own `resolver`, which Jest doesn't hand to transformers.
import path from 'node:path';
import { load, tryResolve } from '../../project/installed';
import type { Scene } from '../../project/search';
import { type Answer, examiner, type Query } from '../../survey';
import { type Resolved, VIA } from './setup';

interface Resolver {
  findNodeModule(specifier: string, options: object): string | null;
}

export function resolverOf(config: Resolved, scene: Scene, importer: string): ((query: Query) => Answer) | undefined {
  const { resolver, rootDir, moduleFileExtensions = [], moduleDirectories, modulePaths } = config;
  if (!resolver) return undefined;
  return ({ specifier, kind }) => {
    // A mapping comes first.
    const mapping = examiner().aliasFor(scene.aliases ?? [], specifier);
    if (kind === 'folder' || mapping)
      return mapping?.exact && kind !== 'folder' ? `mapped:${mapping.targets}` : undefined;
    const file = tryResolve('jest-resolve', rootDir, VIA);
    const found = (file === undefined ? undefined : (load(file).default as Resolver))?.findNodeModule(specifier, {
      basedir: path.dirname(importer),
      conditions: scene.conditions,
      extensions: moduleFileExtensions.map((it) => `.${it}`),
      moduleDirectory: moduleDirectories,
      paths: modulePaths,
      resolver,
      rootDir,
    });
    return found ?? undefined;
  };
}
