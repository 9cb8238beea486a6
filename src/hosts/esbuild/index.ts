// A plugin for esbuild, and for tsup and Bun, which take the same.
import fs from 'node:fs';
import path from 'node:path';
import { kindOf } from '../../disk';
import { ReadsQueue } from '../../disk/dependencies';
import { expireIndex } from '../../disk/freshness';
import { withSlashes } from '../../disk/paths';
import { ExpansionError, messageOf } from '../../errors';
import { expandAsync, withInlineMap } from '../../expand';
import { readConfig, type WildcardOptions } from '../../options';
import { suffixesOf } from '../../project/host';
import type { Scene } from '../../project/search';
import type { Answer, Query } from '../../survey';
import { ASSET_QUERY, MAY_HOLD_WILDCARD } from '../../survey/sniff';
import { bunLoader } from './bun';

interface Options extends WildcardOptions {
  /** The files to look at. esbuild calls a plugin across processes, so a narrow one saves time in a large build. */
  readonly filter?: RegExp;
}

interface Settings {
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
  readonly initialOptions?: Settings;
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

function sceneOf({
  absWorkingDir,
  alias = {},
  bundle,
  conditions = [],
  nodePaths,
  platform = 'browser',
  resolveExtensions,
  tsconfig,
}: Settings): Scene {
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

function resolverOf(build: Build, importer: string): (query: Query) => Promise<Answer> {
  return async ({ specifier, kind }) => {
    // Unbundled, it resolves nothing.
    if (kind === 'folder' || !build.initialOptions?.bundle) return undefined;
    const syntax = kind === 'import' ? 'import-statement' : 'require-call';
    const found = await build.resolve(specifier, { kind: syntax, importer, resolveDir: path.dirname(importer) });
    return found.errors.length > 0 ? undefined : found.path;
  };
}

/** Whether a script is imported for its text or its bytes, rather than to be run. */
function isImportedAsData(
  { path: file, suffix = '', with: attributes }: LoadArguments,
  { loader }: Settings = {},
): boolean {
  const configured = loader?.[path.extname(file)] ?? 'js';
  return attributes?.type !== undefined || ASSET_QUERY.test(suffix) || !/^([jt]sx?|default)$/.test(configured);
}

/** What is kept for the length of one build. */
interface BuildState {
  /** esbuild watches one list for the whole build, and is slow to take a long one from each importer. */
  queue: ReadsQueue;
  /** The warnings about files that we leave to others to load. */
  readonly pending: object[];
}

async function loadInEsbuild(
  filename: string,
  scene: Scene,
  build: Build,
  state: BuildState,
): Promise<object | undefined> {
  const source = fs.readFileSync(filename, 'utf8');
  if (!MAY_HOLD_WILDCARD.test(source)) return undefined;
  const warnings: object[] = [];
  const warn = (text: string): unknown => warnings.push({ text, location: { file: filename } });
  const { found, write } = await expandAsync({
    source,
    filename,
    scene,
    warn,
    tracksChanges: true,
    resolveAsync: resolverOf(build, filename),
  });
  // esbuild 0.28 skips the plugins after one that returns anything at all, even with no `contents`.
  if (found.findings.length === 0 || found.syntaxError) {
    write();
    return void state.pending.push(...warnings);
  }
  const { folders, files, probes } = state.queue.take(found.reads);
  // esbuild sees a missing folder appear only if it is told that it is a folder.
  const watched = {
    watchDirs: [...folders, ...[...probes].filter((probe) => kindOf(probe) === 'missing')],
    watchFiles: [...files, ...[...probes].filter((probe) => kindOf(probe) !== 'folder')],
  };
  try {
    const written = write();
    return { ...watched, warnings, ...(written && { contents: withInlineMap(written), loader: 'default' }) };
  } catch (error) {
    return { ...watched, errors: [messageFor(error, source)] };
  }
}

/** Compiles wildcards under esbuild, tsup and Bun. These options outrank those of any config. */
function wildcard({ filter = OWN_SCRIPTS, ...options }: Options = {}): { name: string; setup(build: unknown): void } {
  const overrides = readConfig(options);
  return {
    name: 'wildcard',
    setup(given) {
      const build = given as Build;
      const isBun = process.versions.bun !== undefined && ('config' in build || !build.initialOptions);
      const scene = {
        ...sceneOf(isBun ? { bundle: true, platform: 'node', conditions: ['bun'] } : (build.initialOptions ?? {})),
        overrides,
      };
      const load = isBun ? bunLoader() : loadInEsbuild;
      const state: BuildState = { queue: new ReadsQueue(), pending: [] };
      build.onLoad({ filter, namespace: 'file' }, (file) =>
        isImportedAsData(file, build.initialOptions) ? undefined : load(file.path, scene, build, state),
      );
      if (isBun) return;
      build.onStart(() => {
        expireIndex();
        state.queue = new ReadsQueue();
      });
      build.onEnd(() => ({ warnings: state.pending.splice(0) }));
    },
  };
}

wildcard.default = wildcard;
export = wildcard;
