// What `init` knows of a host.

export const NAME = 'babel-plugin-wildcard';

/** How a host gets its adapter, which is the entry `NAME/entry`. */
export type Adapter = { readonly entry: string } & (
  | { readonly kind: 'item'; /** The path to a list in its config. */ readonly list: readonly string[] }
  /** An item among the plugins of each call to esbuild's API. */
  | { readonly kind: 'call' }
  /** `withWildcard` goes around the whole config. */
  | { readonly kind: 'wrapper' }
  /** New files, by name. If one is there already, the user gets their lines to add. */
  | { readonly kind: 'files'; readonly files: Readonly<Record<string, string>> }
  /** It is for the user to add. */
  | { readonly kind: 'lines'; readonly where: string; readonly lines: string }
);

export interface Host {
  readonly name: string;
  /** It runs only tests, and so compiles nothing that is shipped. */
  readonly isTestRunner?: true;
  /** It compiles sources as they are run, and writes nothing. Beside one of these test runners, it only serves that. */
  readonly hook?: { readonly testRunners: readonly string[] };
  /** Any of these dependencies shows it, as does a config. */
  readonly packages?: readonly string[];
  /** These show it only among the `dependencies`. A library has react-native among its others, and builds nothing with Metro. */
  readonly appPackages?: readonly string[];
  /** This package reads its config too, so beside that the config alone shows nothing. */
  readonly sharesConfigWith?: string;
  /** A dependency shows it only beside this file. */
  readonly beside?: string;
  /** These frameworks bring their own copy, which doesn't read the package's config. */
  readonly unless?: readonly string[];
  /** Each place where it looks for its config. A name that ends in `.*` has any script's extension. */
  readonly configs?: readonly string[];
  /** Another host's configs, which it reads if it has none. */
  readonly fallback?: readonly string[];
  /** It has no config of its own. The package's scripts and settings that have this text stand for one. */
  readonly text?: RegExp;
  /** Its key in package.json. */
  readonly key?: string;
  /** The config to make, if it has none. */
  readonly newConfig?: string;
  /** The package whose version counts, and the least version that our adapter works with. */
  readonly least?: readonly [name: string, version: string];
  /** A production install has it if one of these `packages` is in `dependencies`, and loads its config by this command. */
  readonly production?: { readonly packages?: readonly string[]; readonly command: RegExp };
  /** It runs Babel, and our plugin there is enough: where the package has one of `with`, and none of `without`. */
  readonly oneLine?: { readonly with?: readonly string[]; readonly without?: readonly string[] };
  /** It needs our plugin in the Babel config, whether or not it has an adapter. */
  readonly needsPlugin?: true;
  readonly adapter?: Adapter;
}
