// A resolver for eslint-plugin-import and eslint-plugin-import-x. A wildcard resolves to a real module with its members.
import path from 'node:path';
import { hash, touch, writeIfChanged } from '../../disk/io';
import { hasPattern, splitSpecifier } from '../../resolve/glob/specifier';
import { offerOf, survey } from '../../survey';
import { ImporterWatcher, type State } from '../../survey/watch';
import { localFolder } from '../../project/installed';
import { pooledNames, stubsOf } from './stub';

type Resolved = { found: false } | { found: true; path: string };

// Both plugins remember a resolved path for 30 seconds without asking again, but reread the file when it changes.
const watcher = new ImporterWatcher({ settleMs: 0 });

function refresh(specifier: string, importer: string): State & { stub?: string } {
  const source = `import ${JSON.stringify(specifier)};`;
  const { findings, reads, config } = survey({ source, filename: importer, scene: { host: 'tool' } });
  const [finding] = findings;
  if (!finding) return { digest: '', reads };
  const value = offerOf(finding);
  const folder = path.dirname(importer);
  // The plugins take a file in node_modules for a package's, and many configs tell them to skip it.
  const stem = path.join(
    localFolder(path.dirname(config?.project.home ?? importer), 'lint'),
    hash(`${importer}\0${specifier}`),
  );
  const stubs = stubsOf(
    value ?? { kind: 'object', members: [] },
    stem,
    folder,
    hasPattern(splitSpecifier(specifier).path),
    value && finding.wildcard?.exports ? pooledNames(value, folder, finding.wildcard.exports) : [],
  );
  for (const [file, text] of stubs) if (writeIfChanged(file, text)) touch(file);
  return { digest: hash([...stubs.values()].join()), reads, stub: value && `${stem}.js` };
}

export const interfaceVersion = 2;

export function resolve(specifier: string, file: string): Resolved {
  const importer = path.resolve(file);
  const { stub, ...state } = refresh(specifier, importer);
  if (stub === undefined) return { found: false };
  watcher.track(stub, { ...state, look: () => refresh(specifier, importer), onStale: () => undefined });
  return { found: true, path: stub };
}

/** For import-x's `resolver-next`. */
export function createWildcardResolver(): { interfaceVersion: 3; name: string; resolve: typeof resolve } {
  return { interfaceVersion: 3, name: 'babel-plugin-wildcard', resolve };
}
