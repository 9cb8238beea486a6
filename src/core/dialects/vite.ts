// Vite's rules for the files, keys and values of import.meta.glob.
import path from 'node:path';
import type { FileContext } from '../config';
import { WildcardError } from '../errors';
import { byCodeUnit, type Disk, isInside, isRelative, relativePath, statKind, upwards, withSlashes } from '../fs';
import { micromatch } from '../lazy';
import { literalPrefix, locate } from '../resolve/base/locate';
import { expandLists, parseGlob } from '../resolve/glob/parse';
import type { Value } from '../resolve/members/values';
import type { Wildcard } from '../resolve/wildcard';
import { compileGlob, type DialectFile, type Glob, Search } from './files';

export interface ViteGlob {
  readonly patterns: readonly string[];
  readonly eager?: boolean;
  readonly import: string;
  /** Without its `?`. */
  readonly query: string;
  readonly base?: string;
  readonly exhaustive?: boolean;
  readonly caseSensitive?: boolean;
  readonly keysOnly: boolean;
}

const NODE_MODULES = /(^|\/)node_modules(\/|$)/;

/** Where Vite's two globbers differ, `vite build` reads `(shop)` as text, and spells out a list that holds a slash. */
function asBuilt(pattern: string): string[] {
  const plain = pattern.replace(/(?<!\\)\(([^()|\\]*)\)/g, '\\($1\\)');
  expandLists(parseGlob(plain));
  const beforeEachClose = plain.split('}').slice(0, -1);
  const hasSlashInList = beforeEachClose.some((part) => /^[^{]*\{[^/]*\//.test(part));
  return hasSlashInList ? micromatch().braces(plain, { expand: true, keepEscaping: true }) : [plain];
}

function rootOf({ settings, startOf, hostSettings, root }: FileContext): string {
  return settings.viteRoot === undefined
    ? (hostSettings.root ?? root)
    : path.resolve(startOf('viteRoot'), settings.viteRoot);
}

/** In order of absolute path, each once. */
function findFiles(call: ViteGlob, from: string, root: string, search: Search): DialectFile[] {
  const { context, disk } = search;
  const options = { dot: call.exhaustive ?? false, nocase: call.caseSensitive === false, noextglob: true, posix: true };

  const compile = (folder: string, pattern: string): Glob => compileGlob(folder, pattern, options, true);

  function globOf(pattern: string): Glob {
    if (isRelative(pattern)) return compile(from, path.posix.normalize(pattern));
    if (/^(\/|\*\*)/.test(pattern)) return compile(root, pattern.replace(/^\/+/, ''));
    const base = pattern.includes('/') ? locate(pattern, context, disk)[0] : undefined;
    if (base && isRelative(base.specifier)) return compile(base.folder, base.pattern);
    throw new WildcardError(
      `"${pattern}" must start with "/", "./", "../", "**/" or an alias. To leave a file out, write "!./${pattern}" or "!**/${pattern}".`,
    );
  }

  const globs = call.patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap(asBuilt)
    .map(globOf);
  // Vite tries a negation that starts with `**` below the folder that all the other patterns share.
  const shared =
    [...upwards(globs[0]?.base ?? from)].find((folder) => globs.every(({ base }) => isInside(folder, base))) ?? from;
  const negations = call.patterns
    .filter((pattern) => pattern.startsWith('!'))
    .flatMap((pattern) => asBuilt(pattern.slice(1).replace(/\/$/, '')))
    .map((pattern) =>
      pattern.startsWith('**') ? { base: shared, test: micromatch().matcher(pattern, options) } : globOf(pattern),
    );
  const tests = negations.map((negation) => {
    const above = withSlashes(path.join(negation.base, path.sep));
    return (file: string): boolean => file.startsWith(above) && negation.test(file.slice(above.length));
  });

  const lists: DialectFile[][] = [];
  for (const { base, test, enter } of globs) {
    const start = withSlashes(path.join(base, path.sep));
    const isNegated = (below: string): boolean =>
      (!call.exhaustive && NODE_MODULES.test(below)) || tests.some((negates) => negates(start + below));
    // A negation that matches a folder on the way down to the base takes all that is below it.
    const way = [...upwards(base)].filter((folder) => folder !== shared && isInside(shared, folder));
    const isBarred = (folder: string): boolean =>
      (!call.exhaustive && path.basename(folder) === 'node_modules') ||
      tests.some((negates) => negates(withSlashes(folder)));
    if (way.some(isBarred)) continue;
    const importer = withSlashes(path.relative(base, context.importer));
    const found = search.list(base, {
      enter: (below) => enter(below) && !isNegated(below),
      judge: (below) =>
        !test(below) ? 'pattern' : isNegated(below) ? 'exclude' : below === importer ? 'importer' : undefined,
    });
    lists.push(found);
  }
  // One base needs no absolute paths, which are slow to build for thousands of files.
  if (lists.length === 1) return lists[0]!.sort((a, b) => byCodeUnit(a.relativePath, b.relativePath));
  const byPath = new Map(lists.flat().map((file) => [withSlashes(path.join(file.base, file.relativePath)), file]));
  return [...byPath.keys()].sort().map((file) => byPath.get(file)!);
}

export function resolveViteGlob(call: ViteGlob, context: FileContext, disk: Disk): Wildcard {
  const here = path.dirname(context.importer);
  const root = rootOf(context);
  const from = !call.base ? here : path.join(call.base.startsWith('/') ? root : here, call.base);
  const search = new Search(context, disk);
  const files = findFiles(call, from, root, search);

  const fromRoot = (file: DialectFile): string =>
    relativePath(root, path.join(file.base, file.relativePath)).replace(/^\.\//, '/');
  const keyedByImporter = call.patterns.every((pattern) => /^[.!]/.test(pattern));
  // From `sub/`, the file ../sub/a.js is ./a.js.
  const keyFrom = (folder: string, file: DialectFile): string =>
    folder === here && !file.prefix.startsWith('..')
      ? file.path
      : relativePath(folder, path.join(file.base, file.relativePath));
  const viteKeyOf = (file: DialectFile): string =>
    call.base || keyedByImporter ? keyFrom(from, file) : fromRoot(file);

  const asset = /^(raw|url)(=true|=)?$/.exec(call.query)?.[1];
  const inlined = asset === 'raw' || (asset === 'url' && !context.host.emitsAssets);
  const moduleOf = search.modules(
    call.eager ? 'import' : 'import()',
    call.import,
    call.eager ? 'eager' : 'async',
    call.query,
  );

  function valueOf(file: DialectFile, order: number): Value {
    if (call.keysOnly) return { kind: 'string', text: '', path: file.path };
    if (!inlined) return moduleOf(file, order);
    if (call.import !== '*' && call.import !== 'default') {
      throw new WildcardError(`?${asset} has only a default export, so "import" must be "default" or "*".`);
    }
    const text: Value = {
      kind: 'string',
      text: asset === 'raw' ? disk.text(file.entry.real) : fromRoot(file),
      path: file.path,
    };
    const value: Value = call.import === '*' ? { kind: 'object', plain: true, members: [['default', text]] } : text;
    return call.eager ? value : { kind: 'later', value };
  }

  const missing = call.patterns.find(
    (pattern) => pattern.startsWith('/') && statKind(path.join(root, literalPrefix(pattern))) !== 'folder',
  );
  const warning =
    missing &&
    `"${missing}" matches nothing, as ${root} has no such folder. If Vite's root is another one, give it as the "viteRoot" option.`;
  const members = (): [string, Value][] => files.map((file, at) => [viteKeyOf(file), valueOf(file, at)]);
  return search.result(files, () => ({ kind: 'object', plain: true, members: members() }), warning);
}
