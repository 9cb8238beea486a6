// What the Rollup and Vite plugins share.
import path from 'node:path';
import type { Environment, Rolldown } from 'vite';
import type { Alias, HostContext } from '../../core/config';
import { DependencyQueue, INSTALLED, isDeclarationFile, isScriptFile, touch } from '../../core/fs';
import {
  ASSET_QUERY,
  createCacheEntry,
  isOrdinary,
  MAY_HOLD_WILDCARD,
  prefilter,
  validateCacheEntry,
  withAnswers,
} from '../../service';
import type { Analysis, Answer, CacheEntry, Query, Service, TransformInput } from '../../service';
import { addWatchFiles, inlinedFiles } from './watch';

/** Vite's, which has all that Rollup's does. Only Vite 6 and later give an `environment`. */
export type PluginContext = Rolldown.PluginContext;

export interface Bundler {
  readonly service: Service;
  readonly isVite?: boolean;
  hostContext(context: PluginContext, isServer?: boolean): HostContext & { readonly root: string };
  /** The test by which the host passes over a source without calling us. It is read when a build starts. */
  codeFilter?(): RegExp;
  /** Whether the host picks the tests to run by the files that each module is said to rest on. */
  picksTests?(): boolean;
  /**
   * A dev server watches the module by itself, and returns true. Otherwise the build's watcher is given the
   * dependencies.
   */
  follow?(id: string, file: string, found: Analysis, reanalyze: () => Analysis, environment?: Environment): boolean;
}

type BundlerInput = TransformInput & { readonly hostContext: { readonly root: string } };

/** Rollup's cache keeps this with each module. */
type Meta = Record<string, { cacheEntry: CacheEntry; source?: string; aliases?: readonly Alias[] } | undefined>;

/**
 * A build's watcher is slow to start on a new path, and misses changes meanwhile. Ours gives it this long to act, and
 * then touches each importer that is still stale.
 */
export const BUILD_SETTLE_MS = 300;

export const fileOf = (id: string): string => path.resolve(id.replace(/\?.*/s, ''));

/**
 * Asks as `require` would. For any other kind of import, @rollup/plugin-commonjs 29 loads the module, which deadlocks
 * if that module is waiting for the importer.
 */
const AS_REQUIRE = { custom: { 'node-resolve': { isRequire: true } } };

export function createResolver(context: PluginContext, importer: string): (query: Query) => Promise<Answer> {
  return async ({ specifier, kind }) => {
    const found = kind === 'folder' ? null : await context.resolve(specifier, importer, AS_REQUIRE);
    return found && path.isAbsolute(found.id) ? fileOf(found.id) : found?.id;
  };
}

/** Whether the plugins between our two passes have left a source with no import that it lacked. */
function addsNothing(before: string, after: string): boolean {
  if (before === after) return true;
  const { folders } = prefilter(before);
  return isOrdinary(prefilter(after), (typed) => folders.includes(typed));
}

/**
 * Two passes. Scripts are done first, before a Babel plugin with the user's config can expand them unwatched.
 * Everything else, such as a .vue file, is done last, once it has become JavaScript.
 */
export function bundlerPlugins(bundler: Bundler): { name: string }[] {
  const { service, isVite, hostContext: createHostContext, follow, picksTests, codeFilter } = bundler;
  /** By module, each source in which the first pass found nothing, until the last pass comes. */
  const cleared = new Map<string, string>();
  /** A change to any watched file starts a build, so each index's files are registered by its first importer alone. */
  let queue = new DependencyQueue();

  function buildStart(): void {
    service.invalidate();
    queue = new DependencyQueue();
  }

  return (['pre', 'post'] as const).map((order) => {
    const name = `wildcard:${order}`;

    /** Gives the host a module's dependencies, and returns what its cache is to keep for the module. */
    function register(context: PluginContext, id: string, input: BundlerInput, found: Analysis): Meta | undefined {
      const { digest, dependencies } = found;
      const { filename, source, hostContext } = input;
      const again = { ...input, hostContext: withAnswers(hostContext, found) };
      const reanalyze = (): Analysis => service.analyze(again);
      if (picksTests?.()) for (const file of inlinedFiles(found, filename)) context.addWatchFile(file);
      // Vite keeps nothing from a single build.
      if (follow?.(id, filename, found, reanalyze, context.environment) || (isVite && !context.meta.watchMode))
        return undefined;
      addWatchFiles(context, queue.take(dependencies), found, { ...bundler, root: hostContext.root });
      if (context.meta.watchMode && digest)
        service.watch(id, { digest, dependencies, reanalyze, onStale: () => touch(filename) });
      const cacheEntry = createCacheEntry(found, hostContext.root, service.cache);
      return { [name]: cacheEntry && { cacheEntry, ...(digest && { source, aliases: again.hostContext.aliases }) } };
    }

    async function handler(
      this: PluginContext,
      source: string,
      id: string,
      { ssr = false, attributes }: { ssr?: boolean; attributes?: { type?: string } } = {},
    ): Promise<object | null> {
      if (!path.isAbsolute(id) || INSTALLED.test(id) || ASSET_QUERY.test(id)) return null;
      if (/^(text|bytes)$/.test(attributes?.type ?? '')) return null;
      const filename = fileOf(id);
      const before = cleared.get(id);
      cleared.delete(id);
      if (order === 'pre' ? !isScriptFile(filename) : before !== undefined && addsNothing(before, source)) return null;
      // A bundler of declarations, such as tsdown, sends them through the same plugins as the code.
      const types = isDeclarationFile(filename) ? ('written' as const) : undefined;
      const input = { source, filename, types, hostContext: createHostContext(this, ssr) };
      const { found, write } = await service.transformAsync({ ...input, resolveAsync: createResolver(this, id) });
      // A later plugin may compile syntax that we can't parse, so only the last pass reports it.
      if (found.syntaxError) return order === 'pre' ? null : (write() ?? null);
      if (order === 'pre' && !found.digest) cleared.set(id, source);
      const meta = register(this, `${name} ${ssr} ${id}`, input, found);
      // The first pass has given a script's warnings already.
      const written = order === 'post' && !found.digest && isScriptFile(filename) ? undefined : write();
      return written ? { code: written.code, map: written.map(), meta } : meta ? { meta } : null;
    }

    function shouldTransformCachedModule(this: PluginContext, { id, meta }: { id: string; meta: Meta }): true | null {
      const { cacheEntry, source, aliases } = meta[name] ?? {};
      const hostContext = { ...createHostContext(this), aliases };
      const reanalyze = (): Analysis | undefined =>
        source ? service.analyze({ source, filename: fileOf(id), hostContext }) : undefined;
      return cacheEntry && !validateCacheEntry(cacheEntry, hostContext.root, service.cache, reanalyze) ? true : null;
    }

    // In Vite, a hook with the order `post` runs after imports have been resolved, which is too late.
    const transform = {
      order: isVite && order === 'post' ? undefined : order,
      get filter() {
        return { id: { exclude: INSTALLED }, code: codeFilter?.() ?? MAY_HOLD_WILDCARD };
      },
      handler,
    };
    return {
      name,
      enforce: order,
      buildStart,
      transform,
      shouldTransformCachedModule,
      closeWatcher: () => service.close(),
    };
  });
}
