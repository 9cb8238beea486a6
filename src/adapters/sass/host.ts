// Sass gives an importer no way to name a folder as a dependency. So our Vite plugin and our webpack loader find our
// importers in the user's options, and swap them for ones that report to the host.
import { pathToFileURL } from 'node:url';
import type { HostSettings } from '../../core/config';
import { isRecord } from '../../core/guards';
import type { Importer } from '../../service';

/** A pattern in a stylesheet, with what its matches rest on. */
export interface SassWildcard extends Omit<Importer, 'onStale'> {
  readonly importer: string;
  readonly specifier: string;
}

export interface SassHost {
  readonly settings?: HostSettings;
  /** The host has an importer of its own for `file:` URLs, which is to load the members. */
  readonly loadsFiles?: boolean;
  /** It is called for a pattern that is in error too, since a change to the folder may mend that. */
  follow(wildcard: SassWildcard): void;
}

/** By an importer's `canonicalize`, since Vite copies the objects of its config but not the functions. */
export const importerFactories = new WeakMap<object, (host: SassHost) => object>();

export const MEMBER = 'wildcard-file:';

export function findFileUrl(url: string): URL | null {
  return url.startsWith(MEMBER) ? pathToFileURL(decodeURIComponent(url.slice(MEMBER.length))) : null;
}

export function connectImporters(importers: readonly unknown[], host: SassHost): unknown[] {
  return importers.flatMap((importer) => {
    if (!isRecord(importer)) return [importer];
    // Sass gives every file: URL to the first importer of this kind, and then the host's would see none.
    if (host.loadsFiles && importer.findFileUrl === findFileUrl) return [];
    return [importerFactories.get(importer.canonicalize as object)?.(host) ?? importer];
  });
}
