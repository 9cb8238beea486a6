import path from 'node:path';
import { withSlashes } from '../../disk/paths';
import { isString } from '../../guards';
import { survey, type Survey } from '../../survey';
import type { Receipt } from '../../survey/receipt';
import { type Resolving, toldBy } from './told';

/** How Babel was asked to build a file. It holds no absolute path, so that it can travel in a shared cache. */
export interface Job {
  /** From the project's root, with `/`. */
  readonly file: string;
  /** Babel's, as JSON. */
  readonly caller: string;
  readonly envName?: string;
  readonly hasOwnContext?: boolean;
}

/** A transform's result, as it goes through Metro's workers and cache stores. */
export interface Result {
  readonly wildcard?: Job & Receipt;
  /** Metro tells only its workers what its root is. This is dropped before a result is stored. */
  readonly wildcardRoot?: string;
}

const ROOT = '<projectRoot>';

export function callerAsJson(caller: object | undefined, root: string): string {
  const portable = (text: string): string =>
    text.startsWith(root) ? ROOT + withSlashes(text.slice(root.length)) : text;
  return JSON.stringify(caller ?? {}, (_, it: unknown) => (isString(it) ? portable(it) : it));
}

export function surveyJob(
  { file, caller: json, envName, hasOwnContext }: Job,
  source: string,
  root: string,
  resolving: Resolving,
): Survey {
  const caller = JSON.parse(json, (_, it: unknown) =>
    isString(it) && it.startsWith(ROOT) ? path.join(root, it.slice(ROOT.length)) : it,
  );
  const scene = { ...toldBy(resolving, caller.platform, hasOwnContext), babelOptions: { cwd: root, caller, envName } };
  return survey({ source, filename: path.resolve(root, file), scene, isWholeFile: true });
}
