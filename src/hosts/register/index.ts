// @babel/register keys its cache by a file's time and its options. So a file with wildcards gets their digest among
// its options, for as long as it takes to compile it.
import Module from 'node:module';
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import { expireIndex } from '../../disk/freshness';
import { INSTALLED } from '../../disk/paths';
import { callerWith } from '../../project/handover';
import { load, resolveFrom } from '../../project/installed';
import type { Scene } from '../../project/search';
import { nodePath, userConditions } from '../node/settings';
import type * as Digest from './digest';

type Options = TransformOptions & { cache?: boolean; extensions?: string[] };

interface Setup {
  readonly options: Options;
  readonly extensions: readonly string[];
  readonly scene: Scene;
}

const TOLD = { conditions: ['node', 'require', ...userConditions()], modules: nodePath() };
const internals = Module as unknown as { _cache: unknown; prototype: { load(filename: string): void } };
const programCache = internals._cache;
/** @babel/register keeps Babel, its config and its plugins in a module cache of its own. */
let babelCache: unknown;
let given: Setup | undefined;
/** The digest among @babel/register's options, while its hook is on. */
let current: string | undefined;
let surveyor: typeof Digest | undefined;
let busy = false;
/** How many modules are loading, one inside the next. */
let depth = 0;

const loadModule = internals.prototype.load;
internals.prototype.load = function (filename) {
  if (internals._cache !== programCache) babelCache ??= internals._cache;
  // Each outermost `require` counts as a build.
  if (depth === 0) expireIndex();
  if (busy) suspend();
  else if (given && internals._cache !== babelCache) prepare(filename, given);
  depth++;
  try {
    loadModule.call(this, filename);
  } finally {
    depth--;
  }
};

const upstream = load(resolveFrom('@babel/register', process.cwd()));

function apply(options: Options, digest: string): void {
  const caller = callerWith({ ...TOLD, digest }, options.caller);
  current = digest;
  (upstream.default ?? upstream)({ ...options, caller });
}

/** A survey may load the Babel config and its plugins, which must not be compiled on the way. */
function suspend(): void {
  if (current !== undefined) upstream.revert();
  current = undefined;
}

function setupOf(written: Options): Setup {
  const options = { ...written, caller: { name: '@babel/register', ...written.caller } };
  const { extensions = ['.js', '.jsx', '.es6', '.es', '.mjs', '.cjs'], ...babelOptions } = options;
  delete babelOptions.cache;
  return { options, extensions, scene: { ...TOLD, babelOptions } };
}

function prepare(filename: string, { options, extensions, scene }: Setup): void {
  const isDefaultScope = options.only === undefined && options.ignore === undefined;
  if (!extensions.includes(path.extname(filename)) || (isDefaultScope && INSTALLED.test(filename))) return;
  const cache = internals._cache;
  let digest = '';
  // In the program's cache, Babel and every preset would load a second time, which is most of a warm start.
  [busy, internals._cache] = [true, babelCache ?? cache];
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    digest = (surveyor ??= require('./digest') as typeof Digest).digestOf(filename, scene);
  } finally {
    [busy, internals._cache] = [false, cache];
    if (digest !== current) apply(options, digest);
  }
}

/** Takes the options of @babel/register. Loading this module calls it once with none, as loading that one does. */
function register(options: object = {}): void {
  given = setupOf({ ...options });
  apply(given.options, '');
}

register.revert = (): void => {
  given = undefined;
  suspend();
};
register.default = register;
// Node finds the named exports of a CommonJS file by this very form.
module.exports.revert = register.revert;
register();

export = register;
