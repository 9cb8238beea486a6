import { expandAsync } from '../../expand';
import type { Scene } from '../../project/search';
import { MAY_HOLD_WILDCARD } from '../../survey/sniff';
import { dependOn, type LoaderContext, resolverOf, trackChanges } from './context';

export type Loader = (this: LoaderContext, source: string | Buffer, map?: unknown, meta?: unknown) => void;

/** Whether a script is imported for its text or its bytes, rather than to be run. */
function isImportedAsData({ resourceQuery = '', _module, loaders = [] }: LoaderContext): boolean {
  return (
    /[?&]raw\b/.test(resourceQuery) ||
    Boolean(_module?.type?.startsWith('asset')) ||
    loaders.some((loader) => /[\\/](raw|file|url)-loader[\\/]/.test(loader.path ?? ''))
  );
}

export function optionsOf(loader: LoaderContext): Record<string, unknown> {
  return loader.getOptions?.() ?? (typeof loader.query === 'object' ? { ...loader.query } : {});
}

export function loaderFor(sceneOf: (loader: LoaderContext) => Scene): Loader {
  async function run(loader: LoaderContext, source: string): Promise<{ code: string; map(): unknown } | undefined> {
    const { found, write } = await expandAsync({
      source,
      filename: loader.resourcePath,
      scene: sceneOf(loader),
      isWholeFile: true,
      tracksChanges: trackChanges(loader),
      resolveAsync: resolverOf(loader),
      warn: (message) => loader.emitWarning(Object.assign(new Error(message), { stack: '' })),
    });
    dependOn(loader, found.reads);
    return write();
  }

  return function (source, map, meta) {
    const text = source.toString().replace(/^\ufeff/, '');
    if (!MAY_HOLD_WILDCARD.test(text) || isImportedAsData(this)) return this.callback(null, source, map, meta);
    const done = this.async();
    // No line moves, so an earlier loader's map still serves.
    run(this, text).then((it) => (it ? done(null, it.code, map ?? it.map()) : done(null, source, map, meta)), done);
  };
}
