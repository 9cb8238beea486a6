import type { Exports } from '../exports';
import type { Options, Settings } from '../options';
import type { Reason } from './files/scan';
import type { FolderIndex } from './folder-index';
import type { Form } from './members/modules';
import type { Selection, Value } from './members/values';

/** How a wildcard of our own syntax was read, for the checks on it. */
export interface Scanned {
  readonly specifier: string;
  readonly importer: string;
  readonly form: Form;
  /** It is `./dir`, for `./dir/*`. */
  readonly isBare: boolean;
  /** The options in its query, and the `rest`, which is the host's. */
  readonly query: { readonly settings: Settings; readonly rest: string };
  readonly options: Options;
  /** Other importers of the pattern may share it. */
  readonly index: FolderIndex;
  /** Each file's own exports decide what is taken from it. */
  readonly readsExports: boolean;
  /** Says why an object with these keys lacks another, or what may have been meant. `above` has the keys that lead to it. */
  adviseOnAbsent(key: string, keys: readonly string[], above: readonly string[]): string;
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
  /** Reads what its files export. A dialect has no use for that. */
  readonly exports?: Exports;
  /** The matched files, as paths from the importer's folder. */
  files(): readonly string[];
  /** What was seen and left, likewise. */
  passedOver(): readonly { readonly path: string; readonly reason: Reason }[];
  /** The key that a file at this absolute path would have, if the pattern would match it. A dialect can't say. */
  predictKey?(file: string): string | undefined;
  select(selection: Selection): Value;
  /** A dialect has none. */
  readonly scanned?: Scanned;
  /** A dialect's own. */
  readonly warning?: string;
}
