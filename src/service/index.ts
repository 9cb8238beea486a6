// All that an adapter may use: the service, and the helpers that keep nothing between sources.

export { listen, markAdapted, type PluginVisit } from '../babel/bridge';
export { type Alias, findAlias } from '../core/config/alias';
export { callerWith } from '../core/config/babel-options';
export { type FileContext, type HostSettings, listContextFacts } from '../core/config/context';
export { METRO_PLATFORMS, suffixesOf } from '../core/config/host';
export { readPackageConfig } from '../core/config/package-config';
export { type ConfigInput, findBabelRequests, type HostContext, isBare } from '../core/config/search';
export { ExpansionError, ignoreAnyError, ignoreUserError, messageOf, WildcardError } from '../core/errors';
export type { Exports } from '../core/exports';
export { Disk } from '../core/fs';
export { type Dependencies, DependencyQueue, flattenDependencies } from '../core/fs/dependencies';
export { hash, readSource, touch, writeIfChanged } from '../core/fs/io';
export { realPath, statKind } from '../core/fs/listing';
export {
  INSTALLED,
  isDeclarationFile,
  isInside,
  isScriptExtension,
  isScriptFile,
  relativePath,
  splitName,
  withSlashes,
} from '../core/fs/paths';
export { listFiles } from '../core/fs/walk';
export { isRecord, isRegExp, isString, listOf } from '../core/guards';
export { derived } from '../core/lazy';
export { hasPattern, isForeign, splitSpecifier, splitTyped } from '../core/resolve/glob/specifier';
export { leavesOf, pathsOf, type Value } from '../core/resolve/members/values';
export type { Wildcard } from '../core/resolve/wildcard';
export { warn, warnOnce } from '../core/warnings';
export { type Analysis, type Answer, listMembers, type Query, type ResolvedImport, withAnswers } from './analysis';
export { type CacheEntry, createCacheEntry, isAnsweredByFile, validateCacheEntry } from './cache-entry';
export { FolderWatcher, nearestFolder } from './folder-watcher';
export { HEADER } from './generated';
export type { Importer, ImporterState } from './importer-watcher';
export {
  cacheFolder,
  expectVersion,
  isBefore,
  load,
  localFolder,
  ownVersion,
  readVersion,
  resolveFrom,
  tryResolve,
} from './installed';
export { ASSET_QUERY, isOrdinary, MAY_HOLD_PATTERN, MAY_HOLD_WILDCARD, prefilter } from './prefilter';
export { preload, Service, type TransformResult, withInlineMap } from './service';
export { type Snapshot, SnapshotStore } from './snapshot';
export type { TransformInput, Written } from './write';
