// A plugin for esbuild, and for tsup and Bun, which take the same.
import fs from 'node:fs';
import path from 'node:path';
import type { BuildOptions, OnLoadArgs, OnLoadResult, PartialMessage, PluginBuild } from 'esbuild';
import { type HostContext, suffixesOf } from '../../core/config';
import { ExpansionError, messageOf } from '../../core/errors';
import { DependencyQueue, statKind, withSlashes } from '../../core/fs';
import { readConfig, type WildcardOptions } from '../../core/options';
import { type Answer, ASSET_QUERY, MAY_HOLD_WILDCARD, type Query, Service, withInlineMap } from '../../service';
import { bunLoader } from './bun';
import { followInTsup } from './tsup';

interface EsbuildPluginOptions extends WildcardOptions {
  /** The files to look at. esbuild calls a plugin across processes, so a narrow one saves time in a large build. */
  readonly filter?: RegExp;
}

/** Matches a name that isn't this word. esbuild's RegExps have no lookahead. */
function otherThan(word: string): string {
  const [first] = word;
  return first === undefined ? '[^\\\\/]+' : `(?:[^\\\\/${first}][^\\\\/]*|${first}${otherThan(word.slice(1))})?`;
}

const OWN_SCRIPTS = new RegExp(`^(?:${otherThan('node_modules')}[\\\\/])*[^\\\\/]*\\.[cm]?[jt]sx?$`);

function createHostContext(options: BuildOptions): HostContext {
  const { absWorkingDir, alias = {}, bundle, conditions = [], nodePaths, platform = 'browser', tsconfig } = options;
  const root = absWorkingDir ?? process.cwd();
  return {
    host: bundle ? 'esbuild' : 'unbundled',
    root,
    aliases: Object.entries(alias)
      .sort(([a], [b]) => b.length - a.length)
      .map(([prefix, target]) => ({ prefix, targets: [withSlashes(target)] })),
    modules: nodePaths?.map((folder) => path.resolve(root, folder)),
    conditions: [...conditions, platform, 'import'],
    suffixes: suffixesOf(options.resolveExtensions),
    tsconfig: tsconfig && path.resolve(root, tsconfig),
  };
}

function messageFor(error: unknown, source: string): PartialMessage {
  if (!(error instanceof ExpansionError)) return { text: messageOf(error) };
  return { text: error.reason, location: { ...error.loc, lineText: source.split(/\r?\n/)[error.loc.line - 1] } };
}

function createResolver(build: PluginBuild, importer: string): (query: Query) => Promise<Answer> {
  return async ({ specifier, kind }) => {
    // Without `bundle`, esbuild resolves nothing.
    if (kind === 'folder' || !build.initialOptions?.bundle) return undefined;
    const syntax = kind === 'import' ? 'import-statement' : 'require-call';
    const found = await build.resolve(specifier, { kind: syntax, importer, resolveDir: path.dirname(importer) });
    return found.errors.length > 0 ? undefined : found.path;
  };
}

/** Whether a script is imported for its text or its bytes, rather than to be run. */
function isImportedAsData(
  { path: file, suffix = '', with: attributes }: OnLoadArgs,
  { loader }: BuildOptions = {},
): boolean {
  const configured = loader?.[path.extname(file)] ?? 'js';
  return attributes?.type !== undefined || ASSET_QUERY.test(suffix) || !/^([jt]sx?|default)$/.test(configured);
}

/** What is kept for the length of one build. */
interface BuildState {
  readonly service: Service;
  /** esbuild watches one list for the whole build, and is slow to take a long one from each importer. */
  queue: DependencyQueue;
  /** The warnings about files that we leave to others to load. */
  readonly pending: PartialMessage[];
}

async function loadInEsbuild(
  filename: string,
  hostContext: HostContext,
  build: PluginBuild,
  state: BuildState,
): Promise<OnLoadResult | undefined> {
  const source = fs.readFileSync(filename, 'utf8');
  if (!MAY_HOLD_WILDCARD.test(source)) return undefined;
  const warnings: PartialMessage[] = [];
  const warn = (text: string): unknown => warnings.push({ text, location: { file: filename } });
  const resolveAsync = createResolver(build, filename);
  const { found, write } = await state.service.transformAsync({ source, filename, hostContext, warn, resolveAsync });
  followInTsup(state.service, { source, filename, hostContext }, found, build.initialOptions);
  // esbuild 0.28 skips the plugins after one that returns anything at all, even with no `contents`.
  if (found.imports.length === 0 || found.syntaxError) {
    write();
    return void state.pending.push(...warnings);
  }
  const { folders, files, existence } = state.queue.take(found.dependencies);
  // esbuild sees a missing folder appear only if it is told that it is a folder.
  const watched = {
    watchDirs: [...folders, ...[...existence].filter((checked) => statKind(checked) === 'missing')],
    watchFiles: [...files, ...[...existence].filter((checked) => statKind(checked) !== 'folder')],
  };
  try {
    const written = write();
    return { ...watched, warnings, ...(written && { contents: withInlineMap(written), loader: 'default' }) };
  } catch (error) {
    return { ...watched, errors: [messageFor(error, source)] };
  }
}

/** Compiles wildcards under esbuild, tsup and Bun. These options outrank those of any config. */
function wildcard({ filter = OWN_SCRIPTS, ...options }: EsbuildPluginOptions = {}): {
  name: string;
  setup(build: unknown): void;
} {
  const overrides = readConfig(options);
  // tsup sets the plugin up again for each build, and one set of watchers must serve them all.
  const service = new Service();
  return {
    name: 'wildcard',
    setup(given) {
      const build = given as PluginBuild;
      const isBun = process.versions.bun !== undefined && ('config' in build || !build.initialOptions);
      const hostContext = {
        ...createHostContext(
          isBun ? { bundle: true, platform: 'node', conditions: ['bun'] } : (build.initialOptions ?? {}),
        ),
        overrides,
      };
      const load = isBun ? bunLoader() : loadInEsbuild;
      const state: BuildState = { service, queue: new DependencyQueue(), pending: [] };
      build.onLoad({ filter, namespace: 'file' }, (file) =>
        isImportedAsData(file, build.initialOptions) ? undefined : load(file.path, hostContext, build, state),
      );
      if (isBun) return;
      build.onStart(() => {
        state.service.invalidate();
        state.queue = new DependencyQueue();
      });
      build.onEnd(() => ({ warnings: state.pending.splice(0) }));
    },
  };
}

wildcard.default = wildcard;
export = wildcard;
