// @babel/register keys its cache by a file's time and its options. So a file with wildcards gets their digest among
// its options, for as long as it takes to compile it.
import Module from 'node:module';
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import { callerWith } from '../project/context';
import { readSource } from '../disk/io';
import { survey } from '../survey';
import { sniff } from '../survey/sniff';
import { load, resolveFrom } from '../project/installed';

type Options = TransformOptions & { cache?: boolean; extensions?: string[] };
type Register = ((options: Options) => void) & { revert(): void };

const loaded = load(resolveFrom('@babel/register', process.cwd()));
const upstream: Register = Object.assign((options: Options) => (loaded.default ?? loaded)(options), {
  revert: loaded.revert,
});
let given: Options | undefined;
let current = '';
let busy = false;

function apply(options: Options, digest: string): void {
  const caller = callerWith({ digest }, { name: '@babel/register', ...options.caller });
  current = digest;
  upstream({ ...options, caller });
}

function prepare(filename: string, options: Options): void {
  const babelOptions = { ...options };
  delete babelOptions.cache;
  delete babelOptions.extensions;
  const extensions = options.extensions ?? ['.js', '.jsx', '.es6', '.es', '.mjs', '.cjs'];
  const isDefaultScope = options.only === undefined && options.ignore === undefined;
  if (!extensions.includes(path.extname(filename)) || (isDefaultScope && /[\\/]node_modules[\\/]/.test(filename)))
    return;
  const source = readSource(filename) ?? '';
  const { patterns, folders, obscure } = sniff(source);
  if (patterns.length + folders.length === 0 && !obscure) return current === '' ? undefined : apply(options, '');

  let digest = '';
  // The survey loads the Babel config and its plugins, which must not be compiled on the way.
  upstream.revert();
  busy = true;
  try {
    const caller = { name: '@babel/register', ...options.caller };
    ({ digest } = survey({ source, filename, scene: { babelOptions: { ...babelOptions, caller } } }));
  } finally {
    busy = false;
    apply(options, digest);
  }
}

const modules = Module.prototype as unknown as { load(filename: string): void };
const loadModule = modules.load;
// While it compiles, @babel/register loads Babel's config and plugins into a module cache of its own.
const cacheNow = (): unknown => (Module as unknown as { _cache: unknown })._cache;
const programCache = cacheNow();
modules.load = function (filename) {
  if (given && !busy && cacheNow() === programCache) prepare(filename, given);
  loadModule.call(this, filename);
};

/** Takes the options of @babel/register. Loading this module calls it once with none, as loading that one does. */
function register(options: object = {}): void {
  given = { ...options };
  apply(given, '');
}

register.revert = (): void => {
  given = undefined;
  upstream.revert();
};
register.default = register;
// Node finds the named exports of a CommonJS file by this very form.
module.exports.revert = register.revert;
register();

export = register;
