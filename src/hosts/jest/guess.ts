// Jest tells an extractor nothing but a file's path. Until a transformer has been told the rest, this is what we go by.
import path from 'node:path';
import { kindOf } from '../../disk';
import { upwards } from '../../disk/paths';
import { isString, listOf } from '../../guards';
import { load, tryResolve } from '../../project/installed';
import type { Scene } from '../../project/search';
import { sceneOf, type Upstream, type Written } from './setup';

const MARKS = ['package.json', ...['js', 'ts', 'cjs', 'mjs', 'mts', 'cts'].map((ext) => `jest.config.${ext}`)];

export function rootFor(file: string, { rootDir = '.' }: Written): string {
  const folder = [...upwards(path.dirname(file))].find((at) =>
    MARKS.some((name) => kindOf(path.join(at, name)) === 'file'),
  );
  const roots = [folder ?? '.', '.'].map((from) => path.resolve(from, rootDir.replace('<rootDir>', '.')));
  return roots.find((root) => file.startsWith(root + path.sep)) ?? folder ?? process.cwd();
}

export const rooted = (text: string, root: string): string => text.replace(/^<rootDir>/, () => root);

export function presetOf({ preset }: Written, root: string): Written {
  const name = preset && rooted(preset, root);
  const found = name && [`${name}/jest-preset`, name].map((id) => tryResolve(id, root)).find(Boolean);
  const loaded = found ? load(found) : {};
  return loaded.default ?? loaded;
}

export function guessScene(file: string, written: Written): Scene {
  const rootDir = rootFor(file, written);
  const preset = presetOf(written, rootDir);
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
  return sceneOf(
    { rootDir, cwd: process.cwd(), transform: [], moduleNameMapper, haste: written.haste ?? preset.haste },
    upstream,
  );
}
