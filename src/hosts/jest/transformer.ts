// Stands in for each of the user's transformers, and adds the digest of a file's matches to its cache key.
import { randomUUID } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { codeOf } from '../../errors';
import { hash } from '../../disk/io';
import { hostOf } from '../../project/host';
import { markAdapted } from '../../warnings';
import { load } from '../../project/installed';
import { surveyForJest, type Upstream } from './question';

interface Options {
  readonly config: { readonly rootDir: string };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
}

type Step<Result> = (source: string, filename: string, options: Options) => Result;

interface Transformer {
  readonly canInstrument?: boolean;
  readonly process?: Step<unknown>;
  readonly processAsync?: Step<unknown>;
  readonly getCacheKey?: Step<string>;
  readonly getCacheKeyAsync?: Step<Promise<string>>;
}

type Module = Transformer & {
  default?: Module;
  createTransformer?(config: object): Transformer | Promise<Transformer>;
};

markAdapted(hostOf('babel-jest'));

async function open({ path, config }: Upstream): Promise<Transformer> {
  let loaded: Module;
  try {
    loaded = load(path);
  } catch (error) {
    if (codeOf(error) !== 'ERR_REQUIRE_ESM' && codeOf(error) !== 'ERR_REQUIRE_ASYNC_MODULE') throw error;
    loaded = await import(pathToFileURL(path).href);
  }
  const module = loaded.default ?? loaded;
  return module.createTransformer ? module.createTransformer(config) : module;
}

async function createTransformer(upstream: Upstream): Promise<object> {
  const inner = await open(upstream);
  const forward = <Result>(step: Step<Result> | undefined): Step<Result> | undefined =>
    step &&
    ((source, filename, options) =>
      step.call(inner, source, filename, { ...options, transformerConfig: upstream.config } as Options));

  const ownKey: Step<string> = (source, filename, options) =>
    hash([source, filename, options.configString, options.instrument].join('\0'));
  const key = forward(inner.getCacheKey) ?? ownKey;
  const asyncKey = forward(inner.getCacheKeyAsync) ?? key;

  function withDigest(base: string, ...[source, filename, options]: Parameters<Step<string>>): string {
    const { digest, unsure } = surveyForJest(
      source,
      filename,
      options.config.rootDir,
      upstream,
      options.supportsStaticESM,
    );
    // Options that are hidden inside a custom transformer could match anything, so such a file is compiled each time.
    return unsure ? hash(base + randomUUID()) : digest === '' ? base : hash(base + digest);
  }

  return {
    canInstrument: inner.canInstrument,
    process: forward(inner.process),
    processAsync: forward(inner.processAsync),
    getCacheKey: (...args) => withDigest(key(...args), ...args),
    getCacheKeyAsync: async (...args) => withDigest(await asyncKey(...args), ...args),
  } satisfies Transformer;
}

export default { createTransformer };
