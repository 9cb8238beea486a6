import { WildcardError } from '../../core/errors';
import { isRecord } from '../../core/guards';
import { readConfig } from '../../core/options';
import { toHostSettings } from '../webpack/context';
import { createLoader, readLoaderOptions } from '../webpack/run';

function revive(_: string, value: unknown): unknown {
  if (isRecord(value) && value.isFunction)
    throw new WildcardError(
      "Turbopack can't pass a function to a loader. Use a glob or a RegExp, or run Next.js with --webpack.",
    );
  return isRecord(value) && Array.isArray(value.regExp) ? new RegExp(value.regExp[0], value.regExp[1]) : value;
}

const loader: (source: string) => void = createLoader((context) => {
  const { options, json, aliases } = readLoaderOptions(context);
  const common = { host: 'next', root: context.rootContext };
  if (isRecord(options)) return { ...toHostSettings(context), ...common, overrides: readConfig(options) };
  return { ...common, aliases: JSON.parse(String(aliases)), overrides: readConfig(JSON.parse(String(json), revive)) };
});

export = loader;
