// What one file says of its own exports, as plain data.

/** A name of the file's own, or one that it takes from another module. `imported` is `*` for that whole module. */
export type Binding = { readonly local: string } | { readonly from: string; readonly imported: string };

export interface Summary {
  /**
   * `compiled` is CommonJS that marks itself `__esModule` and surely has no default. `script` has no sign of either
   * module system. `unknown` can't be read or parsed.
   */
  readonly format: 'module' | 'commonjs' | 'compiled' | 'script' | 'unknown';
  /** Why the format is `unknown`. */
  readonly failure?: string;
  /** A binding from another module may yet turn out to be a type. */
  readonly values: ReadonlyMap<string, Binding>;
  readonly types: ReadonlyMap<string, Binding>;
  readonly stars: readonly { readonly from: string; readonly typesOnly: boolean }[];
  /** The specifiers that may load when it does. */
  readonly loads: readonly string[];
  /** It has a statement that the erasing of types would leave. */
  readonly runs: boolean;
  /**
   * It has a directive such as `'use client'`, or does more than import and export names, so skipping it could change
   * the program.
   */
  readonly acts: boolean;
}

export const UNKNOWN: Summary = {
  format: 'unknown',
  values: new Map(),
  types: new Map(),
  stars: [],
  loads: [],
  runs: true,
  acts: true,
};
