import { configOfAsync } from '../project/load';
import type { Survey } from '../survey';

/** Says so if the Babel config has the plugin only under an `env` other than the one that was read. */
export async function envAdvice({ config, findings }: Survey): Promise<string | undefined> {
  if (!config || config.hasPlugin || findings.length === 0) return undefined;
  for (const env of ['development', 'test', 'production']) {
    const other = await configOfAsync({ filename: config.project.importer, scene: { host: 'tool', env } }).catch(
      () => undefined,
    );
    if (other?.hasPlugin)
      return `The Babel config has the plugin only under env.${env}, so its options weren't used. Add --env ${env}.`;
  }
  return undefined;
}
