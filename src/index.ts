import type * as options from './core/options';
import type * as implementation from './babel/plugin';

type Plugin = (api: object, options?: wildcard.Options, dirname?: string) => object;

// A config may name the plugin in a process that compiles nothing, so the rest loads when Babel first calls it.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const plugin: Plugin = (...args) => (require('./babel/plugin') as typeof implementation).plugin(...args);

// `default` serves configs that were written for version 7's `require(…).default`.
const wildcard = Object.assign(plugin, { default: plugin }) as Plugin & { default: Plugin };

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to export types beside `export =`
declare namespace wildcard {
  type Options = options.WildcardOptions;
  type File = options.WildcardFile;
}

export = wildcard;
