// A loader for webpack, Rspack and Rsbuild, which needs no Babel config.
import { readConfig } from '../../core/options';
import { type LoaderContext, toHostSettings } from './context';
import { createLoader, readLoaderOptions } from './run';
import { keepTypesCurrent } from './types';

const compile = createLoader((context) => ({
  ...toHostSettings(context),
  root: context.rootContext,
  overrides: readConfig(readLoaderOptions(context)),
}));

const loader: (source: string) => void = function (this: LoaderContext, ...args) {
  keepTypesCurrent(this);
  compile.apply(this, args);
};

// A raw loader gets the file's bytes, so one that it leaves alone keeps its byte-order mark and its encoding.
Object.assign(loader, { raw: true });

export = loader;
