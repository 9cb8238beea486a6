import path from 'node:path';
import { withSlashes } from '../../core/fs';
import { isString } from '../../core/guards';
import type { Analysis, CacheEntry, Service } from '../../service';
import { type MetroResolverConfig, toHostSettings } from './resolver-config';

/** How Babel was asked to build a file. It holds no absolute path, so that it can travel in a shared cache. */
export interface BabelCall {
  /** From the project's root, with `/`. */
  readonly file: string;
  /** Babel's, as JSON. */
  readonly caller: string;
  readonly envName?: string;
  readonly hasOwnContext?: boolean;
}

/** A transform's result, as it goes through Metro's workers and cache stores. */
export interface Result {
  readonly wildcard?: BabelCall & CacheEntry;
  /** Metro tells only its workers what its root is. This is dropped before a result is stored. */
  readonly wildcardRoot?: string;
}

const ROOT = '<projectRoot>';

export function callerAsJson(caller: object | undefined, root: string): string {
  const portable = (text: string): string =>
    text.startsWith(root) ? ROOT + withSlashes(text.slice(root.length)) : text;
  return JSON.stringify(caller ?? {}, (_, value: unknown) => (isString(value) ? portable(value) : value));
}

export function analyzeRecord(
  { file, caller: json, envName, hasOwnContext }: BabelCall,
  source: string,
  root: string,
  resolving: MetroResolverConfig,
  service: Service,
): Analysis {
  const caller = JSON.parse(json, (_, value: unknown) =>
    isString(value) && value.startsWith(ROOT) ? path.join(root, value.slice(ROOT.length)) : value,
  );
  const hostContext = {
    ...toHostSettings(resolving, caller.platform, hasOwnContext),
    babelOptions: { cwd: root, caller, envName },
  };
  return service.analyze({ source, filename: path.resolve(root, file), hostContext, isWholeFile: true });
}
