// A loader for webpack, Rspack and Rsbuild, which needs no Babel config.
import { readConfig } from '../../core/options';
import { toHostSettings } from './context';
import { createLoader, readLoaderOptions } from './run';

const loader: (source: string) => void = createLoader((context) => ({
  ...toHostSettings(context),
  root: context.rootContext,
  overrides: readConfig(readLoaderOptions(context)),
}));

// A raw loader gets the file's bytes, so one that it leaves alone keeps its byte-order mark and its encoding.
Object.assign(loader, { raw: true });

export = loader;
