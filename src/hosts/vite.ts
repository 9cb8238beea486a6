import path from 'node:path';
import { isString } from '../guards';
import type { WildcardOptions } from '../options';
import type { Alias } from '../resolve/base/aliases';
import { kindOf } from '../disk';
import { withSlashes } from '../disk/paths';
import { hasPattern, splitSpecifier } from '../resolve/glob/specifier';
import { survey } from '../survey';
import { ImporterWatcher } from '../survey/watch';
import { bundlerPlugins, questionOf, type Setting } from './bundler';

interface Config {
  readonly root: string;
  readonly command: string;
  readonly server: { readonly watch?: unknown };
  readonly resolve: { readonly alias: readonly { find: string | RegExp; replacement: unknown }[] };
}

interface Server {
  readonly config: Config;
  readonly watcher: {
    on(event: 'all', listener: (event: string, file: string) => void): unknown;
    emit(event: 'change', file: string): unknown;
  };
}

interface Environment {
  readonly moduleGraph: { getModulesByFile(file: string): Set<object> | undefined };
}

type DefineCacheKey = (key: (module: { id: string; sourceCode: string }) => string) => void;

function aliasesOf({ resolve, root }: Config): Alias[] {
  return resolve.alias.flatMap(({ find, replacement }): Alias[] => {
    if (!isString(replacement)) return [];
    // To Vite, `/src` is below the root if it is there.
    const [, first = ''] = replacement.split('/');
    const inRoot =
      replacement.startsWith('/') && !replacement.startsWith(root) && kindOf(path.join(root, first)) === 'folder';
    const targets = [...(inRoot ? [`.${replacement}`] : []), withSlashes(replacement)];
    return [isString(find) ? { prefix: find, targets } : { source: find.source, flags: find.flags, targets }];
  });
}

/** Compiles wildcards under Vite and Vitest. These options outrank those of the Babel config, if there is one. */
function wildcard(options?: WildcardOptions): { name: string }[] {
  let setting: Setting = { root: process.cwd(), note: { host: 'vite' } };
  let server: Server | undefined;
  const watcher = new ImporterWatcher();
  const importers = new Set<string>();

  const follow: Setting['follow'] = (id, file, { digest, reads }, look) => {
    if (!server || server.config.server.watch === null) return;
    // Vite and Vitest both act on this event, and the file itself is left alone.
    const onStale = (): void => {
      importers.add(withSlashes(file));
      server?.watcher.emit('change', file);
    };
    watcher.track(id, { digest, reads, look, onStale });
  };

  const serving = {
    name: 'wildcard',
    enforce: 'pre',
    configResolved(config: Config): void {
      const serves = config.command === 'serve';
      const note = { host: serves ? 'vite-dev' : 'vite', aliases: aliasesOf(config) };
      setting = { root: path.resolve(config.root), note, follow: serves ? follow : undefined };
    },
    configureServer(started: Server): void {
      server = started;
      started.watcher.on('all', (_, file) => watcher.report(path.resolve(file)));
    },
    configureVitest(vitest: {
      defineCacheKeyGenerator?: DefineCacheKey;
      experimental_defineCacheKeyGenerator?: DefineCacheKey;
    }): void {
      const define = vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator;
      define?.(({ id, sourceCode }) => {
        if (!path.isAbsolute(id)) return '';
        const question = { ...questionOf(sourceCode, id, setting, options), isWholeFile: true };
        const found = survey(question);
        // A hit in Vitest's cache on disk skips the transform, where files are otherwise followed.
        follow(`cache ${id}`, question.options.filename, found, () => survey(question));
        return found.digest;
      });
    },
    // The scan for dependencies sees sources before any transform, and gives up at an import that it can't resolve.
    resolveId: {
      filter: { id: /[*{(]/ },
      handler: (id: string, _importer: unknown, { scan }: { scan?: boolean } = {}): string | null =>
        scan && hasPattern(splitSpecifier(id).path) ? '\0wildcard' : null,
    },
    // A framework's plugin drops the update of a component whose text is unchanged.
    hotUpdate: {
      order: 'post',
      handler(
        this: { environment: Environment },
        { file, modules }: { file: string; modules: object[] },
      ): object[] | undefined {
        if (modules.length > 0 || !importers.has(file)) return undefined;
        return [...(this.environment.moduleGraph.getModulesByFile(file) ?? [])];
      },
    },
    closeBundle: (): void => watcher.close(),
  };
  return [serving, ...bundlerPlugins(options, () => setting, true)];
}

wildcard.default = wildcard;
export = wildcard;
