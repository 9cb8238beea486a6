import type { Settings } from '../options';
import type { Alias } from '../resolve/base/aliases';
import type { Host } from './host';

/** All that the resolver knows about the place where a wildcard stands. */
export interface Project {
  /** Absolute. Babel may be given code with no file name. */
  readonly importer: string | undefined;
  readonly root: string;
  readonly settings: Settings;
  readonly host: Host;
  /** An adapter keeps the host's cache fresh. */
  readonly adapted: boolean;
  /** The bundler's own, from its adapter. */
  readonly hostAliases: readonly Alias[];
  /** babel-plugin-module-resolver's options, if it is there. */
  readonly moduleResolver: Readonly<Record<string, unknown>> | undefined;
  readonly cwd: string;
  /** What the rest of the Babel config does to this file. */
  readonly output: { readonly commonJs: boolean; readonly keepsDynamicImport: boolean };
}

export type Located = Project & { readonly importer: string };
