import type { HostContext } from '../../core/config';
import { WildcardError } from '../../core/errors';
import { decode } from '../../core/fs';
import { MAY_HOLD_WILDCARD, readRequest, type Written } from '../../service';
import { createResolver, createWarner, dependOn, getService, type LoaderContext } from './context';
import { connectSass } from './sass';
import { loadVirtualModule } from './virtual';

type Callback = Parameters<LoaderContext['callback']>;
type LoaderFunction = (this: LoaderContext, source: string | Buffer, map?: Callback[2], meta?: Callback[3]) => void;

/** Whether a script is imported for its text or its bytes, rather than to be run. */
function isImportedAsData({ resourceQuery = '', _module, loaders = [] }: LoaderContext): boolean {
  return (
    /[?&]raw\b/.test(resourceQuery) ||
    Boolean(_module?.type?.startsWith('asset')) ||
    loaders.some((loader) => /[\\/](raw|file|url)-loader[\\/]/.test(loader.path ?? ''))
  );
}

/** webpack's filesystem cache warns of an error whose class it doesn't know. */
function toPlainError(error: Error): Error {
  return error instanceof WildcardError ? Object.assign(new Error(error.message), { stack: '' }) : error;
}

export function readLoaderOptions(loader: LoaderContext): Record<string, unknown> {
  return loader.getOptions?.() ?? (typeof loader.query === 'object' ? { ...loader.query } : {});
}

export function createLoader(createHostContext: (loader: LoaderContext) => HostContext): LoaderFunction {
  async function run(loader: LoaderContext, source: string): Promise<Written | undefined> {
    const { found, write } = await getService(loader).transformAsync({
      source,
      filename: loader.resourcePath,
      hostContext: createHostContext(loader),
      isWholeFile: true,
      resolveAsync: createResolver(loader),
      warn: createWarner(loader),
    });
    dependOn(loader, found.dependencies);
    return write();
  }

  return function (source, map, meta) {
    const text = decode(source);
    const request = readRequest(this.query, this.resourcePath);
    if (request) {
      const done = this.async();
      return void loadVirtualModule(this, request, text).then(
        (made) => done(null, made.code, made.map),
        (error) => done(toPlainError(error)),
      );
    }
    connectSass(this);
    const isStylesheet = /\.(s[ac]|c)ss$/i.test(this.resourcePath);
    if (isStylesheet || !MAY_HOLD_WILDCARD.test(text) || isImportedAsData(this))
      return this.callback(null, source, map, meta);
    const done = this.async();
    // No line moves, so an earlier loader's map still serves.
    run(this, text).then(
      (result) => (result ? done(null, result.code, map ?? result.map()) : done(null, source, map, meta)),
      (error) => done(toPlainError(error)),
    );
  };
}
