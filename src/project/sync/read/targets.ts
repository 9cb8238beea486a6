// Where a list's paths lead.
import path from 'node:path';
import { ignoreUserError } from '../../../core/errors';
import { byName, isDeclarationFile, isScriptFile, nfc, splitName, withoutScriptExtension } from '../../../core/fs';
import { derived } from '../../../core/lazy';
import type { Place } from '../../../core/resolve/base/aliases';
import { findPlaces } from '../../../core/resolve/base/locate';
import { findModule } from '../../../core/resolve/base/modules';
import { decodeSpecifier, isForeign, splitSpecifier } from '../../../core/resolve/glob/specifier';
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
export const canLoad = (file: string, { script }: ListFile): boolean => script.isTypeScript || !isDeclarationFile(file);

export function findFile(specifier: string, listFile: ListFile): string | undefined {
  const { context, disk } = listFile;
  const found = foundFiles(context);
  if (!found.has(specifier) && !isForeign(specifier)) {
    const find = (typed: string): string | undefined => findModule(typed, context, disk);
    const file = find(specifier) ?? find(decodeSpecifier(splitSpecifier(specifier).path));
    found.set(specifier, file !== undefined && canLoad(file, listFile) ? file : undefined);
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
