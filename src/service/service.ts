// One object for each build or server. It owns what is remembered between sources, and the watchers.
import { Cache } from '../core/cache';
import type { FileContext } from '../core/config';
import { Disk } from '../core/fs';
import { changeCase, once } from '../core/lazy';
import type { Wildcard } from '../core/resolve/wildcard';
import { runAsync, runSync, type Task } from '../core/task';
import { type Analysis, type AnalyzeInput, emptyAnalysis, type ResolvedImport } from './analysis';
import { pluginCache } from './bridge';
import type { WatchOptions } from './folder-watcher';
import { type Importer, ImporterWatcher } from './importer-watcher';
import type * as SourceParser from './parse-source';
import { hasNoWildcard, prefilter } from './prefilter';
import type { TransformInput, Written } from './write';

export interface ServiceOptions extends WatchOptions {
  /** The host runs the Babel plugin too, which must see the same files as we do. */
  readonly sharesPluginCache?: boolean;
  /** A change may be seen up to a second late, as under bare Babel. */
  readonly mayBeLate?: boolean;
}

export interface TransformResult {
  /** Give the host its dependencies before calling `write`, which may throw, or the host never recovers. */
  readonly found: Analysis;
  /** Gives `undefined` where there is nothing to change, or where only the host can parse the source. */
  write(except?: readonly ResolvedImport[]): Written | undefined;
}

// Most sources are dismissed by their text, so the resolver loads with the first one that isn't.
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const loadParser = once((): typeof SourceParser => require('./parse-source'));

/** Loads now those of our own files that would otherwise wait until they are needed. */
export const preload = (): void => [loadParser, changeCase].forEach((load) => load());

/** The writers of the virtual modules that babel-loader's output asks for. */
export const virtualModules = (): Pick<typeof SourceParser, 'writeFacade' | 'writeVirtualModule'> => loadParser();

/** Throws if a pattern that `Service.resolve` gave is surely wrong. */
export const checkPattern: typeof SourceParser.checkPattern = (...args) => loadParser().checkPattern(...args);

/** For hosts that take a map only as a comment. */
export const withInlineMap = ({ code, map }: Written): string => `${code}\n//# sourceMappingURL=${map().toUrl()}\n`;

const toResult = (input: TransformInput, found: Analysis): TransformResult => ({
  found,
  write: (except) => (found.scripts.length === 0 ? undefined : loadParser().write(input, found, except)),
});

export class Service {
  readonly cache: Cache;
  private readonly importers: ImporterWatcher;
  /** Until the host has shown that it says when files may have changed, everything is checked for each source. */
  private checksEachSource: boolean;

  constructor(options: ServiceOptions = {}) {
    this.cache = options.sharesPluginCache ? pluginCache : new Cache();
    this.importers = new ImporterWatcher(this.cache, options);
    this.checksEachSource = !options.mayBeLate;
  }

  /** Says that a build begins, or that the host's own watcher, which may poll where ours can't, saw a path change. */
  invalidate(changed?: string): void {
    this.checksEachSource = false;
    // A Babel plugin beside the adapter may yet compile a file that we couldn't parse.
    for (const cache of [this.cache, pluginCache]) cache.invalidate();
    if (changed !== undefined) this.importers.report(changed);
  }

  transform(input: TransformInput): TransformResult {
    return toResult(input, this.analyze(input));
  }

  /** The same, for hosts that can wait: for a Babel config that is an ES module, or for their own resolver. */
  async transformAsync(input: TransformInput): Promise<TransformResult> {
    return toResult(input, await this.analyzeAsync(input));
  }

  /** Finds a source's wildcards, what they depend on, and the digest of their matches. */
  analyze(input: AnalyzeInput): Analysis {
    return runSync(this.createAnalysis(input));
  }

  analyzeAsync(input: AnalyzeInput): Promise<Analysis> {
    return runAsync(this.createAnalysis(input));
  }

  /** Calls the importer's `onStale` whenever its matches change. A later call with the same id replaces this one. */
  watch(id: string, importer: Importer): void {
    this.importers.track(id, importer);
  }

  /** Stops watching. The service can still be used. */
  close(): void {
    this.importers.close();
  }

  /** Resolves a pattern that stands in no script. The disk notes its dependencies, even if it throws. */
  resolve(specifier: string, context: FileContext, disk = new Disk(this.cache)): Wildcard | undefined {
    if (this.checksEachSource) this.cache.invalidate();
    return loadParser().resolveWildcard({ specifier, form: 'import' }, context, disk);
  }

  private *createAnalysis(input: AnalyzeInput): Task<Analysis> {
    if (this.checksEachSource) this.cache.invalidate();
    const [candidates, disk] = [prefilter(input.source), input.disk?.fork() ?? new Disk(this.cache)];
    if (!input.thorough && hasNoWildcard(candidates, input.filename, disk)) return emptyAnalysis(disk);
    return yield* loadParser().analyzeCandidates(input, candidates, disk);
  }
}
