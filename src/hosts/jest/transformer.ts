// Goes before each of the user's transformers, and hands it the source with its wildcards written out.
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expireIndex } from '../../disk/freshness';
import { hash } from '../../disk/io';
import { orNothing } from '../../errors';
import { expand, type Expansion, type Job, withInlineMap } from '../../expand';
import { markAdapted } from '../../project/handover';
import { ownVersion } from '../../project/installed';

import { isScriptFile } from '../../disk/paths';
import type { Scene } from '../../project/search';
import { withAnswers } from '../../survey';
import { mayHideWildcards, probeConfig, watchOptions } from './hidden-options';
import { Ledger } from './ledger';
import { resolverOf } from './resolver';
import { isPackage, sceneOf, type Setup, type Upstream } from './setup';
import { isKnown, type Options, type Step, type Transformer, Upstreams } from './upstream';

// A file that only its own transformer can parse is left to the plugin, and is never cached.
markAdapted('Jest');
markAdapted('Metro');

function transformerFor(setup: Setup, upstreams: Upstreams): Transformer {
  const ledger = new Ledger(setup);
  let last: { id: string; expansion: Expansion } | undefined;
  let canInstrument = false;
  // A transformer serves one project, so its scenes are few.
  const scenes = new Map<string, Scene>();

  function sceneFor({ config, supportsStaticESM }: Options, upstream: Upstream | undefined): Scene {
    const id = `${upstream?.[0]} ${supportsStaticESM}`;
    if (!scenes.has(id)) scenes.set(id, sceneOf(config, upstream, supportsStaticESM));
    return scenes.get(id)!;
  }

  function begin(
    source: string,
    filename: string,
    given: Options,
    isKey: boolean,
  ): { expansion: Expansion; inner?: Transformer; options: Options } {
    const upstream: Upstream | undefined = upstreams.find(filename, given.config);
    const inner = upstream && upstreams.open(upstream);
    const options = { ...given, transformerConfig: upstream?.[2] };
    const id = `${filename}\0${source}`;
    // What is compiled must be what the key was made of, though the folder may have changed since.
    if (isKey || last?.id !== id) {
      const scene = sceneFor(given, upstream);
      const place = { filename, scene };
      const isCustom = inner && !isKnown(upstream[1]) && !isPackage('next', upstream[1]) && isScriptFile(filename);
      const checksTypes = scene.host?.startsWith('ts-jest') && /\.[cm]?tsx?$/.test(filename);
      const job: Job = {
        filename,
        scene,
        source: path.extname(filename) === '.json' ? '' : source,
        isWholeFile: true,
        tracksChanges: true,
        types: checksTypes ? 'written' : undefined,
        resolve: resolverOf(given.config, scene, filename),
      };
      const plain = isCustom && !mayHideWildcards(given.config) ? orNothing(() => expand(job)) : undefined;
      const config = isCustom ? () => probeConfig(place, inner, options) : undefined;
      const expansion = plain?.found.digest === '' ? plain : expand({ ...job, config });
      if (expansion.found.digest !== '')
        ledger.learn(filename, withAnswers(place, expansion.found).scene, given.config.rootDir);
      last = { id, expansion };
    }
    return { expansion: last.expansion, inner, options };
  }

  function keyOf(
    base: string | undefined,
    { found }: Expansion,
    ...[source, filename, options]: Parameters<Step<string>>
  ): string {
    const key =
      base ??
      hash([source, filename, options.configString, options.instrument, options.supportsStaticESM].join('\0'), 32);
    if (found.digest === '') return key;
    return hash(key + (found.syntaxError ? randomUUID() : found.digest + ownVersion()), 32);
  }

  function codeOf(source: string, { write }: Expansion): string {
    const written = write();
    return !written ? source : written.movesColumns ? withInlineMap(written) : written.code;
  }

  return {
    // Jest reads this just after each file is processed.
    get canInstrument() {
      return canInstrument;
    },
    getCacheKey(source, filename, given) {
      const it = begin(source, filename, given, true);
      return keyOf(it.inner?.getCacheKey?.(source, filename, it.options), it.expansion, source, filename, given);
    },
    async getCacheKeyAsync(source, filename, given) {
      const it = begin(source, filename, given, true);
      const base = it.inner?.getCacheKeyAsync
        ? await it.inner.getCacheKeyAsync(source, filename, it.options)
        : it.inner?.getCacheKey?.(source, filename, it.options);
      return keyOf(base, it.expansion, source, filename, given);
    },
    process(source, filename, given) {
      const it = begin(source, filename, given, false);
      const code = codeOf(source, it.expansion);
      const stop = watchOptions(filename, given.config);
      try {
        return it.inner ? it.inner.process!(code, filename, it.options) : { code };
      } finally {
        stop();
        canInstrument = it.inner?.canInstrument ?? false;
      }
    },
    async processAsync(source, filename, given) {
      const it = begin(source, filename, given, false);
      const code = codeOf(source, it.expansion);
      const { inner } = it;
      const compile = async (): Promise<unknown> =>
        inner ? (inner.processAsync ?? inner.process!).call(inner, code, filename, it.options) : { code };
      const stop = watchOptions(filename, given.config);
      const result = await compile().finally(stop);
      // In a turn of its own, so that no other file's result comes between.
      await setImmediate();
      canInstrument = it.inner?.canInstrument ?? false;
      return result;
    },
  };
}

/** Jest 29.4 and later wait for the result. Those before use it as it is. */
function createTransformer(setup: Setup): object {
  // Jest creates its transformers afresh for each test file.
  expireIndex();
  const upstreams = new Upstreams(setup.written);
  const then = (resolve: (it: Transformer) => void, reject: (error: unknown) => void): unknown =>
    upstreams.openEarly().then(() => resolve(transformerFor(setup, upstreams)), reject);
  return Object.assign(transformerFor(setup, upstreams), { then });
}

export default { createTransformer };
