// babel-loader's `customize`, for webpack and Rspack.
import type * as BabelCore from '@babel/core';
import { callerWith } from '../../core/config';
import { createResolver, dependOn, getService, type LoaderContext, toHostSettings } from './context';
import { keepTypesCurrent } from './types';

function customize(loaderBabel: unknown): object {
  const babel = loaderBabel as typeof BabelCore;
  return {
    // This hook runs before babel-loader's cache, and even when the transform then fails.
    async config(this: LoaderContext, { options }: BabelCore.PartialConfig, { source }: { source: string }) {
      keepTypesCurrent(this);
      const hostContext = { ...toHostSettings(this), babelOptions: options };
      const input = { source, filename: this.resourcePath, babel, hostContext, resolveAsync: createResolver(this) };
      const { dependencies, digest, config } = await getService(this).analyzeAsync(input);
      dependOn(this, dependencies);
      // Without `mainFiles`, the plugin would take a folder with such a file for a bare one.
      if (digest === '' && !hostContext.mainFiles) return options;
      const hostSettings = config?.context.hostSettings ?? { mainFiles: hostContext.mainFiles };
      return { ...options, caller: callerWith({ ...hostSettings, digest }, options.caller) };
    },
  };
}

export = customize;
