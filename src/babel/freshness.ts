// With no adapter, a host caches each file by its text, though a wildcard's output depends on a folder.
import type { BabelFile } from '@babel/core';
import type { Target } from '../core/codegen/target';
import { type BabelContext, type FileContext, type Host, identifyCaller } from '../core/config';
import type { Resolution } from '../core/resolution';
import { NodeError } from '../core/parse/syntax';
import { findGeneration } from './generation';
import { checker } from './generation/checker';
import { findJestKeying } from './generation/jest';
import { makeClaims } from './generation/make-claims';
import { watcher } from './generation/watcher';

/** Turbopack runs webpack's loaders, but has no requests that name one. */
export const takesVirtualModules = ({ withoutAdapter }: Host): boolean =>
  withoutAdapter === 'virtual module' && !process.env.TURBOPACK;

/** Rollup's command sets the variable. Its API sets nothing, but loads the file. */
const isRollupWatching = (): boolean =>
  Boolean(process.env.ROLLUP_WATCH) ||
  Object.keys(require.cache ?? {}).some((file) => /rollup.dist.shared.watch\.js$/.test(file));

/** The host whose cache would keep this file's wildcards as they are now. */
function findStaleHost(file: BabelFile, host: Host): Host | undefined {
  const jest = findJestKeying(file, host.name);
  if (jest !== 'not Jest') return jest === 'keyed' ? undefined : identifyCaller({ name: 'babel-jest' });
  switch (host.withoutAdapter) {
    case 'virtual module':
      return takesVirtualModules(host) ? undefined : identifyCaller({ name: 'next' });
    case 'stop if watching':
      return isRollupWatching() ? host : undefined;
    default:
      return host.withoutAdapter === 'stop' ? host : undefined;
  }
}

/** Sees to it that the host compiles this file again when its wildcards change, or else stops the build. */
export function keepFresh(
  file: BabelFile,
  resolutions: readonly Resolution[],
  context: BabelContext,
  target: () => Target,
): void {
  const { host, importer, adapted } = context;
  const first = resolutions.find(({ status }) => status !== 'ordinary');
  if (importer === undefined) return;
  const isAllowed = first !== undefined && context.settings.allowStale === true;
  const stale = first && !isAllowed && !adapted && findStaleHost(file, host);
  if (stale) {
    throw new NodeError(
      first.syntax.source,
      `${stale.name} would cache this file by its text, and so miss the files that come and go. Add ${stale.adapter}. ` +
        'Where nothing is cached, the option "allowStale" will do instead.',
    );
  }
  const generation = findGeneration();
  if (!generation && host.withoutAdapter !== 'watch') return;
  // A file that may go stale still rests on package.json, which may withdraw that.
  const claims = makeClaims(isAllowed ? [] : resolutions, context as FileContext, file.opts, target);
  checker.keepOptions(claims);
  if (!generation) watcher.add(claims);
  else
    generation.add(
      claims,
      resolutions.some(({ status }) => status === 'failed'),
    );
}
