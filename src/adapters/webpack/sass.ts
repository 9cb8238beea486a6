// Connects the Sass importers in sass-loader's options to the module that is being built.
import { isRecord } from '../../core/guards';
import { connectImporters } from '../sass/host';
import { dependOn, type LoaderContext } from './context';

const connected = new WeakSet<object>();

/** `sassOptions` may be a function, which sass-loader calls with each module's context. So we make it one. */
export function connectSass({ loaders = [] }: LoaderContext): void {
  for (const { options } of loaders as { options?: unknown }[]) {
    if (!isRecord(options) || !options.sassOptions || connected.has(options)) continue;
    connected.add(options);
    const given = options.sassOptions;
    options.sassOptions = (loader: LoaderContext): unknown => {
      const sassOptions: unknown = typeof given === 'function' ? given(loader) : given;
      if (!isRecord(sassOptions) || !Array.isArray(sassOptions.importers)) return sassOptions;
      const importers = connectImporters(sassOptions.importers, {
        follow: ({ dependencies }) => dependOn(loader, dependencies),
      });
      return { ...sassOptions, importers };
    };
  }
}
