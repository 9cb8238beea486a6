// What the loader does when the Babel plugin has asked it for a virtual module, in a build that has no adapter.
import type { TransformOptions } from '@babel/core';
import { callerWith, carryOptions, type HostContext } from '../../core/config';
import { WildcardError } from '../../core/errors';
import { isRecord } from '../../core/guards';
import { type Payload, type TransformInput, virtualModules, type WildcardPayload } from '../../service';
import { createResolver, createWarner, dependOn, getService, type LoaderContext, toHostSettings } from './context';

/** The options that a rule gives to babel-loader, which runs on this module after us, less the loader's own. */
function findInlineOptions({ loaders }: LoaderContext): TransformOptions {
  const options: unknown = loaders.find(({ path }) => /[\\/]babel-loader[\\/]/.test(path ?? ''))?.options;
  const entries = Object.entries(isRecord(options) ? options : {});
  return Object.fromEntries(entries.filter(([name]) => !/^(cache|customize$|metadataSubscribers$)/.test(name)));
}

/** Babel's options come with the request. If they hold a function or a RegExp, they are loaded again. */
function configOf(
  loader: LoaderContext,
  { options, uncarried }: WildcardPayload,
): Pick<TransformInput, 'hostContext' | 'findBabelOptions'> {
  const hostContext: HostContext = toHostSettings(loader);
  const { cwd, root, envName, caller } = options;
  if (uncarried) {
    const babelOptions = { ...findInlineOptions(loader), cwd, root, envName, caller };
    return { hostContext: { ...hostContext, babelOptions } };
  }
  const filename = loader.resourcePath;
  const told = callerWith({ ...hostContext, isAfterBabel: true });
  return { hostContext, findBabelOptions: () => ({ ...options, filename, caller: told }) };
}

/** A `.js` file under `"type": "module"` takes all of a CommonJS file for its default, but no rule tells ours so. */
function inheritStrictness({ _module: module, resourcePath }: LoaderContext): void {
  const isStrict = resourcePath.endsWith('.js') && module?.resourceResolveData?.descriptionFileData?.type === 'module';
  if (isStrict && module.buildMeta) Object.assign(module.buildMeta, { strictHarmonyModule: true });
}

export async function loadVirtualModule(
  loader: LoaderContext,
  { payload, isFacade }: { payload: Payload; isFacade: boolean },
  source: string,
): Promise<string> {
  if (!isFacade) inheritStrictness(loader);
  if ('code' in payload) return payload.code;
  const service = getService(loader);
  const input: TransformInput = {
    ...configOf(loader, payload),
    source,
    filename: loader.resourcePath,
    isWholeFile: true,
    resolveAsync: createResolver(loader),
    warn: createWarner(loader),
  };
  const outline = await service.analyzeAsync({ ...input, source: payload.outline, isOutline: true, thorough: true });
  const facade = isFacade && virtualModules().writeFacade(payload, outline, loader.mode === 'production');
  dependOn(loader, outline.dependencies);
  if (facade) return facade;
  const loaded = carryOptions(outline.config!.options).uncarried;
  const lost = payload.uncarried?.find((name) => !loaded?.includes(name));
  if (lost) {
    throw new WildcardError(
      `${input.filename}: The option ${lost} holds a function or a RegExp, and our loader can't see it where it is set. ` +
        'Put it in a Babel config file.',
    );
  }
  return virtualModules().writeVirtualModule({ payload, outline, input, importer: await service.analyzeAsync(input) });
}
