import { loadConfigAsync } from '../core/config';
import type { Analysis } from '../service';

/** Says so if the Babel config has the plugin only under an `env` other than the one that was read. */
export async function envAdvice(sources: Iterable<{ analysis: Analysis }>): Promise<string | undefined> {
  const config = [...sources].find(({ analysis }) => analysis.imports.length > 0)?.analysis.config;
  if (!config || config.hasPlugin) return undefined;
  for (const env of ['development', 'test', 'production']) {
    const input = { filename: config.context.importer, hostContext: { host: 'tool', env } };
    const other = await loadConfigAsync(input).catch(() => undefined);
    if (other?.hasPlugin)
      return `The Babel config has the plugin only under env.${env}, so its options weren't used. Add --env ${env}.`;
  }
  return undefined;
}
