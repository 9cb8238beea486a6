import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { WildcardError } from '../../errors';
import { isRecord, isString } from '../../guards';
import { hash, writeIfChanged } from '../../disk/io';
import { cacheFolder, load, resolveFrom, tryResolve } from '../../project/installed';
import type { Setup } from './ledger';
import type { Upstream } from './question';

type Plugin = string | readonly [string, Record<string, unknown>];

interface Config {
  readonly rootDir?: string;
  readonly preset?: string | null;
  readonly transform?: Readonly<Record<string, Plugin>>;
  readonly dependencyExtractor?: string;
  readonly watchPlugins?: readonly Plugin[];
  readonly projects?: readonly (string | Config)[];
}

const VIA = ['jest', '@jest/core', 'jest-config'];
const entry = (name: string): string => path.join(__dirname, `jest-${name}.js`);

/** Jest reads paths from the config file's folder, which it tells nobody. That file is on the stack. */
function configFolder(): string {
  const frames = [...(new Error().stack ?? '').matchAll(/^\s+at (?:async )?(?:.*? \()?(.+?):\d+:\d+\)?$/gm)]
    .map(([, file = '']) => (file.startsWith('file:') ? fileURLToPath(file) : file))
    .filter((file) => path.isAbsolute(file) && file !== __filename && !/[\\/]node_modules[\\/]/.test(file));
  const config = frames.findLast((file) => /jest.*config/.test(path.basename(file))) ?? frames[0];
  return config === undefined ? process.cwd() : path.dirname(config);
}

function loadPreset(name: string, rootDir: string): Config {
  const candidates = ['js', 'json', 'cjs', 'mjs'].map((ext) => `${name}/jest-preset.${ext}`);
  const found = (name.startsWith('.') ? [name, ...candidates] : [`${name}/jest-preset`, ...candidates, name])
    .map((id) => tryResolve(id, rootDir))
    .find(Boolean);
  if (!found)
    throw new WildcardError(
      `withWildcard can't find the preset "${name}" from ${rootDir}. Install it, or set "rootDir".`,
    );
  const preset = load(found);
  return preset.default ?? preset;
}

function wrapProject(config: Config, folder: string, setups: Setup[]): Config {
  const rootDir = path.resolve(folder, config.rootDir?.replace('<rootDir>', folder) ?? '.');
  const expand = (id: string): string => id.replace(/^<rootDir>/, () => rootDir);
  const preset = config.preset ? loadPreset(expand(config.preset), rootDir) : {};
  const transform =
    config.transform || preset.transform
      ? { ...config.transform, ...preset.transform, ...config.transform }
      : undefined;
  const transforms = Object.entries(transform ?? { '\\.[jt]sx?$': 'babel-jest' }).map(
    ([pattern, plugin]): [string, Upstream] => {
      const [id, options = {}] = isString(plugin) ? [plugin] : plugin;
      return [pattern, { path: resolveFrom(expand(id), rootDir, VIA), config: options }];
    },
  );
  // A config that spreads one which is wrapped already.
  const isOurs = ([, upstream]: [string, Upstream]): boolean => upstream.path === entry('transformer');
  const plain = transforms.map((it): [string, Upstream] =>
    isOurs(it) ? [it[0], it[1].config as unknown as Upstream] : it,
  );

  const own = config.dependencyExtractor ?? preset.dependencyExtractor;
  const project = { rootDir, transforms: plain, extractor: own && resolveFrom(expand(own), rootDir) };
  const setup: Setup = { ...project, folder: cacheFolder(rootDir, `jest-${hash(JSON.stringify(project))}`) };
  setups.push(setup);
  // Jest takes an extractor as a path, with no options, so one is written for this project.
  const dependencyExtractor = path.join(setup.folder, 'extractor.cjs');
  writeIfChanged(
    dependencyExtractor,
    `module.exports = require(${JSON.stringify(entry('extractor'))}).extractorFor(${JSON.stringify(setup)});\n`,
  );

  const wrapped = plain.map(([pattern, upstream]): [string, Plugin] => [
    pattern,
    [entry('transformer'), { ...upstream }],
  ]);
  const projects = config.projects?.map((it) =>
    isString(it) ? it : withoutWatchPlugin(wrapProject(it, rootDir, setups)),
  );
  const watchPlugins = config.watchPlugins ?? preset.watchPlugins;
  return {
    ...config,
    transform: Object.fromEntries(wrapped),
    dependencyExtractor,
    ...(projects && { projects }),
    ...(watchPlugins && { watchPlugins }),
  };
}

function withoutWatchPlugin({ watchPlugins, ...config }: Config): Config {
  const others = watchPlugins?.filter((plugin) => plugin[0] !== entry('watch-plugin')) ?? [];
  return others.length > 0 ? { ...config, watchPlugins: others } : config;
}

function wrap(config: unknown, folder: string): unknown {
  if (typeof config === 'function') return async (...args: unknown[]) => wrap(await config(...args), folder);
  if (config instanceof Promise) return async () => wrap(await config, folder);
  if (!isRecord(config))
    throw new WildcardError('withWildcard takes a Jest config: an object, or a function that gives one.');
  const setups: Setup[] = [];
  const wrapped = withoutWatchPlugin(wrapProject(config, folder, setups));
  return { ...wrapped, watchPlugins: [...(wrapped.watchPlugins ?? []), [entry('watch-plugin'), { setups }]] };
}

/** Keeps wildcards fresh under Jest. It takes a config, or a function that gives one. */
export function withWildcard<JestConfig extends object>(config: JestConfig = {} as JestConfig): JestConfig {
  return wrap(config, configFolder()) as JestConfig;
}
