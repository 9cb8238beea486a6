// A custom transformer may give Babel options that no config file shows. The plugin sees them, if it is among them.
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import type { TransformOptions as JestTransformOptions } from '@jest/transform';
import { callerWith, type ConfigInput } from '../../core/config';
import { ignoreAnyError } from '../../core/errors';
import { hash, statKind, writeIfChanged } from '../../core/fs';
import { listen, type PluginVisit } from '../../service';
import type { JestProjectConfig } from './setup';
import type { Transformer } from './upstream';

/** Learns the options by sending an empty file through the transformer, which may be slow. */
export function probeOptions(
  { filename, hostContext }: ConfigInput,
  inner: Transformer,
  options: JestTransformOptions,
): TransformOptions | undefined {
  let visit: PluginVisit | undefined;
  const stop = listen(filename, (heard) => (visit = heard));
  // If it fails, it will fail again with the real source, and Jest will report that.
  ignoreAnyError(() => inner.process?.('', filename, options));
  stop();
  const caller = callerWith({ ...hostContext, root: undefined, isAfterBabel: true }, visit?.options.caller);
  return visit && { ...visit.options, caller };
}

/**
 * A file that seems to have no wildcard needs that probe only if the hidden options have aliases, which can make
 * `@/dir` a bare folder, or dialects. A real compile shows whether they do. The note is kept in Jest's own cache, so that it lasts as long as the
 * results that it bears on.
 */
const noteFile = ({ cacheDirectory = '', rootDir }: JestProjectConfig): string =>
  path.join(cacheDirectory, `wildcard-hidden-options-${hash(rootDir)}`);

export const mayHideWildcards = (config: JestProjectConfig): boolean => statKind(noteFile(config)) === 'file';

/** Watches the next compile of a file for such options, until the result is called. */
export function watchOptions(filename: string, config: JestProjectConfig): () => void {
  return listen(filename, ({ context }) => {
    if (context.moduleResolver?.alias ?? context.settings.alias ?? context.settings.dialects)
      writeIfChanged(noteFile(config), '');
  });
}
