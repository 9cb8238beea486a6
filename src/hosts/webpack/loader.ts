// A loader for webpack, Rspack and Rsbuild, which needs no Babel config.
import { readConfig } from '../../options';
import { toldBy } from './context';
import { loaderFor, optionsOf } from './run';

const loader: (source: string) => void = loaderFor((context) => ({
  ...toldBy(context),
  root: context.rootContext,
  overrides: readConfig(optionsOf(context)),
}));

export = loader;
