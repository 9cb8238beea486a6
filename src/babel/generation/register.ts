import { createRequire } from 'node:module';
import path from 'node:path';
import { ignoreAnyError } from '../../core/errors';

/**
 * @babel/register 7 keeps all its results in one JSON file, which it reads at each start and never prunes. Each
 * generation would add the whole project to it, so the results of the others are taken out. Version 8 prunes its own.
 */
export function pruneRegisterCache(transformFile: string, prefix: string, key: string): void {
  ignoreAnyError(() => {
    const results: Record<string, unknown> = createRequire(transformFile)(
      `./cache${path.extname(transformFile)}`,
    ).get();
    for (const stored of Object.keys(results)) {
      const at = stored.indexOf(prefix);
      if (at >= 0 && !stored.startsWith(key, at)) delete results[stored];
    }
  });
}
