import type { Exports } from '../exports';
import type { Reason } from './files/scan';
import type { FolderIndex } from './folder-index';
import type { Selection, Value } from './members/values';

/** How an importer uses a wildcard. */
export interface Usage {
  /** False where only named members were selected. */
  readonly takesAll: boolean;
  /** It binds the whole object, and never refers to it. */
  isUnused(): boolean;
}

/** A specifier, or another tool's call, whose files have been found. */
export interface Wildcard {
  /** The folders that it starts in. */
  readonly bases: readonly string[];
  /** What is left of the typed path below the base. A dialect has none. */
  readonly pattern?: string;
  /**
   * The alias as the user typed it. It is set if we wrote a relative path instead, so that an adapter can ask its host
   * whether the two agree.
   */
  readonly hostPrefix?: string;
  /** Other importers of the pattern may share it. A dialect has none. */
  readonly index?: FolderIndex;
  /** Reads what its files export. A dialect has no use for that. */
  readonly exports?: Exports;
  /** The matched files, as paths from the importer's folder. */
  files(): readonly string[];
  /** What was seen and left, likewise. */
  passedOver(): readonly { readonly path: string; readonly reason: Reason }[];
  /** The key that a file at this absolute path would have, if the pattern would match it. A dialect can't say. */
  predictKey?(file: string): string | undefined;
  select(selection: Selection): Value;
  /** Says why an object with these keys lacks another, or what may have been meant. `above` has the keys that lead to it. A dialect can't say. */
  adviseOnAbsent?(key: string, keys: readonly string[], above: readonly string[]): string;
  /** About the values that were selected. */
  warnings(values: readonly Value[], usage: Usage): string[];
}
