// A custom transformer may give Babel options that no config file shows. The plugin sees them, if it is among them.
import path from 'node:path';
import { kindOf } from '../../disk';
import { hash, writeIfChanged } from '../../disk/io';
import { orNothing } from '../../errors';
import { callerWith, listen, type Visit } from '../../project/handover';
import type { Config, Place } from '../../project/load';
import { examiner } from '../../survey';
import type { Resolved } from './setup';
import type { Options, Transformer } from './upstream';

/** Learns the options by sending an empty file through the transformer, which may be slow. */
export function probeConfig(place: Place, inner: Transformer, options: Options): Config | undefined {
  const { filename, scene } = place;
  let visit: Visit | undefined;
  const stop = listen(filename, (it) => (visit = it));
  // If it fails, it will fail again with the real source, and Jest will report that.
  orNothing(() => inner.process?.('', filename, options));
  stop();
  const caller = callerWith({ ...scene, root: undefined, isAfterBabel: true }, visit?.options.caller);
  return visit && examiner().configFrom(place, { filename }, { ...visit.options, caller });
}

/**
 * A file that seems to have no wildcard needs that probe only if the hidden options have aliases, which can make
 * `@/dir` a bare folder, or dialects. A real compile shows whether they do. The note is kept in Jest's own cache, so that it lasts as long as the
 * results that it bears on.
 */
const noteFile = ({ cacheDirectory = '', rootDir }: Resolved): string =>
  path.join(cacheDirectory, `wildcard-hidden-options-${hash(rootDir)}`);

export const mayHideWildcards = (config: Resolved): boolean => kindOf(noteFile(config)) === 'file';

/** Watches the next compile of a file for such options, until the result is called. */
export function watchOptions(filename: string, config: Resolved): () => void {
  return listen(filename, ({ project }) => {
    if (project.moduleResolver?.alias ?? project.settings.alias ?? project.settings.dialects)
      writeIfChanged(noteFile(config), '');
  });
}
