// The lines of a barrel whose files are gone.
import path from 'node:path';
import { ignoreUserError } from '../../core/errors';
import { nameOf } from '../../core/exports/module';
import { type Disk, isScriptFile, nfc, splitName, statKind, TEST } from '../../core/fs';
import { findPlaces } from '../../core/resolve/base/locate';
import { isForeign, splitSpecifier } from '../../core/resolve/glob/specifier';
import type { Wildcard } from '../../core/resolve/wildcard';
import type { Barrel, SyncContext } from './barrel';
import type { WildcardComment } from './comments';
import { assignedExport, type Line, requiredBy } from './statements';

const ASSET =
  /\.(json5?|css|s[ac]ss|less|svg|png|jpe?g|gif|webp|avif|vue|svelte|astro|mdx?|html|txt|ya?ml|wasm|node|graphql|gql)$/i;

/** The absolute paths that a specifier may stand for, before any extension is tried. */
export function readPaths(specifier: string, { context }: Barrel, disk: Disk): string[] {
  const typed = splitSpecifier(specifier).path;
  const places = isForeign(typed)
    ? []
    : (ignoreUserError(() => [...findPlaces(typed, context, disk)].flatMap(([it]) => it)) ?? []);
  // The last resort for a pattern is a folder beside the importer, but a bare specifier in a line means a package.
  const own = typed.startsWith('.')
    ? places
    : places.filter((it) => it.from !== path.dirname(context.importer) || it.pattern !== typed);
  return own.flatMap(({ from, pattern }) => (from === undefined ? [] : path.resolve(from, pattern)));
}

/** Whether anything is there that some tool might load for this path, whatever its extension. */
export function mayExist(target: string, disk: Disk): boolean {
  const name = nfc(path.basename(target));
  const stem = `${isScriptFile(name) ? splitName(name).stem : name}.`;
  const isLoadable = (file: string): boolean => !TEST.test(file) && !/\.(css|s[ac]ss|less|mdx?|snap|map)$/.test(file);
  const entries = ignoreUserError(() => disk.peek(path.dirname(target)));
  // Where the system ignores case, the file may be there under another one.
  const answers = (entry: string): boolean =>
    entry.toLowerCase().startsWith(stem.toLowerCase()) &&
    !entry
      .slice(stem.length)
      .replace(/^(d|ios|android|native|web)\./, '')
      .includes('.') &&
    statKind(path.join(path.dirname(target), stem + entry.slice(stem.length))) === 'file';
  return (
    !entries ||
    statKind(target) === 'file' ||
    entries.some((entry) => isLoadable(entry.name) && answers(entry.name)) ||
    (ignoreUserError(() => disk.peek(target)) ?? []).some(
      (entry) => /^(index\.|package\.json$)/.test(entry.name) && isLoadable(entry.name),
    )
  );
}

/** The key that the missing file at a path had, if the pattern would have matched it and git doesn't ignore it. */
export function predictDeadKey(
  target: string,
  wildcard: Wildcard,
  barrel: Barrel,
  { git }: SyncContext,
): string | undefined {
  const isTest = TEST.test(`${path.basename(target)}.js`);
  const exts = barrel.script.isTypeScript ? ['ts', 'tsx'] : ['js', 'jsx'];
  const sources =
    barrel.script.isTypeScript && /\.[cm]?js$/.test(target)
      ? [target.replace(/js$/, 'ts'), target.replace(/js$/, 'tsx')]
      : [target];
  const files =
    isScriptFile(target) || ASSET.test(target)
      ? sources
      : exts.flatMap((ext) => [`${target}.${ext}`, ...(isTest ? [] : [path.join(target, `index.${ext}`)])]);
  const keys = files.map((file) => wildcard.predictKey?.(file));
  // A file that git ignores may only have yet to be generated.
  return files.some((file) => git.ignores(file)) ? undefined : keys.find((key) => key !== undefined);
}

const letters = (name: string): string => name.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();

/** Whether a line is the one that would be written for a file with this key, so that nothing is lost by removing it. */
export function isAsWritten(
  { node }: Line,
  key: string,
  { form }: WildcardComment,
  kind: 'merge' | 'whole' | 'named',
): boolean {
  if (form === 'import') return node.type === 'ImportDeclaration';
  if (form === 'require')
    return assignedExport(node)?.key === key && requiredBy(assignedExport(node)?.value) !== undefined;
  if (kind === 'merge') return node.type === 'ExportAllDeclaration' && node.exportKind !== 'type';
  const [only, ...others] = node.type === 'ExportNamedDeclaration' && node.exportKind !== 'type' ? node.specifiers : [];
  if (!only || others.length > 0 || nameOf(only.exported) !== key) return false;
  if (only.type !== 'ExportSpecifier') return kind === 'whole';
  return (
    kind === 'named' && only.exportKind !== 'type' && ['default', letters(key)].includes(letters(nameOf(only.local)))
  );
}
