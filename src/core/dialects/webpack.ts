// webpack's rules for the keys of a context.
import path from 'node:path';
import type { FileContext } from '../config';
import { WildcardError } from '../errors';
import { byCodeUnit, type Disk, nfc, relativePath, splitName } from '../fs';
import { locate } from '../resolve/base/locate';
import { splitSpecifier } from '../resolve/glob/specifier';
import { hasRequire } from '../resolve/members/modules';
import type { Wildcard } from '../resolve/wildcard';
import { type DialectFile, Search } from './files';

export interface WebpackContext {
  readonly request: string;
  readonly recursive?: boolean;
  readonly regExp?: RegExp;
  readonly include?: RegExp;
  readonly exclude?: RegExp;
  readonly mode?: 'sync' | 'eager' | 'weak' | 'async-weak' | 'lazy' | 'lazy-once';
}

const DEFAULT_EXTENSIONS = ['js', 'json', 'wasm'];

/** Each request that could reach a file, with its rank: where two files answer to one request, the lower wins. */
function requestsOf(file: string, extensions: readonly string[]): [request: string, rank: number][] {
  const request = `./${nfc(file)}`;
  const { ext } = splitName(path.posix.basename(file));
  const rank = extensions.indexOf(ext) + 1;
  const bare = request.slice(0, -ext.length - 1);
  const requests: [string, number][] = [[request, 0]];
  if (rank > 0) requests.push([bare, rank]);
  if (rank > 0 && bare.endsWith('/index'))
    requests.push([bare.slice(0, -5), rank], [bare.slice(0, -6), rank + extensions.length]);
  return requests.map(([spelling, order]) => [spelling.replace(/^\.\/node_modules\//, ''), order]);
}

export function resolveContext(call: WebpackContext, context: FileContext, disk: Disk): Wildcard {
  const { recursive = true, regExp = /^\.\/.*$/, include, exclude, mode = 'sync' } = call;
  const { path: typed, query } = splitSpecifier(call.request);
  if (call.request.includes('!')) {
    throw new WildcardError(
      `Only webpack can apply the loader prefix "${call.request.slice(0, call.request.lastIndexOf('!') + 1)}". Drop it, or use a wildcard with load=text.`,
    );
  }
  const [{ folder }] = locate(`${typed.replace(/[\\*{[(]/g, '\\$&')}/*`, context, disk);
  const extensions = context.settings.exts ?? DEFAULT_EXTENSIONS;
  const isStateful = regExp.global || regExp.sticky;
  const isHidden = (below: string): boolean => path.posix.basename(below).startsWith('.');
  const hits = (test: RegExp | undefined, below: string): boolean | undefined =>
    test && path.join(folder, below).search(test) >= 0;

  const search = new Search(context, disk);
  const winners = new Map<string, { rank: number; below: string }>();
  const listed = search.list(folder, {
    enter: (below) => recursive && !isHidden(below) && !hits(exclude, below),
    judge(below) {
      if (isHidden(below)) return 'hidden';
      if (hits(exclude, below) || hits(include, below) === false) return 'exclude';
      const requests = requestsOf(below, extensions).filter(([request]) => !isStateful && regExp.test(request));
      for (const [key, rank] of requests)
        if (rank < (winners.get(key)?.rank ?? Infinity)) winners.set(key, { rank, below });
      return requests.length > 0 ? undefined : 'pattern';
    },
  });
  const byPath = new Map(
    listed.map((file, order): [string, [DialectFile, number]] => [file.relativePath, [file, order]]),
  );

  const promises = mode !== 'sync' && mode !== 'weak';
  // With no `require`, a file that must be there at once can only be imported up front.
  const moduleOf = hasRequire(context, disk)
    ? search.modules('require', '*', 'lazy', query)
    : search.modules(promises ? 'import()' : 'import', '*', promises ? 'async' : 'eager', query);
  const idOf = (target: string): string => relativePath(context.root, target);
  const entries = [...winners]
    .sort(([a], [b]) => byCodeUnit(a, b))
    .map(([key, { below }]) => ({ key, id: idOf(path.join(folder, below)), module: moduleOf(...byPath.get(below)!) }));
  const id = `${idOf(folder)} ${mode}${recursive ? ' recursive' : ''} ${regExp.source}`;
  const warning = isStateful
    ? `As in webpack, the context of "${call.request}" is empty: drop the g or y flag of its RegExp.`
    : undefined;
  return search.result(listed, () => ({ kind: 'context', id, promises, entries }), warning);
}
