import type { Options } from '../options';

/** What we know of the tool that will load the generated code. */
export interface Host {
  /** The name for messages. */
  readonly name: string;
  /** It reads sources where they lie, rather than their compiled copies. */
  readonly inPlace?: boolean;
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
  /** It turns `?url` into an emitted asset by itself, given a rule. */
  readonly emitsAssets?: boolean;
  /** What it calls a folder's entry file. */
  readonly indexNames?: readonly string[];
  /** Before the traversal, it records where each function is in the source, and fails on one that is nowhere. */
  readonly mapsSourceFirst?: boolean;
  readonly platforms?: readonly string[];
  /** The platform being built. */
  readonly platform?: string;
  /** For a host with a cache: the line that keeps it fresh. */
  readonly adapter?: string;
}

const webpack: Host = {
  name: 'webpack',
  inPlace: true,
  dialect: 'webpack',
  emitsAssets: true,
  unspellable: /[!?\\]/,
  escape: (path) => path.replaceAll('#', '\0#'),
  adapter: `customize: require.resolve('babel-plugin-wildcard/webpack') to babel-loader's options`,
};
const rollup: Host = { name: 'Rollup', inPlace: true, hasRequire: false };
const vite: Host = { ...rollup, name: 'Vite', dialect: 'vite', unspellable: /[?\\]/ };
const wrap = (entry: string, file: string): string =>
  `module.exports = require('babel-plugin-wildcard/${entry}').withWildcard(config) to ${file}`;

/** By the name of Babel's caller. The names with no package are those that our adapters give. */
const HOSTS = new Map<string | undefined, Host>([
  ['babel-loader', webpack],
  ['rspack', { ...webpack, name: 'Rspack' }],
  ['babel-jest', { name: 'Jest', inPlace: true, adapter: wrap('jest', 'jest.config.js') }],
  [
    'metro',
    {
      name: 'Metro',
      mapsSourceFirst: true,
      hasRequire: true,
      platforms: ['ios', 'android', 'native', 'web'],
      adapter: wrap('metro', 'metro.config.js'),
    },
  ],
  ['@rollup/plugin-babel', { ...rollup, adapter: `wildcard() from 'babel-plugin-wildcard/rollup' to the plugins` }],
  ['tool', { name: 'babel-wildcard', inPlace: true, hasRequire: true }],
  ['sass', { name: 'Sass', inPlace: true, indexNames: ['_index', 'index'] }],
  ['rollup', rollup],
  ['vite', vite],
  ['vite-dev', { ...vite, name: "Vite's dev server", unspellable: /[#?\\]/ }],
  ['@babel/cli', { name: '@babel/cli', renamesAll: true }],
  [
    '@babel/register',
    {
      name: '@babel/register',
      inPlace: true,
      hasRequire: true,
      adapter: `require('babel-plugin-wildcard/register') in place of require('@babel/register')`,
    },
  ],
  ['babelify', { name: 'browserify', inPlace: true, hasRequire: true }],
]);

export function hostOf(caller: string | undefined, platform?: string): Host {
  const host = HOSTS.get(caller) ?? { name: caller ?? 'Node' };
  return host.platforms ? { ...host, platform } : host;
}
