// A resolver for eslint-plugin-import and eslint-plugin-import-x. A wildcard resolves to a real module with its members.
import path from 'node:path';
import { listContextFacts } from '../../core/config';
import { ignoreAnyError } from '../../core/errors';
import { hash, statKind, touch, writeIfChanged } from '../../core/fs';
import { derived } from '../../core/lazy';
import { printOptions } from '../../core/options';
import { hasPattern, listMembers, localFolder, Service, splitSpecifier } from '../../service';
import type { Analysis, ImporterState, ResolvedImport } from '../../service';
import { listPooledNames, renderStubs } from './stub';

type ResolverResult = { found: false } | { found: true; path: string };

// ESLint doesn't say when a run starts, and to check a whole folder for each importer is too slow.
const service = new Service({ mayBeLate: true, settleMs: 0 });
const listStubsWrittenFrom = derived<object, Set<string>>(() => new Set());

function analyzeImport(specifier: string, filename: string): Analysis {
  const source = `import ${JSON.stringify(specifier)};`;
  return service.analyze({ source, filename, hostContext: { host: 'tool' }, selectsNothing: true });
}

/** Says whether the wildcard has members to list. If not, its stub has no exports. */
function writeStubs(stem: string, resolved: ResolvedImport): boolean {
  const [value, folder] = [listMembers(resolved), path.dirname(resolved.script.filename)];
  const names = value ? listPooledNames(value, folder, resolved.wildcard!.exports!) : new Map();
  const hasDefault = hasPattern(splitSpecifier(resolved.syntax.specifier).path);
  for (const [file, text] of renderStubs(value ?? { kind: 'object', members: [] }, stem, folder, hasDefault, names))
    if (writeIfChanged(file, text)) touch(file);
  return value !== undefined;
}

/** The plugins cache a resolved path for 30 seconds, but reread the file when it changes. So it is kept current. */
function keepCurrent(stem: string, specifier: string, importer: string, { dependencies }: Analysis): void {
  function reanalyze(): ImporterState {
    const found = analyzeImport(specifier, importer);
    const [resolved] = found.imports;
    if (resolved) writeStubs(stem, resolved);
    return { digest: stem, dependencies: found.dependencies };
  }
  service.watch(stem, { digest: stem, dependencies, reanalyze, onStale: () => undefined });
}

export const interfaceVersion = 2;

export function resolve(specifier: string, file: string): ResolverResult {
  const importer = path.resolve(file);
  const found = analyzeImport(specifier, importer);
  const [resolved] = found.imports;
  const { index, bases } = resolved?.wildcard ?? {};
  if (!resolved || !index) return { found: false };
  const { context } = found.config!;
  // The plugins parse each stub and keep it in memory, so importers with the same members share one.
  const facts = [specifier, bases, index.importer, path.extname(importer), listContextFacts(context)];
  // They take a file in node_modules for a package's, and many configs tell them to skip it.
  const folder = localFolder(path.dirname(context.packageJson ?? importer), 'lint');
  const stem = path.join(folder, hash(ignoreAnyError(() => printOptions(facts)) ?? importer + specifier));
  if (!listStubsWrittenFrom(index).has(stem) || statKind(`${stem}.js`) !== 'file') {
    if (!writeStubs(stem, resolved)) return { found: false };
    listStubsWrittenFrom(index).add(stem);
    keepCurrent(stem, specifier, importer, found);
  }
  return { found: true, path: `${stem}.js` };
}

/** For import-x's `resolver-next`. */
export function createWildcardResolver(): { interfaceVersion: 3; name: string; resolve: typeof resolve } {
  return { interfaceVersion: 3, name: 'babel-plugin-wildcard', resolve };
}
