// What the loader does when the Babel plugin has asked it for a virtual module, in a build that has no adapter.
import type { TransformOptions } from '@babel/core';
import { callerWith, carryOptions, restoreOptions } from '../../core/config';
import { WildcardError } from '../../core/errors';
import { hash } from '../../core/fs';
import { isRecord } from '../../core/guards';
import { type Analysis, type TransformInput, virtualModules } from '../../service';
import type { VirtualRequest, WildcardPayload } from '../../service';
import { createResolver, createWarner, dependOn, getService, type LoaderContext, toHostSettings } from './context';

type SourceMap = Parameters<LoaderContext['callback']>[2];

/** The options that a rule gives to babel-loader, which runs on this module after us, less the loader's own. */
function findInlineOptions({ loaders }: LoaderContext): TransformOptions {
  const options: unknown = loaders.find(({ path }) => /[\\/]babel-loader[\\/]/.test(path ?? ''))?.options;
  const entries = Object.entries(isRecord(options) ? options : {});
  return Object.fromEntries(entries.filter(([name]) => !/^(cache|customize$|metadataSubscribers$)/.test(name)));
}

function createInput(loader: LoaderContext, { options, uncarried }: WildcardPayload, source: string): TransformInput {
  const filename = loader.resourcePath;
  const hostContext = toHostSettings(loader);
  const caller = callerWith({ ...hostContext, isAfterBabel: true }, options.caller);
  const carried = { options: { ...options, caller }, uncarried };
  return {
    ...restoreOptions(carried, { filename, hostContext }, findInlineOptions(loader)),
    source,
    isWholeFile: true,
    resolveAsync: createResolver(loader),
    warn: createWarner(loader),
  };
}

/** The outline is resolved, and then the host depends on all that `write` reads, whether or not that throws. */
async function withOutline(
  loader: LoaderContext,
  { outline }: WildcardPayload,
  input: TransformInput,
  write: (found: Analysis) => Promise<string> | string,
): Promise<string> {
  const found = await getService(loader).analyzeAsync({ ...input, source: outline, isOutline: true, thorough: true });
  try {
    return await write(found);
  } catch (error) {
    // webpack heads an error with the module's whole request, which is unreadable. The next build restores it.
    const { _module: module } = loader;
    if (module?.matchResource) Reflect.set(module, 'userRequest', module.matchResource);
    throw error;
  } finally {
    dependOn(loader, found.dependencies);
  }
}

function loadFacade(loader: LoaderContext, payload: WildcardPayload, input: TransformInput): Promise<string> {
  // The bundler then reads each name from the member itself, as it would by hand.
  const isBypassed =
    Boolean(loader._module?.factoryMeta?.sideEffectFree) ||
    Boolean(loader._compiler?.options.optimization.concatenateModules);
  // No babel-loader runs on a facade, to make it depend on the Babel config or to show us its inline options.
  if (payload.uncarried) loader.cacheable(false);
  return withOutline(loader, payload, input, (outline) => virtualModules().writeFacade(payload, outline, isBypassed));
}

function loadWildcard(loader: LoaderContext, payload: WildcardPayload, input: TransformInput): Promise<string> {
  return withOutline(loader, payload, input, async (outline) => {
    const loaded = carryOptions(outline.config!.options).uncarried ?? {};
    const lost = Object.keys(payload.uncarried ?? {}).find((name) => !(name in loaded));
    if (lost) {
      throw new WildcardError(
        `${input.filename}: The option ${lost} holds a function or a RegExp, and our loader can't see it where it is set. ` +
          'Put it in a Babel config file.',
      );
    }
    const importer = await getService(loader).analyzeAsync(input);
    return virtualModules().writeVirtualModule({ payload, outline, input, importer });
  });
}

/** A `.js` file under `"type": "module"` takes all of a CommonJS file for its default, but no rule tells ours so. */
function inheritStrictness({ _module: module, resourcePath }: LoaderContext): void {
  const isStrict = resourcePath.endsWith('.js') && module?.resourceResolveData?.descriptionFileData?.type === 'module';
  if (isStrict && module.buildMeta) Object.assign(module.buildMeta, { strictHarmonyModule: true });
}

/** Maps each line to itself. Without a name of its own, this code would replace the importer's in the bundle's map. */
function createMap(code: string, importer: string): SourceMap {
  const source = `${importer}.wildcard-${hash(code, 8)}.js`;
  const mappings = `AAAA${';AACA'.repeat(code.split('\n').length - 1)}`;
  return { version: 3, file: source, sources: [source], sourcesContent: [code], names: [], mappings };
}

export async function loadVirtualModule(
  loader: LoaderContext,
  { payload, isFacade }: VirtualRequest,
  source: string,
): Promise<{ code: string; map: SourceMap | undefined }> {
  if (!isFacade) inheritStrictness(loader);
  const load = isFacade ? loadFacade : loadWildcard;
  const code = 'code' in payload ? payload.code : await load(loader, payload, createInput(loader, payload, source));
  return { code, map: loader.sourceMap ? createMap(code, loader.resourcePath) : undefined };
}
