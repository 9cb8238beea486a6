// Under sass-loader, only our loader can tell the host which folders a stylesheet rests on.
import { WildcardError } from '../../core/errors';

/** The host is out of our reach, but the modules that it has loaded show what it is doing. */
const isLoaded = (pattern: RegExp): boolean => Object.keys(require.cache ?? {}).some((file) => pattern.test(file));

/** Next.js has a copy of its own, in a rule that isn't the user's. */
const SASS_LOADER = /(?<!next.dist.compiled)[\\/]sass-loader[\\/]/;
/** webpack's watcher, and its filesystem cache. Rspack's cache is native code, which leaves no such sign. */
const KEEPS_RESULTS = /[\\/](webpack.lib.*[\\/](Watching|PackFileCacheStrategy)\.js$|@rspack[\\/])/;

export function assertCannotGoStale(specifier: string): void {
  if (!isLoaded(SASS_LOADER) || !isLoaded(KEEPS_RESULTS)) return;
  throw new WildcardError(
    `In watch mode or from a cache, the build would miss a new file of "${specifier}". Add this to module.rules: ` +
      "{ test: /\\.s[ac]ss$/, enforce: 'pre', loader: 'babel-plugin-wildcard/loader' }",
  );
}
