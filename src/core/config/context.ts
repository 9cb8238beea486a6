import type { Babel } from '../lazy';
import type { Settings } from '../options';
import type { Alias } from './alias';
import type { Host } from './host';

/** The host's settings, as its adapter reports them. They are JSON, so that they can travel in Babel's `caller`. */
export interface HostSettings {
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
  /** The endings that it tries for a name, in order, if any has a suffix: `web.js`, `js`. */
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
  /** The extension that the project's own imports have, for code that a person will keep. */
  readonly importExt?: 'strip' | 'js' | 'keep';
  /** With `importExt` as `js`, the extensions of the sources whose imports end in `.jsx` instead. */
  readonly keptAsJsx?: readonly string[];
  /** Only for the host's cache key. */
  readonly digest?: string;
}

/** All that the resolver knows about the file that holds a wildcard. */
export interface BabelContext {
  /** Absolute. Babel may be given code with no file name. */
  readonly importer: string | undefined;
  /** Babel's. */
  readonly root: string;
  readonly cwd: string;
  readonly settings: Settings;
  /** The folder that an option's relative paths start from, which depends on the config that set it. */
  readonly startOf: (name: 'alias' | 'viteRoot') => string;
  /** The nearest package.json, which may hold options. */
  readonly packageJson: string | undefined;
  readonly host: Host;
  /** An adapter has told us the host's settings, and keeps its cache fresh. */
  readonly adapted: boolean;
  readonly hostSettings: HostSettings;
  /** babel-plugin-module-resolver's options, if it is there. */
  readonly moduleResolver: Readonly<Record<string, unknown>> | undefined;
  /** What the rest of the Babel config does to this file. */
  readonly output: { readonly commonJs: boolean; readonly keepsDynamicImport: boolean };
  /** How the importer's own relative imports end, if they all have an extension. */
  readonly neighbourExt?: () => 'js' | 'keep' | undefined;
  /** What is imported as a type is written out too, for a compiler that will check it. */
  readonly writesTypes?: boolean;
  /** Returns the Babel whose parser reads the members. */
  readonly babel: () => Babel;
}

export type FileContext = BabelContext & { readonly importer: string };

/** All in a context that can bear on a pattern's members, besides the importer's own path. */
export function listContextFacts(context: BabelContext): unknown[] {
  const { settings, host, hostSettings, moduleResolver, root, cwd, output, writesTypes } = context;
  const folders = [root, cwd, context.startOf('alias')];
  return [settings, host, { ...hostSettings, digest: null }, moduleResolver, folders, output, writesTypes];
}
