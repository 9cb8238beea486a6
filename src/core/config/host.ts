import { isDeclarationFile, isScriptFile } from '../fs';
import { isString, listOf } from '../guards';
import type { Options } from '../options';
import type { HostSettings } from './context';

/** What we know of the tool that will load the generated code. */
export interface Host {
  /** The name for messages. */
  readonly name: string;
  /** It reads sources where they lie, rather than their compiled copies. */
  readonly inPlace?: boolean;
  /** It is Node, whose ES modules take URLs, and JSON only with an attribute. */
  readonly isNode?: boolean;
  /** It is one of our own tools, which builds for no platform. */
  readonly isTool?: boolean;
  /** Its members are declaration files, which stand for the scripts that they describe. */
  readonly readsDeclarations?: boolean;
  /** The extension that it wants, where that isn't the file's own. */
  readonly importExt?: 'strip' | 'js' | 'keep';
  /** The extensions of the sources whose imports end in `.jsx` where others end in `.js`. */
  readonly keptAsJsx?: readonly string[];
  /** The code is for a person to keep, so it names members by the alias that was typed. */
  readonly keepsAliases?: boolean;
  /** It renames every file that it compiles to `.js`. */
  readonly renamesAll?: boolean;
  /** Whether the code has `require`, where that doesn't depend on the importer. */
  readonly hasRequire?: boolean;
  /** Characters of a file name that it has no way to spell. */
  readonly unspellable?: RegExp;
  /** Spells a path that the host would otherwise misread. */
  readonly escape?: (path: string) => string;
  /** The dialect that it compiles by itself. */
  readonly dialect?: Options['dialects'][number];
  /** It can mock a module by looking at its exports. */
  readonly automocks?: boolean;
  /** It turns `?url` into an emitted asset by itself, given a rule. */
  readonly emitsAssets?: boolean;
  /** What it calls a folder's entry file. */
  readonly indexNames?: readonly string[];
  /** Before the traversal, it records where each function is in the source, and fails on one that is nowhere. */
  readonly mapsSourceFirst?: boolean;
  /** It picks among pin.png and pin@2x.png by itself. */
  readonly picksScale?: boolean;
  readonly platforms?: readonly string[];
  /** The platform being built. */
  readonly platform?: string;
  /** How its cache is kept fresh with no adapter, unless it asks for the generation. */
  readonly withoutAdapter?: 'virtual module' | 'watch' | 'stop' | 'stop if watching';
  /** For a host under which the build may stop: the line to add. */
  readonly adapter?: string;
}

export const METRO_PLATFORMS = ['ios', 'android', 'native', 'web'];

const webpack: Host = {
  name: 'webpack',
  inPlace: true,
  dialect: 'webpack',
  emitsAssets: true,
  unspellable: /[!?\\]/,
  escape: (path) => path.replaceAll('#', '\0#'),
  withoutAdapter: 'virtual module',
};
const rollup: Host = { name: 'Rollup', inPlace: true, hasRequire: false };
const vite: Host = { ...rollup, name: 'Vite', dialect: 'vite', unspellable: /[?\\]/ };
const jestHost: Host = { name: 'Jest', inPlace: true, automocks: true };
const wrap = (entry: string, file: string): string =>
  `module.exports = require('babel-plugin-wildcard/${entry}').withWildcard(config) to ${file}`;

const metro: Host = {
  name: 'Metro',
  mapsSourceFirst: true,
  hasRequire: true,
  picksScale: true,
  platforms: METRO_PLATFORMS,
  withoutAdapter: 'stop',
  adapter: wrap('metro', 'metro.config.js'),
};
const next: Host = {
  ...webpack,
  name: 'Next.js',
  escape: undefined,
  unspellable: /[!?#\\]/,
  adapter: wrap('next', 'next.config.js (Next.js 16 or later)'),
};

/** By the name of Babel's caller. The names with no package are those that our adapters give. */
const HOSTS = new Map<unknown, Host>([
  ['babel-loader', webpack],
  ['rspack', { ...webpack, name: 'Rspack' }],
  ['next', next],
  ['next-babel-turbo-loader', next],
  ['next-babel-loader', next],
  [
    'parcel',
    {
      name: 'Parcel',
      inPlace: true,
      withoutAdapter: 'stop',
      adapter: `"transformers": { "*.{js,mjs,cjs,jsx,ts,tsx}": ["./node_modules/babel-plugin-wildcard/parcel.js", "..."] } to .parcelrc`,
    },
  ],
  ['esbuild', { name: 'esbuild', inPlace: true, hasRequire: true }],
  ['unbundled', { name: 'esbuild', renamesAll: true }],
  ['node', { name: 'Node', inPlace: true, isNode: true }],
  ['babel-jest', { ...jestHost, adapter: wrap('jest', 'jest.config.js (Jest 27 or later)') }],
  ['ts-jest', { ...jestHost, importExt: 'strip' }],
  ['ts-jest-esm', { ...jestHost, importExt: 'js' }],
  ['metro', metro],
  ['metro-with-context', { ...metro, dialect: 'webpack' }],
  [
    '@rollup/plugin-babel',
    {
      ...rollup,
      withoutAdapter: 'stop if watching',
      adapter: `wildcard() from 'babel-plugin-wildcard/rollup' to Rollup's plugins, in place of the Babel plugin`,
    },
  ],
  ['tool', { name: 'babel-wildcard', inPlace: true, hasRequire: true, isTool: true }],
  ['source', { name: 'Node', isTool: true, keepsAliases: true }],
  ['bundled-source', { name: 'your bundler', isTool: true, inPlace: true, keepsAliases: true }],
  ['declarations', { name: 'TypeScript', isTool: true, readsDeclarations: true }],
  ['sass', { name: 'Sass', inPlace: true, indexNames: ['_index', 'index'] }],
  ['rollup', rollup],
  ['vite', vite],
  ['vite-dev', { ...vite, name: "Vite's dev server", unspellable: /[#?\\]/ }],
  ['@babel/cli', { name: '@babel/cli', renamesAll: true, withoutAdapter: 'watch' }],
  ['@babel/register', { name: '@babel/register', inPlace: true, hasRequire: true }],
  ['babelify', { name: 'browserify', inPlace: true, hasRequire: true, withoutAdapter: 'watch' }],
]);

/** A host's extensions for scripts, without their first dot, if any has a suffix, as `.web.js` does and `.d.ts` doesn't. */
export function suffixesOf(extensions: readonly string[] = []): string[] {
  const endings = extensions
    .map((ext) => ext.replace(/^\./, ''))
    .filter((ext) => isScriptFile(`a.${ext}`) && !isDeclarationFile(`a.${ext}`));
  return endings.some((ending) => ending.includes('.')) ? [...new Set(endings)] : [];
}

export function identifyCaller(caller: Readonly<Record<string, unknown>>, hostSettings: HostSettings = {}): Host {
  const name = hostSettings.host ?? caller.name;
  // A framework may give babel-loader another name, as Docusaurus does, but the rest of its caller stays.
  const isBabelLoader = 'target' in caller && 'supportsTopLevelAwait' in caller;
  const listed = HOSTS.get(name) ?? (isBabelLoader ? webpack : { name: isString(name) ? name : 'Node' });
  const { importExt, keptAsJsx } = hostSettings;
  const known = importExt ? { ...listed, importExt, keptAsJsx } : listed;
  const host = hostSettings.mainFiles ? { ...known, indexNames: [...hostSettings.mainFiles, 'index'] } : known;
  if (!host.platforms && !hostSettings.platforms) return host;
  if (!host.platforms) return { ...host, platforms: hostSettings.platforms, platform: hostSettings.platform };
  // Expo always turns on Metro's own require.context. Its Jest preset calls itself Metro, but has no `isDev`.
  const dialect = 'isDev' in caller || 'routerRoot' in caller ? 'webpack' : host.dialect;
  const platform = hostSettings.platform ?? (isString(caller.platform) ? caller.platform : undefined);
  const platforms = [...new Set([...(hostSettings.platforms ?? host.platforms), ...listOf(platform)])];
  return { ...host, dialect, platform, platforms };
}
