import type * as options from './options';
import { plugin } from './plugin';

type Plugin = (api: object, options?: wildcard.Options, dirname?: string) => object;

// `default` serves configs that were written for version 7's `require(…).default`.
const wildcard = Object.assign(plugin, { default: plugin }) as Plugin & { default: Plugin };

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to export types beside `export =`
declare namespace wildcard {
  type Options = options.WildcardOptions;
  type File = options.WildcardFile;
}

export = wildcard;
