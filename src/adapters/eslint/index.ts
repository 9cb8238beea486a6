// A resolver for eslint-plugin-import and eslint-plugin-import-x. A wildcard resolves to a real module with its members.
import path from 'node:path';
import { hash, touch, writeIfChanged } from '../../fs/io';
import { hasPattern, splitSpecifier } from '../../resolve/glob/specifier';
import { listMembers, analyze } from '../../transform/analyze';
import { ImporterWatcher, type ImporterState } from '../../transform/importer-watcher';
import { localFolder } from '../../config/installed';
import { pooledNames, renderStubs } from './stub';

type ResolverResult = { found: false } | { found: true; path: string };

// eslint-plugin-import and import-x cache a resolved path for 30 seconds, but reread the file when it changes. So the
// stubs are kept current.
const watcher = new ImporterWatcher({ settleMs: 0 });

function refresh(specifier: string, importer: string): ImporterState & { stub?: string } {
  const source = `import ${JSON.stringify(specifier)};`;
  const { imports, dependencies, config } = analyze({ source, filename: importer, hostContext: { host: 'tool' } });
  const [resolved] = imports;
  if (!resolved) return { digest: '', dependencies };
  const value = listMembers(resolved);
  const folder = path.dirname(importer);
  // The plugins take a file in node_modules for a package's, and many configs tell them to skip it.
  const stem = path.join(
    localFolder(path.dirname(config?.context.packageJson ?? importer), 'lint'),
    hash(`${importer}\0${specifier}`),
  );
  const stubs = renderStubs(
    value ?? { kind: 'object', members: [] },
    stem,
    folder,
    hasPattern(splitSpecifier(specifier).path),
    value && resolved.wildcard?.exports ? pooledNames(value, folder, resolved.wildcard.exports) : [],
  );
  for (const [file, text] of stubs) if (writeIfChanged(file, text)) touch(file);
  return { digest: hash([...stubs.values()].join()), dependencies, stub: value && `${stem}.js` };
}

export const interfaceVersion = 2;

export function resolve(specifier: string, file: string): ResolverResult {
  const importer = path.resolve(file);
  const { stub, ...state } = refresh(specifier, importer);
  if (stub === undefined) return { found: false };
  watcher.track(stub, { ...state, reanalyze: () => refresh(specifier, importer), onStale: () => undefined });
  return { found: true, path: stub };
}

/** For import-x's `resolver-next`. */
export function createWildcardResolver(): { interfaceVersion: 3; name: string; resolve: typeof resolve } {
  return { interfaceVersion: 3, name: 'babel-plugin-wildcard', resolve };
}
