// Runs in Metro's workers. It adds to each result the receipt by which the cache stores later judge it.
import path from 'node:path';
import { withSlashes } from '../../disk/paths';
import { listen, markAdapted, type Visit } from '../../project/handover';
import { load, ownVersion } from '../../project/installed';
import { receiptOf } from '../../survey/receipt';
import { callerAsJson, type Job, type Result, surveyJob } from './record';

interface Config {
  /** From this folder. */
  readonly wildcardUpstream: string;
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

const open = (relative: string): Upstream => load(path.resolve(__dirname, relative));

export async function transform(
  { wildcardUpstream, ...config }: Config,
  root: string,
  file: string,
  data: Buffer,
  options: object,
  ...rest: unknown[]
): Promise<Result> {
  const hasOwnContext = config.unstable_allowRequireContext;
  markAdapted('Metro', hasOwnContext ? { dialect: 'webpack' } : {});
  let visit: Visit | undefined;
  const stop = listen(path.resolve(root, file), (it) => (visit = it));
  const result = await open(wildcardUpstream)
    .transform(config, root, file, data, options, ...rest)
    .finally(stop);
  if (!visit) return { ...result, wildcardRoot: root };

  const { caller, envName } = visit.options;
  const job: Job = { file: withSlashes(file), caller: callerAsJson(caller, root), envName, hasOwnContext };
  const found = surveyJob(job, data.toString(), root);
  // The folder changed meanwhile, or a custom transformer gives the plugin options that we can't see.
  const isSure = found.digest === visit.digest() && (found.digest === '' || found.config?.hasPlugin);
  const receipt = isSure ? receiptOf(found, root) : { digest: found.digest, unsure: true };
  return { ...result, wildcardRoot: root, ...(receipt && { wildcard: { ...job, ...receipt } }) };
}

// Metro adds this file's text by itself, but knows nothing of the rest of the plugin.
export function getCacheKey({ wildcardUpstream, ...config }: Config, ...rest: unknown[]): string {
  return `${open(wildcardUpstream).getCacheKey?.(config, ...rest) ?? ''}${ownVersion()}`;
}
