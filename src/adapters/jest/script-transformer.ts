// A transformer can't decline a file, or take back a result that Jest keeps in memory by the file's time. We need both,
// so we wrap the class by which Jest calls transformers.
import type { TransformOptions } from '@jest/transform';
import { WildcardError } from '../../core/errors';
import { append } from '../../core/guards';
import { once } from '../../core/lazy';
import { findRunning } from './running';
import type { JestProjectConfig } from './setup';
import type { Transformer } from './upstream';

/** What our transformer offers besides Jest's interface. */
export interface Extras {
  /** The transformer that Jest would use for a file without us. */
  findInner(filename: string, config: JestProjectConfig): Transformer | undefined;
  /** Writes out the wildcards of a file that has no such transformer. */
  expand(source: string, filename: string, options: TransformOptions): string;
}

type Entry = { readonly transformer: Transformer } | null;

/** What we use of Jest's class. It is the same from Jest 27 to 30. */
interface ScriptTransformer {
  readonly _config: TransformOptions['config'];
  /** Each key starts with a file's path. */
  readonly _cache?: { readonly transformedFiles?: Map<string, unknown> };
  _getTransformer(filename: string): Entry;
  shouldTransform(filename: string): boolean;
  transform(filename: string, ...rest: unknown[]): unknown;
  transformAsync(filename: string, ...rest: unknown[]): unknown;
  transformSource(filename: string, source: string, options: TransformOptions): unknown;
  transformSourceAsync(filename: string, source: string, options: TransformOptions): unknown;
}

export const extrasByTransformer = new WeakMap<Transformer, Extras>();
const checksByFile = new Map<string, (() => boolean)[]>();

/** Makes Jest compile a file again, the next time that it is loaded after this check has failed. */
export const keepWhile = (filename: string, isCurrent: () => boolean): void =>
  append(checksByFile, filename, isCurrent);

function dropStaleResults(prototype: ScriptTransformer): void {
  // Jest has one for each project.
  const memories = new Set<Map<string, unknown>>();

  function forget(filename: string): void {
    checksByFile.delete(filename);
    for (const memory of memories) for (const key of memory.keys()) if (key.startsWith(filename)) memory.delete(key);
  }

  for (const name of ['transform', 'transformAsync'] as const) {
    const original = prototype[name];
    prototype[name] = function (filename, ...rest) {
      memories.add(this._cache!.transformedFiles!);
      if (checksByFile.get(filename)?.some((isCurrent) => !isCurrent())) forget(filename);
      return original.call(this, filename, ...rest);
    };
  }
}

/** Our pattern matches every file. This shows Jest what it would see for each of them without us. */
function mirrorInnerTransformers(prototype: ScriptTransformer): void {
  const getEntry = prototype._getTransformer;

  prototype._getTransformer = function (filename) {
    const entry = getEntry.call(this, filename);
    const extras = entry && extrasByTransformer.get(entry.transformer);
    if (!extras) return entry;
    const inner = extras.findInner(filename, this._config);
    // Jest then strips the file's types itself, and keeps its lines under coverage.
    if (!inner) return null;
    // Jest waits for a transformer only if it has no `process`.
    const withoutProcess = (): Transformer => Object.create(entry.transformer, { process: { value: undefined } });
    return inner.process ? entry : { ...entry, transformer: withoutProcess() };
  };

  // A file with no transformer may still have wildcards. Jest makes its cache key from the text that it is given here.
  for (const name of ['transformSource', 'transformSourceAsync'] as const) {
    const original = prototype[name];
    prototype[name] = function (filename, source, options) {
      const entry = this.shouldTransform(filename) ? getEntry.call(this, filename) : null;
      const extras = entry && extrasByTransformer.get(entry.transformer);
      const isLeftToJest = extras && !extras.findInner(filename, this._config);
      const code = isLeftToJest ? extras.expand(source, filename, { ...options, config: this._config }) : source;
      return original.call(this, filename, code, options);
    };
  }
}

/** Jest doesn't export the class, so it is reached through an instance. */
export const wrapScriptTransformer = once(async (): Promise<void> => {
  type Package = { createScriptTransformer(config: object): Promise<ScriptTransformer> };
  for (const { createScriptTransformer } of findRunning<Package>('@jest/transform')) {
    // Jest 26, of which another tool may have loaded a part, has no such function.
    if (!createScriptTransformer) continue;
    const instance = await createScriptTransformer({ transform: [] });
    if (!instance._cache?.transformedFiles || !instance._getTransformer)
      throw new WildcardError("withWildcard doesn't know this version of Jest. Upgrade babel-plugin-wildcard.");
    const prototype: ScriptTransformer = Object.getPrototypeOf(instance);
    dropStaleResults(prototype);
    mirrorInnerTransformers(prototype);
  }
});
