import path from 'node:path';
import type { DevEnvironment, HmrContext, HotUpdateOptions, ResolvedConfig, ViteDevServer } from 'vite';
import { type Alias, findSharedContext, type HostContext, suffixesOf } from '../../core/config';
import { ignoreAnyError } from '../../core/errors';
import { statKind, touch, withSlashes } from '../../core/fs';
import { isString } from '../../core/guards';
import { readConfig, type WildcardOptions } from '../../core/options';
import { startBackgroundSync } from '../../project/background';
import {
  expectVersion,
  hasPattern,
  MAY_HOLD_PATTERN,
  MAY_HOLD_WILDCARD,
  readVersion,
  Service,
  splitSpecifier,
} from '../../service';
import { BUILD_SETTLE_MS, type Bundler, bundlerPlugins, fileOf } from '../rollup/plugins';
import { bareFolderPlugin } from './bare-folders';
import { addImportersToChanges, type Vitest } from './changed-files';
import { sassPlugins } from './sass';

type DefineCacheKey = (key: (module: { id: string; sourceCode: string }) => string) => void;

function aliasesOf({ resolve, root }: ResolvedConfig): Alias[] {
  return resolve.alias.flatMap(({ find, replacement }): Alias[] => {
    if (!isString(replacement)) return [];
    // To Vite, `/src` is below the root if it is there.
    const [, first = ''] = replacement.split('/');
    const inRoot =
      replacement.startsWith('/') && !replacement.startsWith(root) && statKind(path.join(root, first)) === 'folder';
    const targets = [...(inRoot ? [`.${replacement}`] : []), withSlashes(replacement)];
    return [isString(find) ? { prefix: find, targets } : { source: find.source, flags: find.flags, targets }];
  });
}

/** Vitest runs a Vite server too, and so do the builds of Astro, Nuxt and React Router. Those may not write to sources. */
function isDevServer({ isProduction, server, plugins }: ResolvedConfig): boolean {
  return !isProduction && server.watch !== null && !plugins.some(({ name }) => name.startsWith('vitest'));
}

/** Whether the options at the root have aliases of our own, or might have. */
function mayHaveAliases(hostContext: HostContext & { root: string }, service: Service): boolean {
  const input = { filename: path.join(hostContext.root, 'index.js'), hostContext };
  const context = ignoreAnyError(() => findSharedContext(input, service.cache));
  return !context || context.settings.alias !== undefined || context.moduleResolver !== undefined;
}

/** Compiles wildcards under Vite and Vitest. These options outrank those of any config. */
function wildcard(options?: WildcardOptions): { name: string }[] {
  const overrides = readConfig(options);
  let config: ResolvedConfig | undefined;
  let known = { host: 'vite', root: process.cwd(), aliases: [] as Alias[], overrides };
  let server: ViteDevServer | undefined;
  let isVitest = false;
  let resolvesFoldersLate = false;
  const serviceOptions: { settleMs?: number } = {};
  const service = new Service(serviceOptions);
  const importers = new Set<string>();

  const hostContext: Bundler['hostContext'] = ({ environment }, isServer) => {
    // Vite 5 has no environments, and lists only the conditions that the user added.
    const conditions = environment?.config.resolve.conditions ?? [
      ...(config?.resolve.conditions ?? []),
      isServer ? 'node' : 'browser',
    ];
    // Vite lists it as `development|production`, and Vite 5 not at all.
    const mode = config?.isProduction ? 'production' : 'development';
    return { ...known, conditions: [...conditions, mode, 'import'], suffixes: suffixesOf(config?.resolve.extensions) };
  };

  function rebuild(file: string, isBundled?: boolean): void {
    // In a build, and under `experimental.bundledDev`, the bundler has a watcher of its own, which sees only the disk.
    if (isBundled) return touch(file);
    // Vite and Vitest both act on this event, and the file itself is left alone.
    importers.add(withSlashes(file));
    server?.watcher.emit('change', file);
  }

  const follow: NonNullable<Bundler['follow']> = (id, file, { digest, dependencies }, reanalyze, environment) => {
    const onStale = (): void => rebuild(file, environment?.config.isBundled);
    if (server && server.config.server.watch !== null) service.watch(id, { digest, dependencies, reanalyze, onStale });
    return config?.command === 'serve';
  };

  /** Vue's and Svelte's plugins drop the hot update of a component whose text is unchanged, so we put it back. */
  const restore = (
    { moduleGraph }: DevEnvironment | ViteDevServer,
    { file, modules }: HotUpdateOptions | HmrContext,
  ): object[] | undefined =>
    modules.length > 0 || !importers.has(file) ? undefined : [...(moduleGraph.getModulesByFile(file) ?? [])];
  const bundler: Bundler = { service, isVite: true, hostContext, follow, picksTests: () => isVitest };

  const serving = {
    name: 'wildcard',
    enforce: 'pre',
    // Each worker is a build of its own, with only the plugins that are listed for workers.
    config: (): object => ({ worker: { plugins: () => bundlerPlugins(bundler) } }),
    configResolved(resolved: ResolvedConfig): void {
      config = resolved;
      serviceOptions.settleMs = resolved.command === 'build' ? BUILD_SETTLE_MS : undefined;
      service.invalidate();
      const root = path.resolve(resolved.root);
      known = {
        host: resolved.command === 'serve' ? 'vite-dev' : 'vite',
        root,
        aliases: aliasesOf(resolved),
        overrides,
      };
      // An aliased folder may have the name of a package or an external, and then Vite's resolver wouldn't fail on it.
      resolvesFoldersLate = resolved.command === 'build' && !resolved.build?.watch && !mayHaveAliases(known, service);
      expectVersion('Vite', readVersion('vite', root), '5');
    },
    configureServer(started: ViteDevServer): void {
      server = started;
      if (isDevServer(started.config)) {
        const [stop, { close }] = [startBackgroundSync(known.root), started];
        started.close = (): Promise<void> => (stop(), close.call(started));
      }
      started.watcher.on('all', (_, file) => service.invalidate(path.resolve(file)));
    },
    configureVitest(vitest: {
      vitest: Vitest;
      defineCacheKeyGenerator?: DefineCacheKey;
      experimental_defineCacheKeyGenerator?: DefineCacheKey;
    }): void {
      isVitest = true;
      addImportersToChanges(vitest.vitest, service, known);
      const define = vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator;
      define?.(({ id, sourceCode }) => {
        if (!path.isAbsolute(id)) return '';
        const input = { source: sourceCode, filename: fileOf(id), hostContext: known, isWholeFile: true };
        const found = service.analyze(input);
        // A hit in Vitest's cache on disk skips the transform, where files are otherwise followed.
        follow(`cache ${id}`, input.filename, found, () => service.analyze(input));
        return found.digest;
      });
    },
    // The scan for dependencies sees sources before any transform, and gives up at an import that it can't resolve.
    // Vite 5 would try to open what `*.vue` resolves to, unless that looks like a package's script.
    resolveId: {
      filter: { id: /[*{(]/ },
      handler: (id: string, _importer: unknown, { scan }: { scan?: boolean } = {}): string | null =>
        scan && hasPattern(splitSpecifier(id).path) ? '\0/node_modules/wildcard.js' : null,
    },
    hotUpdate: {
      order: 'post',
      handler(this: { environment: DevEnvironment }, update: HotUpdateOptions): object[] | undefined {
        return restore(this.environment, update);
      },
    },
    // This is Vite 5's name for `hotUpdate`.
    handleHotUpdate: {
      order: 'post',
      handler: (update: HmrContext) => restore(update.server, update),
    },
    // A watching build calls this after each of its rounds.
    closeBundle: (): void => (config?.command === 'serve' ? service.close() : undefined),
  };
  const codeFilter = (): RegExp => (resolvesFoldersLate ? MAY_HOLD_PATTERN : MAY_HOLD_WILDCARD);
  return [
    serving,
    ...bundlerPlugins({ ...bundler, codeFilter }),
    bareFolderPlugin(bundler, () => resolvesFoldersLate),
    ...sassPlugins(service, () => known, rebuild),
  ];
}

wildcard.default = wildcard;
export = wildcard;
