// A plugin for esbuild, and for tsup and Bun, which take the same.
import fs from 'node:fs';
import path from 'node:path';
import { readConfig, type WildcardOptions } from '../../core/options';
import {
  type Answer,
  ASSET_QUERY,
  DependencyQueue,
  ExpansionError,
  type HostContext,
  MAY_HOLD_WILDCARD,
  messageOf,
  type Query,
  Service,
  statKind,
  suffixesOf,
  withInlineMap,
  withSlashes,
} from '../../service';
import { bunLoader } from './bun';

interface EsbuildPluginOptions extends WildcardOptions {
  /** The files to look at. esbuild calls a plugin across processes, so a narrow one saves time in a large build. */
  readonly filter?: RegExp;
}

interface BuildOptions {
  readonly absWorkingDir?: string;
  readonly alias?: Record<string, string>;
  readonly bundle?: boolean;
  readonly conditions?: string[];
  readonly loader?: Record<string, string>;
  readonly nodePaths?: string[];
  readonly platform?: string;
  readonly resolveExtensions?: string[];
  readonly tsconfig?: string;
}

interface LoadArguments {
  readonly path: string;
  readonly suffix?: string;
  readonly with?: { readonly type?: string };
}

interface Build {
  readonly initialOptions?: BuildOptions;
  resolve(specifier: string, options: object): Promise<{ path: string; errors: readonly unknown[] }>;
  onLoad(
    options: { filter: RegExp; namespace: string },
    load: (file: LoadArguments) => Promise<object | undefined> | undefined,
  ): unknown;
  onStart(callback: () => void): unknown;
  onEnd(callback: () => { warnings: object[] }): unknown;
}

/** Matches a name that isn't this word. esbuild's RegExps have no lookahead. */
function otherThan(word: string): string {
  const [first] = word;
  return first === undefined ? '[^\\\\/]+' : `(?:[^\\\\/${first}][^\\\\/]*|${first}${otherThan(word.slice(1))})?`;
}

const OWN_SCRIPTS = new RegExp(`^(?:${otherThan('node_modules')}[\\\\/])*[^\\\\/]*\\.[cm]?[jt]sx?$`);

function createHostContext({
  absWorkingDir,
  alias = {},
  bundle,
  conditions = [],
  nodePaths,
  platform = 'browser',
  resolveExtensions,
  tsconfig,
}: BuildOptions): HostContext {
  const root = absWorkingDir ?? process.cwd();
  return {
    host: bundle ? 'esbuild' : 'unbundled',
    root,
    aliases: Object.entries(alias)
      .sort(([a], [b]) => b.length - a.length)
      .map(([prefix, target]) => ({ prefix, targets: [withSlashes(target)] })),
    modules: nodePaths?.map((folder) => path.resolve(root, folder)),
    conditions: [...conditions, platform, 'import'],
    suffixes: suffixesOf(resolveExtensions),
    tsconfig: tsconfig && path.resolve(root, tsconfig),
  };
}

function messageFor(error: unknown, source: string): object {
  if (!(error instanceof ExpansionError)) return { text: messageOf(error) };
  return { text: error.reason, location: { ...error.loc, lineText: source.split(/\r?\n/)[error.loc.line - 1] } };
}

function createResolver(build: Build, importer: string): (query: Query) => Promise<Answer> {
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
  { path: file, suffix = '', with: attributes }: LoadArguments,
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
  readonly pending: object[];
}

async function loadInEsbuild(
  filename: string,
  hostContext: HostContext,
  build: Build,
  state: BuildState,
): Promise<object | undefined> {
  const source = fs.readFileSync(filename, 'utf8');
  if (!MAY_HOLD_WILDCARD.test(source)) return undefined;
  const warnings: object[] = [];
  const warn = (text: string): unknown => warnings.push({ text, location: { file: filename } });
  const resolveAsync = createResolver(build, filename);
  const { found, write } = await state.service.transformAsync({ source, filename, hostContext, warn, resolveAsync });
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
  return {
    name: 'wildcard',
    setup(given) {
      const build = given as Build;
      const isBun = process.versions.bun !== undefined && ('config' in build || !build.initialOptions);
      const hostContext = {
        ...createHostContext(
          isBun ? { bundle: true, platform: 'node', conditions: ['bun'] } : (build.initialOptions ?? {}),
        ),
        overrides,
      };
      const load = isBun ? bunLoader() : loadInEsbuild;
      const state: BuildState = { service: new Service(), queue: new DependencyQueue(), pending: [] };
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
