import { WildcardError } from '../../errors';
import { isRecord } from '../../guards';
import { readConfig } from '../../options';
import { toldBy } from '../webpack/context';
import { loaderFor, optionsOf } from '../webpack/run';

function revive(_: string, value: unknown): unknown {
  if (isRecord(value) && value.isFunction)
    throw new WildcardError(
      "Turbopack can't pass a function to a loader. Use a glob or a RegExp, or run Next.js with --webpack.",
    );
  return isRecord(value) && Array.isArray(value.regExp) ? new RegExp(value.regExp[0], value.regExp[1]) : value;
}

const loader: (source: string) => void = loaderFor((context) => {
  const { options, json, aliases } = optionsOf(context);
  const common = { host: 'next', root: context.rootContext };
  if (isRecord(options)) return { ...toldBy(context), ...common, overrides: readConfig(options) };
  return { ...common, aliases: JSON.parse(String(aliases)), overrides: readConfig(JSON.parse(String(json), revive)) };
});

export = loader;
