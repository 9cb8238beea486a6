// babel-loader's `customize`, for webpack and Rspack.
import path from 'node:path';
import type * as BabelCore from '@babel/core';
import type { AdapterNote } from '../project/context';
import { isRecord, isString, listOf } from '../guards';
import type { Alias } from '../resolve/base/aliases';
import { kindOf } from '../disk';
import { surveyAsync } from '../survey';

interface LoaderContext {
  readonly resourcePath: string;
  readonly _compiler?: {
    readonly rspack?: unknown;
    readonly options?: { readonly resolve?: { readonly alias?: unknown } };
  };
  addContextDependency(folder: string): void;
  addDependency(file: string): void;
  addMissingDependency(target: string): void;
}

/** `resolve.alias` is an object or a list. A name that ends in `$` stands for one module, and so for no pattern. */
function aliasesOf(alias: unknown): Alias[] {
  const items = Array.isArray(alias)
    ? alias.filter(isRecord)
    : Object.entries(isRecord(alias) ? alias : {}).map(([name, target]) => ({
        name,
        alias: target,
        onlyModule: name.endsWith('$'),
      }));
  return items
    .filter((item) => !item.onlyModule)
    .map((item) => ({
      prefix: String(item.name),
      targets: listOf(item.alias)
        .filter(isString)
        .map((target) => (path.isAbsolute(target) ? target.replaceAll(path.sep, '/') : target)),
    }));
}

function customize(loaderBabel: unknown): object {
  const babel = loaderBabel as typeof BabelCore;
  return {
    // This hook runs before babel-loader's cache, and even when the transform then fails.
    async config(this: LoaderContext, config: BabelCore.PartialConfig, { source }: { source: string }) {
      const compiler = this._compiler;
      const note: AdapterNote = {
        host: compiler?.rspack ? 'rspack' : undefined,
        aliases: aliasesOf(compiler?.options?.resolve?.alias),
      };
      const withNote = (told: AdapterNote): BabelCore.TransformOptions & { filename: string } => {
        const caller = { name: 'babel-loader', ...config.options.caller, wildcard: JSON.stringify(told) };
        return { ...config.options, filename: this.resourcePath, caller };
      };
      const { reads, digest } = await surveyAsync({ source, babel, options: withNote(note) });
      for (const folder of reads.folders) this.addContextDependency(folder);
      for (const file of reads.files) this.addDependency(file);
      for (const probe of reads.probes) {
        // Of a "missing" dependency, webpack tracks just whether it exists. Rspack rebuilds for as long as it does.
        const kind = compiler?.rspack ? kindOf(probe) : 'missing';
        if (kind === 'file') this.addDependency(probe);
        else if (kind === 'missing' && !reads.folders.has(probe)) this.addMissingDependency(probe);
      }
      return digest === '' ? config.options : withNote({ ...note, digest });
    },
  };
}

export = customize;
