// What the layers above may use of the service, the resolver and the plugin.

export type { Exports } from '../core/exports';
export { hasPattern, isForeign, splitSpecifier, splitTyped } from '../core/resolve/glob/specifier';
export { leavesOf, pathsOf, starredModulesOf, type Value } from '../core/resolve/members/values';
export type { Wildcard } from '../core/resolve/wildcard';
export * from './analysis';
export { listen, type PluginVisit } from './bridge';
export * from './cache-entry';
export { affectedBy, foldersOf, FolderWatcher, nearestFolder } from './folder-watcher';
export * from './generated';
export type { Importer, ImporterState } from './importer-watcher';
export * from './installed';
export * from './prefilter';
export { checkPattern, preload, Service, type TransformResult, virtualModules, withInlineMap } from './service';
export { type Snapshot, SnapshotStore } from './snapshot';
export { readRequest, type VirtualRequest, type WildcardPayload } from './virtual-request';
export type { TransformInput, Written } from './write';
