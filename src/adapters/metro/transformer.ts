// Runs in Metro's workers. It adds to each result the cache entry that the stores later validate.
import path from 'node:path';
import { withSlashes } from '../../core/fs';
import { createCacheEntry, listen, load, ownBuild, type PluginVisit, Service } from '../../service';
import { analyzeRecord, type BabelCall, callerAsJson, type Result } from './record';
import { type MetroResolverConfig, restored, toHostSettings } from './resolver-config';

interface TransformerConfig {
  readonly wildcardUpstream: string;
  readonly wildcardResolver: MetroResolverConfig;
  readonly unstable_allowRequireContext?: boolean;
}

interface MetroWorker {
  transform(
    config: object,
    root: string,
    file: string,
    data: Buffer,
    options: object,
    ...rest: unknown[]
  ): Promise<object>;
  getCacheKey?(config: object, ...rest: unknown[]): string;
}

const service = new Service({ sharesPluginCache: true });
const open = (relative: string): MetroWorker => load(restored(relative));

export async function transform(
  { wildcardUpstream, wildcardResolver, ...config }: TransformerConfig,
  root: string,
  file: string,
  data: Buffer,
  options: { readonly platform?: string },
  ...rest: unknown[]
): Promise<Result> {
  const hasOwnContext = config.unstable_allowRequireContext;
  const hostSettings = toHostSettings(wildcardResolver, options.platform, hasOwnContext);
  let visit: PluginVisit | undefined;
  // A worker isn't told when a build starts, and the plugin runs before the service does.
  service.cache.invalidate();
  const stop = listen(path.resolve(root, file), (heard) => (visit = heard), hostSettings);
  const result = await open(wildcardUpstream)
    .transform(config, root, file, data, options, ...rest)
    .finally(stop);
  if (!visit) return { ...result, wildcardRoot: root };

  const { caller, envName } = visit.options;
  const input: BabelCall = { file: withSlashes(file), caller: callerAsJson(caller, root), envName, hasOwnContext };
  const found = analyzeRecord(input, data.toString(), root, wildcardResolver, service);
  // The folder changed meanwhile, or a custom transformer gives the plugin options that we can't see.
  const isSure = found.digest === visit.digest() && (found.digest === '' || found.config?.hasPlugin);
  const cacheEntry = isSure ? createCacheEntry(found, root, service.cache) : { digest: found.digest, unsure: true };
  return { ...result, wildcardRoot: root, ...(cacheEntry && { wildcard: { ...input, ...cacheEntry } }) };
}

// Metro adds this file's text by itself, but knows nothing of the rest of the plugin.
export function getCacheKey({ wildcardUpstream, ...config }: TransformerConfig, ...rest: unknown[]): string {
  // The cache entries cover the resolver's settings, so those are left out.
  const upstreamConfig = Object.fromEntries(Object.entries(config).filter(([name]) => name !== 'wildcardResolver'));
  return `${open(wildcardUpstream).getCacheKey?.(upstreamConfig, ...rest) ?? ''}${ownBuild()}`;
}
