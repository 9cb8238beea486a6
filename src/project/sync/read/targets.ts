// Where a list's paths lead, and which of them lead nowhere any more.
import path from 'node:path';
import { ignoreUserError } from '../../../core/errors';
import {
  byName,
  type Entry,
  isDeclarationFile,
  isScriptFile,
  nfc,
  splitName,
  statKind,
  withoutScriptExtension,
} from '../../../core/fs';
import { listOf } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import type { Place } from '../../../core/resolve/base/aliases';
import { findPlaces } from '../../../core/resolve/base/locate';
import { findModule } from '../../../core/resolve/base/modules';
import { isTest } from '../../../core/resolve/files/unmeant';
import { decodeSpecifier, isForeign, splitSpecifier } from '../../../core/resolve/glob/specifier';
import type { Wildcard } from '../../../core/resolve/wildcard';
import type { Git } from '../../git';
import type { ListFile } from './file';

export const ASSET =
  /\.(json5?|css|s[ac]ss|less|svg|png|jpe?g|gif|webp|avif|vue|svelte|astro|mdx?|html|txt|ya?ml|wasm|node|graphql|gql)$/i;
/** Besides scripts, the files that some tools try for a path with no extension. */
export const ALSO_TRIED = /\.(json|node|vue|svelte|coffee)$/;

/** A matched file's real path. */
export function memberFile({ file, disk }: ListFile, member: { readonly path: string }): string {
  const slash = member.path.lastIndexOf('/');
  const folder = path.resolve(file, '..', member.path.slice(0, slash));
  const name = member.path.slice(slash + 1);
  return byName(disk.peek(folder)).get(nfc(name))?.real ?? path.join(folder, name);
}

// The context is the same for each text of one file in one run, so a check of the new text finds few files again.
const foundFiles = derived<ListFile['context'], Map<string, string | undefined>>(() => new Map());

/** A declaration that is left behind gives JavaScript nothing to load. */
const canLoad = (file: string, { script }: ListFile): boolean => script.isTypeScript || !isDeclarationFile(file);

export function findFile(specifier: string, barrel: ListFile): string | undefined {
  const { context, disk } = barrel;
  const found = foundFiles(context);
  if (!found.has(specifier) && !isForeign(specifier)) {
    const find = (typed: string): string | undefined => findModule(typed, context, disk);
    const file = find(specifier) ?? find(decodeSpecifier(splitSpecifier(specifier).path));
    found.set(specifier, file !== undefined && canLoad(file, barrel) ? file : undefined);
  }
  return found.get(specifier);
}

/** The same for a file's variants for each platform, and for scripts that differ only in their extensions. */
export function identify(file: string, { context: { settings, host } }: ListFile): string {
  const { stem, ext } = splitName(withoutScriptExtension(file));
  const isVariant = isScriptFile(file) && (settings.platforms ?? host.platforms)?.includes(ext);
  return isVariant ? stem : withoutScriptExtension(file);
}

/** The absolute paths that a specifier may stand for, before any extension is tried. */
export function listTargets(specifier: string, { context, disk }: ListFile): string[] {
  const typed = splitSpecifier(specifier).path;
  const findAll = (): Place[] => [...findPlaces(typed, context, disk)].flatMap(([places]) => places);
  const places = isForeign(typed) ? [] : (ignoreUserError(findAll) ?? []);
  // The last resort for a pattern is a folder beside the importer, but a bare specifier in a line means a package.
  const own = typed.startsWith('.')
    ? places
    : places.filter(({ from, pattern }) => from !== path.dirname(context.importer) || pattern !== typed);
  return own.flatMap(({ from, pattern }) => (from === undefined ? [] : path.resolve(from, pattern)));
}

/** By their names in lower case, less any extension and platform, the files that an import may load. */
const indexLoadable = derived((entries: readonly Entry[]): Map<string, string> => {
  const loadable = entries.filter(({ name }) => (isScriptFile(name) || ALSO_TRIED.test(name)) && !isTest(name));
  const stemOf = (name: string): string => splitName(name).stem.replace(/\.(d|ios|android|native|web)$/, '');
  // Of files with one name, the last counts, and a declaration is the least of them.
  loadable.sort((a, b) => Number(isDeclarationFile(b.name)) - Number(isDeclarationFile(a.name)));
  return new Map(loadable.map(({ name }) => [stemOf(name).toLowerCase(), name.slice(stemOf(name).length)]));
});

/** Whether anything is there that some tool might load for this path. */
export function mayExist(target: string, barrel: ListFile): boolean {
  const list = (folder: string): readonly Entry[] | undefined => ignoreUserError(() => barrel.disk.peek(folder));
  const [beside, inside] = [list(path.dirname(target)), list(target) ?? []];
  if (!beside || statKind(target) === 'file') return true;
  const stem = withoutScriptExtension(target);
  const ending = indexLoadable(beside).get(nfc(path.basename(stem)).toLowerCase());
  const isLoadable = ending !== undefined && canLoad(stem + ending, barrel);
  // Where the system ignores case, the file may be there under another one.
  if (isLoadable && (stem === target || isScriptFile(stem + ending)) && statKind(stem + ending) === 'file') return true;
  return indexLoadable(inside).has('index') || byName(inside).has('package.json');
}

/** The files that a path may have led to. */
function guessFiles(target: string, { script }: ListFile): string[] {
  if (script.isTypeScript && /\.[cm]?js$/.test(target))
    return [target.replace(/js$/, 'ts'), target.replace(/js$/, 'tsx'), target];
  if (isScriptFile(target) || ASSET.test(target)) return [target];
  const namesTest = isTest(`${path.basename(target)}.js`);
  const exts = script.isTypeScript ? ['ts', 'tsx'] : ['js', 'jsx'];
  return exts.flatMap((ext) => [`${target}.${ext}`, ...(namesTest ? [] : [path.join(target, `index.${ext}`)])]);
}

/** A file that the pattern would have matched, and that is gone. */
export interface GoneFile {
  readonly file: string;
  readonly key: string;
}

/** Of these specifiers, those whose files are gone. A file that git ignores may only have yet to be generated. */
export function findGone(
  specifiers: Iterable<string>,
  wildcard: Wildcard,
  barrel: ListFile,
  git: Git,
): Map<string, GoneFile> {
  const unresolved = [...specifiers].flatMap((specifier) => {
    const targets = findFile(specifier, barrel) === undefined ? listTargets(specifier, barrel) : [];
    if (targets.some((target) => mayExist(target, barrel))) return [];
    const files = targets.flatMap((target) => guessFiles(target, barrel));
    const [gone] = files.flatMap((file) => listOf(wildcard.predictKey?.(file)).map((key) => ({ file, key })));
    return gone ? { specifier, files, gone } : [];
  });
  // Beside TypeScript sources, git may ignore every script as their output. That says nothing about one path.
  const sampleOf = (file: string): string[] =>
    barrel.script.isTypeScript && /\.[cm]?js$/.test(file)
      ? [path.join(path.dirname(file), `any${path.extname(file)}`)]
      : [];
  const ignored = git.findIgnored(unresolved.flatMap(({ files }) => [...files, ...files.flatMap(sampleOf)]));
  const mayBeGenerated = (file: string): boolean =>
    ignored.has(file) && !sampleOf(file).some((sample) => ignored.has(sample));
  const kept = unresolved.filter(({ files }) => !files.some(mayBeGenerated));
  return new Map(kept.map(({ specifier, gone }) => [specifier, gone]));
}
