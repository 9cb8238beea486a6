import nodePath, { type PlatformPath } from 'node:path';
import { WildcardError } from '../errors';

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

export function withSlashes(file: string, path: PlatformPath = nodePath): string {
  return path.sep === '/' ? file : file.replaceAll(path.sep, '/');
}

/** The way from a folder to a target, as a specifier spells it: `.`, `./a` or `../a`. */
export function relativePath(from: string, target: string, path: PlatformPath = nodePath): string {
  const relative = path.relative(from, target);
  if (path.isAbsolute(relative)) {
    throw new WildcardError(`No relative import can reach ${target} from ${from}. Keep both on one drive.`);
  }
  const slashed = withSlashes(relative, path);
  return slashed === '' ? '.' : isRelative(slashed) ? slashed : `./${slashed}`;
}

/** Node's path functions are slow enough to show in a profile, so this moves each folder once, not each file. */
function byFolder(move: (folder: string) => string): (relative: string) => string {
  let [folder, prefix] = ['', ''];
  return (relative) => {
    const cut = relative.lastIndexOf('/') + 1;
    if (relative.slice(0, cut) !== folder) prefix = move((folder = relative.slice(0, cut)));
    return prefix + relative.slice(cut);
  };
}

/** Turns a file's relative path from one folder into its relative path from another. */
export function relativeFrom(to: string, from: string, path: PlatformPath = nodePath): (relative: string) => string {
  return byFolder((folder) => `${relativePath(to, path.join(from, folder), path)}/`);
}

export function absolutePaths(from: string, relatives: readonly string[]): string[] {
  return relatives.map(byFolder((folder) => nodePath.join(from, folder)));
}

export function isInside(folder: string, target: string, path: PlatformPath = nodePath): boolean {
  const relative = path.relative(folder, target);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** A folder, then each one above it. */
export function* upwards(folder: string, path: PlatformPath = nodePath): Generator<string> {
  for (let at = folder, last; at !== last; last = at, at = path.dirname(at)) yield at;
}

/** A leading dot starts no extension: `.env` has none. */
export function splitName(name: string): { stem: string; ext: string } {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? { stem: name.slice(0, dot), ext: name.slice(dot + 1) } : { stem: name, ext: '' };
}

export function nfc(text: string): string {
  return /[\u0300-\uffff]/.test(text) ? text.normalize('NFC') : text;
}

export function byCodeUnit(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function isScriptExtension(ext: string): boolean {
  return /^([cm]?[jt]s|[jt]sx|es6?)$/.test(ext);
}

export const isScriptFile = (file: string): boolean => isScriptExtension(splitName(file).ext);

export const isTypeScriptFile = (file: string): boolean => /\.[cm]?tsx?$/.test(file);
export const isComponentFile = (file: string): boolean => /\.(vue|svelte|astro)$/.test(file);
export const isDeclarationFile = (file: string): boolean => /\.d\.[cm]?ts$/.test(file);
export const withoutScriptExtension = (file: string): string => (isScriptFile(file) ? splitName(file).stem : file);

/** A file, as an import by hand names it. */
export const importName = (file: string): string =>
  isScriptFile(file) ? withoutScriptExtension(withSlashes(file)).replace(/\/index$/, '') : withSlashes(file);

/** Matches the absolute path of a file in an installed package. */
export const INSTALLED = /[\\/]node_modules[\\/]/;

export const lineEndOf = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? '\n';
