// Goes before each of the user's transformers, and hands it the source with its wildcards written out.
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { TransformedSource, TransformOptions } from '@jest/transform';
import type { HostContext } from '../../core/config';
import { ignoreAnyError } from '../../core/errors';
import { Disk, hash, isScriptFile } from '../../core/fs';
import {
  createFreshnessCheck,
  dependsOnFolders,
  listen,
  ownBuild,
  Service,
  withAnswers,
  withInlineMap,
} from '../../service';
import type { TransformInput, TransformResult } from '../../service';
import { mayHideWildcards, probeOptions, watchOptions } from './hidden-options';
import { ImporterIndex } from './importer-index';
import { createResolver } from './resolver';
import { extrasByTransformer, keepWhile, wrapScriptTransformer } from './script-transformer';
import { createHostContext, isPackage, type JestSetup, type Upstream } from './setup';
import { isKnown, type Transformer, Upstreams } from './upstream';

// Jest creates its transformers afresh for each test file, so the service and the indexes must outlast them.
const service = new Service({ sharesPluginCache: true });
const importerIndexes = new Map<string, ImporterIndex>();

type GetCacheKey = (...args: [string, string, TransformOptions]) => string | Promise<string>;

/** Until the result is called, the plugin adds no generation to a key. Ours has the digest of this file's own wildcards. */
const announceKey = (filename: string): (() => void) => listen(filename, () => undefined);

function codeOf(source: string, { write }: TransformResult): string {
  const written = write();
  return !written ? source : written.movesColumns ? withInlineMap(written) : written.code;
}

function wrapTransformers(setup: JestSetup, upstreams: Upstreams): Transformer {
  const importerIndex = importerIndexes.get(setup.folder) ?? new ImporterIndex(setup, service);
  importerIndexes.set(setup.folder, importerIndex);
  let last: { id: string; expansion: TransformResult } | undefined;
  let canInstrument = false;
  // A transformer serves one Jest project, so there are only a few host contexts.
  const hostContexts = new Map<string, HostContext>();

  function getHostContext({ config, supportsStaticESM }: TransformOptions, upstream?: Upstream): HostContext {
    const id = `${upstream?.[0]} ${supportsStaticESM}`;
    if (!hostContexts.has(id)) hostContexts.set(id, createHostContext(config, upstream, supportsStaticESM));
    return hostContexts.get(id)!;
  }

  function begin(
    source: string,
    filename: string,
    given: TransformOptions,
    isKey: boolean,
  ): { expansion: TransformResult; inner?: Transformer; options: TransformOptions } {
    const upstream: Upstream | undefined = upstreams.find(filename, given.config);
    const inner = upstream && upstreams.open(upstream);
    const options = { ...given, transformerConfig: upstream?.[2] };
    const id = `${filename}\0${source}`;
    // The code is compiled from the same analysis that the cache key was made from, even if the folder has changed
    // since.
    if (isKey || last?.id !== id) {
      const hostContext = getHostContext(given, upstream);
      const isCustom = inner && !isKnown(upstream[1]) && !isPackage('next', upstream[1]) && isScriptFile(filename);
      const checksTypes = hostContext.host?.startsWith('ts-jest') && /\.[cm]?tsx?$/.test(filename);
      const disk = new Disk(service.cache);
      const input: TransformInput = {
        disk,
        filename,
        hostContext,
        source: path.extname(filename) === '.json' ? '' : source,
        isWholeFile: true,
        types: checksTypes ? 'written' : undefined,
        resolve: createResolver(given.config, hostContext, filename),
      };
      const plain =
        isCustom && !mayHideWildcards(given.config) ? ignoreAnyError(() => service.transform(input)) : undefined;
      const findBabelOptions = isCustom ? () => probeOptions(input, inner, options) : undefined;
      const expansion = plain?.found.digest === '' ? plain : service.transform({ ...input, findBabelOptions });
      const { found } = expansion;
      const hostSettings = { hostContext: withAnswers(hostContext, found), rootDir: given.config.rootDir };
      if (found.digest !== '') importerIndex.recordContext(filename, found, disk, hostSettings);
      if (dependsOnFolders(found)) keepWhile(filename, createFreshnessCheck(found, disk));
      last = { id, expansion };
    }
    return { expansion: last.expansion, inner, options };
  }

  function toCacheKey(
    base: string | undefined,
    { found }: TransformResult,
    ...[source, filename, options]: Parameters<GetCacheKey>
  ): string {
    const key =
      base ??
      hash([source, filename, options.configString, options.instrument, options.supportsStaticESM].join('\0'), 32);
    if (found.digest === '') return key;
    return hash(key + (found.syntaxError ? randomUUID() : found.digest + ownBuild()), 32);
  }

  const transformer: Transformer = {
    // Jest reads this just after each file is processed.
    get canInstrument() {
      return canInstrument;
    },
    getCacheKey(source, filename, given) {
      const job = begin(source, filename, given, true);
      const stop = announceKey(filename);
      try {
        const base = job.inner?.getCacheKey?.(source, filename, job.options);
        return toCacheKey(base, job.expansion, source, filename, given);
      } finally {
        stop();
      }
    },
    async getCacheKeyAsync(source, filename, given) {
      const job = begin(source, filename, given, true);
      const getKey: GetCacheKey | undefined = job.inner?.getCacheKeyAsync ?? job.inner?.getCacheKey;
      const stop = announceKey(filename);
      try {
        const base = await getKey?.call(job.inner, source, filename, job.options);
        return toCacheKey(base, job.expansion, source, filename, given);
      } finally {
        stop();
      }
    },
    process(source, filename, given) {
      const job = begin(source, filename, given, false);
      const code = codeOf(source, job.expansion);
      const stop = watchOptions(filename, given.config);
      try {
        return job.inner ? job.inner.process!(code, filename, job.options) : { code };
      } finally {
        stop();
        canInstrument = job.inner?.canInstrument ?? false;
      }
    },
    async processAsync(source, filename, given) {
      const job = begin(source, filename, given, false);
      const code = codeOf(source, job.expansion);
      const { inner, options } = job;
      const compile = async (): Promise<TransformedSource> =>
        inner ? (inner.processAsync?.(code, filename, options) ?? inner.process!(code, filename, options)) : { code };
      const stop = watchOptions(filename, given.config);
      const result = await compile().finally(stop);
      // Jest reads `canInstrument` just after this returns. Waiting a turn keeps another file's result from coming in
      // between.
      await setImmediate();
      canInstrument = job.inner?.canInstrument ?? false;
      return result;
    },
  };
  extrasByTransformer.set(transformer, {
    findInner(filename, config) {
      const upstream = upstreams.find(filename, config);
      return upstream && upstreams.open(upstream);
    },
    expand: (source, filename, given) => codeOf(source, begin(source, filename, given, true).expansion),
  });
  return transformer;
}

/** Jest 29.4 and later wait for the result. Those before use it as it is. */
function createTransformer(setup: JestSetup): object {
  service.invalidate();
  const upstreams = new Upstreams(setup.written);
  const ready = wrapScriptTransformer();
  const then = (resolve: (transformer: Transformer) => void, reject: (error: unknown) => void): unknown =>
    Promise.all([ready, upstreams.openEarly()]).then(() => resolve(wrapTransformers(setup, upstreams)), reject);
  return Object.assign(wrapTransformers(setup, upstreams), { then });
}

export default { createTransformer };
