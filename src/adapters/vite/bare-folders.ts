// Any import by name may be of a bare folder, but to call a plugin for each such file makes a Vite 8 build a sixth
// slower. So a single build finds bare folders here instead, once Vite's own resolver has failed on one.
import path from 'node:path';
import { hash, INSTALLED, isScriptFile, readSource, withSlashes } from '../../core/fs';
import { isForeign, type ResolvedImport, splitSpecifier } from '../../service';
import { type Bundler, createResolver, fileOf, type PluginContext } from '../rollup/plugins';

/** The statement that passes on what one import takes from a folder. */
function reexport({ syntax: { bindings, specifier } }: ResolvedImport): string {
  const names = bindings.flatMap(({ selection }) => (selection.kind === 'member' ? [selection.key] : []));
  return names.length === 0
    ? `import ${JSON.stringify(specifier)};`
    : names.map((name) => `export { ${JSON.stringify(name)} } from ${JSON.stringify(specifier)};`).join('\n');
}

/** Resolves a bare folder to a generated module beside the importer, which has just the members that it names. */
export function bareFolderPlugin({ service, hostContext }: Bundler, isActive: () => boolean): { name: string } {
  const modules = new Map<string, string>();

  async function resolveId(
    this: PluginContext,
    id: string,
    importer?: string,
    { ssr = false } = {},
  ): Promise<string | null> {
    if (!isActive() || !importer || !path.isAbsolute(importer) || INSTALLED.test(importer) || isForeign(id))
      return null;
    const filename = fileOf(importer);
    const source = this.getModuleInfo(importer)?.code;
    const typed = splitSpecifier(id).path;
    // Our own questions to the resolver come here too, about specifiers that the importer doesn't have.
    if (!source || !(source.includes(path.posix.basename(typed)) || path.isAbsolute(typed))) return null;
    const input = { filename, hostContext: hostContext(this, ssr), resolveAsync: createResolver(this, importer) };
    const compiled = await service.transformAsync({ ...input, source });
    // One of Vite's aliases may have rewritten the specifier by now.
    const imports = compiled.found.imports.filter(
      ({ syntax, wildcard }) => syntax.specifier === id || wildcard?.bases.includes(path.resolve(typed)),
    );
    if (imports.length === 0) return null;
    // The file as it is saved gives the right lines for errors and warnings.
    const saved = isScriptFile(filename) ? readSource(filename) : undefined;
    (saved === undefined ? compiled : await service.transformAsync({ ...input, source: saved })).write();

    const text = [...new Set(imports.flatMap((resolved) => reexport(resolved).split('\n')))].join('\n');
    const generated = withSlashes(`${filename}.wildcard-${hash(text, 8)}.js`);
    const { write } = await service.transformAsync({ ...input, source: text, warn: () => undefined });
    modules.set(generated, write()?.code ?? '');
    return generated;
  }

  const load = { filter: { id: /\.wildcard-\w+\.js$/ }, handler: (id: string) => modules.get(id) ?? null };
  return { name: 'wildcard:folders', enforce: 'post', apply: 'build', resolveId, load } as { name: string };
}
