// require-globify's rules for files and names.
import path from 'node:path';
import type { FileContext } from '../config';
import { byCodeUnit, type Disk, realPath, relativePath } from '../fs';
import { micromatch } from '../lazy';
import { unescapeGlob } from '../resolve/glob/parse';
import type { Value } from '../resolve/members/values';
import type { Wildcard } from '../resolve/wildcard';
import { compileGlob, Search } from './files';

export interface Globify {
  readonly pattern: string;
  readonly mode: 'expand' | 'hash' | 'list';
  readonly resolvers: readonly (keyof typeof RESOLVERS)[];
  readonly ignore: readonly string[];
  readonly dot?: boolean;
  readonly nocase?: boolean;
}

/** From the names so far, and the files that they stand for, to new names. */
type NameResolver = (names: string[], files: readonly string[], here: string) => string[];

/** How many leading items all the lists share. */
function shared(lists: readonly (readonly string[])[]): number {
  const [first = []] = lists;
  const differs = first.findIndex((item, at) => lists.some((list) => list[at] !== item));
  return differs < 0 ? first.length : differs;
}

const withoutExtension = (name: string): string => name.slice(0, name.length - path.posix.extname(name).length);
const loneStem = (files: readonly string[]): string[] =>
  files.map((file) => withoutExtension(path.posix.basename(file)));

// These two measure the files' paths, and cut the names by that much, whatever an earlier resolver made of them.
const reducePrefix: NameResolver = (names, files) => {
  const length = shared(files.map((file) => file.split('')));
  return files.length === 1 ? loneStem(files) : names.map((name) => name.slice(length));
};
const reducePostfix: NameResolver = (names, files) => {
  const length = shared(files.map((file) => file.split('').reverse()));
  return files.length === 1 ? loneStem(files) : names.map((name) => name.slice(0, Math.max(0, name.length - length)));
};

export const RESOLVERS = {
  path: (_, files, here) => files.map((file) => relativePath(here, path.resolve(here, file))),
  'path-reduce': (names, files) => {
    if (files.length === 1) return files.map((file) => path.posix.basename(file));
    const segments = names.map((name) => name.split('/'));
    const length = (segments[0] ?? []).slice(0, shared(segments)).join('/').length + 1;
    return names.map((name) => name.slice(length));
  },
  'strip-ext': (names) => {
    const counts = new Map<string, number>();
    for (const stem of names.map(withoutExtension)) counts.set(stem, (counts.get(stem) ?? 0) + 1);
    return names.map((name) => (counts.get(withoutExtension(name)) === 1 ? withoutExtension(name) : name));
  },
  'reduce-prefix': reducePrefix,
  'reduce-postfix': reducePostfix,
  reduce: (names, files, here) => reducePostfix(reducePrefix(names, files, here), files, here),
} satisfies Record<string, NameResolver>;

/** To node-glob, parentheses are text unless they make an extglob. */
const withPlainParens = (pattern: string): string => pattern.replace(/(?<![?*+@!\\])\(([^()]*)\)/g, '\\($1\\)');

export function resolveGlobify(call: Globify, context: FileContext, disk: Disk): Wildcard {
  const here = path.dirname(context.importer);
  const glob = compileGlob(here, withPlainParens(call.pattern), { dot: call.dot, nocase: call.nocase, posix: true });
  const typedBase = unescapeGlob(glob.typedBase);
  // An `ignore` is tried against the path as the pattern spelt it, so `a.js` doesn't match `./a.js`.
  const guard = (text: string): string => `_${text.replace(/(?<=^|\/)\.{1,2}(?=\/)/g, '_$&')}`;
  const ignores = call.ignore.map((pattern) =>
    micromatch().matcher(withPlainParens(pattern.startsWith('**') ? pattern : guard(pattern)), {
      dot: true,
      posix: true,
    }),
  );
  const isIgnored = (file: string): boolean =>
    ignores.some((test, at) => test(call.ignore[at]!.startsWith('**') ? file.replace(/^\.\//, '../') : guard(file)));

  const search = new Search(context, disk);
  const realBase = realPath(glob.base);
  const files = search
    .list(glob.base, {
      // `**` doesn't go on below a link.
      enter: (below, real) =>
        glob.enter(below) && (!call.pattern.includes('**') || real === path.join(realBase, below)),
      judge: (below) => (!glob.test(below) ? 'pattern' : isIgnored(typedBase + below) ? 'exclude' : undefined),
    })
    .sort((a, b) => byCodeUnit(a.relativePath, b.relativePath));

  const spelt = files.map((file) => typedBase + file.relativePath);
  const names = call.resolvers.reduce((soFar, name) => (RESOLVERS[name] as NameResolver)(soFar, spelt, here), spelt);

  return search.result(files, (): Value => {
    const modules = files.map(search.modules('require', '*', 'eager'));
    if (call.mode === 'expand') return { kind: 'effects', modules };
    if (call.mode === 'hash')
      return { kind: 'object', plain: true, members: modules.map((module, at) => [names[at]!, module]) };
    const items = modules.map((module, at): Value => {
      const name: Value = { kind: 'string', text: names[at]!, path: files[at]!.path };
      return { kind: 'object', plain: true, members: Object.entries({ name, module }) };
    });
    return { kind: 'array', items };
  });
}
