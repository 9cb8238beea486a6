// What the Rollup and Vite plugins share.
import path from 'node:path';
import { Disk, kindOf, type Reads, realPath } from '../disk';
import { ReadsQueue } from '../disk/dependencies';
import { expireIndex } from '../disk/freshness';
import { touch } from '../disk/io';
import { INSTALLED, isDeclarationFile, isInside, isScriptFile } from '../disk/paths';
import { expandAsync, type Job } from '../expand';
import type { Alias } from '../project/project';
import type { Scene } from '../project/search';
import { leavesOf } from '../resolve/members/values';
import { type Answer, type Query, survey, type Survey, withAnswers } from '../survey';
import { nearestFolder } from '../survey/folders';
import { isAnsweredByFile, type Receipt, receiptOf, redeem } from '../survey/receipt';
import { ASSET_QUERY, isOrdinary, MAY_HOLD_WILDCARD, sniff } from '../survey/sniff';
import { ImporterWatcher } from '../survey/watch';

export interface PluginContext {
  readonly meta: { readonly watchMode: boolean };
  readonly environment?: { readonly config: { readonly resolve: { readonly conditions: readonly string[] } } };
  addWatchFile(target: string): void;
  resolve(id: string, importer: string, options: object): Promise<{ id: string } | null>;
}

export interface Bundler {
  readonly isVite?: boolean;
  scene(context: PluginContext, isServer?: boolean): Scene & { readonly root: string };
  /** The test by which the host passes over a source without calling us. It is read when a build starts. */
  codeFilter?(): RegExp;
  /** Whether the host picks the tests to run by the files that each module is said to rest on. */
  picksTests?(): boolean;
  /** A dev server watches in its own way, and says so. Otherwise the build's watcher is told. */
  follow?(id: string, file: string, found: Survey, look: () => Survey): boolean;
}

type BundlerJob = Job & { readonly scene: { readonly root: string } };

/** Rollup's cache keeps this with each module. */
type Meta = Record<string, { receipt: Receipt; source?: string; aliases?: readonly Alias[] } | undefined>;

export const fileOf = (id: string): string => path.resolve(id.replace(/\?.*/s, ''));

function watch(context: PluginContext, reads: Reads, { findings }: Survey, root: string, isVite = false): void {
  // The host watches all that is below a folder, where the build's own output may lie. Such a folder is left to us.
  const isNarrow = (folder: string): boolean =>
    !isInside(folder, root) &&
    new Disk().peek(folder).every((it) => it.kind !== 'folder' || reads.folders.has(it.real));
  const folders = [...reads.folders];
  for (const target of [...(folders.every(isNarrow) ? folders : []), ...reads.files]) context.addWatchFile(target);
  if (!context.meta.watchMode) return;
  const failed = findings.some((finding) => finding.status === 'failed');
  for (const probe of reads.probes) {
    if (kindOf(probe) !== 'missing' || isAnsweredByFile(probe) || probe.includes('node_modules')) continue;
    const folder = nearestFolder(probe);
    // Rollup can wait for one missing name. Vite's bundler needs the whole folder, which is only worth it after a failure.
    context.addWatchFile(
      isVite && failed ? folder : path.join(folder, path.relative(folder, probe).split(path.sep)[0]!),
    );
  }
}

/** The files whose text is written into a module. Vite would misread a name with `#` or `?`. */
function inlinedFiles({ findings, reads }: Survey, importer: string): string[] {
  return findings
    .flatMap((finding) => (finding.status === 'expanded' ? finding.values.flatMap(leavesOf) : []))
    .flatMap((leaf) => (leaf.kind === 'string' ? realPath(path.resolve(importer, '..', leaf.path)) : []))
    .filter((file) => reads.files.has(file) && !/[#?]/.test(file));
}

/** For any other import, the CommonJS plugin loads the module, which may be waiting for the importer. */
const AS_REQUIRE = { custom: { 'node-resolve': { isRequire: true } } };

export function resolverOf(context: PluginContext, importer: string): (query: Query) => Promise<Answer> {
  return async ({ specifier, kind }) => {
    const found = kind === 'folder' ? null : await context.resolve(specifier, importer, AS_REQUIRE);
    return found && path.isAbsolute(found.id) ? fileOf(found.id) : found?.id;
  };
}

/** Whether the plugins between our two passes have left a source with no import that it lacked. */
function addsNothing(before: string, after: string): boolean {
  if (before === after) return true;
  const { folders } = sniff(before);
  return isOrdinary(sniff(after), (typed) => folders.includes(typed));
}

/**
 * Two passes. Scripts are done first, before a Babel plugin with the user's config can expand them unwatched.
 * Everything else, such as a .vue file, is done last, once it has become JavaScript.
 */
export function bundlerPlugins({
  isVite,
  scene: sceneOf,
  follow,
  picksTests,
  codeFilter,
}: Bundler): { name: string }[] {
  // A build's watcher is slow to start on a new path, and misses what happens meanwhile. Ours gives it time to act,
  // and then touches each importer that is still stale.
  const backstop = new ImporterWatcher({ settleMs: 300 });
  /** By module, each source in which the first pass found nothing, until the last pass comes. */
  const cleared = new Map<string, string>();
  /** A change to any watched file starts a build, so each index's files are registered by its first importer alone. */
  let queue = new ReadsQueue();

  function buildStart(): void {
    expireIndex();
    queue = new ReadsQueue();
  }

  return (['pre', 'post'] as const).map((order) => {
    const name = `wildcard:${order}`;

    /** Tells the host what a module rests on, and gives what its cache is to keep. */
    function register(context: PluginContext, id: string, job: BundlerJob, found: Survey): Meta | undefined {
      const { digest, reads } = found;
      const { filename, source, scene } = job;
      const again = withAnswers(job, found);
      const look = (): Survey => survey(again);
      if (picksTests?.()) for (const file of inlinedFiles(found, filename)) context.addWatchFile(file);
      // Vite keeps nothing from a single build.
      if (follow?.(id, filename, found, look) || (isVite && !context.meta.watchMode)) return undefined;
      watch(context, queue.take(reads), found, scene.root, isVite);
      if (context.meta.watchMode && digest) backstop.track(id, { digest, reads, look, onStale: () => touch(filename) });
      const receipt = receiptOf(found, scene.root);
      return { [name]: receipt && { receipt, ...(digest && { source, aliases: again.scene.aliases }) } };
    }

    async function handler(
      this: PluginContext,
      source: string,
      id: string,
      { ssr = false, attributes }: { ssr?: boolean; attributes?: { type?: string } } = {},
    ): Promise<object | null> {
      if (!path.isAbsolute(id) || INSTALLED.test(id) || ASSET_QUERY.test(id)) return null;
      if (/^(text|bytes)$/.test(attributes?.type ?? '')) return null;
      const filename = fileOf(id);
      const before = cleared.get(id);
      cleared.delete(id);
      if (order === 'pre' ? !isScriptFile(filename) : before !== undefined && addsNothing(before, source)) return null;
      // A bundler of declarations, such as tsdown, sends them through the same plugins as the code.
      const types = isDeclarationFile(filename) ? ('written' as const) : undefined;
      const job = { source, filename, types, tracksChanges: true, scene: sceneOf(this, ssr) };
      const { found, write } = await expandAsync({
        ...job,
        resolveAsync: resolverOf(this, id),
      });
      // A later plugin may know this syntax, and then the last pass will do.
      if (found.syntaxError) return order === 'pre' ? null : (write() ?? null);
      if (order === 'pre' && !found.digest) cleared.set(id, source);
      const meta = register(this, `${name} ${ssr} ${id}`, job, found);
      // The first pass has given a script's warnings already.
      const written = order === 'post' && !found.digest && isScriptFile(filename) ? undefined : write();
      return written ? { code: written.code, map: written.map(), meta } : meta ? { meta } : null;
    }

    function shouldTransformCachedModule(this: PluginContext, { id, meta }: { id: string; meta: Meta }): true | null {
      const { receipt, source, aliases } = meta[name] ?? {};
      const scene = { ...sceneOf(this), aliases };
      const look = (): Survey | undefined =>
        source ? survey({ source, filename: fileOf(id), scene, tracksChanges: true }) : undefined;
      return receipt && !redeem(receipt, scene.root, look) ? true : null;
    }

    // In Vite, a hook that is last of all comes after the imports have been resolved.
    const transform = {
      order: isVite && order === 'post' ? undefined : order,
      get filter() {
        return { id: { exclude: INSTALLED }, code: codeFilter?.() ?? MAY_HOLD_WILDCARD };
      },
      handler,
    };
    return {
      name,
      enforce: order,
      buildStart,
      transform,
      shouldTransformCachedModule,
      closeWatcher: () => backstop.close(),
    };
  });
}
