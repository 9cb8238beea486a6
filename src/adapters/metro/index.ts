// Metro's cache key is the file's text, and can't be extended. So we store a cache entry with each result, and validate
// it on each hit.
import os from 'node:os';
import path from 'node:path';
import { WildcardError } from '../../core/errors';
import { hash, readSource, touch } from '../../core/fs';
import { isRecord } from '../../core/guards';
import { startBackgroundSync } from '../../project/background';
import { type Analysis, load, resolveFrom, Service, validateCacheEntry } from '../../service';
import { analyzeRecord, type Result } from './record';
import { type MetroResolverConfig, pack, portable } from './resolver-config';

interface Store {
  readonly name?: string;
  get(key: Buffer): Result | null | undefined | Promise<Result | null | undefined>;
  set(key: Buffer, value: Result): unknown;
  clear(): unknown;
}

interface MetroServer {
  readonly _config?: { readonly projectRoot?: string };
  readonly _serverOptions?: { readonly watch?: boolean };
  end(): unknown;
}

interface MetroConfigInput {
  readonly projectRoot?: string;
  readonly transformerPath?: string;
  readonly transformer?: object;
  readonly server?: { readonly enhanceMiddleware?: (middleware: unknown, server: MetroServer) => unknown };
  readonly resolver?: MetroResolverConfig;
  readonly cacheStores?: readonly Store[] | ((metroCache: unknown) => readonly Store[]);
}

const VIA = ['react-native', '@react-native/community-cli-plugin', 'metro'];
const TRANSFORMER = require.resolve('./transformer');

const originals = new WeakMap<Buffer, Buffer>();

/**
 * Once the stores have seen a key, Metro takes it for the result's identity, and its dev server skips a module whose
 * identity and imports are unchanged. So the digest is written into the key, and the stores get a copy of the original.
 */
function stampKey(key: Buffer, value?: Result): Buffer {
  const original = originals.get(key) ?? Buffer.from(key);
  originals.set(key, original);
  if (value?.wildcard?.digest) key.write(hash(original.toString('hex') + value.wildcard.digest));
  return original;
}

function guard(stores: readonly Store[], given: string | undefined, resolving: MetroResolverConfig): Store[] {
  const service = new Service({ sharesPluginCache: true });
  const checked = new WeakSet<Result>();
  let projectRoot = given;

  function holds(value: Result, root: string): boolean {
    const record = value.wildcard;
    if (!record) return true;
    const file = path.resolve(root, record.file);
    const reanalyze = (): Analysis | undefined => {
      const source = readSource(file);
      return source === undefined ? undefined : analyzeRecord(record, source, root, resolving, service);
    };
    const dependencies = validateCacheEntry(record, root, service.cache, reanalyze);
    if (dependencies && (record.digest !== '' || !record.file.includes('node_modules/'))) {
      service.watch(`${record.caller} ${record.envName} ${file}`, {
        digest: record.digest,
        dependencies,
        reanalyze,
        onStale: () => touch(file),
      });
    }
    return dependencies !== undefined;
  }

  // We only see results as they pass through a cache store, so there must be at least one.
  const none: Store = { name: 'NoStore', get: () => null, set: () => undefined, clear: () => undefined };
  return (stores.length > 0 ? stores : [none]).map((store) => ({
    name: store.name ?? store.constructor.name,
    async get(key) {
      const value = await store.get(stampKey(key));
      // Where the config doesn't give the root, one file is compiled to learn it.
      if (!value || (value.wildcard && (value.wildcard.unsure || !projectRoot || !holds(value, projectRoot))))
        return null;
      checked.add(value);
      stampKey(key, value);
      return value;
    },
    set(key, result) {
      const { wildcardRoot, ...value } = result;
      const root = (projectRoot = wildcardRoot ?? projectRoot) ?? '.';
      const original = stampKey(key, value);
      // The folder changed while the file was being compiled.
      if (value.wildcard && !checked.has(result) && !holds(value, root))
        return touch(path.resolve(root, value.wildcard.file));
      checked.add(result);
      return store.set(original, value);
    },
    clear: () => store.clear(),
  }));
}

function wrap(config: MetroConfigInput): MetroConfigInput {
  if (config.transformerPath === TRANSFORMER) return config;
  const root = path.resolve(config.projectRoot ?? '.');
  const metroCache = (): { FileStore: new (options: object) => Store } => load(resolveFrom('metro-cache', root, VIA));
  const given = config.cacheStores ?? [new (metroCache().FileStore)({ root: path.join(os.tmpdir(), 'metro-cache') })];
  const resolving = pack(config.resolver);
  return {
    ...config,
    transformerPath: TRANSFORMER,
    server: {
      ...config.server,
      // Metro calls this as a server starts. `expo export` starts one too, but with watching off.
      enhanceMiddleware(middleware, server) {
        if (server._serverOptions?.watch !== false) {
          const [stop, { end }] = [startBackgroundSync(server._config?.projectRoot ?? root), server];
          server.end = (): unknown => (stop(), end.call(server));
        }
        return config.server?.enhanceMiddleware?.(middleware, server) ?? middleware;
      },
    },
    transformer: {
      ...config.transformer,
      wildcardUpstream: portable(resolveFrom(config.transformerPath ?? 'metro-transform-worker', root, VIA)),
      wildcardResolver: resolving,
      // Metro 0.88 would otherwise keep each result in memory by its file's text, and never ask the stores again.
      unstable_shareTransformResults: false,
    },
    cacheStores: guard(
      typeof given === 'function' ? given(metroCache()) : given,
      config.projectRoot && root,
      resolving,
    ),
  };
}

function wrapAny(config: unknown): unknown {
  if (typeof config === 'function') return (...args: unknown[]) => wrapAny(config(...args));
  if (config instanceof Promise) return config.then(wrapAny);
  if (isRecord(config)) return wrap(config);
  throw new WildcardError(
    'withWildcard takes a Metro config: an object, a promise of one, or a function that gives one.',
  );
}

/** Keeps wildcards fresh under Metro. It takes a config, a promise of one, or a function that gives either. */
export function withWildcard<MetroConfig extends object>(config: MetroConfig): MetroConfig {
  return wrapAny(config) as MetroConfig;
}
