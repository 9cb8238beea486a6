// Runs in Metro's workers. It adds to each result the receipt by which the cache stores later judge it.
import path from 'node:path';
import { expireIndex } from '../../disk/freshness';
import { withSlashes } from '../../disk/paths';
import { listen, type Visit } from '../../project/handover';
import { load, ownVersion } from '../../project/installed';
import { receiptOf } from '../../survey/receipt';
import { callerAsJson, type Job, type Result, surveyJob } from './record';
import { type Resolving, restored, toldBy } from './told';

interface Config {
  readonly wildcardUpstream: string;
  readonly wildcardResolver: Resolving;
  readonly unstable_allowRequireContext?: boolean;
}

interface Upstream {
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

const open = (relative: string): Upstream => load(restored(relative));

export async function transform(
  { wildcardUpstream, wildcardResolver, ...config }: Config,
  root: string,
  file: string,
  data: Buffer,
  options: { readonly platform?: string },
  ...rest: unknown[]
): Promise<Result> {
  const hasOwnContext = config.unstable_allowRequireContext;
  const told = toldBy(wildcardResolver, options.platform, hasOwnContext);
  let visit: Visit | undefined;
  // A worker isn't told when a build starts.
  expireIndex();
  const stop = listen(path.resolve(root, file), (it) => (visit = it), told);
  const result = await open(wildcardUpstream)
    .transform(config, root, file, data, options, ...rest)
    .finally(stop);
  if (!visit) return { ...result, wildcardRoot: root };

  const { caller, envName } = visit.options;
  const job: Job = { file: withSlashes(file), caller: callerAsJson(caller, root), envName, hasOwnContext };
  const found = surveyJob(job, data.toString(), root, wildcardResolver);
  // The folder changed meanwhile, or a custom transformer gives the plugin options that we can't see.
  const isSure = found.digest === visit.digest() && (found.digest === '' || found.config?.hasPlugin);
  const receipt = isSure ? receiptOf(found, root) : { digest: found.digest, unsure: true };
  return { ...result, wildcardRoot: root, ...(receipt && { wildcard: { ...job, ...receipt } }) };
}

// Metro adds this file's text by itself, but knows nothing of the rest of the plugin.
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- receipts answer for the resolver's settings
export function getCacheKey({ wildcardUpstream, wildcardResolver, ...config }: Config, ...rest: unknown[]): string {
  return `${open(wildcardUpstream).getCacheKey?.(config, ...rest) ?? ''}${ownVersion()}`;
}
