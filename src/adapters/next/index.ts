import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { listCallers } from '../../core/callers';
import { WildcardError } from '../../core/errors';
import { isRecord, isRegExp, listOf } from '../../core/guards';
import { readConfig, type WildcardOptions } from '../../core/options';
import { warnOnce } from '../../core/warnings';
import { startBackgroundSync } from '../../project/background';
import { expectVersion, MAY_HOLD_WILDCARD, readVersion } from '../../service';
import { aliasesOf } from '../webpack/context';

interface Webpack {
  readonly module: { readonly rules: unknown[] };
}

interface NextConfigInput {
  readonly turbopack?: { readonly rules?: Record<string, unknown>; readonly resolveAlias?: unknown };
  readonly webpack?: ((config: Webpack, context: unknown) => Webpack) | null;
}

const LOADER = require.resolve('./loader');
const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

const IS_SYNCING = 'BABEL_WILDCARD_IS_SYNCING';

/** `next dev apps/web` doesn't change the working folder, but the config that is calling us is in the app's. */
function findAppFolder(): string {
  const config = listCallers(10)
    .map((site) => site.getFileName() ?? '')
    .map((file) => (file.startsWith('file:') ? fileURLToPath(file) : file))
    .find((file) => path.isAbsolute(file) && path.basename(file).startsWith('next.config.'));
  return config === undefined ? process.cwd() : path.dirname(config);
}

/** Turbopack hands a loader its options as JSON. */
const encoded = (options: WildcardOptions): string =>
  JSON.stringify(options, (_, value: unknown) =>
    isRegExp(value)
      ? { regExp: [value.source, value.flags] }
      : typeof value === 'function'
        ? { isFunction: true }
        : value,
  );

function wrap(config: NextConfigInput, options: WildcardOptions): NextConfigInput {
  const { turbopack = {} } = config;
  // Next.js 16 stops here by itself, unless the config has `turbopack`, which ours now does.
  if (config.webpack && !config.turbopack && process.env.TURBOPACK === 'auto')
    warnOnce(
      'Next.js is using Turbopack, which ignores the "webpack" setting of your config. ' +
        'Pass --webpack to keep it, or add "turbopack: {}" if it isn\'t needed.',
    );
  const aliases = JSON.stringify(aliasesOf(turbopack.resolveAlias));
  const rule = {
    condition: { all: [{ not: 'foreign' }, { content: MAY_HOLD_WILDCARD }] },
    loaders: [{ loader: LOADER, options: { json: encoded(options), aliases } }],
  };
  return {
    ...config,
    turbopack: {
      ...turbopack,
      rules: { ...turbopack.rules, [SCRIPTS]: [...listOf(turbopack.rules?.[SCRIPTS]), rule] },
    },
    webpack(given, context) {
      const built = config.webpack?.(given, context) ?? given;
      built.module.rules.push({
        test: /\.[cm]?[jt]sx?$/,
        exclude: /node_modules/,
        enforce: 'pre',
        loader: LOADER,
        options: { options },
      });
      return built;
    },
  };
}

function wrapAny(config: unknown, options: WildcardOptions): unknown {
  if (typeof config === 'function') return async (...args: unknown[]) => wrapAny(await config(...args), options);
  if (config instanceof Promise) return config.then((given) => wrapAny(given, options));
  if (isRecord(config)) return wrap(config, options);
  throw new WildcardError('withWildcard takes a Next.js config: an object, or a function that gives one.');
}

/** Compiles wildcards under Next.js, with Turbopack or webpack. It takes a config, or a function that gives one. */
export function withWildcard<NextConfig extends object>(
  config: NextConfig = {} as NextConfig,
  options: WildcardOptions = {},
): NextConfig {
  readConfig(options);
  expectVersion('Next.js', readVersion('next', process.cwd()), '16');
  // `next dev` sets this for its server's process, which loads the config several times. Its workers inherit it.
  if (process.env.NEXT_PRIVATE_WORKER && process.env.NODE_ENV === 'development' && !process.env[IS_SYNCING]) {
    process.env[IS_SYNCING] = '1';
    startBackgroundSync(findAppFolder());
  }
  return wrapAny(config, options) as NextConfig;
}
