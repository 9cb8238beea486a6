// A loader for webpack, Rspack and Rsbuild, which needs no Babel config.
import { readConfig } from '../../options';
import { toldBy } from './context';
import { loaderFor, optionsOf } from './run';

const loader: (source: string) => void = loaderFor((context) => ({
  ...toldBy(context),
  root: context.rootContext,
  overrides: readConfig(optionsOf(context)),
}));

// A raw loader gets the file's bytes, so one that it leaves alone keeps its byte-order mark and its encoding.
Object.assign(loader, { raw: true });

export = loader;
