// Jest gives a dependency extractor only a file's path. Until a transformer has been given the resolved config, we work
// it out from the config as written.
import path from 'node:path';
import { statKind } from '../../fs';
import { upwards } from '../../fs/paths';
import { isString, listOf } from '../../guards';
import { load, tryResolve } from '../../config/installed';
import type { HostContext } from '../../config/search';
import { createHostContext, type Upstream, type UserConfig } from './setup';

const MARKS = ['package.json', ...['js', 'ts', 'cjs', 'mjs', 'mts', 'cts'].map((ext) => `jest.config.${ext}`)];

export function findRoot(file: string, { rootDir = '.' }: UserConfig): string {
  const folder = [...upwards(path.dirname(file))].find((at) =>
    MARKS.some((name) => statKind(path.join(at, name)) === 'file'),
  );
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

export function guessHostContext(file: string, written: UserConfig): HostContext {
  const rootDir = findRoot(file, written);
  const preset = loadPreset(written, rootDir);
  const mappings = Object.entries({
    ...written.moduleNameMapper,
    ...preset.moduleNameMapper,
    ...written.moduleNameMapper,
  });
  const [, plugin = 'babel-jest'] =
    Object.entries({ ...written.transform, ...preset.transform, ...written.transform }).find(([it]) =>
      new RegExp(it).test(file),
    ) ?? [];
  const upstream: Upstream = isString(plugin) ? ['', plugin, {}] : ['', ...plugin];
  const moduleNameMapper = mappings.map(
    ([pattern, target]) => [pattern, listOf(target).map((it) => rooted(it, rootDir))] as const,
  );
  return createHostContext(
    { rootDir, cwd: process.cwd(), transform: [], moduleNameMapper, haste: written.haste ?? preset.haste },
    upstream,
  );
}
