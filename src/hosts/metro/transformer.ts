// Runs in Metro's workers. It adds to each result the receipt by which the cache stores later judge it.
import { hostOf } from '../../project/host';
import { withSlashes } from '../../disk/paths';
import { receiptOf } from '../../survey/receipt';
import { markAdapted } from '../../warnings';
import { load } from '../../project/installed';
import { type Job, type Result, surveyJob } from './record';

interface Config {
  readonly wildcardUpstream: string;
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

markAdapted(hostOf('metro'));

export async function transform(
  { wildcardUpstream, ...config }: Config,
  root: string,
  file: string,
  data: Buffer,
  options: Omit<Job, 'file'> & { readonly type?: string },
  ...rest: unknown[]
): Promise<Result> {
  const upstream: Upstream = load(wildcardUpstream);
  const job: Job = { file: withSlashes(file), platform: options.platform, dev: options.dev };
  const isCode = options.type !== 'asset' && !file.endsWith('.json');
  const receipt = isCode ? receiptOf(surveyJob(job, data.toString(), root), root) : undefined;
  const result = await upstream.transform(config, root, file, data, options, ...rest);
  return receipt ? { ...result, wildcard: { ...job, ...receipt } } : result;
}

// The upstream's path is left out, since it differs between checkouts. Metro adds this file's text by itself.
export function getCacheKey({ wildcardUpstream, ...config }: Config, ...rest: unknown[]): string {
  const upstream: Upstream = load(wildcardUpstream);
  return upstream.getCacheKey?.(config, ...rest) ?? '';
}
