// What the Rollup and Vite plugins share. They transform by themselves, since not every Babel plugin for these hosts
// passes on a caller.
import path from 'node:path';
import type { AdapterNote } from '../project/context';
import { touch } from '../disk/io';
import { babelCore } from '../lazy';
import { readConfig, type WildcardOptions } from '../options';
import { pluginFor } from '../plugin';
import { kindOf } from '../disk';
import { type Question, survey, type Survey, surveyAsync } from '../survey';
import { nearestFolder } from '../survey/folders';
import { firstThatParses, isScriptFile, isSyntaxError, NO_CONFIG, syntaxesOf } from '../survey/parse';
import { isAnsweredByFile, type Receipt, receiptOf, redeem } from '../survey/receipt';
import { MAY_HOLD_WILDCARD } from '../survey/sniff';
import { ImporterWatcher } from '../survey/watch';

export interface Setting {
  readonly root: string;
  readonly note: AdapterNote;
  /** A dev server watches in its own way. Without this, the build's watcher is told. */
  readonly follow?: (id: string, file: string, found: Survey, look: () => Survey) => void;
}

interface PluginContext {
  readonly meta: { readonly watchMode: boolean };
  addWatchFile(target: string): void;
}

/** Rollup's cache keeps this with each module. */
type Meta = Record<string, { receipt: Receipt; source?: string } | undefined>;

function watch(context: PluginContext, { reads, findings }: Survey, isVite: boolean): void {
  for (const target of [...reads.folders, ...reads.files]) context.addWatchFile(target);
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

function compile(source: string, filename: string, { project }: Survey): { code: string; map: unknown } | undefined {
  if (!project) return undefined;
  const result = firstThatParses(syntaxesOf(filename), (parserOpts) =>
    babelCore().transformSync(source, {
      ...NO_CONFIG,
      filename,
      sourceMaps: true,
      compact: false,
      parserOpts,
      plugins: [pluginFor(project)],
    }),
  );
  return { code: result?.code ?? '', map: result?.map };
}

const fileOf = (id: string): string => path.resolve(id.replace(/\?.*/s, ''));

export function questionOf(source: string, id: string, { root, note }: Setting, options?: WildcardOptions): Question {
  const caller = {
    name: 'babel-plugin-wildcard',
    supportsStaticESM: true,
    supportsDynamicImport: true,
    wildcard: JSON.stringify(note),
  };
  return { source, options: { filename: fileOf(id), cwd: root, caller }, overrides: readConfig(options) };
}

/**
 * Two passes. Scripts are done first, before a Babel plugin with the user's config can expand them unwatched.
 * Everything else, such as a .vue file, is done last, once it has become JavaScript.
 */
export function bundlerPlugins(
  options: WildcardOptions | undefined,
  setting: () => Setting,
  isVite = false,
): { name: string }[] {
  readConfig(options);
  // A build's watcher is slow to start on a new path, and misses what happens meanwhile. Ours gives it time to act,
  // and then touches each importer that is still stale.
  const backstop = new ImporterWatcher({ settleMs: 300 });
  return (['pre', 'post'] as const).map((order) => {
    const name = `wildcard:${order}`;

    async function handler(this: PluginContext, source: string, id: string): Promise<object | null> {
      const file = fileOf(id);
      if (!path.isAbsolute(id) || /[\\/]node_modules[\\/]/.test(id) || /[?&](raw|url)\b/.test(id)) return null;
      if (order === 'pre' && !isScriptFile(file)) return null;
      const { root, follow } = setting();
      const question = questionOf(source, id, setting(), options);
      const found = await surveyAsync(question);
      if (found.syntaxError) return null;
      const look = (): Survey => survey(question);
      if (follow) follow(`${name} ${id}`, file, found, look);
      else watch(this, found, isVite);
      if (!follow && this.meta.watchMode && found.digest)
        backstop.track(`${name} ${id}`, { digest: found.digest, reads: found.reads, look, onStale: () => touch(file) });
      const receipt = receiptOf(found, root);
      const meta: Meta = { [name]: receipt && { receipt, source: found.digest ? source : undefined } };
      try {
        return { ...(found.digest ? compile(source, file, found) : {}), meta };
      } catch (error) {
        // A later plugin may know this syntax, and then the last pass will do.
        if (order === 'pre' && isSyntaxError(error)) return { meta };
        throw error;
      }
    }

    function shouldTransformCachedModule({ id, meta }: { id: string; meta: Meta }): true | null {
      const { receipt, source } = meta[name] ?? {};
      const look = (): Survey | undefined => (source ? survey(questionOf(source, id, setting(), options)) : undefined);
      return receipt && !redeem(receipt, setting().root, look) ? true : null;
    }

    // In Vite, a hook that is last of all comes after the imports have been resolved.
    const transform = {
      order: isVite && order === 'post' ? undefined : order,
      filter: { code: MAY_HOLD_WILDCARD },
      handler,
    };
    return { name, enforce: order, transform, shouldTransformCachedModule, closeWatcher: () => backstop.close() };
  });
}
