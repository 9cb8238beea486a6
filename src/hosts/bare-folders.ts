// Any import by name may be of a bare folder, but to call a plugin for each such file makes a Vite 8 build a sixth
// slower. So a single build finds bare folders here instead, once Vite's own resolver has failed on one.
import path from 'node:path';
import { hash, readSource } from '../disk/io';
import { INSTALLED, isScriptFile, withSlashes } from '../disk/paths';
import { expandAsync } from '../expand';
import { isForeign, splitSpecifier } from '../resolve/glob/specifier';
import type { Finding } from '../survey';
import { type Bundler, fileOf, type PluginContext, resolverOf } from './bundler';

interface Context extends PluginContext {
  getModuleInfo(id: string): { code?: string | null } | null;
}

/** The statement that passes on what one import takes from a folder. */
function reexport({ site: { asks, specifier } }: Finding): string {
  const names = asks.flatMap(({ want }) => (want.kind === 'member' ? [want.key] : []));
  return names.length === 0
    ? `import ${JSON.stringify(specifier)};`
    : names.map((name) => `export { ${JSON.stringify(name)} } from ${JSON.stringify(specifier)};`).join('\n');
}

/** Resolves a bare folder to a generated module beside the importer, which has just the members that it names. */
export function bareFolderPlugin(sceneOf: Bundler['scene'], isActive: () => boolean): { name: string } {
  const modules = new Map<string, string>();

  async function resolveId(this: Context, id: string, importer?: string, { ssr = false } = {}): Promise<string | null> {
    if (!isActive() || !importer || !path.isAbsolute(importer) || INSTALLED.test(importer) || isForeign(id))
      return null;
    const filename = fileOf(importer);
    const source = this.getModuleInfo(importer)?.code;
    const typed = splitSpecifier(id).path;
    // Our own questions to the resolver come here too, about specifiers that the importer doesn't have.
    if (!source || !(source.includes(path.posix.basename(typed)) || path.isAbsolute(typed))) return null;
    const job = { filename, scene: sceneOf(this, ssr), tracksChanges: true, resolveAsync: resolverOf(this, importer) };
    const compiled = await expandAsync({ ...job, source });
    // One of Vite's aliases may have rewritten the specifier by now.
    const findings = compiled.found.findings.filter(
      ({ site, wildcard }) => site.specifier === id || wildcard?.bases.includes(path.resolve(typed)),
    );
    if (findings.length === 0) return null;
    // The file as it is saved gives the right lines for errors and warnings.
    const saved = isScriptFile(filename) ? readSource(filename) : undefined;
    (saved === undefined ? compiled : await expandAsync({ ...job, source: saved })).write();

    const text = [...new Set(findings.flatMap((it) => reexport(it).split('\n')))].join('\n');
    const generated = withSlashes(`${filename}.wildcard-${hash(text, 8)}.js`);
    modules.set(generated, (await expandAsync({ ...job, source: text, warn: () => undefined })).write()?.code ?? '');
    return generated;
  }

  const load = { filter: { id: /\.wildcard-\w+\.js$/ }, handler: (id: string) => modules.get(id) ?? null };
  return { name: 'wildcard:folders', enforce: 'post', apply: 'build', resolveId, load } as { name: string };
}
