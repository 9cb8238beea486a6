// Connects the Sass importers in Vite's config to our service, which rebuilds a stylesheet when its matches change.
import type { ResolvedConfig, ViteDevServer } from 'vite';
import type { HostSettings } from '../../core/config';
import { isRecord, isString, listOf } from '../../core/guards';
import type { Service } from '../../service';
import { fileOf } from '../rollup/plugins';
import { connectImporters, type SassWildcard } from '../sass/host';

/** A style block's id ends in `&lang.scss`. */
const STYLESHEET = /\.s[ac]ss($|\?)/;

export function sassPlugins(
  service: Service,
  hostSettings: () => HostSettings,
  rebuild: (file: string, isBundled?: boolean) => void,
): { name: string }[] {
  const importers = new Set<string>();
  /** Vite learns of a stylesheet's partials only once it has compiled, so a change to one doesn't reach these. */
  const unfinished = new Set<string>();
  let devServer: ViteDevServer | undefined;

  /** The dev server sends no update for a module that has never compiled. */
  function isNeverCompiled(id: string): boolean {
    const module = devServer?.moduleGraph.getModuleById(id);
    return module !== undefined && module.isSelfAccepting === undefined;
  }

  function configResolved({ command, build, css, experimental, server }: ResolvedConfig): void {
    const isWatching = command === 'build' ? Boolean(build?.watch) : server?.watch !== null;

    function follow({ importer, specifier, ...state }: SassWildcard): void {
      if (!isWatching) return;
      const onStale = (): void => {
        for (const file of new Set([importer, ...[...unfinished].map(fileOf)]))
          rebuild(file, command === 'build' || experimental.bundledDev);
        if ([...unfinished].some(isNeverCompiled)) devServer?.hot.send({ type: 'full-reload' });
      };
      importers.add(importer);
      service.watch(`sass ${importer} ${specifier}`, { ...state, onStale });
    }

    const { root, aliases } = hostSettings();
    for (const options of Object.values(css?.preprocessorOptions ?? {}).filter(isRecord)) {
      if (!Array.isArray(options.importers)) continue;
      const settings = { root, aliases, modules: listOf(options.loadPaths).filter(isString) };
      // Vite's own importer moves each `url()` to suit the file that it came from, but only in the files that it loads.
      options.importers = connectImporters(options.importers, { settings, follow, loadsFiles: true });
    }
  }

  /** Vite 5 ignores the filter. */
  const onStylesheet = (note: (id: string) => unknown): object => ({
    filter: { id: STYLESHEET },
    handler: (_: string, id: string): void => void (STYLESHEET.test(id) && note(id)),
  });

  const beforeSass = {
    name: 'wildcard:sass',
    enforce: 'pre',
    configResolved,
    configureServer: (started: ViteDevServer): void => void (devServer = started),
    transform: onStylesheet((id) => unfinished.add(id)),
    // Before Vite 8, a watching build keeps the CSS of a stylesheet whose text is unchanged.
    shouldTransformCachedModule: ({ id }: { id: string }): true | null =>
      importers.has(fileOf(id)) && STYLESHEET.test(id) ? true : null,
  };
  const afterSass = { name: 'wildcard:sass-done', transform: onStylesheet((id) => unfinished.delete(id)) };
  return [beforeSass, afterSass];
}
