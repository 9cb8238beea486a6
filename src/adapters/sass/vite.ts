// Vite's own Sass importer moves each `url()` to suit the file that it came from, but only in the files that it loads.
import { pathToFileURL } from 'node:url';
import type { HostSettings } from '../../core/config';
import { isRecord, isString, listOf } from '../../core/guards';

/** By an importer's `canonicalize`, since Vite copies the objects of its config but not the functions. */
export const underVite = new WeakMap<object, HostSettings>();

export const MEMBER = 'wildcard-file:';

export function findFileUrl(url: string): URL | null {
  return url.startsWith(MEMBER) ? pathToFileURL(decodeURIComponent(url.slice(MEMBER.length))) : null;
}

export function lendToVite(preprocessorOptions: object = {}, { root, aliases }: HostSettings): void {
  for (const options of Object.values(preprocessorOptions).filter(isRecord)) {
    if (!Array.isArray(options.importers)) continue;
    const modules = listOf(options.loadPaths).filter(isString);
    for (const { canonicalize } of options.importers.filter(isRecord)) {
      if (typeof canonicalize === 'function') underVite.set(canonicalize, { root, aliases, modules });
    }
    // Sass gives every file: URL to the first importer of this kind, and then Vite's would see none.
    options.importers = options.importers.filter((importer) => importer?.findFileUrl !== findFileUrl);
  }
}
