// A resolver for eslint-plugin-import and eslint-plugin-import-x. A wildcard resolves to a real module with its members.
import path from 'node:path';
import { findSurroundings, listContextFacts } from '../../core/config';
import { ignoreAnyError } from '../../core/errors';
import { hash, statKind, touch, writeIfChanged } from '../../core/fs';
import { printOptions } from '../../core/options';
import { hasPattern, listMembers, localFolder, Service, splitSpecifier } from '../../service';
import type { Analysis, ImporterState, ResolvedImport } from '../../service';
import { listPooledNames, renderStubs } from './stub';

type ResolverResult = { found: false } | { found: true; path: string };

/** The plugins parse each stub and keep it in memory, so importers with the same members share one. */
interface Stub {
  readonly stem: string;
  readonly importers: Set<string>;
  /** The indexes that are known to give its files. Importers in different folders may each have their own. */
  indexes: WeakSet<object>;
  files?: ReadonlyMap<string, string>;
  isFresh?(): boolean;
}

// ESLint doesn't say when a run starts, and to check a whole folder for each importer is too slow.
const service = new Service({ mayBeLate: true, settleMs: 0 });
const stubs = new Map<string, Stub>();

function analyzeImport(specifier: string, filename: string): Analysis {
  const source = `import ${JSON.stringify(specifier)};`;
  return service.analyze({ source, filename, hostContext: { host: 'tool' }, selectsNothing: true });
}

/** The path of a wildcard's stub, without its extension. */
function findStem({ imports: [resolved], config, dependencies }: Analysis): string | undefined {
  const index = resolved?.wildcard?.scanned?.index;
  if (!index) return undefined;
  const [{ specifier }, { context }] = [resolved.syntax, config!];
  const { importer } = context;
  const places = index.bases.map(({ folder, pattern }) => [folder, pattern]);
  // Two configs that look alike may hold different closures, and one may change while the other's path is cached.
  const configs = [...dependencies.files, ...findSurroundings(path.dirname(importer), service.cache).configs];
  const facts = [specifier, places, configs, index.importer, path.extname(importer), listContextFacts(context)];
  // The plugins take a file in node_modules for a package's, and many configs tell them to skip it.
  const folder = localFolder(path.dirname(context.packageJson ?? importer), 'lint');
  return path.join(folder, hash(ignoreAnyError(() => printOptions(facts)) ?? importer + specifier));
}

function save(stub: Stub): void {
  for (const [file, text] of stub.files ?? []) if (writeIfChanged(file, text)) touch(file);
  stub.isFresh = service.cache.stamp();
}

/** Says whether the wildcard has members to list. If not, its stub has no exports. */
function rewrite(stub: Stub, resolved: ResolvedImport): boolean {
  const [value, folder] = [listMembers(resolved), path.dirname(resolved.script.filename)];
  const names = value ? listPooledNames(value, folder, resolved.wildcard!.exports!) : new Map();
  const hasDefault = hasPattern(splitSpecifier(resolved.syntax.specifier).path);
  stub.files = renderStubs(value ?? { kind: 'object', members: [] }, stub.stem, folder, hasDefault, names);
  save(stub);
  return value !== undefined;
}

/** The plugins cache a resolved path for 30 seconds, but reread the file when it changes. So it is kept current. */
function keepCurrent(stub: Stub, specifier: string, { dependencies }: Analysis): void {
  const { stem, importers } = stub;
  function reanalyze(): ImporterState {
    // An importer that no longer leads to this stub decides what it holds only if no other is left.
    for (const importer of importers) {
      if (importers.size === 1 || ignoreAnyError(() => findStem(analyzeImport(specifier, importer))) === stem) break;
      importers.delete(importer);
    }
    const found = analyzeImport(specifier, [...importers][0]!);
    const [resolved] = found.imports;
    if (findStem(found) !== stem) stub.indexes = new WeakSet();
    if (resolved) rewrite(stub, resolved);
    return { digest: stem, dependencies: found.dependencies };
  }
  service.watch(stem, { digest: stem, dependencies, reanalyze, onStale: () => undefined });
}

export const interfaceVersion = 2;

export function resolve(specifier: string, file: string): ResolverResult {
  const importer = path.resolve(file);
  const found = analyzeImport(specifier, importer);
  const stem = findStem(found);
  if (stem === undefined) return { found: false };
  const stub: Stub = stubs.get(stem) ?? { stem, importers: new Set(), indexes: new WeakSet() };
  stubs.set(stem, stub);
  stub.importers.add(importer);
  const resolved = found.imports[0]!;
  const { index } = resolved.wildcard!.scanned!;
  if (!stub.indexes.has(index)) {
    if (!rewrite(stub, resolved)) return { found: false };
    stub.indexes.add(index);
    keepCurrent(stub, specifier, found);
  } else if (!stub.isFresh?.() || statKind(`${stem}.js`) !== 'file') save(stub);
  return { found: true, path: `${stem}.js` };
}

/** For import-x's `resolver-next`. */
export function createWildcardResolver(): { interfaceVersion: 3; name: string; resolve: typeof resolve } {
  return { interfaceVersion: 3, name: 'babel-plugin-wildcard', resolve };
}
