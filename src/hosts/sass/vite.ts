// Vite's own Sass importer moves each `url()` to suit the file that it came from, but only in the files that it loads.
import { isRecord, isString, listOf } from '../../guards';
import type { Told } from '../../project/project';

/** By an importer's `canonicalize`, since Vite copies the objects of its config but not the functions. */
export const underVite = new WeakMap<object, Told>();

export function lendToVite(preprocessorOptions: object = {}, { root, aliases }: Told): void {
  for (const { importers, loadPaths } of Object.values(preprocessorOptions).filter(isRecord)) {
    for (const { canonicalize } of listOf(importers).filter(isRecord)) {
      if (typeof canonicalize === 'function')
        underVite.set(canonicalize, { root, aliases, modules: listOf(loadPaths).filter(isString) });
    }
  }
}
