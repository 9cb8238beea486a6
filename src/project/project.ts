import type { Babel } from '../exports/parser';
import type { Settings } from '../options';
import type { Host } from './host';

export type Alias =
  | { readonly prefix: string; readonly targets: readonly string[]; readonly exact?: boolean }
  | { readonly source: string; readonly flags: string; readonly targets: readonly string[]; readonly exact?: boolean };

/** What a host knows, as its adapter tells it. It is JSON, so that it can travel in Babel's `caller`. */
export interface Told {
  /** A key of the table of hosts, where the name of Babel's caller doesn't tell. */
  readonly host?: string;
  /** The folder that `/` means to the host. */
  readonly root?: string;
  /** The first that matches wins. One that is `exact` stands for single modules, and so leads to no base. */
  readonly aliases?: readonly Alias[];
  /** The host resolves what Babel has left, so module-resolver's aliases come before these. */
  readonly isAfterBabel?: boolean;
  /** Folders in which a bare path is tried: absolute, or names to look for upwards. `node_modules` is first, if not listed. */
  readonly modules?: readonly string[];
  /** Aliases that are tried only after those folders. */
  readonly fallbacks?: readonly Alias[];
  /** What it calls a folder's entry file, besides `index`. */
  readonly mainFiles?: readonly string[];
  /** For a name with no extension, it tries these before the plain file: `web`, for a.web.js. */
  readonly suffixes?: readonly string[];
  /** A tsconfig.json to use in place of the nearest. */
  readonly tsconfig?: string;
  /** Whether the file is loaded as a native ES module, where its name and package don't settle that. */
  readonly isModule?: boolean;
  /** For the `exports` and `imports` of a package.json. */
  readonly conditions?: readonly string[];
  readonly platforms?: readonly string[];
  /** The platform being built. */
  readonly platform?: string;
  /** Only for the host's cache key. */
  readonly digest?: string;
}

/** All that the resolver knows about the place where a wildcard stands. */
export interface Project {
  /** Absolute. Babel may be given code with no file name. */
  readonly importer: string | undefined;
  /** Babel's. */
  readonly root: string;
  readonly cwd: string;
  readonly settings: Settings;
  /** Where the paths in a setting start, which goes by the config that gave it. */
  readonly startOf: (name: 'alias' | 'viteRoot') => string;
  /** The nearest package.json, which may hold options. */
  readonly home: string | undefined;
  readonly host: Host;
  /** An adapter keeps the host's cache fresh. */
  readonly adapted: boolean;
  readonly told: Told;
  /** babel-plugin-module-resolver's options, if it is there. */
  readonly moduleResolver: Readonly<Record<string, unknown>> | undefined;
  /** What the rest of the Babel config does to this file. */
  readonly output: { readonly commonJs: boolean; readonly keepsDynamicImport: boolean };
  /** What is imported as a type is written out too, for a compiler that will check it. */
  readonly writesTypes?: boolean;
  /** Its parser reads the members. */
  readonly babel: () => Babel;
}

export type Located = Project & { readonly importer: string };
