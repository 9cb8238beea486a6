// Jest gives a dependency extractor only a file's path. Until a transformer has been given the resolved config, we work
// it out from the config as written.
import path from 'node:path';
import type { HostContext } from '../../core/config';
import { Disk } from '../../core/fs';
import { isString, listOf } from '../../core/guards';
import { load, tryResolve } from '../../service';
import { createHostContext, type UserConfig } from './setup';

const MARKS = ['package.json', ...['js', 'ts', 'cjs', 'mjs', 'mts', 'cts'].map((ext) => `jest.config.${ext}`)];

export function findRoot(file: string, { rootDir = '.' }: UserConfig, disk = new Disk()): string {
  const mark = disk.findUp(path.dirname(file), MARKS);
  const folder = mark && path.dirname(mark);
  const roots = [folder ?? '.', '.'].map((from) => path.resolve(from, rootDir.replace('<rootDir>', '.')));
  return roots.find((root) => file.startsWith(root + path.sep)) ?? folder ?? process.cwd();
}

export const rooted = (text: string, root: string): string => text.replace(/^<rootDir>/, () => root);

export function loadPreset({ preset }: UserConfig, root: string): UserConfig {
  const name = preset && rooted(preset, root);
  const found = name && [`${name}/jest-preset`, name].map((id) => tryResolve(id, root)).find(Boolean);
  const loaded = found ? load(found) : {};
  return loaded.default ?? loaded;
}

/** For the files below one root, the pattern of each transformer and the context that it gives. */
function listGuesses(rootDir: string, written: UserConfig): [RegExp, HostContext][] {
  const preset = loadPreset(written, rootDir);
  const mappings = { ...written.moduleNameMapper, ...preset.moduleNameMapper, ...written.moduleNameMapper };
  const moduleNameMapper = Object.entries(mappings).map(
    ([pattern, target]) => [pattern, listOf(target).map((mapped) => rooted(mapped, rootDir))] as const,
  );
  const config = { rootDir, cwd: process.cwd(), transform: [], moduleNameMapper, haste: written.haste ?? preset.haste };
  const transformers = Object.entries({ ...written.transform, ...preset.transform, ...written.transform });
  return [...transformers, ['', 'babel-jest'] as const].map(([pattern, entry]) => [
    new RegExp(pattern),
    createHostContext(config, isString(entry) ? ['', entry, {}] : ['', ...entry]),
  ]);
}

export function createGuesser(written: UserConfig): (file: string, rootDir: string) => HostContext {
  const byRoot = new Map<string, [RegExp, HostContext][]>();
  return (file, rootDir) => {
    if (!byRoot.has(rootDir)) byRoot.set(rootDir, listGuesses(rootDir, written));
    return byRoot.get(rootDir)!.find(([pattern]) => pattern.test(file))![1];
  };
}
