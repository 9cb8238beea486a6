import { loadConfigAsync } from '../core/config';
import type { Analysis } from '../service/analysis';

/** Says so if the Babel config has the plugin only under an `env` other than the one that was read. */
export async function envAdvice({ config, imports }: Analysis): Promise<string | undefined> {
  if (!config || config.hasPlugin || imports.length === 0) return undefined;
  for (const env of ['development', 'test', 'production']) {
    const other = await loadConfigAsync({
      filename: config.context.importer,
      hostContext: { host: 'tool', env },
    }).catch(() => undefined);
    if (other?.hasPlugin)
      return `The Babel config has the plugin only under env.${env}, so its options weren't used. Add --env ${env}.`;
  }
  return undefined;
}
