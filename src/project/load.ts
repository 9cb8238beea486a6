// Has Babel resolve the user's config for one file. The result is null for a file that the config ignores.
import type * as BabelCore from '@babel/core';
import type { TransformOptions } from '@babel/core';
import { codeOf, messageOf } from '../errors';
import { babelCore } from '../lazy';

/** Babel exports these, though its types leave them out. */
type Loaders = typeof BabelCore & {
  loadOptionsSync(options: TransformOptions): TransformOptions | null;
  loadOptionsAsync(options: TransformOptions): Promise<TransformOptions | null>;
};

interface Request {
  readonly babel?: typeof BabelCore;
  readonly options: TransformOptions;
}

export function loadOptions({ babel = babelCore(), options }: Request): TransformOptions | null {
  return (babel as Loaders).loadOptionsSync(options);
}

/**
 * It waits only for a config that needs it to. That is faster, and safer: once Babel's async loader has failed to
 * parse a file, each later call that needs the file never ends.
 */
export async function loadOptionsAsync({ babel = babelCore(), options }: Request): Promise<TransformOptions | null> {
  try {
    return loadOptions({ babel, options });
  } catch (error) {
    const mustWait =
      messageOf(error).includes('You appear to be using') || String(codeOf(error)).startsWith('ERR_REQUIRE');
    if (mustWait) return (babel as Loaders).loadOptionsAsync(options);
    throw error;
  }
}
