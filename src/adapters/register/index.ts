// @babel/register keys its cache by a file's time and its options. So a file with wildcards gets their digest among
// its options, for as long as it takes to compile it.
import Module from 'node:module';
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import { callerWith, type HostContext } from '../../core/config';
import { INSTALLED } from '../../core/fs';
import { load, resolveFrom } from '../../service';
import { nodePath, userConditions } from '../node/settings';
import type * as Digest from './digest';

type RegisterOptions = TransformOptions & { cache?: boolean; extensions?: string[] };

interface Registration {
  readonly options: RegisterOptions;
  readonly extensions: readonly string[];
  readonly hostContext: HostContext;
}

const HOST_SETTINGS = { conditions: ['node', 'require', ...userConditions()], modules: nodePath() };
const internals = Module as unknown as { _cache: unknown; prototype: { load(filename: string): void } };
const programCache = internals._cache;
/** @babel/register keeps Babel, its config and its plugins in a module cache of its own. */
let babelCache: unknown;
let given: Registration | undefined;
/** The digest among @babel/register's options, while its hook is on. */
let current: string | undefined;
let analyzer: typeof Digest | undefined;
let busy = false;
/** How many modules are loading, one inside the next. */
let depth = 0;

const loadModule = internals.prototype.load;
internals.prototype.load = function (filename) {
  if (internals._cache !== programCache) babelCache ??= internals._cache;
  // Each outermost `require` counts as a build.
  if (depth === 0) analyzer?.service.invalidate();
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

function apply(options: RegisterOptions, digest: string): void {
  const caller = callerWith({ ...HOST_SETTINGS, digest }, options.caller);
  current = digest;
  (upstream.default ?? upstream)({ ...options, caller });
}

/**
 * Turns @babel/register's hook off. An analysis may load the Babel config and its plugins, which must not be compiled.
 */
function suspend(): void {
  if (current !== undefined) upstream.revert();
  current = undefined;
}

function setupOf(written: RegisterOptions): Registration {
  const options = { ...written, caller: { name: '@babel/register', ...written.caller } };
  const { extensions = ['.js', '.jsx', '.es6', '.es', '.mjs', '.cjs'], ...babelOptions } = options;
  delete babelOptions.cache;
  return { options, extensions, hostContext: { ...HOST_SETTINGS, babelOptions } };
}

function prepare(filename: string, { options, extensions, hostContext }: Registration): void {
  const isDefaultScope = options.only === undefined && options.ignore === undefined;
  if (!extensions.includes(path.extname(filename)) || (isDefaultScope && INSTALLED.test(filename))) return;
  const cache = internals._cache;
  let digest = '';
  // In the program's cache, Babel and every preset would load a second time, which is most of a warm start.
  [busy, internals._cache] = [true, babelCache ?? cache];
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    digest = (analyzer ??= require('./digest') as typeof Digest).readDigest(filename, hostContext);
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
