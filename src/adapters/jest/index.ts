import fs from 'node:fs';
import path from 'node:path';
import { ignoreAnyError, WildcardError } from '../../core/errors';
import { hash, writeIfChanged } from '../../core/fs';
import { isRecord, isString } from '../../core/guards';
import { cacheFolder, expectVersion, ownBuild, readVersion } from '../../service';
import type { JestSetup, UserConfig } from './setup';

interface JestConfigInput extends UserConfig {
  readonly modulePathIgnorePatterns?: readonly string[];
  readonly projects?: readonly (string | JestConfigInput)[];
}

/** It matches every file's absolute path, but not the `a.js` by which Jest looks for the user's babel-jest. */
const EVERY_FILE = '^(?!a[.])';

/** What the user wrote, even in a config that spreads one which is wrapped already. */
function writtenOf(config: JestConfigInput): UserConfig {
  const { displayName, rootDir, preset, moduleNameMapper, haste } = config;
  const { [EVERY_FILE]: ours, ...transform } = config.transform ?? {};
  const before = ours === undefined ? undefined : (ours[1] as unknown as JestSetup).written;
  const isGiven = Object.keys(transform).length > 0 || (before ? before.transform : config.transform) !== undefined;
  const isOurs = before && config.dependencyExtractor?.includes('babel-plugin-wildcard');
  const dependencyExtractor = isOurs ? before.dependencyExtractor : config.dependencyExtractor;
  return {
    displayName,
    rootDir,
    preset,
    moduleNameMapper,
    haste,
    dependencyExtractor,
    transform: isGiven ? transform : undefined,
  };
}

/**
 * Earlier releases kept the text of members in `jest-<hash>/folders`, where anyone could read it. It may hold a secret,
 * so it doesn't wait for the user to clear the cache.
 */
function removeStoredTexts(cache: string): void {
  for (const name of fs.readdirSync(cache).filter((name) => name.startsWith('jest-')))
    ignoreAnyError(() => fs.rmSync(path.join(cache, name, 'folders'), { recursive: true, force: true }));
}

/** Only Jest knows the root, and what a preset adds. So one transformer goes first, and finds the user's when it runs. */
function wrapProject(config: JestConfigInput): JestConfigInput {
  const written = writtenOf(config);
  const setup: JestSetup = {
    written,
    folder: cacheFolder(process.cwd(), `jest-${hash(JSON.stringify([written, ownBuild()]))}`),
  };
  removeStoredTexts(path.dirname(setup.folder));
  // Jest takes an extractor as a path, with no options, so one is written for this project.
  const dependencyExtractor = path.join(setup.folder, 'extractor.cjs');
  const code = `module.exports = require(${JSON.stringify(require.resolve('./extractor'))}).createExtractor(${JSON.stringify(setup)});\n`;
  writeIfChanged(dependencyExtractor, code);
  const projects = config.projects?.map((project) => (isString(project) ? project : wrapProject(project)));
  return {
    ...config,
    transform: { [EVERY_FILE]: [require.resolve('./transformer'), { ...setup }], ...written.transform },
    dependencyExtractor,
    modulePathIgnorePatterns: [...new Set([...(config.modulePathIgnorePatterns ?? []), '/[.]wildcard/'])],
    ...(projects && { projects }),
  };
}

function wrap(config: unknown): unknown {
  if (typeof config === 'function') return async (...args: unknown[]) => wrap(await config(...args));
  if (config instanceof Promise) return async () => wrap(await config);
  if (isRecord(config)) return wrapProject(config);
  throw new WildcardError('withWildcard takes a Jest config: an object, or a function that gives one.');
}

/** Compiles wildcards under Jest, whatever the transformer. It takes a config, or a function that gives one. */
export function withWildcard<JestConfig extends object>(config: JestConfig = {} as JestConfig): JestConfig {
  expectVersion('Jest', readVersion('jest', process.cwd()), '27');
  return wrap(config) as JestConfig;
}
