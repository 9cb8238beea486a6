// babel-loader's `customize`, for webpack and Rspack.
import type * as BabelCore from '@babel/core';
import { callerWith } from '../../project/handover';
import { surveyAsync } from '../../survey';
import { dependOn, type LoaderContext, resolverOf, toldBy, trackChanges } from './context';

function customize(loaderBabel: unknown): object {
  const babel = loaderBabel as typeof BabelCore;
  return {
    // This hook runs before babel-loader's cache, and even when the transform then fails.
    async config(this: LoaderContext, { options }: BabelCore.PartialConfig, { source }: { source: string }) {
      const scene = { ...toldBy(this), babelOptions: options };
      const question = { source, filename: this.resourcePath, babel, scene, resolveAsync: resolverOf(this) };
      const { reads, digest, config } = await surveyAsync({ ...question, tracksChanges: trackChanges(this) });
      dependOn(this, reads);
      // Without `mainFiles`, the plugin would take a folder with such a file for a bare one.
      if (digest === '' && !scene.mainFiles) return options;
      const told = config?.project.told ?? { mainFiles: scene.mainFiles };
      return { ...options, caller: callerWith({ ...told, digest }, options.caller) };
    },
  };
}

export = customize;
