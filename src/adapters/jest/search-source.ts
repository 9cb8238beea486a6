// Jest picks tests only by the changed files that still exist, and has no hook to add any. So we wrap its search.
import path from 'node:path';
import type { Config } from '@jest/types';
import { statKind } from '../../core/fs';
import { isRecord } from '../../core/guards';
import { listAddedOrDeleted } from '../changes/git';
import { findRunning } from './running';

interface ChangedFiles {
  readonly changedFiles: Set<string>;
  readonly repos: { readonly git: ReadonlySet<string> };
}

interface SearchSource {
  /** The place of the changed files among the rest depends on the version. */
  getTestPaths(globalConfig: Config.GlobalConfig, ...rest: unknown[]): Promise<unknown>;
}

export interface SearchListener {
  /** Called before each run in watch mode, however that was asked for. */
  onWatch(): void;
  /** The importers that count as changed, given the files that were added or deleted. */
  findImporters(addedOrDeleted: readonly string[]): string[];
}

const isChangedFiles = (value: unknown): value is ChangedFiles => isRecord(value) && 'changedFiles' in value;

const listeners = new Set<SearchListener>();
/** Each project's search is given the same object. */
const completed = new WeakSet<ChangedFiles>();

const findImporters = (files: readonly string[]): string[] =>
  [...listeners].flatMap((listener) => listener.findImporters(files));

/** For `--onlyChanged`, and the flags that imply it. */
function completeChanges(changes: ChangedFiles, globalConfig: Config.GlobalConfig): void {
  if (completed.has(changes)) return;
  completed.add(changes);
  const { changedFilesWithAncestor, lastCommit } = globalConfig;
  const changedSince = changedFilesWithAncestor ? 'HEAD^' : globalConfig.changedSince;
  const files = [...changes.repos.git].flatMap((repo) => listAddedOrDeleted(repo, { changedSince, lastCommit }));
  for (const importer of findImporters(files)) changes.changedFiles.add(importer);
}

/** For `--findRelatedTests`, which may be given a file that was deleted. */
function completeArguments(globalConfig: Config.GlobalConfig): Config.GlobalConfig {
  const { findRelatedTests, nonFlagArgs } = globalConfig;
  if (!findRelatedTests) return globalConfig;
  const deleted = nonFlagArgs.map((name) => path.resolve(name)).filter((file) => statKind(file) === 'missing');
  return { ...globalConfig, nonFlagArgs: [...nonFlagArgs, ...findImporters(deleted)] };
}

function wrapSearch(prototype: SearchSource): void {
  const { getTestPaths } = prototype;
  prototype.getTestPaths = function (globalConfig, ...rest) {
    if (globalConfig.watch || globalConfig.watchAll) for (const listener of listeners) listener.onWatch();
    const changes = rest.find(isChangedFiles);
    if (changes) completeChanges(changes, globalConfig);
    return getTestPaths.call(this, completeArguments(globalConfig), ...rest);
  };
}

/** It has an effect only in Jest's main process. */
export function listenToSearch(listener: SearchListener): void {
  if (listeners.size === 0)
    for (const core of findRunning<{ SearchSource: { prototype: SearchSource } }>('@jest/core'))
      wrapSearch(core.SearchSource.prototype);
  listeners.add(listener);
}
