// The request by which an importer asks webpack for a virtual module:
//
//   ./main.wildcard.tsx!=!../node_modules/babel-plugin-wildcard/loader.js?wildcard=…!./main.tsx
//
// The user's rules are matched against the first name, so Babel runs on the module too. The resource is the importer,
// so paths and Babel configs mean what they do there. A cache may keep a request through an upgrade of this package.
import path from 'node:path';
import type { Wanted } from '../core/codegen/virtual-module';
import type { CarriedOptions } from '../core/config';
import { ignoreUserError } from '../core/errors';
import { realPath, relativePath, splitName, upwards, withSlashes } from '../core/fs';
import { isString } from '../core/guards';

export interface WildcardPayload extends CarriedOptions {
  readonly outline: string;
  readonly wanted?: readonly Wanted[];
  readonly isScript?: boolean;
  /** That of the virtual module. */
  readonly extension: string;
}

/** A wildcard to write out, or code that one has given already. */
type Payload = WildcardPayload | { readonly code: string };

export interface VirtualRequest {
  readonly payload: Payload;
  readonly isFacade: boolean;
}

const NAME = 'babel-plugin-wildcard';
const QUERY = /^\?(wildcard|facade)=(.*)/;

/**
 * A path, since `resolveLoader` may not know our name. It goes through the importer's own node_modules if it can, as that
 * stays the same when pnpm upgrades us.
 */
function findLoader(folder: string): string {
  const own = realPath(path.join(__dirname, '../..'));
  const links = [...upwards(folder)].map((above) => path.join(above, 'node_modules', NAME));
  const loader = path.join(links.find((link) => realPath(link) === own) ?? own, 'loader.js');
  // No relative path leads to another drive, where Yarn's cache may be.
  return ignoreUserError(() => relativePath(folder, loader)) ?? `${NAME}/loader`;
}

/** An absolute path among the options becomes the number of folders to climb from the importer, and the rest of it. */
function encode(payload: Payload, folder: string): string {
  const above = [...upwards(folder)];
  const json = JSON.stringify(payload, (key, value: unknown) => {
    if (!isString(value) || key === 'outline' || key === 'code' || !path.isAbsolute(value)) return value;
    const up = above.findIndex((start) => value === start || value.startsWith(path.join(start, path.sep)));
    return up < 0 ? value : { up, rest: withSlashes(value.slice(above[up]!.length)) };
  });
  return Buffer.from(json).toString('base64url');
}

export interface Requests {
  readonly module: string;
  /** For the module's facade, on which no rule's loader runs. */
  readonly facade: string;
}

export function createRequester(importer: string, extension: string): (payload: Payload) => Requests {
  const folder = path.dirname(importer);
  const name = path.basename(importer);
  const stem = `./${splitName(name).stem.replaceAll('#', '_')}.wildcard`;
  const resource = `./${name.replaceAll('#', '\0#')}`;
  const loader = findLoader(folder);
  return (payload) => {
    const encoded = encode(payload, folder);
    return {
      module: `${stem}.${extension}!=!${loader}?wildcard=${encoded}!${resource}`,
      facade: `${stem}.js!=!!!${loader}?facade=${encoded}!${resource}`,
    };
  };
}

/** Gives `undefined` for the query of a loader that a rule names. */
export function readRequest(query: unknown, importer: string): VirtualRequest | undefined {
  const [, kind, encoded] = (isString(query) && QUERY.exec(query)) || [];
  if (encoded === undefined) return undefined;
  const above = [...upwards(path.dirname(importer))];
  const payload = JSON.parse(Buffer.from(encoded, 'base64url').toString(), (_, value) =>
    typeof value?.up === 'number' ? (above[value.up] ?? above.at(-1)) + value.rest : value,
  );
  return { payload, isFacade: kind === 'facade' };
}
