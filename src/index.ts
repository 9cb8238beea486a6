import type * as options from './core/options';
import type * as generation from './babel/generation';
import type * as implementation from './babel/plugin';

type Plugin = (api: object, options?: wildcard.Options, dirname?: string) => object;

// A config may name the plugin in a process that compiles nothing, so the rest loads when Babel first calls it.
/* eslint-disable @typescript-eslint/no-require-imports */
const plugin: Plugin = (...args) => (require('./babel/plugin') as typeof implementation).plugin(...args);

// babel-jest makes its cache key of Babel's options as JSON, this function among them.
const toJSON = (): unknown => (require('./babel/generation/index') as typeof generation).readKey();

// `default` serves configs that were written for version 7's `require(…).default`.
const wildcard = Object.assign(plugin, { default: plugin, toJSON }) as Plugin & { default: Plugin };

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to export types beside `export =`
declare namespace wildcard {
  type Options = options.WildcardOptions;
  type File = options.WildcardFile;
}

export = wildcard;
